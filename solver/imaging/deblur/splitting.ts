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

/** A quantity that is split off: its own value, its multiplier, and what the next x is pulled to. */
interface Part {
  readonly split: Vector;
  readonly multiplier: Vector;
  readonly goal: Vector;
}

function fitData(seen: Observation, blurred: Vector, { split, multiplier, goal }: Part): void {
  const { data, saturation, gain, offset } = seen;
  const pull = 1 / (gain * DATA_STIFFNESS);
  for (let at = 0; at < data.length; at++) {
    const free = STRIDE * blurred[at] + (1 - STRIDE) * split[at] + multiplier[at];
    const datum = data[at];
    let value = free;
    if (datum < saturation || (free < saturation && datum >= saturation)) {
      if (gain > 0) {
        const middle = (free + offset - pull) / 2;
        value = middle + Math.sqrt(middle * middle + pull * Math.max(0, datum + offset)) - offset;
      } else value = free + (datum - free) * (1 / (1 + DATA_STIFFNESS));
    }
    split[at] = value;
    multiplier[at] = free - value;
    goal[at] = 2 * value - free;
  }
}

/** The differences become their relaxed values with the multiplier. */
function relax(own: Vector, { split, multiplier }: Part): void {
  for (let at = 0; at < own.length; at++) own[at] = STRIDE * own[at] + (1 - STRIDE) * split[at] + multiplier[at];
}

function keptShares(down: Vector, across: Vector, threshold: number, kept: Vector): void {
  for (let at = 0; at < kept.length; at++) {
    const share = 1 - threshold / (Math.sqrt(down[at] * down[at] + across[at] * across[at]) + 1e-300);
    kept[at] = (share + Math.abs(share)) / 2;
  }
}

function shrink(own: Vector, kept: Vector, { split, multiplier, goal }: Part): void {
  for (let at = 0; at < own.length; at++) {
    const value = kept[at] * own[at];
    split[at] = value;
    multiplier[at] = own[at] - value;
    goal[at] = 2 * value - own[at];
  }
}

function bound(x: Vector, least: number, denoise: Terms['image']['denoise'], { split, multiplier, goal }: Part): void {
  const stride = denoise ? 1 : STRIDE;
  for (let at = 0; at < x.length; at++) split[at] = multiplier[at] += stride * x[at] + (1 - stride) * split[at];
  denoise?.(split);
  for (let at = 0; at < x.length; at++) {
    if (split[at] < least) split[at] = least;
    multiplier[at] -= split[at];
    goal[at] = split[at] - multiplier[at];
  }
}

export class Splitting {
  readonly x: Vector;
  readonly #seen: Observation;
  readonly #blurred: Vector;
  /** The blurred image, the differences down and across, and the image. */
  readonly #parts: readonly Part[];
  readonly #work: readonly Vector[];
  readonly #spectra: readonly Vector[];
  #stiffnesses = [DATA_STIFFNESS, 0, 0, 0];

  constructor(seen: Observation) {
    const { blur } = (this.#seen = seen);
    const vectors = (count: number, length: number = blur.size): Vector[] =>
      Array.from({ length: count }, () => new Float64Array(length));
    this.x = filledIn({ rows: blur.rows, columns: blur.columns, values: seen.data });
    this.#blurred = blur.apply(this.x);
    [this.#work, this.#spectra] = [vectors(3), vectors(2, 2 * blur.fourier.bins)];
    differences(blur, this.x, this.#work[0], this.#work[1]);
    this.#parts = [this.#blurred, this.#work[0], this.#work[1], this.x].map((values) => {
      const [multiplier, goal] = vectors(2);
      return { split: values.slice(), multiplier, goal };
    });
  }

  /** It keeps the bound exactly, which `x` does only in the limit. */
  get image(): Vector {
    return this.#parts[3].split;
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
      const factor = stiffness > 0 ? this.#stiffnesses[part] / stiffness : 0;
      const own = this.#parts[part].multiplier;
      if (factor !== 1 && stiffness !== this.#stiffnesses[part])
        for (let at = 0; at < own.length; at++) own[at] *= factor;
    });
    this.#stiffnesses = stiffnesses;
    fitData(this.#seen, this.#blurred, this.#parts[0]);
    if (gradient) this.#shrink(gradient);
    bound(this.x, this.#seen.isNonNegative ? 0 : -Infinity, image.denoise, this.#parts[3]);
    this.#solve(stiffnesses[1], image.stiffness);
  }

  #shrink({ weight, stiffness, isQuadratic }: NonNullable<Terms['gradient']>): void {
    const [down, across, kept] = this.#work;
    differences(this.#seen.blur, this.x, down, across);
    relax(down, this.#parts[1]);
    relax(across, this.#parts[2]);
    if (isQuadratic) kept.fill(1 / (1 + weight / stiffness));
    else keptShares(down, across, weight / stiffness, kept);
    shrink(down, kept, this.#parts[1]);
    shrink(across, kept, this.#parts[2]);
  }

  #solve(gradientStiffness: number, imageStiffness: number): void {
    const { blur } = this.#seen;
    const [a, b] = this.#spectra;
    const [forData, down, across, forImage] = this.#parts.map(({ goal }) => goal);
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
