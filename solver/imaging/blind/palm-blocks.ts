// |h * x - data|^2 / 2 with a regulariser on each, as a function of the image x >= 0 or of the PSF h on the simplex.
import { powerOf } from '../../numerics/fourier-2d.ts';
import { projectOnSimplex } from '../../numerics/simplex.ts';
import { addScaled, dot, maxAbs, type Vector } from '../../numerics/vectors.ts';
import type { Domain } from '../blur.ts';
import type { Shape } from '../plane.ts';
import { lipschitzOf, regularise, type Regulariser } from './regularisers.ts';

export interface BlindProblem {
  readonly domain: Domain;
  /** On the domain, with NaN where nothing was seen. */
  readonly data: Vector;
  readonly psf: Shape;
  /** On the image, and on the PSF. */
  readonly regularisers: readonly [Regulariser, Regulariser];
}

/** The image, and the PSF. */
export type Pair = readonly [x: Vector, h: Vector];

export interface Evaluated {
  readonly u: Vector;
  /** Of the whole objective. */
  readonly value: number;
  /** Computed once, when it is first asked for. */
  gradient(): Vector;
}

/** One of the two, with the other held. */
export class Block {
  readonly lipschitz: number;
  readonly #problem: BlindProblem;
  readonly #side: 0 | 1;
  readonly #transfer: Vector;
  readonly #others: number;
  readonly #places: Int32Array | undefined;

  constructor(problem: BlindProblem, [x, h]: Pair, side: 0 | 1) {
    const { domain, psf, regularisers } = problem;
    [this.#problem, this.#side] = [problem, side];
    this.#transfer = side === 0 ? domain.transferOf({ ...psf, values: h }) : domain.fourier.forward(x);
    [this.#others] = side === 0 ? regularise(regularisers[1], psf, h) : regularise(regularisers[0], domain, x);
    this.#places = side === 0 ? undefined : domain.placesOf(psf);
    this.lipschitz = maxAbs(powerOf(this.#transfer)) + lipschitzOf(regularisers[side]);
  }

  at(u: Vector): Evaluated {
    const { domain, data, psf, regularisers } = this.#problem;
    const places = this.#places;
    const residual = places ? new Float64Array(domain.size) : u.slice();
    places?.forEach((place, at) => (residual[place] += u[at]));
    domain.convolve(residual, this.#transfer, false, residual);
    for (let at = 0; at < residual.length; at++) residual[at] = residual[at] - data[at] || 0;
    const [own, ownGradient] = regularise(regularisers[this.#side], places ? psf : domain, u);
    let known: Vector | undefined;
    const gradient = (): Vector => {
      const whole = domain.convolve(residual, this.#transfer, true);
      return addScaled(ownGradient(), 1, places ? u.map((_, at) => whole[places[at]]) : whole);
    };
    return { u, value: dot(residual, residual) / 2 + own + this.#others, gradient: () => (known ??= gradient()) };
  }

  /** Down the gradient by this length, and back into the bounds. */
  stepFrom(point: Evaluated, length: number): Vector {
    const moved = addScaled(point.u.slice(), -length, point.gradient());
    if (this.#side === 1) return projectOnSimplex(moved);
    for (let at = 0; at < moved.length; at++) if (moved[at] < 0) moved[at] = 0;
    return moved;
  }

  /** The size of the projected gradient, which is zero at a solution. */
  unrest(point: Evaluated): number {
    const step = addScaled(this.stepFrom(point, 1), -1, point.u);
    return Math.sqrt(dot(step, step));
  }
}
