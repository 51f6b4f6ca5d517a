// Isotropic total variation on a `[z, x]` grid, and the ball on which it stays within a budget.
// A field of differences holds the pair (down, across) for each node.
import { thresholdFor } from './simplex.ts';
import type { Vector } from './vectors.ts';

export class Differences {
  readonly #rows: number;
  readonly #columns: number;
  /** With cells that are not square, the longer side's differences count for less, as slopes do. */
  readonly #down: number;
  readonly #across: number;

  constructor({ z, x }: Record<'z' | 'x', { readonly count: number; readonly step: number }>) {
    [this.#rows, this.#columns] = [z.count, x.count];
    [this.#down, this.#across] = [z.step, x.step].map((step) => Math.min(z.step, x.step) / step);
  }

  /** out += factor D v. The differences are forward ones, and zero at the far edges. */
  add(out: Vector, factor: number, v: Vector): Vector {
    const [width, down, across] = [this.#columns, factor * this.#down, factor * this.#across];
    for (let row = 0, at = 0; row < this.#rows; row++) {
      const below = row + 1 < this.#rows ? width : 0;
      for (let column = 0; column < width; column++, at++) {
        out[2 * at] += down * (v[at + below] - v[at]);
        if (column + 1 < width) out[2 * at + 1] += across * (v[at + 1] - v[at]);
      }
    }
    return out;
  }

  /** out += factor D' y */
  addAdjoint(out: Vector, factor: number, y: Vector): Vector {
    const [width, down, across] = [this.#columns, factor * this.#down, factor * this.#across];
    for (let row = 0, at = 0; row < this.#rows; row++) {
      const below = row + 1 < this.#rows ? width : 0;
      for (let column = 0; column < width; column++, at++) {
        const beside = column + 1 < width ? 1 : 0;
        out[at + below] += down * y[2 * at];
        out[at + beside] += across * y[2 * at + 1];
        out[at] -= down * y[2 * at] + across * y[2 * at + 1];
      }
    }
    return out;
  }

  /** In the unit of the values. */
  total(v: Vector): number {
    const [width, down, across] = [this.#columns, this.#down, this.#across];
    let sum = 0;
    for (let row = 0, at = 0; row < this.#rows; row++) {
      const below = row + 1 < this.#rows ? width : 0;
      for (let column = 0; column < width; column++, at++)
        sum += Math.sqrt(
          (down * (v[at + below] - v[at])) ** 2 + (column + 1 < width ? (across * (v[at + 1] - v[at])) ** 2 : 0),
        );
    }
    return sum;
  }
}

/**
 * Replaces the pairs by what their projection on the ball "sum of lengths <= budget" takes away from them, which is what
 * a dual step needs. Returns its squared norm. `sizes` is scratch space, one number a pair.
 */
export function excessOverBall(
  pairs: Vector,
  budget: number,
  sizes: Vector = new Float64Array(pairs.length / 2),
): number {
  for (let at = 0; at < sizes.length; at++) sizes[at] = Math.sqrt(pairs[2 * at] ** 2 + pairs[2 * at + 1] ** 2);
  const threshold = thresholdFor(sizes, budget, 0);
  let squares = 0;
  for (let at = 0; at < pairs.length; at += 2) {
    const square = pairs[at] ** 2 + pairs[at + 1] ** 2;
    const isCut = square > threshold * threshold;
    squares += isCut ? threshold * threshold : square;
    if (!isCut) continue;
    const factor = threshold / Math.sqrt(square);
    pairs[at] *= factor;
    pairs[at + 1] *= factor;
  }
  return squares;
}
