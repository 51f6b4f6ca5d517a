// Approximate inverses of the Gauss-Newton Hessian.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addScaled, combination, dot, joined, type Vector } from '../../numerics/vectors.ts';
import { blockAt, times, type AvoProblem } from './model.ts';

/** Inverts each cell's own block of the Hessian. */
function blockInverse(
  { cells, noise, prior }: AvoProblem,
  jacobian: readonly Vector[],
  damping: number,
): (x: Vector) => Vector {
  const inverses = [0, 1, 2].map(() => new Float64Array(3 * cells));
  for (let cell = 0; cell < cells; cell++) {
    const block = blockAt(jacobian, cell, cells).map((row, i) =>
      row.map((entry, j) => noise.precision * entry + (i === j ? damping * prior.precision : 0)),
    );
    const cofactor = (i: number, j: number): number =>
      block[(i + 1) % 3][(j + 1) % 3] * block[(i + 2) % 3][(j + 2) % 3] -
      block[(i + 1) % 3][(j + 2) % 3] * block[(i + 2) % 3][(j + 1) % 3];
    const determinant = block[0].reduce((sum, entry, j) => sum + entry * cofactor(0, j), 0);
    for (let at = 0; at < 9; at++)
      inverses[at % 3][Math.floor(at / 3) * cells + cell] = cofactor(at % 3, Math.floor(at / 3)) / determinant;
  }
  return (x) => times(inverses, x);
}

/** Inverts the Hessian that the cells' mean block would give, which is diagonal in the Fourier transform. */
function meanInverse(
  { cells, noise, prior }: AvoProblem,
  jacobian: readonly Vector[],
  damping: number,
): (x: Vector) => Vector {
  const mean = new Matrix(jacobian.map((a) => jacobian.map((b) => dot(a, b) / cells)));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(mean, { assumeSymmetric: true });
  const filters = realEigenvalues.map((gain) =>
    prior.filter(prior.eigenvalues.map((own, bin) => 1 / (Math.max(0, gain) / noise.eigenvalues[bin] + damping / own))),
  );
  const mixed = (maps: readonly Vector[], weights: readonly number[]): Vector =>
    combination(new Float64Array(cells), maps, weights);
  return (x) => {
    const maps = filters.map((_, at) => x.subarray(at * cells, (at + 1) * cells));
    const filtered = filters.map((filter, at) => filter(mixed(maps, eigenvectorMatrix.getColumn(at))));
    return joined(filters.map((_, at) => mixed(filtered, eigenvectorMatrix.getRow(at))));
  };
}

/** The blocks miss the long waves, and the mean misses how the cells differ. Their sum has both. */
export function bothInverses(problem: AvoProblem, jacobian: readonly Vector[], damping: number): (x: Vector) => Vector {
  const [byCell, byWave] = [blockInverse, meanInverse].map((inverse) => inverse(problem, jacobian, damping));
  return (x) => addScaled(byCell(x), 1, byWave(x));
}
