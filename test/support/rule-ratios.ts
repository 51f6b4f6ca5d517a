// Each rule's error over the least that any weight of plain Tikhonov gives.
import { addScaled, difference, norm, padded } from '../../solver/numerics/vectors.ts';
import { amplitudesOf } from '../../solver/regularization/filters.ts';
import { dataScale } from '../../solver/regularization/penalty.ts';
import { noiseOfNorm, solved } from './classic.ts';

export const HAMARIK_RULES = ['discrepancy', 'geometric-discrepancy', 'monotone-error', 'monotone-error-estimate'];

/** For the weights 0.9^i. */
export function errorsByWeight(problem, data) {
  const { spectrum, filter } = solved(problem, data, { weight: 1 });
  const truth = spectrum.svd.right.into(problem.x);
  const errorAt = (weight) =>
    norm(difference(truth, padded(amplitudesOf(spectrum, filter, Math.sqrt(weight)), truth.length)));
  return Array.from({ length: 330 }, (_, at) => errorAt(0.9 ** at));
}

export function ruleRatios(problem, noiseNorm, seed, rules, scale = 0) {
  const data = addScaled(
    problem.y.slice(),
    1,
    dataScale(problem.y.length, scale)(noiseOfNorm(problem.y.length, noiseNorm, seed)),
  );
  const least = Math.min(...errorsByWeight(problem, data));
  const results = rules.map((rule) => solved({ ...problem, scales: [scale, scale] }, data, { rule, noiseNorm }));
  return { least, data, results, ratios: results.map(({ error }) => (error * norm(problem.x)) / least) };
}

/** By the rules that need no noise level. One that finds nothing counts as infinitely bad. */
export function blindRatios(problem, noiseNorm, seed) {
  const data = addScaled(problem.y.slice(), 1, noiseOfNorm(problem.y.length, noiseNorm, seed));
  const least = Math.min(...errorsByWeight(problem, data));
  const { byRule } = solved(problem, data, {}, false);
  const ratioOf = (own) => (own ? norm(difference(own.x, problem.x)) / least : Infinity);
  return Object.fromEntries(['likelihood', 'gcv', 'l-curve'].map((rule) => [rule, ratioOf(byRule.get(rule))]));
}
