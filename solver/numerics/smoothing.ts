import type { Vector } from './vectors.ts';

/** The factors of I + length^2 D'D on `count` nodes: the reciprocal pivots. */
function reciprocalPivots(count: number, coupling: number): Vector {
  const pivots = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const neighbours = Number(i > 0) + Number(i < count - 1);
    pivots[i] = 1 / (1 + neighbours * coupling - (i > 0 ? coupling * coupling * pivots[i - 1] : 0));
  }
  return pivots;
}

/**
 * Solves (I - length^2 d2/dz2)(I - length^2 d2/dx2) out = values in place on a `[z, x]` array, lengths in nodes.
 * It is symmetric and positive definite, keeps constants, and costs the same for any length.
 */
export function smoothInPlace(values: Vector, width: number, lengthZ: number, lengthX: number): Vector {
  const height = values.length / width;
  const [couplingZ, couplingX] = [lengthZ * lengthZ, lengthX * lengthX];
  const [down, across] = [reciprocalPivots(height, couplingZ), reciprocalPivots(width, couplingX)];
  // Each sweep runs both recurrences, so that the one along z fills the waits of the one along x.
  for (let row = 0, at = 0; row < height; row++) {
    const pivot = down[row];
    const above = row > 0 ? width : 0;
    const coupling = row > 0 ? couplingZ : 0;
    for (let column = 0, carried = 0; column < width; column++, at++) {
      carried = values[at] * across[column] + couplingX * across[column] * carried;
      values[at] = (carried + coupling * values[at - above]) * pivot;
    }
  }
  for (let row = height - 1, at = values.length - 1; row >= 0; row--) {
    const below = row < height - 1 ? width : 0;
    const coupling = row < height - 1 ? couplingZ * down[row] : 0;
    for (let column = width - 1, carried = 0; column >= 0; column--, at--) {
      carried = values[at] + couplingX * across[column] * carried;
      values[at] = carried + coupling * values[at + below];
    }
  }
  return values;
}
