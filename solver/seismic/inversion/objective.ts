// The FWI objective in velocity: the mean misfit of a stage's frequencies, and a penalty on roughness.
import type { GridAxes } from '../../contract/datasets.ts';
import type { Objective } from '../../numerics/optimise/descent.ts';
import { addScaled, dot, type Vector } from '../../numerics/vectors.ts';
import type { WaveEngine } from '../wave/wave-engine.ts';
import type { Misfit } from './misfit.ts';

export function squaredSlowness(velocity: Vector, slowness2: Vector = new Float64Array(velocity.length)): Vector {
  for (let i = 0; i < velocity.length; i++) slowness2[i] = 1 / (velocity[i] * velocity[i]);
  return slowness2;
}

/** out = factor times the derivative of the squared slowness in velocity times `vector`. */
function timesDerivative(out: Vector, vector: Vector, velocity: Vector, factor: number): void {
  for (let i = 0; i < out.length; i++) out[i] = (-2 * factor * vector[i]) / (velocity[i] * velocity[i] * velocity[i]);
}

function areEqual(a: Vector, b: Vector): boolean {
  for (let i = a.length - 1; i >= 0; i--) if (a[i] !== b[i]) return false;
  return true;
}

/** Half of weight times the mean of |grad (v - centre)|^2. */
export interface Roughness {
  readonly axes: GridAxes;
  readonly centre: Vector;
  readonly weight: number;
}

/** The penalty's Hessian times `change`. */
function applyRoughness({ axes: { z, x }, weight }: Roughness, change: Vector): Vector {
  const out = new Float64Array(change.length);
  const [down, across] = [z, x].map(({ step }, a) => weight * (a ? Number(process.env.RX ?? 1) : 1) / (change.length * step * step));
  const couple = (one: number, other: number, strength: number): void => {
    out[one] += strength * (change[one] - change[other]);
    out[other] -= strength * (change[one] - change[other]);
  };
  for (let row = 0, at = 0; row < z.count; row++) {
    for (let column = 0; column < x.count; column++, at++) {
      if (row > 0) couple(at, at - x.count, down);
      if (column > 0) couple(at, at - 1, across);
    }
  }
  return out;
}

export class FwiObjective implements Objective {
  /** The data's part of the latest value. */
  misfit: number;
  evaluations = 1;
  readonly misfits: readonly Misfit[];
  readonly #engine: WaveEngine;
  readonly #roughness: Roughness | undefined;
  readonly #velocity: Vector;
  #roughnessGradient: Vector | undefined;

  /** The engine holds the prediction for `velocity`. */
  constructor(engine: WaveEngine, velocity: Vector, misfits: readonly Misfit[], roughness?: Roughness) {
    this.#engine = engine;
    this.misfits = misfits;
    this.#roughness = roughness;
    this.#velocity = velocity.slice();
    this.misfit = this.#fit();
  }

  async value(velocity: Vector): Promise<number> {
    if (!areEqual(velocity, this.#velocity)) {
      this.#velocity.set(velocity);
      squaredSlowness(velocity, this.#engine.model);
      await this.#engine.predict();
      this.misfit = this.#fit();
      this.evaluations++;
    }
    if (!this.#roughness) return this.misfit;
    const update = addScaled(velocity.slice(), -1, this.#roughness.centre);
    this.#roughnessGradient = applyRoughness(this.#roughness, update);
    return this.misfit + dot(update, this.#roughnessGradient) / 2;
  }

  async gradient(out: Vector): Promise<void> {
    this.misfits.forEach((misfit, index) => misfit.gradient(this.#engine.weights[index]));
    await this.#backproject(out, this.#roughnessGradient);
  }

  async curvature(direction: Vector): Promise<Vector> {
    timesDerivative(this.#engine.model, direction, this.#velocity, 1);
    await this.#engine.linearise();
    this.misfits.forEach((misfit, index) => misfit.curvature(this.#engine.weights[index]));
    return this.#backproject(new Float64Array(direction.length), this.#roughness && applyRoughness(this.#roughness, direction));
  }

  #fit(): number {
    return this.misfits.reduce((sum, misfit, index) => sum + misfit.fit(this.#engine.data[index]), 0) / this.misfits.length;
  }

  async #backproject(out: Vector, penalty: Vector | undefined): Promise<Vector> {
    timesDerivative(out, await this.#engine.backproject(), this.#velocity, 1 / this.misfits.length);
    return penalty ? addScaled(out, 1, penalty) : out;
  }
}
