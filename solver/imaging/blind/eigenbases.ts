// Eigenvectors of a symmetric blur: a few that span the data, or all of them.
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { take, tridiagonalRows, tridiagonalise } from '../../numerics/krylov.ts';
import { SeparableMap } from '../../numerics/separable.ts';
import { buildRows } from '../../numerics/sparse-rows.ts';
import { addScaled, dot, norm, type Vector } from '../../numerics/vectors.ts';
import { Blur } from '../blur.ts';
import { crop, planeOf, total, type Plane, type Shape } from '../plane.ts';

export interface Eigenbasis {
  readonly values: Vector;
  project(x: Vector): Vector;
  expand(coefficients: Vector): Vector;
  /** Of Tikhonov's solution within it, for the data that it was made for. */
  residualAt(weight: number): number;
}

/** What a symmetric blur takes to lie beyond the frame. */
export type Surround = 'mirror' | 'zero';

/** The pixel that stands in for this one; negative for none. */
function standIn(at: number, count: number, surround: Surround): number {
  const folded = ((at % (2 * count)) + 2 * count) % (2 * count);
  return at >= 0 && at < count ? at : surround === 'zero' ? -1 : Math.min(folded, 2 * count - 1 - folded);
}

/** It is symmetric if the PSF is so about both axes. */
export function symmetricBlur(frame: Shape, psf: Plane, surround: Surround): (x: Vector) => Vector {
  const blur = new Blur(frame, psf, 'unknown');
  return (x) => {
    const whole = planeOf(blur, (row, column) => {
      const i = standIn(row - blur.top, frame.rows, surround);
      const j = standIn(column - blur.left, frame.columns, surround);
      return i < 0 || j < 0 ? 0 : x[i * frame.columns + j];
    });
    return blur.extract(blur.apply(whole.values));
  };
}

const symmetricEigen = (matrix: Matrix): EigenvalueDecomposition =>
  new EigenvalueDecomposition(matrix, { assumeSymmetric: true });

/** Ritz vectors from so many Lanczos steps, which begin with the data. The largest values come first. */
export function lanczosBasis(apply: (x: Vector) => Vector, data: Vector, steps: number): Eigenbasis {
  const size = norm(data);
  const taken = take(tridiagonalise(apply, data, true), steps);
  const done = taken.length;
  const t = Matrix.zeros(done + 1, done).setSubMatrix(
    tridiagonalRows(taken).map((row) => [...row]),
    0,
    0,
  );
  const first = Matrix.zeros(done + 1, 1).set(0, 0, size);
  t.set(done, done - 1, taken[done - 1].below);
  const { realEigenvalues, eigenvectorMatrix: u } = symmetricEigen(t.subMatrix(0, done - 1, 0, done - 1));
  const order = [...realEigenvalues.keys()].sort((a, b) => Math.abs(realEigenvalues[b]) - Math.abs(realEigenvalues[a]));
  const [mixing, own] = [u.subMatrixColumn(order), taken.map(({ vector }) => vector)];
  return {
    values: Float64Array.from(order, (at) => realEigenvalues[at]),
    project: (x) =>
      Float64Array.from(
        Matrix.rowVector(own.map((vector) => dot(vector, x)))
          .mmul(mixing)
          .to1DArray(),
      ),
    expand: (coefficients) =>
      mixing
        .mmul(Matrix.columnVector(coefficients))
        .to1DArray()
        .reduce((sum, share, at) => addScaled(sum, share, own[at]), new Float64Array(data.length) as Vector),
    residualAt(weight) {
      const stacked = new Matrix([...t.to2DArray(), ...Matrix.eye(done).mul(Math.sqrt(weight)).to2DArray()]);
      return t
        .mmul(solve(stacked, Matrix.zeros(2 * done + 1, 1).set(0, 0, size)))
        .sub(first)
        .norm();
    },
  };
}

/** The PSF's sums along its rows and down its columns, if it is their product. */
export function factorsOf(psf: Plane): [down: Vector, across: Vector] | undefined {
  const { rows, columns, values } = psf;
  const down = new Float64Array(rows).map((_, row) => total(crop(psf, [0, row, columns, 1]).values));
  const across = new Float64Array(columns).map((_, column) => total(crop(psf, [column, 0, 1, rows]).values));
  const rest = values.map((value, at) => value - down[Math.floor(at / columns)] * across[at % columns]);
  return norm(rest) < 1e-4 * norm(values) ? [down, across] : undefined;
}

/** All of them, for a PSF that is a product. */
export function productBasis(data: Plane, factors: readonly Vector[], surround: Surround): Eigenbasis {
  const [down, across] = [data.rows, data.columns].map((count, axis) => {
    const matrix = Matrix.zeros(count, count);
    for (let row = 0; row < count; row++) {
      factors[axis].forEach((weight, tap) => {
        const column = standIn(row + tap - (factors[axis].length >> 1), count, surround);
        if (column >= 0) matrix.set(row, column, matrix.get(row, column) + weight);
      });
    }
    const { realEigenvalues, eigenvectorMatrix } = symmetricEigen(matrix);
    return {
      values: realEigenvalues,
      rows: buildRows(count, (row, add) => eigenvectorMatrix.getRow(row).forEach((value, mode) => add(mode, value))),
    };
  });
  const map = new SeparableMap(down.rows, across.rows, data.rows, data.columns);
  const values = planeOf(data, (row, column) => down.values[row] * across.values[column]).values;
  const shares = map.adjoint(data.values);
  return {
    values,
    project: (x) => map.adjoint(x),
    expand: (coefficients) => map.apply(coefficients),
    residualAt: (weight) => norm(shares.map((share, at) => (share * weight) / (values[at] ** 2 + weight))),
  };
}
