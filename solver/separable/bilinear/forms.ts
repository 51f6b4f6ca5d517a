// Data that are linear in each of two vectors: A(x, y)_k = sum of A_kij x_i y_j.
import { addScaled, combination, dot, vectorOf, type Vector } from '../../numerics/vectors.ts';

/** Zero for x, one for y. */
export type Side = 0 | 1;
export type Pair = readonly [x: Vector, y: Vector];

export interface Bilinear {
  readonly rows: number;
  readonly lengths: readonly [m: number, n: number];
  /** The root of the sum of the squared entries. */
  readonly size: number;
  /** The derivatives in the entries of one side, which depend on the other side alone. */
  columns(side: Side, other: Vector): Vector[];
  /** The sum of r_k A_k, row by row. */
  contracted(r: Vector): Vector[];
}

export function valueOf(form: Bilinear, [x, y]: Pair): Vector {
  return combination(new Float64Array(form.rows), form.columns(0, y), x);
}

/** Stored [k, i, j]. */
export function tensorForm(values: Vector, m: number, n: number): Bilinear {
  const rows = values.length / (m * n);
  const fibre = (k: number, i: number): Vector => values.subarray((k * m + i) * n, (k * m + i + 1) * n);
  const inY = (x: Vector): Vector[] => {
    const columns = Array.from({ length: n }, () => new Float64Array(rows));
    for (let k = 0, sum = new Float64Array(n); k < rows; k++, sum.fill(0)) {
      for (let i = 0; i < m; i++) addScaled(sum, x[i], fibre(k, i));
      for (let j = 0; j < n; j++) columns[j][k] = sum[j];
    }
    return columns;
  };
  return {
    rows,
    lengths: [m, n],
    size: Math.sqrt(dot(values, values)),
    columns: (side, other) =>
      side === 1 ? inY(other) : Array.from({ length: m }, (_, i) => vectorOf(rows, (k) => dot(fibre(k, i), other))),
    contracted: (r) =>
      Array.from({ length: m }, (_, i) =>
        r.reduce<Vector>((sum, weight, k) => addScaled(sum, weight, fibre(k, i)), new Float64Array(n)),
      ),
  };
}

/**
 * A sum x of functions of an input, then a filter y. `signals` are those functions' series. The last `rows` outputs are
 * modelled, and the first tap has a lag of `delay`.
 */
export function hammersteinForm(signals: readonly Vector[], taps: number, delay: number, rows: number): Bilinear {
  const lagged = (signal: Vector): Vector[] =>
    Array.from({ length: taps }, (_, tap) =>
      signal.subarray(signal.length - rows - delay - tap, signal.length - delay - tap),
    );
  const windows = signals.map(lagged);
  return {
    rows,
    lengths: [signals.length, taps],
    size: Math.sqrt(windows.flat().reduce((sum, own) => sum + dot(own, own), 0)),
    columns: (side, other) =>
      side === 0
        ? windows.map((own) => combination(new Float64Array(rows), own, other))
        : lagged(combination(new Float64Array(signals[0].length), signals, other)),
    contracted: (r) => windows.map((own) => Float64Array.from(own, (window) => dot(window, r))),
  };
}
