// Tables of values by inline and crossline, on one regular grid.
import type { Axis, GridAxes, Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { counted } from '../../contract/wording.ts';
import { quantile } from '../../numerics/statistics.ts';
import type { Vector } from '../../numerics/vectors.ts';

const [MOST_CELLS, OFF_GRID] = [4e6, 0.1];

function axisOf(label: string, values: ArrayLike<number>): Axis {
  const distinct = Float64Array.from(new Set(Array.from(values).filter(Number.isFinite))).sort();
  const gap =
    distinct.length > 1
      ? quantile(
          distinct.slice(1).map((value, at) => value - distinct[at]),
          0,
        )
      : 1;
  const [origin, length] = [distinct[0], distinct[distinct.length - 1] - distinct[0]];
  const count = Math.round(length / gap) + 1;
  const step = count > 1 ? length / (count - 1) : 1;
  if (
    !(count <= MOST_CELLS) ||
    distinct.some((value) => Math.abs(Math.round((value - origin) / step) - (value - origin) / step) > OFF_GRID)
  )
    throw new InputError(
      `The ${label.toLowerCase()}s of "amplitudes" are not evenly spaced.`,
      'Give line numbers, not map coordinates.',
    );
  return { label, unit: '', origin, step, count };
}

/** Of a table whose first two columns are the inline and the crossline. */
export function axesOf({ columns: [inline, crossline] }: Table): GridAxes {
  const [z, x] = [axisOf('Inline', inline.values), axisOf('Crossline', crossline.values)];
  if (z.count * x.count > MOST_CELLS)
    throw new InputError(`"amplitudes" spans ${z.count} by ${x.count} cells.`, `Cut it to ${MOST_CELLS} at most.`);
  return { z, x };
}

/** -1 beyond the grid. */
export function cellAt({ z, x }: GridAxes, inline: number, crossline: number): number {
  const row = Math.round((inline - z.origin) / z.step);
  const column = Math.round((crossline - x.origin) / x.step);
  return row >= 0 && row < z.count && column >= 0 && column < x.count ? row * x.count + column : -1;
}

/** A map for each further column, with NaN where the table has no row. */
export function mapsOf({ columns: [inline, crossline, ...rest] }: Table, axes: GridAxes, input: string): Vector[] {
  const cells = Array.from(inline.values, (own, row) => cellAt(axes, own, crossline.values[row]));
  const inside = cells.filter((cell) => cell >= 0);
  if (inside.length === 0)
    throw new InputError(
      `No row of "${input}" lies on the amplitudes' grid.`,
      'Check its first two columns: inline, then crossline.',
    );
  if (new Set(inside).size < inside.length)
    throw new InputError(
      `"${input}" repeats ${counted(inside.length - new Set(inside).size, 'cell')}.`,
      'Give each inline and crossline once.',
    );
  return rest.map(({ values }) => {
    const map = new Float64Array(axes.z.count * axes.x.count).fill(NaN);
    cells.forEach((cell, row) => cell >= 0 && (map[cell] = values[row]));
    return map;
  });
}
