// The misfit of one frequency, with the unknown sources projected out.
//
// With weighted data d and weighted prediction q, the residual is r = s q - d, and the value is the sum of |r|^2 / 2 or
// of Huber's function of |r|. The phase misfit first scales both d and q to the trace's weight. Since s minimises the
// value, the gradient needs no term for it.
import { magnitudes, scalePairs, type Complex } from '../../numerics/complex.ts';
import { median } from '../../numerics/statistics.ts';
import { type Vector } from '../../numerics/vectors.ts';
import { huber, huberSource, leastSquaresSource, type SourceProblem } from './source-fit.ts';

export const MISFITS = ['l2', 'huber', 'phase'] as const;
/** A complex factor for each shot; one for all shots; a real factor for each shot; no factor. */
export const SOURCE_ESTIMATES = ['shot', 'survey', 'strength', 'none'] as const;

export interface MisfitOptions {
  readonly misfit: (typeof MISFITS)[number];
  readonly sourceEstimate: (typeof SOURCE_ESTIMATES)[number];
  /** Huber's threshold, in medians of the residual for the reference prediction. */
  readonly huberThreshold: number;
}

export interface FrequencyTarget {
  readonly observed: Vector;
  /** One for each trace, applied to both sides. */
  readonly weights: Vector;
  readonly firstTrace: Int32Array;
  /** The given wavelet's spectrum, or one. */
  readonly wavelet: Complex;
  /** The weights are taken as they are, and `observed` is read again at each fit. */
  readonly varying?: boolean;
}

/** Derivatives are taken at the prediction last given to `fit`, which must stay unchanged meanwhile. */
export class Misfit {
  value = NaN;
  readonly target: FrequencyTarget;
  readonly #options: MisfitOptions;
  readonly #phase: boolean;
  readonly #weights: Vector;
  /** Ranges of traces that share a source. */
  readonly #groups: Int32Array;
  /** d, q and r. */
  readonly #data: Vector;
  readonly #basis: Vector;
  readonly #residual: Vector;
  /** Huber's weight of each residual. */
  readonly #robust: Vector;
  #threshold = Infinity;
  #sources: Complex[] = [];
  #predicted: Vector;

