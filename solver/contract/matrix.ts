import { gridOn, type Axis, type Grid, type MatrixData } from './datasets.ts';
import type { Viewable } from './views.ts';

const MOST_SIDE = 600;

export function denseMatrix(rows: readonly ArrayLike<number>[]): MatrixData {
  const values = new Float64Array(rows.length * rows[0].length);
  rows.forEach((row, at) => values.set(row, at * row.length));
  return { kind: 'matrix', rows: rows.length, columns: rows[0].length, values };
}

/** A large matrix shows the largest entry of each block. */
function matrixPicture({ rows, columns, values, sparse }: MatrixData): Grid {
  const axis = (label: string, length: number): Axis => {
    const step = Math.ceil(length / MOST_SIDE);
    return { label, unit: '', step, origin: 1, count: Math.ceil(length / step) };
  };
  const [z, x] = [axis('Row', rows), axis('Column', columns)];
  const shown = new Float64Array(z.count * x.count);
  for (let row = 0, at = 0; row < rows; row++) {
    for (const end = sparse ? sparse.starts[row + 1] : at + columns; at < end; at++) {
      const to = Math.floor(row / z.step) * x.count + Math.floor((sparse ? sparse.places[at] : at % columns) / x.step);
      if (Math.abs(values[at]) > Math.abs(shown[to])) shown[to] = values[at];
    }
  }
  return gridOn({ z, x }, shown, '');
}

export function matrixView(matrix: MatrixData): Extract<Viewable, { kind: 'matrix' }> {
  const { kind, rows, columns, values } = matrix;
  return { kind, rows, columns, entries: values.length, picture: matrixPicture(matrix) };
}
