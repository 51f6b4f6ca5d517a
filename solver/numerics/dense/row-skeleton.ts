import type { Vector } from '../vectors.ts';

/** A complex matrix G is nearly Q times a few of its own rows. */
export interface RowSkeleton {
  readonly rows: readonly number[];
  /** The columns of Q, as (re, im). */
  readonly columns: readonly Vector[];
}

/** y -= x times the pair of `of` at `at`, which is conjugated for a `sign` of -1. */
function subtractMultiple(y: Vector, x: Vector, of: Vector, at: number, sign: number): void {
  const [re, im] = [of[2 * at], sign * of[2 * at + 1]];
  for (let i = 0; i < y.length; i += 2) {
    y[i] -= x[i] * re - x[i + 1] * im;
    y[i + 1] -= x[i] * im + x[i + 1] * re;
  }
}

/**
 * By pivoted Cholesky of G G^H, which is given column by column. No row of G is missed by more than `tolerance` of the
 * longest one's squared length.
 */
export function rowSkeleton(gram: Vector, size: number, tolerance: number): RowSkeleton {
  const left = Array.from({ length: size }, (_, row) => gram[2 * row * (size + 1)]);
  const least = tolerance * Math.max(0, ...left);
  const rows = new Array<number>();
  const columns = new Array<Vector>();
  const factors = new Array<Vector>();
  while (Math.max(0, ...left) > least) {
    const pivot = left.indexOf(Math.max(...left));
    const rest = gram.slice(2 * size * pivot, 2 * size * (pivot + 1));
    for (const factor of factors) subtractMultiple(rest, factor, factor, pivot, -1);
    const [column, factor] = [left[pivot], Math.sqrt(left[pivot])].map((by) => rest.map((value) => value / by));
    for (const earlier of columns) subtractMultiple(earlier, column, earlier, pivot, 1);
    for (let row = 0; row < size; row++) left[row] -= factor[2 * row] ** 2 + factor[2 * row + 1] ** 2;
    left[pivot] = 0;
    rows.push(pivot);
    columns.push(column);
    factors.push(factor);
  }
  return { rows, columns };
}
