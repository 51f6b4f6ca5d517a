// Values read from grids: at a point, along a line, and one grid less another.
import type { Point } from '../../solver/contract/acquisition.ts';
import { gridOn, type Axis, type Grid } from '../../solver/contract/datasets.ts';
import type { CurveFigure } from '../../solver/contract/results.ts';
import { clamp } from '../../solver/contract/summary.ts';
import { formatNumber, withUnit } from '../../solver/contract/wording.ts';
import type { Layer } from './scene.ts';

const MOST_PROFILE_POINTS = 4000;

const indexOn = (axis: Axis, at: number): number => (at - axis.origin) / axis.step;
const covers = (axis: Axis, index: number): boolean => index >= -0.5 && index <= axis.count - 0.5;
const nearest = (axis: Axis, index: number): number => clamp(Math.round(index), 0, axis.count - 1);

export function nearestNode({ x, z }: Grid, point: Point): Point {
  return {
    x: x.origin + x.step * nearest(x, indexOn(x, point.x)),
    z: z.origin + z.step * nearest(z, indexOn(z, point.z)),
  };
}

/** Of the nearest node; NaN outside the grid. */
export function valueAt({ x, z, values }: Grid, point: Point): number {
  const [column, row] = [indexOn(x, point.x), indexOn(z, point.z)];
  return covers(x, column) && covers(z, row) ? values[nearest(z, row) * x.count + nearest(x, column)] : NaN;
}

/** On the first grid's nodes, with the second interpolated linearly. NaN where it does not reach. */
export function difference(first: Grid, second: Grid): Grid {
  const taps = (own: Axis, other: Axis): { before: number; after: number; weight: number }[] =>
    Array.from({ length: own.count }, (_, at) => {
      const index = indexOn(other, own.origin + at * own.step);
      const inside = clamp(Math.abs(index - Math.round(index)) < 1e-6 ? Math.round(index) : index, 0, other.count - 1);
      return { before: Math.floor(inside), after: Math.ceil(inside), weight: covers(other, index) ? inside % 1 : NaN };
    });
  const [across, width] = [taps(first.x, second.x), second.x.count];
  const values = new Float64Array(first.values.length);
  let at = 0;
  for (const row of taps(first.z, second.z)) {
    const [upper, lower] = [row.before, row.after].map((index) => second.values.subarray(index * width));
    for (const { before, after, weight } of across) {
      const above = upper[before] + weight * (upper[after] - upper[before]);
      const below = lower[before] + weight * (lower[after] - lower[before]);
      values[at] = first.values[at++] - above - row.weight * (below - above);
    }
  }
  return gridOn(first, values, first.unit);
}

/** Against the axis that the line mostly follows. */
export function profileOf(
  layers: readonly Layer[],
  [from, to]: readonly [Point, Point],
): CurveFigure & { readonly downwards: boolean } {
  const { grid } = layers[0];
  const nodes = (axis: 'x' | 'z'): number => Math.abs(to[axis] - from[axis]) / grid[axis].step;
  const [along, beside] = nodes('z') >= nodes('x') ? (['z', 'x'] as const) : (['x', 'z'] as const);
  const steps = clamp(Math.round(nodes(along)), 1, MOST_PROFILE_POINTS);
  const points = Array.from({ length: steps + 1 }, (_, at) => ({
    x: from.x + ((to.x - from.x) * at) / steps,
    z: from.z + ((to.z - from.z) * at) / steps,
  }));
  const place = [...new Set([from[beside], to[beside]])].map(formatNumber).join(' to ');
  return {
    kind: 'curves',
    downwards: along === 'z',
    xLabel: withUnit(grid[along]),
    yLabel: grid.unit || 'Value',
    title: `${grid[beside].label} = ${place} ${grid[beside].unit}`.trim(),
    curves: layers.map((layer) => ({
      name: layer.title,
      x: points.map((point) => point[along]),
      y: points.map((point) => valueAt(layer.grid, point)),
    })),
  };
}
