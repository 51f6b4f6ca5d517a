// The matrices of linear problems.
import type { MatrixData } from '../contract/datasets.ts';
import { filterOf } from '../numerics/fourier.ts';
import type { LinearMap } from '../numerics/krylov.ts';
import { addScaled, dot, joined, multiply, type Vector } from '../numerics/vectors.ts';

/** Those of a row that are not zero. */
export interface Entries {
  readonly columns: Int32Array;
  readonly weights: Vector;
}

export interface Operator extends LinearMap {
  readonly rows: number;
  readonly columns: number;
  /** About how many multiplications a product takes. */
  readonly work: number;
  entries(row: number): Entries;
  /** Structure that gives the singular values at once. */
  readonly diagonal?: Vector;
  readonly wavelet?: Wavelet;
}

export interface Wavelet {
  readonly values: Vector;
  /** The sample that is at a lag of zero. */
  readonly centre: number;
}

const counting = (length: number): Int32Array => new Int32Array(length).map((_, at) => at);

export function denseOperator(rows: readonly Vector[]): Operator {
  const columns = counting(rows[0].length);
  return {
    rows: rows.length,
    columns: columns.length,
    work: rows.length * columns.length,
    apply: (x) => Float64Array.from(rows, (row) => dot(row, x)),
    adjoint: (y) => rows.reduce((sum, row, at) => addScaled(sum, y[at], row), new Float64Array(columns.length)),
    entries: (row) => ({ columns, weights: rows[row] }),
  };
}

export function matrixOperator({ rows, columns, values, sparse }: MatrixData): Operator {
  if (!sparse)
    return denseOperator(Array.from({ length: rows }, (_, row) => values.subarray(row * columns, (row + 1) * columns)));
  const { starts, places } = sparse;
  return {
    rows,
    columns,
    work: 2 * values.length,
    apply(x) {
      const y = new Float64Array(rows);
      for (let row = 0, at = 0; row < rows; row++)
        for (; at < starts[row + 1]; at++) y[row] += values[at] * x[places[at]];
      return y;
    },
    adjoint(y) {
      const x = new Float64Array(columns);
      for (let row = 0, at = 0; row < rows; row++)
        for (; at < starts[row + 1]; at++) x[places[at]] += values[at] * y[row];
      return x;
    },
    entries: (row) => ({
      columns: places.subarray(starts[row], starts[row + 1]),
      weights: values.subarray(starts[row], starts[row + 1]),
    }),
  };
}

/** The values descend. */
export function diagonalOperator(diagonal: Vector): Operator {
  const size = diagonal.length;
  const apply = (x: Vector): Vector => multiply(x.slice(), diagonal);
  return {
    rows: size,
    columns: size,
    work: size,
    diagonal,
    apply,
    adjoint: apply,
    entries: (row) => ({ columns: Int32Array.of(row), weights: diagonal.subarray(row, row + 1) }),
  };
}

/** On a signal of this length, which is zero beyond its ends. */
export function convolutionOperator(wavelet: Wavelet, length: number): Operator {
  const { values, centre } = wavelet;
  const reversed = values.toReversed();
  const all = counting(length);
  const lead = values.length - 1 - centre;
  const [forward, backward] = [filterOf(values), filterOf(reversed)];
  return {
    rows: length,
    columns: length,
    work: 40 * length,
    wavelet,
    apply: (x) => forward(x).slice(centre, centre + length),
    adjoint: (y) => backward(y).slice(lead, lead + length),
    entries: (row) => ({
      columns: all.subarray(Math.max(0, row - lead), row + centre + 1),
      weights: reversed.subarray(Math.max(0, lead - row), length - row + lead),
    }),
  };
}

/** With each row multiplied by its factor. */
export function scaledRows(operator: Operator, factors: Vector): Operator {
  return {
    rows: operator.rows,
    columns: operator.columns,
    work: operator.work,
    apply: (x) => multiply(operator.apply(x), factors),
    adjoint: (y) => operator.adjoint(multiply(y.slice(), factors)),
    entries(row) {
      const { columns, weights } = operator.entries(row);
      return { columns, weights: weights.map((weight) => weight * factors[row]) };
    },
  };
}

function denseRow(operator: Operator, row: number): Vector {
  const own = new Float64Array(operator.columns);
  const { columns, weights } = operator.entries(row);
  for (let at = 0; at < columns.length; at++) own[columns[at]] += weights[at];
  return own;
}

export function denseRows(operator: Operator): Vector[] {
  return Array.from({ length: operator.rows }, (_, row) => denseRow(operator, row));
}

/** [A; root I] */
export function stacked(map: LinearMap, rows: number, root: number): LinearMap {
  return {
    apply: (x) => joined([map.apply(x), x.map((value) => root * value)]),
    adjoint: (y) => addScaled(map.adjoint(y.subarray(0, rows)), root, y.subarray(rows)),
  };
}
