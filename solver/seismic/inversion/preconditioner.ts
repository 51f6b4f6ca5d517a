// An approximate inverse Hessian in velocity: scale, smooth, scale.
import type { GridAxes } from '../../contract/datasets.ts';
import { smoothInPlace } from '../../numerics/smoothing.ts';
import { median } from '../../numerics/statistics.ts';
import { multiply, type Vector } from '../../numerics/vectors.ts';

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
const ILLUMINATION_POWER = -1 / 4;
/** Illumination below this share of its median is boosted no further. */
const DARKEST = 0.1;

export function createPreconditioner(setup: PreconditionerSetup): (vector: Vector) => void {
  const { axes, velocity, free, illumination, wavelengthM } = setup;
  const [nodesZ, nodesX, width] = [wavelengthM / axes.z.step, wavelengthM / axes.x.step, axes.x.count];
  // The scale must not print the present model or the fields' interference on the update. Averages are geometric.
  const blurredLog = (values: Vector): Vector =>
    smoothInPlace(
      values.map((value) => Math.log(value + Number.MIN_VALUE)),
      width,
      nodesZ / 4,
      nodesX,
    );
  const scales = blurredLog(velocity).map((log, node) => free[node] * Math.exp(VELOCITY_POWER * log));
  if (illumination) {
    const light = blurredLog(illumination);
    const typical = median(light.filter((_, node) => free[node] === 1));
    multiply(
      scales,
      light.map((log) => Math.exp(ILLUMINATION_POWER * Math.log(Math.exp(log - typical) + DARKEST))),
    );
  }
  return (vector) =>
    multiply(
      smoothInPlace(multiply(vector, scales), width, setup.smoothingZ * nodesZ, setup.smoothingX * nodesX),
      scales,
    );
}
