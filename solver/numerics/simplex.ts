import type { Vector } from './vectors.ts';

/**
 * The t above `least` for which the sum of max(size - t, 0) is the budget, or else `least`. Each pass keeps only the sizes
 * that may exceed it (Michelot's method). It reorders `sizes`.
 */
export function thresholdFor(sizes: Vector, budget: number, least: number): number {
  for (let count = sizes.length, threshold = least; ;) {
    let [kept, sum] = [0, 0];
    for (let at = 0; at < count; at++) {
      if (!(sizes[at] > threshold)) continue;
      sum += sizes[kept++] = sizes[at];
    }
    const next = (sum - budget) / kept;
    if (!(next > threshold)) return threshold;
    [count, threshold] = [kept, next];
  }
}

/** In place, the nearest point that is nowhere negative and sums to one. */
export function projectOnSimplex(x: Vector): Vector {
  const threshold = thresholdFor(x.slice(), 1, -Infinity);
  let sum = 0;
  for (let at = 0; at < x.length; at++) sum += x[at] = Math.max(0, x[at] - threshold);
  // Far from the simplex, the subtraction loses digits.
  for (let at = 0; at < x.length; at++) x[at] /= sum;
  return x;
}
