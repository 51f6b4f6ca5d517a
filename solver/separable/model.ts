// Predictions A(y) z that are linear in many unknowns z, and depend on a few others, y, in any way.
import { conjugateGradient } from '../numerics/conjugate-gradient.ts';
import type { LinearMap } from '../numerics/krylov.ts';
import { dot, type Vector } from '../numerics/vectors.ts';

/** A(y) at one y. */
export interface Design extends LinearMap {
  /** For each of the y, the derivative of A times z; and that derivative's adjoint times r. */
  derivatives(z: Vector): Vector[];
  derivativeAdjoints(r: Vector): Vector[];
  /** Roughly inverts A' A, and returns a new vector. */
  readonly precondition?: (residual: Vector) => Vector;
  /** Where A is one small matrix for each of many traces: its columns. z and the data then run trace by trace. */
  readonly columns?: readonly Vector[];
}

export type SeparableModel = (y: Vector) => Design;

export interface InnerSolves {
  readonly iterations: number;
  readonly tolerance: number;
}

/** Solves A' A x = b. */
export function solveNormal(design: Design, b: Vector, inner: InnerSolves): Promise<Vector> {
  return conjugateGradient((x) => design.adjoint(design.apply(x)), b, { ...inner, precondition: design.precondition });
}

/** Each of `left` with each of `right`. */
export function products(left: readonly Vector[], right: readonly Vector[]): number[][] {
  return left.map((a) => right.map((b) => dot(a, b)));
}

/** For a small symmetric matrix. A direction in which it is not positive is left alone. */
export function solveSmall(matrix: readonly (readonly number[])[], b: ArrayLike<number>): Vector {
  const [rows, x] = [matrix.map((row) => [...row]), Float64Array.from(b)];
  const isPivot = (at: number): boolean => rows[at][at] > 1e-14 * Math.abs(matrix[at][at]);
  rows.forEach((pivot, at) => {
    for (let below = at + 1; isPivot(at) && below < rows.length; below++) {
      const factor = rows[below][at] / pivot[at];
      rows[below] = rows[below].map((entry, column) => entry - factor * pivot[column]);
      x[below] -= factor * x[at];
    }
  });
  for (let at = rows.length - 1; at >= 0; at--)
    x[at] = isPivot(at)
      ? rows[at].reduce((rest, entry, column) => (column > at ? rest - entry * x[column] : rest), x[at]) / rows[at][at]
      : 0;
  return x;
}
