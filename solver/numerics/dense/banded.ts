import type { Vector } from '../vectors.ts';

/** A symmetric, positive definite matrix with few diagonals, and its Cholesky factor in its place. */
export class Banded {
  readonly size: number;
  readonly #reach: number;
  /** Entry (row, column) of the lower triangle is at (row + 1) * reach + column. */
  readonly #values: Vector;

  /** `reach` diagonals lie below the main one. */
  constructor(size: number, reach: number) {
    [this.size, this.#reach, this.#values] = [size, reach, new Float64Array(size * (reach + 1))];
  }

  clear(): void {
    this.#values.fill(0);
  }

  /** For a column that is not beyond the row. */
  add(row: number, column: number, value: number): void {
    this.#values[(row + 1) * this.#reach + column] += value;
  }

  /** An unknown whose pivot is lost to rounding is left at zero by `solve`. */
  factor(): this {
    const [values, reach] = [this.#values, this.#reach];
    for (let row = 0; row < this.size; row++) {
      const own = (row + 1) * reach;
      const first = Math.max(0, row - reach);
      for (let column = first; column <= row; column++) {
        const other = (column + 1) * reach;
        const entry = values[own + column];
        let rest = entry;
        for (let at = first; at < column; at++) rest -= values[own + at] * values[other + at];
        // The diagonal is stored as its inverse.
        values[own + column] =
          column < row ? rest * values[other + column] : rest > 1e-15 * entry ? 1 / Math.sqrt(rest) : 0;
      }
    }
    return this;
  }

  /** In place. */
  solve(x: Vector): Vector {
    const [values, reach] = [this.#values, this.#reach];
    for (let row = 0, own = reach; row < this.size; row++, own += reach) {
      let rest = x[row];
      for (let at = Math.max(0, row - reach); at < row; at++) rest -= values[own + at] * x[at];
      x[row] = rest * values[own + row];
    }
    for (let row = this.size - 1, own = this.size * reach; row >= 0; row--, own -= reach) {
      const value = (x[row] *= values[own + row]);
      for (let at = Math.max(0, row - reach); at < row; at++) x[at] -= values[own + at] * value;
    }
    return x;
  }
}
