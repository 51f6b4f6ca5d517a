// A damped Gauss-Newton step on one sounding, regularised by a truncated generalised SVD (Buccini and Díaz de Alba, 2022).
import { SingularValueDecomposition } from 'ml-matrix';
import { fromColumns } from '../../numerics/dense/pseudo-inverse.ts';
import { Qr } from '../../numerics/dense/qr.ts';
import { addScaled, combination, dot, dotEach, joined, vectorOf, type Vector } from '../../numerics/vectors.ts';

export interface Truncation {
  readonly terms: number;
  /** Of the difference in depth. */
  readonly order: number;
  /** The paper halves the step until no layer is negative, which stalls once one is near zero. */
  readonly positivity: 'active-set' | 'halving';
}

const [MOST_HALVINGS, LEAST_COSINE] = [30, 1e-7];
const DIFFERENCES = [[1], [-1, 1], [1, -2, 1]];

/** It minimises |J step + r| over the penalty's null space and its `terms` best seen directions. */
function direction(jacobian: readonly Vector[], penalty: readonly Vector[], residual: Vector, terms: number): Vector {
  const [rows, height] = [residual.length, residual.length + penalty[0].length];
  const qr = new Qr(jacobian.map((column, at) => joined([column, penalty[at]])));
  const basis = qr.basis(height);
  const svd = new SingularValueDecomposition(fromColumns(basis.map((column) => column.subarray(0, rows))), {
    autoTranspose: true,
  });
  const sum = new Float64Array(height);
  svd.diagonal.slice(0, terms + jacobian.length - new Qr(penalty).rank).forEach((cosine, at) => {
    const share =
      cosine > LEAST_COSINE ? -dot(Float64Array.from(svd.leftSingularVectors.getColumn(at)), residual) / cosine : 0;
    combination(
      sum,
      basis,
      svd.rightSingularVectors.getColumn(at).map((own) => share * own),
    );
  });
  return qr.solve(sum);
}

/** Undefined if no step lowers the residual. */
export function truncatedStep(
  residualAt: (conductivities: Vector) => Vector,
  jacobian: readonly Vector[],
  from: Vector,
  { terms, order, positivity }: Truncation,
): Vector | undefined {
  const [residual, isActive] = [residualAt(from), positivity === 'active-set'];
  const gradient = dotEach(jacobian, residual);
  const free = [...from.keys()].filter((layer) => !isActive || from[layer] > 0 || gradient[layer] <= 0);
  if (free.length === 0 || jacobian.every((column) => dot(column, column) === 0)) return undefined;
  const penalty = free.map((layer) =>
    vectorOf(Math.max(0, from.length - order), (row) => DIFFERENCES[order][layer - row] ?? 0),
  );
  const some = direction(
    free.map((layer) => jacobian[layer]),
    penalty,
    residual,
    terms,
  );
  const step = from.map((_, layer) => some[free.indexOf(layer)] ?? 0);
  const image = combination(new Float64Array(residual.length), jacobian, step);
  for (let halvings = 0, length = 1; halvings < MOST_HALVINGS; halvings++, length /= 2) {
    const next = addScaled(from.slice(), length, step).map((value) => (isActive ? Math.max(0, value) : value));
    if (next.some((value) => value < 0)) continue;
    const tried = residualAt(next);
    const gain = dot(residual, residual) - dot(tried, tried);
    if (gain > 0 && gain >= (isActive ? 1e-4 : 0.5) * length * dot(image, image)) return next;
  }
  return undefined;
}
