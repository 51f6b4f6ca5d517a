// An approximate inverse Hessian: scale, smooth, scale.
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
  /** In metres. */
  readonly smoothing: { readonly z: number; readonly x: number };
}
const E = (k: string, d: number): number => Number(process.env[k] ?? d);

export function createPreconditioner({ axes, velocity, free, illumination, wavelengthM, smoothing }: PreconditionerSetup): (gradient: Vector) => void {
  const { z, x } = axes;
  const blur = (values: Vector): Vector => smoothInPlace(values.slice(), x.count, (0.25 * wavelengthM) / z.step, wavelengthM / x.step);
  const [VP,IP]=[E('VP', 2),E('IP', 0.25)];
  const scales = smoothInPlace(velocity.slice(), x.count, E('VB', 0.25) * wavelengthM / z.step, 4*E('VB', 0.25) * wavelengthM / x.step).map((v, node) => free[node] * (v / 1000) ** VP);
  if (illumination) {
    const light = blur(illumination.map(Math.log)).map(Math.exp);
    const floor = E('FL', 0.1) * median(light.filter((_, node) => free[node] === 1));
    multiply(scales, light.map((value) => (value / floor + 1) ** -IP));
  }
  const passes = E('SP', 1);
  return (gradient) => {
    const work = multiply(gradient, scales);
    for (let pass = 0; pass < passes; pass++) smoothInPlace(work, x.count, smoothing.z / z.step, smoothing.x / x.step);
    multiply(work, scales);
  };
}
