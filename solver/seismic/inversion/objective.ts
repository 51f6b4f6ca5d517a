// The FWI objective in velocity: the mean misfit of a stage's frequencies, and a penalty on the change from the start.
import type { GridAxes } from '../../contract/datasets.ts';
import type { Objective } from '../../numerics/optimise/descent.ts';
import { addScaled, dot, type Vector } from '../../numerics/vectors.ts';
import type { Predictor } from '../wave/wave-engine.ts';
import type { Misfit } from './misfit.ts';

export function squaredSlowness(velocity: Vector, slowness2: Vector = new Float64Array(velocity.length)): Vector {
  for (let i = 0; i < velocity.length; i++) slowness2[i] = 1 / (velocity[i] * velocity[i]);
  return slowness2;
}

/** out += factor times the derivative of the squared slowness in velocity times `vector`. */
export function addTimesDerivative(out: Vector, vector: Vector, velocity: Vector, factor: number): void {
  for (let i = 0; i < out.length; i++) out[i] += (-2 * factor * vector[i]) / (velocity[i] * velocity[i] * velocity[i]);
}

export function areEqual(a: Vector, b: Vector): boolean {
  for (let i = a.length - 1; i >= 0; i--) if (a[i] !== b[i]) return false;
  return true;
}

/** Half the mean of roughness |grad (v - centre)|^2 + size (v - centre)^2 + bending |laplacian (v - centre)|^2. */
export interface Penalty {
  readonly axes: GridAxes;
  readonly centre: Vector;
  readonly roughness: number;
  readonly size: number;
  readonly bending?: number;
}

/** Writes the penalty's gradient for the update v - centre, which is its Hessian times that, and returns its value. */
function penalise(penalty: Penalty, update: Vector, out: Vector): number {
  const {
    axes: { z, x },
    roughness,
    size,
    bending,
  } = penalty;
  const down = roughness / (update.length * z.step * z.step);
  const across = roughness / (update.length * x.step * x.step);
  const own = size / update.length + 2 * down + 2 * across;
  let value = 0;
  for (let row = 0, at = 0; row < z.count; row++) {
    const above = row > 0 ? x.count : 0;
    const below = row < z.count - 1 ? x.count : 0;
    for (let column = 0, last = x.count - 1; column <= last; column++, at++) {
      const beside = update[column > 0 ? at - 1 : at] + update[column < last ? at + 1 : at];
      out[at] = own * update[at] - down * (update[at - above] + update[at + below]) - across * beside;
      value += out[at] * update[at];
    }
  }
  if (!bending) return value / 2;
  const [laplacian, twice] = [0, 1].map(() => new Float64Array(update.length));
  const plain = { ...penalty, roughness: update.length, size: 0, bending: 0 };
  penalise(plain, update, laplacian);
  penalise(plain, laplacian, twice);
  addScaled(out, bending / update.length, twice);
  return (value + (bending / update.length) * dot(laplacian, laplacian)) / 2;
}

export class FwiObjective implements Objective {
  evaluations = 1;
  readonly misfits: readonly Misfit[];
  readonly #engine: Predictor;
  readonly penalty: Penalty | undefined;
  readonly #velocity: Vector;
  readonly #update: Vector;
  /** Zero without a penalty. */
  readonly #penaltyGradient: Vector;

  /** The engine holds the prediction for `velocity`. */
  constructor(engine: Predictor, velocity: Vector, misfits: readonly Misfit[], penalty?: Penalty) {
    this.#engine = engine;
    this.misfits = misfits;
    this.penalty = penalty;
    [this.#velocity, this.#update, this.#penaltyGradient] = [0, 1, 2].map(() => new Float64Array(velocity.length));
    this.adopt(velocity);
  }

  /** The data's part of the latest value. */
  get misfit(): number {
    return this.misfits.reduce((sum, { value }) => sum + value, 0) / this.misfits.length;
  }

  /** The next `value` predicts again, whatever its model. */
  invalidate(): void {
    this.#velocity[this.#velocity.length - 1] = NaN;
  }

  /** For when the engine has been brought to `velocity` by other means. */
  adopt(velocity: Vector): void {
    this.#velocity.set(velocity);
    this.misfits.forEach((misfit, index) => misfit.fit(this.#engine.data[index]));
  }

  async value(velocity: Vector): Promise<number> {
    if (!areEqual(velocity, this.#velocity)) {
      this.#velocity.set(velocity);
      squaredSlowness(velocity, this.#engine.model);
      await this.#engine.predict((index) => this.misfits[index].fit(this.#engine.data[index]));
      this.evaluations++;
    }
    if (!this.penalty) return this.misfit;
    this.#update.set(velocity);
    return (
      this.misfit + penalise(this.penalty, addScaled(this.#update, -1, this.penalty.centre), this.#penaltyGradient)
    );
  }

  async gradient(out: Vector): Promise<void> {
    this.misfits.forEach((misfit, index) => misfit.gradient(this.#engine.weights[index]));
    out.set(this.#penaltyGradient);
    await this.#addBackprojection(out);
  }

  async curvature(direction: Vector): Promise<Vector> {
    addTimesDerivative(this.#engine.model.fill(0), direction, this.#velocity, 1);
    await this.#engine.linearise();
    this.misfits.forEach((misfit, index) => misfit.curvature(this.#engine.weights[index]));
    const product = new Float64Array(direction.length);
    if (this.penalty) penalise(this.penalty, direction, product);
    await this.#addBackprojection(product);
    return product;
  }

  async #addBackprojection(out: Vector): Promise<void> {
    addTimesDerivative(out, await this.#engine.backproject(), this.#velocity, 1 / this.misfits.length);
  }
}