  /** The weights are scaled so that a prediction of zero has a least-squares misfit of 1/2. */
  constructor(target: FrequencyTarget, options: MisfitOptions, reference: Vector) {
    const { observed, weights, firstTrace } = target;
    this.target = target;
    this.#options = options;
    this.#phase = options.misfit === 'phase';
    const energy = magnitudes(observed).reduce(
      (sum, size, trace) => sum + (weights[trace] * (this.#phase ? 1 : size)) ** 2,
      0,
    );
    this.#weights = target.varying ? weights : weights.map((weight) => (energy > 0 ? weight / Math.sqrt(energy) : 0));
    this.#groups = options.sourceEstimate === 'survey' ? Int32Array.of(0, weights.length) : firstTrace;
    [this.#data, this.#basis, this.#residual] = [0, 1, 2].map(() => new Float64Array(observed.length));
    this.#robust = new Float64Array(weights.length);
    this.#predicted = reference;
    this.#weigh(observed, this.#data);
    if (options.misfit === 'huber') {
      this.fit(reference);
      this.#threshold =
        options.huberThreshold * median(magnitudes(this.#residual).filter((_, trace) => weights[trace] > 0)) ||
        Infinity;
    }
  }

  /** As they are applied. */
  get weights(): Vector {
    return this.#weights;
  }

  /** r, of the latest fit. */
  get residual(): Vector {
    return this.#residual;
  }

  /** The spectrum of the source that fits a shot. Under the phase misfit, only its phase means anything. */
  sourceOf(shot: number): Complex {
    return this.#sources[this.#options.sourceEstimate === 'survey' ? 0 : shot];
  }

  /** Finds the sources, and returns the value. */
  fit(predicted: Vector): number {
    const [re, im] = this.target.wavelet;
    const size = this.#phase ? Math.hypot(re, im) || 1 : 1;
    this.#predicted = predicted;
    if (this.target.varying) this.#weigh(this.target.observed, this.#data);
    this.#weigh(predicted, this.#basis);
    this.#robust.fill(1);
    this.#sources = this.#problems(this.#data).map((problem) => {
      if (this.#options.sourceEstimate === 'none') return [re / size, im / size];
      const plain = leastSquaresSource(problem, this.#robust);
      return this.#threshold < Infinity ? huberSource(problem, this.#threshold, plain) : plain;
    });
    this.#subtract(this.#sources, this.#data, 1, this.#residual);
    this.value = this.#reweigh();
    return this.value;
  }

  /** The gradient in the prediction p: the value changes by Re sum(conj(out) dp). */
  gradient(out: Vector): void {
    out.set(this.#residual);
    this.#pullBack(out);
  }

  /** Applies the Gauss-Newton Hessian to a change of the prediction, in place. */
  curvature(change: Vector): void {
    this.#weighChange(change);
    this.#timesSources(change, 1);
    // What the sources would absorb does not count (Kaufman, 1975).
    if (this.#options.sourceEstimate !== 'none') {
      this.#subtract(
        this.#problems(change).map((problem) => leastSquaresSource(problem, this.#robust)),
        change,
        -1,
        change,
      );
    }
    this.#pullBack(change);
  }

  #weigh(data: Vector, out: Vector): void {
    const weights = this.#weights;
    for (let at = 0; at < data.length; at += 2) {
      const size = this.#phase ? Math.sqrt(data[at] * data[at] + data[at + 1] * data[at + 1]) || Infinity : 1;
      out[at] = (weights[at >> 1] / size) * data[at];
      out[at + 1] = (weights[at >> 1] / size) * data[at + 1];
    }
  }

  /** The derivative of `#weigh` at the prediction, in place. It is its own adjoint. */
  #weighChange(change: Vector): void {
    if (!this.#phase) return this.#weigh(change, change);
    const data = this.#predicted;
    for (let at = 0; at < data.length; at += 2) {
      const size = Math.sqrt(data[at] * data[at] + data[at + 1] * data[at + 1]) || Infinity;
      const turn =
        (this.#weights[at >> 1] * (data[at] * change[at + 1] - data[at + 1] * change[at])) / (size * size * size);
      change[at] = -turn * data[at + 1];
      change[at + 1] = turn * data[at];
    }
  }

  #timesSources(vector: Vector, conjugate: 1 | -1): void {
    const groups = this.#groups;
    for (let group = 0; group + 1 < groups.length; group++) {
      scalePairs(
        vector,
        [this.#sources[group][0], conjugate * this.#sources[group][1]],
        groups[group],
        groups[group + 1],
      );
    }
  }

  #pullBack(vector: Vector): void {
    if (this.#threshold < Infinity) for (let at = 0; at < vector.length; at++) vector[at] *= this.#robust[at >> 1];
    this.#timesSources(vector, -1);
    this.#weighChange(vector);
  }

  #problems(goal: Vector): SourceProblem[] {
    const along = this.#options.sourceEstimate === 'strength' ? this.target.wavelet : undefined;
    return Array.from(this.#groups.subarray(1), (to, group) => ({
      basis: this.#basis,
      goal,
      from: this.#groups[group],
      to,
      along,
    }));
  }

  /** out = sign (s q - goal) */
  #subtract(sources: readonly Complex[], goal: Vector, sign: 1 | -1, out: Vector): void {
    const [basis, groups] = [this.#basis, this.#groups];
    for (let group = 0; group + 1 < groups.length; group++) {
      const re = sources[group][0];
      const im = sources[group][1];
      for (let at = 2 * groups[group], end = 2 * groups[group + 1]; at < end; at += 2) {
        out[at] = sign * (re * basis[at] - im * basis[at + 1] - goal[at]);
        out[at + 1] = sign * (re * basis[at + 1] + im * basis[at] - goal[at + 1]);
      }
    }
  }

  /** Sets Huber's weights for the residual, and returns its value. */
  #reweigh(): number {
    const [residual, robust, threshold] = [this.#residual, this.#robust, this.#threshold];
    let value = 0;
    for (let at = 0; at < residual.length; at += 2) {
      const size = Math.sqrt(residual[at] * residual[at] + residual[at + 1] * residual[at + 1]);
      value += huber(size, threshold);
      robust[at >> 1] = size > threshold ? threshold / size : 1;
    }
    return value;
  }
}
