import type { Vector } from '../vectors.ts';
import { TILE, type Matrix } from './matrix.ts';

/** A = L L' for a large, symmetric and positive definite matrix. */
export class Cholesky {
  readonly #lower: Matrix;

  /** Overwrites the matrix, of which only the lower triangle is read. */
  constructor(matrix: Matrix) {
    const { rows, stride, values } = (this.#lower = matrix);
    for (let first = 0; first < rows; first += TILE) {
      matrix.addTileColumn(matrix, matrix, -1, first, first, first);
      for (let row = first; row < rows; row++) {
        for (let column = first, own = row * stride; column <= Math.min(row, first + TILE - 1); column++) {
          let rest = values[own + column];
          for (let at = first; at < column; at++) rest -= values[own + at] * values[column * stride + at];
          if (column === row && !(rest > 0)) throw new RangeError('The matrix is not positive definite.');
          values[own + column] = column === row ? Math.sqrt(rest) : rest / values[column * stride + column];
        }
      }
    }
  }

  logDeterminant(): number {
    const { rows, stride, values } = this.#lower;
    let sum = 0;
    for (let row = 0; row < rows; row++) sum += 2 * Math.log(values[row * stride + row]);
    return sum;
  }

  /** x = L^-1 x */
  whiten(x: Vector): Vector {
    const { stride, values } = this.#lower;
    for (let row = 0, own = 0; row < x.length; row++, own += stride) {
      let rest = x[row];
      for (let at = 0; at < row; at++) rest -= values[own + at] * x[at];
      x[row] = rest / values[own + row];
    }
    return x;
  }

  /** x = L'^-1 x, which gives white noise the covariance A^-1. */
  whitenAdjoint(x: Vector): Vector {
    const { stride, values } = this.#lower;
    for (let row = x.length - 1, own = row * stride; row >= 0; row--, own -= stride) {
      const value = (x[row] /= values[own + row]);
      for (let at = 0; at < row; at++) x[at] -= values[own + at] * value;
    }
    return x;
  }

  /** x = A^-1 x */
  solve(x: Vector): Vector {
    return this.whitenAdjoint(this.whiten(x));
  }
}
