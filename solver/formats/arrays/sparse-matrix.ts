import type { MatrixData } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { damaged } from '../bytes.ts';

const LONGEST_SIDE = 2e7;

/** `list` is called twice, and gives the entries in any order, counted from 0. Those in one place add up. */
export function sparseMatrix(
  name: string,
  rows: number,
  columns: number,
  list: (add: (row: number, column: number, value: number) => void) => void,
): MatrixData {
  if (![rows, columns].every((side) => Number.isInteger(side) && side >= 1 && side <= LONGEST_SIDE))
    throw new InputError(`${name} has ${rows} x ${columns} entries.`, `Give 1 to ${LONGEST_SIDE} rows and columns.`);
  const starts = new Int32Array(rows + 1);
  list((row, column) => {
    if (!(
      Number.isInteger(row) &&
      Number.isInteger(column) &&
      row >= 0 &&
      row < rows &&
      column >= 0 &&
      column < columns
    ))
      throw damaged(name, `it has an entry at (${row + 1}, ${column + 1}), outside its ${rows} x ${columns}`);
    starts[row + 1]++;
  });
  for (let row = 0; row < rows; row++) starts[row + 1] += starts[row];
  const next = starts.slice();
  const places = new Int32Array(starts[rows]);
  const values = new Float64Array(starts[rows]);
  list((row, column, value) => {
    places[next[row]] = column;
    values[next[row]++] = value;
  });
  return { kind: 'matrix', rows, columns, values, sparse: { starts, places } };
}
