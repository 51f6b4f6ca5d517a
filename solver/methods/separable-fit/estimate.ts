// The fit under the chosen loss, and its uncertainty.
import { InputError } from '../../contract/errors.ts';
import { PseudoInverse, fromColumns } from '../../numerics/dense/pseudo-inverse.ts';
import { median } from '../../numerics/statistics.ts';
import { difference, dot, joined, multiply, type Vector } from '../../numerics/vectors.ts';
import { covarianceOf, gradientsOf, type Covariance } from '../../separable/fit/covariance.ts';
import { fitLoss } from '../../separable/fit/general-loss.ts';
import { basisTerms } from '../../separable/fit/formula-terms.ts';
import { fitSquares, type Fit } from '../../separable/fit/least-squares.ts';
import { projection, sumOf } from '../../separable/fit/projection.ts';
import { huberLoss, poissonLoss, squares, type Loss } from '../../separable/losses.ts';
import type { FitParameters } from './parameters.ts';
import type { FitSetUp } from './problem.ts';

/** For 95% of the efficiency of squares on normal noise; and a normal deviation over its median size. */
const [HUBER_DEVIATIONS, DEVIATION_PER_MEDIAN] = [1.345, 1.4826];
const THRESHOLD_ROUNDS = 4;

export interface Estimate extends Fit {
  /** Weighted. */
  readonly residual: Vector;
  readonly huberThreshold: number | undefined;
  readonly covariance: Covariance;
  readonly freedom: number;
  /** Of the weighted data, and whether it is known rather than estimated. */
  readonly deviation: number;
  readonly isKnown: boolean;
  /** The unknowns, amplitudes first, that have ended on a bound. */
  readonly held: readonly number[];
}

const residualOf = ({ problem }: FitSetUp, { p, amplitudes }: Fit): Vector =>
  difference(problem.data, sumOf(problem.basis(p), amplitudes));

async function leastSquares(own: FitSetUp, params: FitParameters): Promise<Fit> {
  const factors = params.loss === 'poisson' ? own.y.map((count) => (count + 1) ** -0.5) : undefined;
  const problem = factors
    ? { ...own.problem, data: multiply(own.y.slice(), factors), basis: basisTerms(own.model, own.predictors, factors) }
    : own.problem;
  const fit = await fitSquares(problem, own.start, own.bounds.p, params);
  if (problem.constraints || projection(problem, false)(fit.p).deficiency === 0) return fit;
  const { columns, offset } = problem.basis(fit.p);
  return { ...fit, amplitudes: new PseudoInverse(fromColumns(columns)).times(difference(problem.data, offset)) };
}

async function underLoss(own: FitSetUp, params: FitParameters): Promise<[Fit, huberThreshold?: number]> {
  const { problem, bounds } = own;
  const { loss, iterations } = params;
  const refined = async (from: Fit, cost: Loss): Promise<Fit | undefined> =>
    fitLoss(
      problem,
      cost,
      from,
      iterations > 0 ? bounds : { ...bounds, p: Array.from(from.p, (at) => [at, at]) },
      iterations || 100,
    );
  let fit = await leastSquares(own, params);
  if (loss === 'poisson') {
    // Squares may leave the model negative where there are no counts.
    const positive = { ...fit, amplitudes: fit.amplitudes.map(Math.abs) };
    const found = (await refined(fit, poissonLoss(own.y))) ?? (await refined(positive, poissonLoss(own.y)));
    if (found) return [found];
    throw new InputError(
      'The "loss" poisson needs a model that is positive in every row.',
      'Add 1 to the basis, for a background.',
    );
  }
  const isOutside = fit.amplitudes.some(
    (value, at) => value < bounds.amplitudes[at][0] || value > bounds.amplitudes[at][1],
  );
  if (isOutside) fit = (await refined(fit, squares(problem.data))) ?? fit;
  let threshold: number | undefined;
  for (let round = 0; loss === 'huber' && round < (params.huberThreshold ? 1 : THRESHOLD_ROUNDS); round++) {
    threshold =
      params.huberThreshold ?? HUBER_DEVIATIONS * DEVIATION_PER_MEDIAN * median(residualOf(own, fit).map(Math.abs));
    if (threshold > 0) fit = (await refined(fit, huberLoss(problem.data, threshold))) ?? fit;
  }
  return [fit, threshold];
}

/** With no threshold it is the usual one. Otherwise it has Huber's (1981) correction for the residuals that were cut. */
function deviationOf(residual: Vector, freedom: number, threshold: number = Infinity): number {
  const cut = residual.map((value) => Math.min(Math.abs(value), threshold));
  const inside = residual.filter((value) => Math.abs(value) <= threshold).length / residual.length;
  const correction = 1 + ((1 - freedom / residual.length) * (1 - inside)) / inside;
  return (correction / inside) * Math.sqrt(dot(cut, cut) / freedom);
}

export async function estimate(own: FitSetUp, params: FitParameters): Promise<Estimate> {
  const { problem, bounds } = own;
  const [fit, huberThreshold] = await underLoss(own, params);
  const { p, amplitudes } = fit;
  const residual = residualOf(own, fit);
  const unknowns = joined([amplitudes, p]);
  const held = [...bounds.amplitudes, ...bounds.p].flatMap((ends, at) =>
    ends.some((end) => Math.abs(unknowns[at] - end) <= 1e-14 * Math.abs(unknowns[at])) ? [at] : [],
  );
  const roots = residual.map((value, row) => (params.loss === 'poisson' ? (own.y[row] - value) ** -0.5 : 1));
  const covariance = covarianceOf(
    gradientsOf(problem.basis(p), amplitudes, p).map((column) => multiply(column.slice(), roots)),
    problem.constraints && gradientsOf(problem.constraints(p), amplitudes, p),
    held,
  );
  const freedom = residual.length - covariance.rank;
  const isKnown = params.absoluteDeviations || params.loss === 'poisson';
  const deviation = isKnown ? 1 : freedom > 0 ? deviationOf(residual, freedom, huberThreshold) : NaN;
  return { ...fit, residual, huberThreshold, covariance, freedom, deviation, isKnown, held };
}
