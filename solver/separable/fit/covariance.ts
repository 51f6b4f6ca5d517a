// The linearised uncertainty of a fit.
import { PseudoInverse, fromColumns } from '../../numerics/dense/pseudo-inverse.ts';
import { Qr } from '../../numerics/dense/qr.ts';
import { transposed } from '../../numerics/dense/svd.ts';
import { combination, multiply, norm, unitVector, type Vector } from '../../numerics/vectors.ts';
import { slopeOf, type Terms } from './projection.ts';

/** A sum's derivatives in the amplitudes, then in the parameters. */
export function gradientsOf(terms: Terms, amplitudes: Vector, p: Vector): Vector[] {
  return [...terms.columns, ...Array.from(p, (_, at) => slopeOf(terms, amplitudes, at))];
}

export interface Covariance {
  /** For data of unit variance, the covariance is the sum of these vectors' outer products. */
  readonly factors: readonly Vector[];
  /** How many independent unknowns the data fix, and how many they leave open. */
  readonly rank: number;
  readonly open: number;
}

/** The unknowns keep to the `constraints`, whose gradients are given like the Jacobian, and those that are `held` stay. */
export function covarianceOf(
  jacobian: readonly Vector[],
  constraints: readonly Vector[] | undefined,
  held: readonly number[],
): Covariance {
  const count = jacobian.length;
  const units = Float64Array.from(jacobian, (column) => 1 / (norm(column) || 1));
  const normals = new Qr([
    ...held.map((at) => unitVector(count, at)),
    ...(constraints ? transposed(constraints).map((row) => multiply(row, units)) : []),
  ]);
  const free = normals.basis(count, normals.rank, count).map((direction) => multiply(direction, units));
  if (free.length === 0) return { factors: [], rank: 0, open: 0 };
  const columns = free.map((direction) => combination(new Float64Array(jacobian[0].length), jacobian, direction));
  const qr = new Qr(columns);
  const inverse = new PseudoInverse(fromColumns(columns.map((column) => qr.into(column).slice(0, free.length))));
  const factors = inverse.matrix
    .transpose()
    .to2DArray()
    .map((own) => combination(new Float64Array(count), free, own));
  for (const factor of factors) for (const at of held) factor[at] = 0;
  return { factors, rank: inverse.values.length, open: free.length - inverse.values.length };
}

/** Of each row of a sum with these gradients. */
export function deviationsOf({ factors }: Covariance, gradients: readonly Vector[]): Vector {
  const variances = new Float64Array(gradients[0].length);
  for (const factor of factors)
    combination(new Float64Array(variances.length), gradients, factor).forEach(
      (own, at) => (variances[at] += own * own),
    );
  return variances.map(Math.sqrt);
}

/** Row by row. */
export function covarianceMatrix({ factors }: Covariance, count: number): Vector[] {
  return Array.from({ length: count }, (_, row) =>
    combination(
      new Float64Array(count),
      factors,
      factors.map((factor) => factor[row]),
    ),
  );
}
