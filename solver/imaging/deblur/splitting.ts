// Deconvolution by ADMM. The blurred image, the differences and the image itself are split off, so that the data may be
// missing, saturated or counts (Almeida and Figueiredo, 2013), and what is left is one division of spectra.
import { multiplySpectra } from '../../numerics/fourier-2d.ts';
import type { Vector } from '../../numerics/vectors.ts';
import { addDifferencesAdjoint, differences, filledIn } from '../plane.ts';
import type { Observation } from './observation.ts';

/** What an iteration minimises beside the misfit. Each term has ADMM's penalty as its stiffness. */
export interface Terms {
  /** The weight times the differences' lengths or, if it is `isQuadratic`, half their squares. */
  readonly gradient?: { readonly weight: number; readonly stiffness: number; readonly isQuadratic?: boolean };
  /** `denoise` changes its argument in place. */
  readonly image: { readonly stiffness: number; readonly denoise?: (x: Vector) => void };
}

const DATA_STIFFNESS = 0.3;
/** Over-relaxation. */
const STRIDE = 1.6;

export class Splitting {
  readonly x: Vector;
  readonly #seen: Observation;
  readonly #blurred: Vector;
  /** For the blurred image, the differences down and across, and the image: what the next x is pulled to, and the multipliers. */
  readonly #goals: readonly Vector[];
  readonly #multipliers: readonly Vector[];
  readonly #split: readonly Vector[];
  readonly #work: readonly Vector[];
  readonly #spectra: readonly Vector[];
  #stiffnesses = [DATA_STIFFNESS, 0, 0, 0];

  constructor(seen: Observation) {
    const { blur } = (this.#seen = seen);
    const vectors = (count: number, length: number = blur.size): Vector[] =>
      Array.from({ length: count }, () => new Float64Array(length));
    this.x = filledIn({ rows: blur.rows, columns: blur.columns, values: seen.data });
    this.#blurred = blur.apply(this.x);
    [this.#goals, this.#multipliers, this.#work, this.#spectra] = [
      vectors(4),
      vectors(4),
      vectors(2),
      vectors(2, 2 * blur.fourier.bins),
    ];
    differences(blur, this.x, this.#work[0], this.#work[1]);
    this.#split = [this.#blurred, ...this.#work, this.x].map((values) => values.slice());
  }

  /** It keeps the bound exactly, which `x` does only in the limit. */
  get image(): Vector {
    return this.#split[3];
  }

  /** The mean length of the differences. */
  variation(): number {
    const [down, across] = this.#work;
    let sum = 0;
    differences(this.#seen.blur, this.x, down, across);
    for (let at = 0; at < down.length; at++) sum += Math.sqrt(down[at] * down[at] + across[at] * across[at]);
    return sum / down.length;
  }

  iterate({ gradient, image }: Terms): void {
    const stiffnesses = [DATA_STIFFNESS, gradient?.stiffness ?? 0, gradient?.stiffness ?? 0, image.stiffness];
    stiffnesses.forEach((stiffness, part) => {
      const [factor, own] = [stiffness > 0 ? this.#stiffnesses[part] / stiffness : 0, this.#multipliers[part]];
      if (factor !== 1 && stiffness !== this.#stiffnesses[part])
        for (let at = 0; at < own.length; at++) own[at] *= factor;
    });
    this.#stiffnesses = stiffnesses;
    this.#fitData();
    if (gradient) this.#shrink(gradient);
    this.#bound(image);
    this.#solve(stiffnesses[1], image.stiffness);
  }

  #fitData(): void {
    const [{ data, saturation, gain, offset }, blurred] = [this.#seen, this.#blurred];
    const [[split], [multiplier], [goal]] = [this.#split, this.#multipliers, this.#goals];
    const pull = 1 / (gain * DATA_STIFFNESS);
    for (let at = 0; at < data.length; at++) {
      const free = STRIDE * blurred[at] + (1 - STRIDE) * split[at] + multiplier[at];
      let value = free;
      if (data[at] < saturation || (free < saturation && data[at] >= saturation)) {
        const middle = (free + offset - pull) / 2;
        value =
          gain > 0
            ? middle + Math.sqrt(middle * middle + pull * Math.max(0, data[at] + offset)) - offset
            : (data[at] + DATA_STIFFNESS * free) / (1 + DATA_STIFFNESS);
      }
      split[at] = value;
      multiplier[at] = free - value;
      goal[at] = 2 * value - free;
    }
  }

  #shrink({ weight, stiffness, isQuadratic }: NonNullable<Terms['gradient']>): void {
    const [[down, across], [, splitDown, splitAcross], [, ownDown, ownAcross], [, goalDown, goalAcross]] = [
      this.#work,
      this.#split,
      this.#multipliers,
      this.#goals,
    ];
    const threshold = weight / stiffness;
    differences(this.#seen.blur, this.x, down, across);
    for (let at = 0; at < down.length; at++) {
      const a = STRIDE * down[at] + (1 - STRIDE) * splitDown[at] + ownDown[at];
      const b = STRIDE * across[at] + (1 - STRIDE) * splitAcross[at] + ownAcross[at];
      const kept = isQuadratic ? 1 / (1 + threshold) : 1 - threshold / Math.max(threshold, Math.sqrt(a * a + b * b));
      splitDown[at] = kept * a;
      splitAcross[at] = kept * b;
      ownDown[at] = (1 - kept) * a;
      ownAcross[at] = (1 - kept) * b;
      goalDown[at] = (2 * kept - 1) * a;
      goalAcross[at] = (2 * kept - 1) * b;
    }
  }

  #bound({ denoise }: Terms['image']): void {
    const [x, split, multiplier, goal] = [this.x, this.#split[3], this.#multipliers[3], this.#goals[3]];
    const [least, stride] = [this.#seen.isNonNegative ? 0 : -Infinity, denoise ? 1 : STRIDE];
    for (let at = 0; at < x.length; at++) split[at] = multiplier[at] += stride * x[at] + (1 - stride) * split[at];
    denoise?.(split);
    for (let at = 0; at < x.length; at++) {
      if (split[at] < least) split[at] = least;
      multiplier[at] -= split[at];
      goal[at] = split[at] - multiplier[at];
    }
  }

  #solve(gradientStiffness: number, imageStiffness: number): void {
    const [{ blur }, [forData, down, across, forImage], [a, b]] = [this.#seen, this.#goals, this.#spectra];
    const { fourier, transfer, power, laplacian } = blur;
    if (gradientStiffness > 0) addDifferencesAdjoint(blur, forImage, gradientStiffness / imageStiffness, down, across);
    multiplySpectra(a, fourier.forward(forData, a), transfer, true);
    fourier.forward(forImage, b);
    for (let bin = 0, at = fourier.bins; bin < fourier.bins; bin++, at++) {
      const gain = 1 / (DATA_STIFFNESS * power[bin] + gradientStiffness * laplacian[bin] + imageStiffness);
      a[bin] = gain * (DATA_STIFFNESS * a[bin] + imageStiffness * b[bin]);
      a[at] = gain * (DATA_STIFFNESS * a[at] + imageStiffness * b[at]);
    }
    fourier.inverse(a, this.x);
    fourier.inverse(multiplySpectra(a, a, transfer), this.#blurred);
  }
}
