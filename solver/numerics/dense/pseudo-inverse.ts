// The pseudo-inverse, and how it changes with its matrix while the rank stays the same (Golub and Pereyra, 1973).
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import type { Vector } from '../vectors.ts';

export function fromColumns(columns: readonly Vector[]): Matrix {
  return new Matrix([...columns]).transpose();
}

export class PseudoInverse {
  readonly matrix: Matrix;
  /** The singular values that are more than rounding, descending. */
  readonly values: readonly number[];
  readonly #of: Matrix;

  constructor(of: Matrix) {
    const svd = new SingularValueDecomposition(of, { autoTranspose: true });
    const least = Math.max(of.rows, of.columns) * Number.EPSILON * svd.diagonal[0];
    const gains = Matrix.diag(svd.diagonal.map((value) => (value > least ? 1 / value : 0)));
    this.matrix = svd.rightSingularVectors.mmul(gains).mmul(svd.leftSingularVectors.transpose());
    [this.values, this.#of] = [svd.diagonal.filter((value) => value > least), of];
  }

  times(b: Vector): Vector {
    return Float64Array.from(this.matrix.mmul(Matrix.columnVector(b)).getColumn(0));
  }

  /** Equation 4.12, in which `left` is A+ X' and `right` is W for the X and W of the projectors' derivatives, 4.2 and 4.11. */
  derivative(change: Matrix): Matrix {
    const [inverse, a, turned] = [this.matrix, this.#of, change.transpose()];
    const moved = inverse.mmul(change);
    const left = inverse.mmul(inverse.transpose()).mmul(Matrix.sub(turned, turned.mmul(a).mmul(inverse)));
    const right = Matrix.sub(moved, moved.mmul(inverse.mmul(a)));
    return left.add(Matrix.sub(right.transpose(), moved).mmul(inverse));
  }

  /** The most that a least-squares solution moves, over the relative change of the matrix, to first order (4.20). */
  sensitivity(solutionNorm: number, residualNorm: number): number {
    const [largest, least] = [this.values[0], this.values[this.values.length - 1]];
    return (largest / least) * (2 * solutionNorm + residualNorm / least);
  }
}
