// The unknowns of an uncertainty run: departures from the start model, in prior deviations, on every few of its nodes.
import type { Axis, GridAxes } from '../../contract/datasets.ts';
import { GaussianField } from '../../numerics/gaussian-field.ts';
import { resampling, type SeparableMap } from '../../numerics/separable.ts';
import { clamp } from '../../numerics/statistics.ts';
import { addScaled, multiply, type Vector } from '../../numerics/vectors.ts';
import type { Inversion } from '../inversion/stage.ts';

export interface PriorSettings {
  readonly lattice: GridAxes;
  /** Of the smooth part, at each node of the model. */
  readonly deviationMps: Vector;
  readonly correlationLengthM: number;
  /** The deviation of the part that is independent from node to node, over the smooth part's: at the top and the bottom. */
  readonly roughness: readonly [top: number, bottom: number];
}

/** Every so many nodes, to the end of the model or just beyond it. */
export function latticeWith({ z, x }: GridAxes, spacingM: number): GridAxes {
  const thin = (axis: Axis): Axis => {
    const stride = Math.max(1, Math.round(spacingM / axis.step));
    return { ...axis, step: stride * axis.step, count: Math.ceil((axis.count - 1) / stride) + 1 };
  };
  return { z: thin(z), x: thin(x) };
}

export class Prior {
  readonly lattice: GridAxes;
  readonly field: GaussianField;
  /** The unknowns that come nearest to the inverted model. */
  readonly nearest: Vector;
  /** Each unknown's deviation. */
  readonly deviations: Vector;
  /** The velocity for an unknown of one, at each node of the model: zero where that is fixed. */
  readonly scales: Vector;
  readonly #inversion: Inversion;
  readonly #toModel: SeparableMap;
  /** The start, with what the inverted model holds that is too fine for the lattice. */
  readonly #base: Vector;

  constructor(
    inversion: Inversion,
    { lattice, deviationMps, correlationLengthM, roughness }: PriorSettings,
    inverted: Vector,
  ) {
    const { start, free } = inversion;
    const { z, x } = (this.lattice = lattice);
    const byRow = Array.from(
      { length: z.count },
      (_, row) => roughness[0] + ((roughness[1] - roughness[0]) * row) / Math.max(1, z.count - 1),
    );
    this.field = new GaussianField(lattice, correlationLengthM, byRow);
    this.deviations = new Float64Array(z.count * x.count).map((_, node) =>
      Math.hypot(1, byRow[Math.floor(node / x.count)]),
    );
    this.#inversion = inversion;
    this.#toModel = resampling(lattice, start, 'cubic');
    this.scales = deviationMps.map((deviation, node) => free[node] * deviation);
    this.nearest = resampling(start, lattice, 'cubic').apply(
      inverted.map((velocity, node) => (velocity - start.values[node]) / deviationMps[node]),
    );
    this.#base = addScaled(inverted.slice(), -1, multiply(this.#toModel.apply(this.nearest), this.scales));
  }

  velocityOf(unknowns: Vector): Vector {
    const change = multiply(this.#toModel.apply(unknowns), this.scales);
    return change.map((value, node) => this.bounded(this.#base[node] + value, node));
  }

  /** The gradient in the unknowns, from that in the velocity, which it destroys. */
  pullBack(gradient: Vector, velocity: Vector): Vector {
    const { minVelocityMps, maxVelocityMps } = this.#inversion;
    for (let node = 0; node < gradient.length; node++)
      gradient[node] *= velocity[node] > minVelocityMps && velocity[node] < maxVelocityMps ? this.scales[node] : 0;
    return this.#toModel.adjoint(gradient);
  }

  /** The velocity at the lattice's own nodes. */
  velocityOnLattice(unknowns: Vector): Vector {
    const { start } = this.#inversion;
    const { z, x } = this.lattice;
    const indexOn = (axis: Axis, offsetM: number): number => Math.min(axis.count - 1, Math.round(offsetM / axis.step));
    return unknowns.map((value, at) => {
      const node =
        indexOn(start.z, z.step * Math.floor(at / x.count)) * start.x.count + indexOn(start.x, x.step * (at % x.count));
      return this.bounded(this.#base[node] + this.scales[node] * value, node);
    });
  }

  /** A size, such as a deviation, from the unknowns' units to m/s on the model's grid. */
  sizeOnModel(sizes: Vector): Vector {
    return multiply(resampling(this.lattice, this.#inversion.start, 'linear').apply(sizes), this.scales);
  }

  bounded(velocity: number, node: number): number {
    const { free, minVelocityMps, maxVelocityMps } = this.#inversion;
    return free[node] ? clamp(velocity, minVelocityMps, maxVelocityMps) : velocity;
  }
}
