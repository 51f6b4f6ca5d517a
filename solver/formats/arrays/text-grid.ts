// A section as text: a matrix, or a list of (x, z, value) rows.
import { InputError } from '../../contract/errors.ts';
import { POINT_COLUMNS, type ArrayOptions } from '../../contract/import-options.ts';
import type { ByteSource } from '../bytes.ts';
import { pickColumns } from '../text/columns.ts';
import { readColumns } from '../text/las.ts';
import type { NumericTable } from '../text/numeric-table.ts';
import type { StoredArray, StoredAxis } from './stored-array.ts';

export function columnOf({ rows, columns, values }: NumericTable, column: number): Float64Array {
  return new Float64Array(rows).map((_, row) => values[row * columns + column]);
}

/** The axis of ascending, evenly spaced values, allowing for rounding. */
export function evenAxis(values: ArrayLike<number>): Required<StoredAxis> | undefined {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1);
  const even = Array.from(values).every((value, index) => Math.abs(value - values[0] - index * step) < 0.1 * step);
  return even && step > 0 ? { origin: values[0], step } : undefined;
}

/** Three columns are a list of points if x and z, the first two unless named, run through a full lattice. Negative z are elevations. */
function fromPoints(name: string, table: NumericTable): StoredArray | undefined {
  const named = [/^(x|dist|pos)/i, /^(z|depth|elev)/i].map(
    (pattern) => table.names?.findIndex((label) => pattern.test(label)) ?? -1,
  );
  const [xColumn, zColumn] = named.includes(-1) ? [0, 1] : named;
  const xs = columnOf(table, xColumn);
  let zs = columnOf(table, zColumn);
  if (zs.every((z) => z <= 0)) zs = zs.map(Math.abs);
  const distinct = [zs, xs].map((values) => Float64Array.from(new Set(values)).sort());
  const shape = distinct.map(({ length }) => length);
  if (shape[0] * shape[1] !== table.rows || Math.min(...shape) < 2) return undefined;
  const [z, x] = distinct.map(evenAxis);
  if (!z || !x)
    throw new InputError(`${name} lists points that are not evenly spaced.`, 'Resample them on a regular grid.');
  const values = new Float64Array(table.rows).fill(NaN);
  columnOf(table, 3 - xColumn - zColumn).forEach(
    (value, row) =>
      (values[Math.round((zs[row] - z.origin) / z.step) * shape[1] + Math.round((xs[row] - x.origin) / x.step)] =
        value),
  );
  return { shape, values, axisOrder: 'zx', axes: [z, x] };
}

/** A spreadsheet may label the matrix: x along the top, depth down the side, the corner empty. */
function fromLabelled(table: NumericTable): StoredArray | undefined {
  const { rows, columns, values } = table;
  const z = evenAxis(columnOf(table, 0).subarray(1));
  const x = evenAxis(values.subarray(1, columns));
  if (!Number.isNaN(values[0]) || !z || !x) return undefined;
  // Labels that count 0, 1, 2 are indices, not metres.
  const axes = z.step === 1 && x.step === 1 ? undefined : [z, x];
  return {
    shape: [rows - 1, columns - 1],
    values: values.filter((_, at) => at >= columns && at % columns > 0),
    axisOrder: 'zx',
    axes,
  };
}

export function readTextGrid(source: ByteSource, { decimalMark, columns }: ArrayOptions): StoredArray {
  const table = readColumns(source, decimalMark);
  if (columns) {
    const points = fromPoints(source.name, {
      ...pickColumns(source.name, table, POINT_COLUMNS, columns),
      names: undefined,
    });
    if (points) return points;
    throw new InputError(`The x and z in ${source.name} do not run through a full grid.`, 'Check "columns".');
  }
  const special = (table.columns === 3 ? fromPoints(source.name, table) : undefined) ?? fromLabelled(table);
  return special ?? { shape: [table.rows, table.columns], values: table.values, axisOrder: 'zx' };
}
