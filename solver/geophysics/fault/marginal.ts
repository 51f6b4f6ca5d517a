// For data u = A g + noise, under the penalty C |R g|^2: what is left of the posterior once g and the noise's level are gone
// (Volkov, 2021). With B = A R^-1 and K = I + B B' / C, that is Q = u' K^-1 u and the determinant of K.
import { Cholesky } from '../../numerics/dense/cholesky.ts';
import { Matrix } from '../../numerics/dense/matrix.ts';
import { transposed } from '../../numerics/dense/svd.ts';
import { combination, difference, dot, dotEach, scale, type Vector } from '../../numerics/vectors.ts';

export interface Marginal {
  readonly squares: number;
  readonly logDeterminant: number;
}

export interface SlipPosterior {
  readonly mean: Vector;
  /** Of a weighted sum of the slips, for noise of unit variance. */
  deviationOf(weights: Vector): number;
}

export const logLikelihood = ({ squares, logDeterminant }: Marginal, count: number): number =>
  -(logDeterminant + count * Math.log(squares)) / 2;

function filled(matrix: Matrix, rows: readonly Vector[], factor: number = 1): Matrix {
  const { values, stride } = matrix;
  values.fill(0);
  rows.forEach((row, at) => values.set(row, at * stride));
  if (factor !== 1) scale(values, factor);
  return matrix;
}

/** It keeps its memory from one matrix to the next. Those are given by their columns. */
export class SlipModel {
  readonly #data: Vector;
  readonly #roughness: readonly Vector[];
  readonly #root: Cholesky;
  /** A' and A'A + C R'R; and where the data are fewer than the cells, B and K. */
  readonly #byCell: readonly Matrix[];
  readonly #byDatum: readonly Matrix[] | undefined;

  /** `roughness` is R'R. */
  constructor(data: Vector, roughness: readonly Vector[]) {
    const [count, cells] = [data.length, roughness.length];
    const first = new Matrix(cells, count);
    const next = (rows: number, columns: number): Matrix => new Matrix(rows, columns, first.heap);
    [this.#data, this.#roughness, this.#byCell] = [data, roughness, [first, next(cells, cells)]];
    this.#byDatum = count < cells ? [next(count, cells), next(count, count)] : undefined;
    this.#root = new Cholesky(filled(next(cells, cells), roughness));
  }

  /** The rows of B. */
  whitened(columns: readonly Vector[]): Vector[] {
    return transposed(columns).map((row) => this.#root.whiten(row));
  }

  #normal(columns: readonly Vector[], weight: number): Cholesky {
    const design = filled(this.#byCell[0], columns);
    return new Cholesky(filled(this.#byCell[1], this.#roughness, weight).addProduct(design, design, 1, true));
  }

  /** By the smaller of the two matrices, unless `byCell`. It throws a RangeError if the weight is lost to rounding. */
  marginal(columns: readonly Vector[], weight: number, byCell: boolean = false): Marginal {
    const data = this.#data;
    if (this.#byDatum && !byCell) {
      const [design, gram] = this.#byDatum.map((matrix) => filled(matrix, []));
      const [rows, sums] = [design.values, gram.values];
      for (let at = 0; at < data.length; at++) {
        const row = rows.subarray(at * design.stride, at * design.stride + columns.length);
        for (let cell = 0; cell < row.length; cell++) row[cell] = columns[cell][at];
        this.#root.whiten(row);
        sums[at * gram.stride + at] = 1;
      }
      const factor = new Cholesky(gram.addProduct(design, design, 1 / weight, true));
      const white = factor.whiten(data.slice());
      return { squares: dot(white, white), logDeterminant: factor.logDeterminant() };
    }
    const factor = this.#normal(columns, weight);
    const slip = factor.solve(dotEach(columns, data));
    const residual = difference(data, combination(new Float64Array(data.length), columns, slip));
    return {
      squares: dot(residual, residual) + weight * dot(slip, dotEach(this.#roughness, slip)),
      logDeterminant: factor.logDeterminant() - this.#root.logDeterminant() - slip.length * Math.log(weight),
    };
  }

  /** Valid until the next call. */
  slip(columns: readonly Vector[], weight: number): SlipPosterior {
    const factor = this.#normal(columns, weight);
    return {
      mean: factor.solve(dotEach(columns, this.#data)),
      deviationOf(weights) {
        const white = factor.whiten(weights.slice());
        return Math.sqrt(dot(white, white));
      },
    };
  }
}
