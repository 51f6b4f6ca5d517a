// Velocity as a function of position, built up as the ground was: layers, then folds, faults, bodies and water.
import { gridOn, type Grid, type GridAxes } from '../../contract/datasets.ts';
import { clamp } from '../../numerics/statistics.ts';

export type Ground = (x: number, z: number) => number;

export interface Layer {
  readonly topM: number;
  /** At the top. */
  readonly velocityMps: number;
  readonly gradientPerS?: number;
  /** The top deepens towards larger x, and lies at `topM` in the model's middle. */
  readonly dipDeg?: number;
}

export interface Fold {
  readonly crestXM: number;
  readonly wavelengthM: number;
  readonly amplitudeM: number;
}

export interface Fault {
  /** Where it meets depth zero. */
  readonly xM: number;
  /** Below 90 it dips towards larger x. */
  readonly dipDeg: number;
  /** How far the block above it has sunk; negative for a thrust. */
  readonly throwM: number;
}

export type Body = { readonly velocityMps: number } & (
  | { readonly xM: number; readonly zM: number; readonly widthM: number; readonly heightM: number }
  | { readonly outlineM: readonly (readonly [number, number])[] }
);

export interface Geology {
  readonly folds: readonly Fold[];
  readonly faults: readonly Fault[];
  readonly bodies: readonly Body[];
  readonly waterDepthM: number;
}

export const WATER_MPS = 1500;
const slope = (degrees: number): number => Math.tan((degrees * Math.PI) / 180);

/** A later layer cuts off an earlier one. Above the first, its top velocity continues. */
export function layered(layers: readonly Layer[], middleXM: number): Ground {
  const slopes = layers.map(({ dipDeg = 0 }) => slope(dipDeg));
  return (x, z) => {
    const below = (index: number): number => z - layers[index].topM - slopes[index] * (x - middleXM);
    const index = Math.max(
      0,
      layers.findLastIndex((_, at) => below(at) >= -1e-9),
    );
    return layers[index].velocityMps + (layers[index].gradientPerS ?? 0) * Math.max(0, below(index));
  };
}

/** The nearest node, so that interfaces stay sharp. */
export function sampled({ z, x, values }: Grid): Ground {
  const index = (axis: Grid['x'], at: number): number =>
    clamp(Math.round((at - axis.origin) / axis.step), 0, axis.count - 1);
  return (atX, atZ) => values[index(z, atZ) * x.count + index(x, atX)];
}

function contains(body: Body, x: number, z: number): boolean {
  if (!('outlineM' in body)) return Math.hypot((x - body.xM) / body.widthM, (z - body.zM) / body.heightM) <= 0.5;
  const crossings = body.outlineM.filter(([x1, z1], at, outline) => {
    const [x2, z2] = outline[(at + 1) % outline.length];
    return z1 > z !== z2 > z && x < x1 + ((z - z1) * (x2 - x1)) / (z2 - z1);
  });
  return crossings.length % 2 === 1;
}

export function buildModel(axes: GridAxes, ground: Ground, { folds, faults, bodies, waterDepthM }: Geology): Grid {
  const youngestFirst = faults.toReversed();
  const velocityAt: Ground = (x, z) => {
    if (waterDepthM > 0 && z < waterDepthM - 1e-9) return WATER_MPS;
    const body = bodies.findLast((candidate) => contains(candidate, x, z));
    if (body) return body.velocityMps;
    // Undo the movements, to find where this rock was laid down.
    for (const { xM, dipDeg, throwM } of youngestFirst) {
      const hanging = (x - xM - z / slope(dipDeg)) * (dipDeg <= 90 ? 1 : -1) > 0;
      if (hanging) [x, z] = [x - throwM / slope(dipDeg), z - throwM];
    }
    for (const { crestXM, wavelengthM, amplitudeM } of folds)
      z += amplitudeM * Math.cos((2 * Math.PI * (x - crestXM)) / wavelengthM);
    return ground(x, z);
  };
  const { z, x } = axes;
  const values = new Float64Array(z.count * x.count).map((_, at) =>
    velocityAt(x.origin + (at % x.count) * x.step, z.origin + Math.floor(at / x.count) * z.step),
  );
  return gridOn(axes, values, 'm/s');
}
