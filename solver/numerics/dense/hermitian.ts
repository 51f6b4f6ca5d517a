// Cholesky factors, C = L L^H, of small Hermitian matrices. Complex arrays hold (re, im) pairs.
import { scratchOf } from '../../kernels/scratch.ts';
import type { Vector } from '../vectors.ts';

export class HermitianFactor {
  readonly size: number;
  /** Row i begins at the pair i (i + 1) / 2. */
  readonly #lower: Vector;

  constructor(size: number) {
    this.size = size;
    this.#lower = new Float64Array(size * (size + 1));
  }

  /** `fill` writes the matrix's lower triangle, packed row by row. Rounding cannot take a squared pivot below `floor`. */
  factor(fill: (triangle: Vector) => void, floor: number): this {
    const { heap, address, view } = scratchOf(this.#lower.length);
    fill(view);
    heap.kernels.hermitianFactor(address, this.size, floor);
    this.#lower.set(view);
    return this;
  }

  get logDeterminant(): number {
    let sum = 0;
    for (let row = 0; row < this.size; row++) sum += 2 * Math.log(this.#lower[row * (row + 3)]);
    return sum;
  }

  /** x = L^-1 x, for each of the vectors that lie one after another in `x`. */
  whiten(x: Vector): Vector {
    const length = this.#lower.length;
    const { heap, address, view } = scratchOf(length + x.length);
    view.set(this.#lower);
    for (let at = 0; at < x.length; at++) view[length + at] = at & 1 ? -x[at] : x[at];
    for (let at = 0; at < x.length; at += 2 * this.size)
      heap.kernels.substitute(address, address + 8 * (length + at), this.size);
    for (let at = 0; at < x.length; at++) x[at] = at & 1 ? -view[length + at] : view[length + at];
    return x;
  }

  /** x = L^-H x */
  whitenAdjoint(x: Vector): Vector {
    const lower = this.#lower;
    for (let row = this.size - 1; row >= 0; row--) {
      const from = row * (row + 1);
      const re = (x[2 * row] /= lower[from + 2 * row]);
      const im = (x[2 * row + 1] /= lower[from + 2 * row]);
      for (let at = 0; at < 2 * row; at += 2) {
        x[at] -= lower[from + at] * re + lower[from + at + 1] * im;
        x[at + 1] -= lower[from + at] * im - lower[from + at + 1] * re;
      }
    }
    return x;
  }

  /** x = L x */
  colour(x: Vector): Vector {
    const lower = this.#lower;
    for (let row = this.size - 1; row >= 0; row--) {
      let [re, im] = [0, 0];
      for (let at = 0, from = row * (row + 1); at <= 2 * row; at += 2) {
        re += lower[from + at] * x[at] - lower[from + at + 1] * x[at + 1];
        im += lower[from + at] * x[at + 1] + lower[from + at + 1] * x[at];
      }
      x.set([re, im], 2 * row);
    }
    return x;
  }

  /** x = C^-1 x */
  solve(x: Vector): Vector {
    return this.whitenAdjoint(this.whiten(x));
  }
}

/** A x, for a row-major complex matrix. */
export function complexProduct(matrix: Vector, x: Vector): Vector {
  const out = new Float64Array((2 * matrix.length) / x.length);
  for (let row = 0, from = 0; from < matrix.length; row += 2, from += x.length) {
    for (let at = 0; at < x.length; at += 2) {
      out[row] += matrix[from + at] * x[at] - matrix[from + at + 1] * x[at + 1];
      out[row + 1] += matrix[from + at] * x[at + 1] + matrix[from + at + 1] * x[at];
    }
  }
  return out;
}
