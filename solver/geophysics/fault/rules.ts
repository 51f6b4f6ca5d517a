// The deterministic ways to a fault's shape, with which Volkov (2021) compares the posterior.
import { svdOf } from '../../numerics/dense/svd.ts';
import { discrepancyWeight, vertexOf } from '../../numerics/roots.ts';
import { vectorOf, type Vector } from '../../numerics/vectors.ts';
import type { FaultPosterior } from './posterior.ts';

export const ESTIMATORS = [
  'likelihood',
  'global-gcv',
  'pointwise-gcv',
  'global-discrepancy',
  'pointwise-discrepancy',
] as const;
export type Estimator = (typeof ESTIMATORS)[number];

/** |u - A g|^2, Q, and the two rules' scores. */
type Scores = Record<'misfit' | 'squares' | 'gcv' | 'likelihood', number>;

/** For any weight, from the singular values of B. */
export function scoresOf(rows: readonly Vector[], data: Vector): (weight: number) => Scores {
  const { values, left } = svdOf(rows);
  const coefficients = left.into(data);
  return (weight) => {
    const kept = vectorOf(data.length, (at) => 1 / (1 + (values[at] ?? 0) ** 2 / weight));
    const sum = (term: (share: number, square: number) => number): number =>
      kept.reduce((all, share, at) => all + term(share, coefficients[at] ** 2), 0);
    const misfit = sum((share, square) => share * share * square);
    const squares = sum((share, square) => share * square);
    return {
      misfit,
      squares,
      gcv: misfit / sum((share) => share) ** 2,
      likelihood: squares * Math.exp(-sum(Math.log) / data.length),
    };
  };
}

export interface Goal {
  readonly estimator: Estimator;
  /** The squared norm of the weighted noise. */
  readonly noise: number;
  /** The global discrepancy first seeks the largest weight that any shape allows, and then the best shape at that. */
  readonly weight?: number;
}

const TRIED_WEIGHTS = 41;

/** What is to be least, and the weight that goes with this shape. The point's own weight is passed over. */
export function costAt(
  posterior: FaultPosterior,
  point: readonly number[],
  { estimator, noise, weight: given }: Goal,
): { cost: number; weight: number } {
  const failed = { cost: Infinity, weight: NaN };
  if (!posterior.allows(point)) return failed;
  const { columns, weight: own } = posterior.matrixAt(point);
  const {
    data,
    logWeightBounds: [low, high],
  } = posterior.problem;
  if (!columns.every((column) => column.every(Number.isFinite)) || !(own > 0)) return failed;
  if (given) return { cost: posterior.model.marginal(columns, given).squares, weight: given };
  const scoresAt = scoresOf(posterior.model.whitened(columns), data);
  if (estimator.endsWith('discrepancy')) {
    const weight = discrepancyWeight((tried) => scoresAt(tried).misfit, noise);
    // Shapes that cannot reach the noise are ranked behind all that can, by how near they come.
    if (!weight) return { cost: 1e6 * (1 + scoresAt(1e-20).misfit / noise), weight: NaN };
    return { weight, cost: estimator === 'global-discrepancy' ? -Math.log(weight) : scoresAt(weight).squares / noise };
  }
  const unit = own / 10 ** (posterior.whole(point).at(-1) ?? 0);
  const [key, weights] = [
    estimator === 'likelihood' ? 'likelihood' : 'gcv',
    Array.from({ length: TRIED_WEIGHTS }, (_, at) => unit * 10 ** (low + ((high - low) * at) / (TRIED_WEIGHTS - 1))),
  ] as const;
  const weight = vertexOf(
    [...weights],
    weights.map((tried) => scoresAt(tried)[key]),
  );
  return { weight, cost: scoresAt(weight)[estimator === 'pointwise-gcv' ? 'squares' : key] };
}
