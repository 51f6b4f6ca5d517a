// The linear-Gaussian model of a periodic image, in which everything is diagonal.
import { filterSpectrum, multiplySpectra, powerOf, type Spectrum } from '../../numerics/fourier-2d.ts';
import { whiteNoise, type Random } from '../../numerics/random.ts';
import { addScaled, dot, multiply, scale, type Vector } from '../../numerics/vectors.ts';
import { Blur } from '../blur.ts';
import type { Plane } from '../plane.ts';
import type { Marginal, Precisions, Terms } from './marginal.ts';

/** |A x - y|^2 and x' L x. */
export type Norms = readonly [misfit: number, roughness: number];

/** So many eigenvalues are multiplied before a logarithm is taken, which for each would take most of the time. */
const RUN = 12;

function sumsAt(lambda: number, [power, laplacian, energies]: readonly Vector[]): Terms {
  let f = 0;
  let g = 0;
  for (let bin = 0; bin < power.length;) {
    let product = 1;
    for (const end = Math.min(power.length, bin + RUN); bin < end; bin++) {
      const rough = lambda * laplacian[bin];
      const eigenvalue = power[bin] + rough;
      f += (energies[bin] * rough) / eigenvalue;
      product *= eigenvalue;
    }
    g += Math.log(product);
  }
  return [f, g];
}

function binsOf(values: Vector, counts: Vector, count: number): Vector {
  const kept = new Float64Array(values.length);
  let length = 0;
  for (let bin = 0; bin < values.length; bin++) if (counts[bin] === count) kept[length++] = values[bin];
  return kept.subarray(0, length);
}

export class PeriodicModel implements Marginal {
  readonly data: number;
  readonly unknowns: number;
  readonly blur: Blur;
  /** For each bin: how many it stands for, and the data's energy in them. */
  readonly counts: Vector;
  readonly energies: Vector;
  readonly #observed: Spectrum;
  /** A'y. */
  readonly #pulled: Spectrum;
  /** The bins that stand for one frequency, and those that stand for two. */
  #groups: Vector[][] | undefined;

  constructor(image: Plane, psf: Plane) {
    this.data = this.unknowns = image.values.length;
    this.blur = new Blur(image, psf, 'periodic');
    this.counts = this.blur.fourier.multiplicities();
    this.#observed = this.blur.fourier.forward(image.values);
    this.energies = scale(multiply(powerOf(this.#observed), this.counts), 1 / this.data);
    this.#pulled = multiplySpectra(this.#observed.slice(), this.#observed, this.blur.transfer, true);
  }

  termsAt(lambda: number): Terms {
    const { power, laplacian } = this.blur;
    const { counts, energies } = this;
    const group = (count: number): Vector[] => [power, laplacian, energies].map((all) => binsOf(all, counts, count));
    const [single, double] = (this.#groups ??= [group(1), group(2)]).map((own) => sumsAt(lambda, own));
    return [single[0] + double[0], single[1] + 2 * double[1]];
  }

  /** B's inverse eigenvalues. */
  gainsAt(lambda: number): Vector {
    const { power, laplacian } = this.blur;
    const gains = new Float64Array(this.counts.length);
    for (let bin = 0; bin < gains.length; bin++)
      gains[bin] = this.counts[bin] && 1 / (power[bin] + lambda * laplacian[bin]);
    return gains;
  }

  solutionAt(lambda: number): Spectrum {
    return filterSpectrum(this.#pulled.slice(), this.gainsAt(lambda));
  }

  /** Those of the solution, without forming it. */
  normsAt(lambda: number): Norms {
    const { power, laplacian } = this.blur;
    const { energies } = this;
    let [misfit, roughness] = [0, 0];
    for (let bin = 0; bin < energies.length; bin++) {
      const share = energies[bin] && (energies[bin] * laplacian[bin]) / (power[bin] + lambda * laplacian[bin]) ** 2;
      misfit += share * laplacian[bin];
      roughness += share * power[bin];
    }
    return [lambda * lambda * misfit, roughness];
  }

  normsOf(x: Spectrum): Norms {
    const residual = addScaled(multiplySpectra(x.slice(), x, this.blur.transfer), -1, this.#observed);
    return [
      dot(powerOf(residual), this.counts) / this.data,
      dot(multiply(powerOf(x), this.blur.laplacian), this.counts) / this.data,
    ];
  }

  /** An image from the conditional posterior; and its squared distance from that one's mean, in its deviations. */
  draw([gamma, delta]: Precisions, random: Random): { image: Spectrum; distance: number } {
    const [white, gains] = [whiteNoise(this.data, random), this.gainsAt(delta / gamma)];
    const image = filterSpectrum(this.#pulled.slice(), gains);
    for (let bin = 0; bin < gains.length; bin++) gains[bin] = Math.sqrt(gains[bin] / gamma);
    return {
      image: addScaled(image, 1, filterSpectrum(this.blur.fourier.forward(white), gains)),
      distance: dot(white, white),
    };
  }
}

export const CURVE_POINTS = 200;

/** The logarithms of the two norms for lambda from 1e-10 to 100, and the lambda at which that curve bends most. */
export function lCurveOf(normsAt: (lambda: number) => Norms): { x: number[]; y: number[]; corner: number } {
  const lambdas = Array.from({ length: CURVE_POINTS }, (_, at) => 10 ** (-10 + (12 * at) / (CURVE_POINTS - 1)));
  const norms = lambdas.map(normsAt);
  const [x, y] = [0, 1].map((part) => norms.map((own) => Math.log10(own[part]) / 2));
  const bends = x.map((_, at) => {
    const [dx, dy] = [x, y].map((own) => (own[at + 1] - own[at - 1]) / 2);
    const [ddx, ddy] = [x, y].map((own) => own[at + 1] - 2 * own[at] + own[at - 1]);
    // Where the curve all but stands still, its bends are too small to see.
    return Math.hypot(dx, dy) > 1e-3 ? (dx * ddy - ddx * dy) / Math.hypot(dx, dy) ** 3 : -Infinity;
  });
  return { x, y, corner: lambdas[bends.indexOf(Math.max(...bends))] };
}
