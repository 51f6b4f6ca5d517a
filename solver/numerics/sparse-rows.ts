/** A real matrix in compressed rows. */
export interface SparseRows {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
}

/** Builds `count` rows. `fill` adds each row's entries; those in the same column are summed, and zeros dropped. */
export function buildRows(
  count: number,
  fill: (row: number, add: (column: number, weight: number) => void) => void,
): SparseRows {
  const starts = new Int32Array(count + 1);
  const columns: number[] = [];
  const weights: number[] = [];
  for (let row = 0; row < count; row++) {
    fill(row, (column, weight) => {
      if (weight === 0) return;
      const at = columns.indexOf(column, starts[row]);
      if (at >= 0) weights[at] += weight;
      else {
        columns.push(column);
        weights.push(weight);
      }
    });
    starts[row + 1] = columns.length;
  }
  return { starts, columns: Int32Array.from(columns), weights: Float64Array.from(weights) };
}

export function transposeRows({ starts, columns, weights }: SparseRows, width: number): SparseRows {
  const entries = Array.from({ length: width }, (): [number, number][] => []);
  for (let row = 0; row + 1 < starts.length; row++) {
    for (let at = starts[row]; at < starts[row + 1]; at++) entries[columns[at]].push([row, weights[at]]);
  }
  return buildRows(width, (column, add) => entries[column].forEach(([row, weight]) => add(row, weight)));
}
