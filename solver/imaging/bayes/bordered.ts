// The linear-Gaussian model of a frame into which light shines from a border of half the PSF's width. Beyond that the image
// is zero, so its mean level should have been taken off. Missing pixels are no data.
import type { Service } from '../../contract/parallel.ts';
import { conjugateGradient } from '../../numerics/conjugate-gradient.ts';
import { filterSpectrum } from '../../numerics/fourier-2d.ts';
import { normalVector, seededRandom } from '../../numerics/random.ts';
import { addScaled, dot, multiply, type Vector } from '../../numerics/vectors.ts';
import { Blur, type Boundary } from '../blur.ts';
import { addDifferencesAdjoint, differences, planeOf, total, type Plane } from '../plane.ts';
import type { Precisions } from './marginal.ts';
import type { Norms } from './periodic.ts';

const MOST_ITERATIONS = 1000;

export class BorderedModel {
  readonly data: number;
  readonly unknowns: number;
  readonly blur: Blur;
  /** One where there is an unknown, and where there is a datum. */
  readonly support: Vector;
  readonly #seen: Vector;
  readonly #observed: Vector;
  readonly #tolerance: number;

  /** A periodic boundary is for a periodic image with missing pixels. */
  constructor(image: Plane, psf: Plane, boundary: Boundary, tolerance: number) {
    const blur = (this.blur = new Blur(image, psf, boundary));
    const whole = blur.embed(image.values, NaN);
    this.support = planeOf(blur, (row, column) =>
      Number(row < image.rows + 2 * blur.top && column < image.columns + 2 * blur.left),
    ).values;
    [this.#seen, this.#observed, this.#tolerance] = [
      whole.map((value) => Number(!Number.isNaN(value))),
      whole.map((value) => value || 0),
      tolerance,
    ];
    [this.data, this.unknowns] = [total(this.#seen), total(this.support)];
  }

  /** L x */
  roughen(x: Vector): Vector {
    const [down, across, out] = [0, 1, 2].map(() => new Float64Array(x.length));
    differences(this.blur, x, down, across);
    return multiply(addDifferencesAdjoint(this.blur, out, 1, down, across), this.support);
  }

  /** B^-1 b, for a b that is zero where there is no unknown. */
  solve(lambda: number, b: Vector, tolerance: number = this.#tolerance): Promise<Vector> {
    const { blur, support } = this;
    const gains = blur.power.map((power, bin) => 1 / (power + lambda * blur.laplacian[bin]));
    const spectrum = new Float64Array(2 * blur.fourier.bins);
    const precondition = (r: Vector): Vector =>
      multiply(blur.fourier.inverse(filterSpectrum(blur.fourier.forward(r, spectrum), gains)), support);
    const apply = (x: Vector): Vector => addScaled(this.#pullBack(blur.apply(x)), lambda, this.roughen(x));
    return conjugateGradient(apply, b, { iterations: MOST_ITERATIONS, tolerance, precondition });
  }

  solutionAt(lambda: number): Promise<Vector> {
    return this.#solveForData(lambda, this.#pullBack(this.#observed.slice()));
  }

  normsOf(x: Vector): Norms {
    const residual = addScaled(multiply(this.blur.apply(x), this.#seen), -1, this.#observed);
    return [dot(residual, residual), dot(x, this.roughen(x))];
  }

  /** The data are perturbed by their noise, and the prior by one number for each pair of neighbours. */
  draw([gamma, delta]: Precisions, seed: number): Promise<Vector> {
    const random = seededRandom(seed);
    const [noise, down, across] = [0, 1, 2].map(() => normalVector(this.blur.size, random));
    const b = this.#pullBack(addScaled(this.#observed.slice(), gamma ** -0.5, noise));
    return this.#solveForData(
      delta / gamma,
      multiply(addDifferencesAdjoint(this.blur, b, Math.sqrt(delta) / gamma, down, across), this.support),
    );
  }

  /** The data are far above their noise, to which the solution has to be right. */
  #solveForData(lambda: number, b: Vector): Promise<Vector> {
    return this.solve(lambda, b, this.#tolerance / 30);
  }

  #pullBack(r: Vector): Vector {
    return multiply(this.blur.adjoint(multiply(r, this.#seen), r), this.support);
  }
}

/** f and its first four derivatives, by three solves. */
export async function misfitDerivatives(model: BorderedModel, lambda: number): Promise<number[]> {
  const x0 = await model.solutionAt(lambda);
  const x1 = await model.solve(lambda, model.roughen(x0));
  const rough = model.roughen(x1);
  const [misfit, roughness] = model.normsOf(x0);
  const x2 = await model.solve(lambda, rough);
  return [misfit + lambda * roughness, roughness, -2 * dot(x0, rough), 6 * dot(x1, rough), -24 * dot(x2, rough)];
}

/** One probe's estimate of g's first four derivatives, by four solves. */
export async function determinantDerivatives(model: BorderedModel, lambda: number, probe: Vector): Promise<number[]> {
  const derivatives: number[] = [];
  let x = probe;
  for (const factor of [1, -1, 2, -6])
    derivatives.push(factor * dot(probe, (x = await model.solve(lambda, model.roughen(x)))));
  return derivatives;
}

const TOLERANCE = 1e-3;

class BorderedWorker {
  #model!: BorderedModel;

  open(image: Plane, psf: Plane, boundary: Boundary): { data: number; unknowns: number } {
    const { data, unknowns } = (this.#model = new BorderedModel(image, psf, boundary, TOLERANCE));
    return { data, unknowns };
  }

  misfitDerivatives(lambda: number): Promise<number[]> {
    return misfitDerivatives(this.#model, lambda);
  }

  /** The same seed gives the same probe. */
  determinantDerivatives(lambda: number, seed: number): Promise<number[]> {
    const { support } = this.#model;
    return determinantDerivatives(
      this.#model,
      lambda,
      multiply(normalVector(support.length, seededRandom(seed)).map(Math.sign), support),
    );
  }

  async solution(lambda: number): Promise<Vector> {
    return this.#model.blur.extract(await this.#model.solutionAt(lambda));
  }

  async draw(precisions: Precisions, seed: number): Promise<Vector> {
    return this.#model.blur.extract(await this.#model.draw(precisions, seed));
  }
}

export const borderedService: Service<BorderedWorker> = { name: 'bordered', create: () => new BorderedWorker() };
