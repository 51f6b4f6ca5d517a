// An edge as seen through a round PSF p(r), and a smoothness prior on p (Joyce, Bardsley and Luttman, 2018). Radii run to one.
// With L = (W W')^-1 and W' G' G W = V S V', the unknowns z of p = W V z are independent, so a sweep costs no factorization.
import { EigenvalueDecomposition, Matrix, inverse } from 'ml-matrix';
import { dot, type Vector } from '../../numerics/vectors.ts';

export const radiiOf = (count: number): number[] => Array.from({ length: count }, (_, at) => (at + 0.5) / count);

/** G: the light of each ring that falls on the bright side. */
export function edgeOperator(count: number): Matrix {
  const share = (s: number, r: number): number => 2 * (Math.PI - Math.acos(Math.max(-1, Math.min(1, s / r))));
  return new Matrix(
    Array.from({ length: 2 * count + 1 }, (_, at) => radiiOf(count).map((r) => (r / count) * share(at / count - 1, r))),
  );
}

/** R, for d/dr (r dp/dr), with L = R' diag(1 / r) R. */
export function radialLaplacian(count: number): Matrix {
  const entry = (row: number, column: number): number =>
    row === column ? -(2 * row + 1) : Math.abs(row - column) === 1 ? Math.max(row, column) : 0;
  return new Matrix(radiiOf(count).map((_, row, all) => all.map((__, column) => count * entry(row, column))));
}

export class RadialModel {
  readonly operator: Matrix;
  readonly levels: Vector;
  /** S, and V' W' G' b. */
  readonly strengths: Vector;
  readonly pulls: Vector;
  readonly #toProfile: Matrix;

  constructor(levels: Vector) {
    const count = levels.length >> 1;
    const w = inverse(radialLaplacian(count)).mulRowVector(radiiOf(count).map(Math.sqrt));
    const seen = (this.operator = edgeOperator(count)).mmul(w);
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(seen.transpose().mmul(seen), {
      assumeSymmetric: true,
    });
    this.levels = levels;
    this.strengths = Float64Array.from(realEigenvalues, (value) => Math.max(0, value));
    this.pulls = Float64Array.from(Matrix.rowVector(levels).mmul(seen).mmul(eigenvectorMatrix).to1DArray());
    this.#toProfile = w.mmul(eigenvectorMatrix);
  }

  /** A row for each. */
  profilesOf(unknowns: readonly Vector[]): Matrix {
    return new Matrix(unknowns.map((z) => [...z])).mmul(this.#toProfile.transpose());
  }

  /** |G p - b|^2 */
  misfitOf(z: Vector): number {
    return Math.max(
      0,
      z.reduce(
        (sum, value, at) => sum + value * (this.strengths[at] * value - 2 * this.pulls[at]),
        dot(this.levels, this.levels),
      ),
    );
  }

  /** Tikhonov's solution for the weight delta / lambda. */
  meanAt(lambda: number, delta: number): Vector {
    return this.pulls.map((pull, at) => (lambda * pull) / (lambda * this.strengths[at] + delta));
  }
}
