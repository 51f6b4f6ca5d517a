// An approximate inverse Hessian in velocity: scale, smooth, scale.
import type { GridAxes } from '../../contract/datasets.ts';
import { Smoother } from '../../numerics/smoothing.ts';
import { meanWhere } from '../../numerics/statistics.ts';
import type { Vector } from '../../numerics/vectors.ts';

export interface PreconditionerSetup {
  readonly axes: GridAxes;
  readonly velocity: Vector;
  /** One where the model may change, zero in the fixed zone. */
  readonly free: Uint8Array;
  readonly illumination: Vector | undefined;
  readonly wavelengthM: number;
  /** In wavelengths. */
  readonly smoothingZ: number;
  readonly smoothingX: number;
}

/**
 * The Hessian's diagonal is the illumination over v^6. The scale undoes only the root of that, so it is the fourth
 * root on each side: the full correction makes large steps where the data say little.
 */
const VELOCITY_POWER = 6 / 4;
/** Illumination below this share of its geometric mean is boosted no further. */
const DARKEST = 0.1;

export interface Preconditioner {
  (vector: Vector): void;
  /** What it does without its smoothing. */
  readonly diagonal: Vector;
}

export function createPreconditioner(setup: PreconditionerSetup): Preconditioner {
  const { axes, velocity, free, illumination, wavelengthM } = setup;
  const [nodesZ, nodesX] = [wavelengthM / axes.z.step, wavelengthM / axes.x.step];
  const smoother = new Smoother(axes.z.count, axes.x.count);
  // The scale must not print the present model or the fields' interference on the update. Averages are geometric.
  const blurredLog = (values: Vector): Vector => {
    const logs = new Float64Array(values.length);
    for (let node = 0; node < logs.length; node++) logs[node] = Math.log(values[node] + Number.MIN_VALUE);
    return smoother.apply(logs, nodesZ / 4, nodesX);
  };
  const { scales } = smoother;
  const speed = blurredLog(velocity);
  const light = illumination ? blurredLog(illumination) : new Float64Array(scales.length);
  const typical = meanWhere(light, free);
  for (let node = 0; node < scales.length; node++) {
    scales[node] =
      (free[node] * Math.exp(VELOCITY_POWER * speed[node])) /
      Math.sqrt(Math.sqrt(Math.exp(light[node] - typical) + DARKEST));
  }
  const apply = (vector: Vector): unknown =>
    smoother.apply(vector, setup.smoothingZ * nodesZ, setup.smoothingX * nodesX, true);
  return Object.assign(apply, { diagonal: scales.map((value) => value * value) });
}
