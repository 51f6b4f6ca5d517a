// Parameter rules for a known noise level.
import { rootBetween } from '../numerics/roots.ts';
import { addScaled, dot, norm, type Vector } from '../numerics/vectors.ts';
import { amplitudesOf, cutoffsFor, residualOf, weightAt, type Filter, type Remainder } from './filters.ts';
import { newtonWeights } from './newton.ts';
import type { LinearSettings, Rule } from './settings.ts';
import type { Spectrum } from './spectrum.ts';
import type { StandardForm } from './standard-form.ts';

export interface Filtered {
  readonly form: StandardForm;
  readonly spectrum: Spectrum;
  readonly filter: Filter;
  readonly settings: LinearSettings;
  readonly scales: readonly [s: number, t: number];
}

/** What the residual is compared with, for a solution of this size. */
export function noiseLevel(settings: LinearSettings, size: () => number): number {
  const { noiseNorm = 0, safety = 1, operatorNoise = 0, solutionBound } = settings;
  return safety * (noiseNorm + (operatorNoise && operatorNoise * (solutionBound ?? size())));
}

/** The rule's function of the residual (Hämarik, Kangro, Palm, Raus and Tautenhahn, 2014). */
function measure({ form, spectrum, filter, settings }: Filtered, rule: Rule, cutoff: number): number {
  const { gauge, data } = form;
  const { svd } = spectrum;
  const residual = (more: number): Vector => {
    const remainder: Remainder = (value) => filter.judged(value, cutoff) * filter.again(value, cutoff) ** more;
    const own = residualOf(spectrum, more ? remainder : filter.judged, cutoff);
    if (!gauge || !svd) return own;
    const whole = svd.left.into(data);
    whole.set(own.subarray(0, -1));
    return svd.left.outOf(whole);
  };
  const { up = (own: Vector) => own, down = up } = gauge ?? {};
  switch (rule) {
    case 'modified-discrepancy':
      return norm(up(residual(0.5)));
    case 'geometric-discrepancy':
      return Math.sqrt(Math.max(0, dot(up(residual(0)), up(residual(1)))));
    case 'monotone-error':
    case 'monotone-error-estimate':
      if (settings.solver !== 'lavrentiev') return dot(residual(0), residual(1)) / norm(down(residual(1)));
      return norm(residual(1)) ** 2 / norm(residual(2)) / (settings.order === 2 ? 1.6 : 1.55);
    case 'monotone-analogue':
    case 'monotone-analogue-estimate':
      return dot(up(residual(0)), up(residual(1))) / norm(up(residual(1)));
    default:
      return norm(up(residual(0)));
  }
}

/** The paper's fitted ratio of the rule's weight to the best one. */
function overshoot(rule: Rule, [s, t]: Filtered['scales']): number {
  if (rule === 'monotone-analogue-estimate') return t === 0 ? 2.3 : 3;
  return rule === 'monotone-error-estimate'
    ? 2.3 * 10 ** ((s - t) * (1.5 + 1.3 * s - 0.5 * t - 0.8 * s * s + 2 * s * t - t * t))
    : 1;
}

/** The largest cutoff at which the rule's equation holds. Infinite if the data are all noise; undefined if there is none. */
export function rootOfRule(own: Filtered, rule: Rule): number | undefined {
  const { spectrum, filter, settings, form } = own;
  const { solver, discrepancyPower = 0.8, newtonPowers } = settings;
  const whole = norm(spectrum.coefficients);
  const excess = (cutoff: number): number => {
    const level = noiseLevel(settings, () => norm(amplitudesOf(spectrum, filter, cutoff)));
    if (rule === 'arcangeli') return measure(own, rule, cutoff) - level / Math.sqrt(weightAt(filter, cutoff));
    return (
      measure(own, rule, cutoff) - (rule === 'power-discrepancy' ? whole * (level / whole) ** discrepancyPower : level)
    );
  };
  const cutoffs = [1e9 * spectrum.values[0], ...cutoffsFor(spectrum, settings)];
  const first = cutoffs.findIndex((cutoff) => excess(cutoff) <= 0);
  if (first <= 0) return first === 0 ? Infinity : undefined;
  if (solver === 'truncated-svd') return cutoffs[first];
  if (solver === 'tikhonov' && /^(generalized-)?discrepancy/.test(rule) && !form.gauge && !settings.order) {
    const noise = noiseLevel(settings, () => 0);
    const levels = { noise, operatorNoise: noiseLevel(settings, () => 1) - noise };
    return Math.sqrt(newtonWeights(spectrum, levels, cutoffs[first] ** 2, newtonPowers).at(-1) ?? NaN);
  }
  const root = rootBetween(
    (log) => excess(cutoffs[first] * Math.exp(log - 1)),
    1,
    1 + Math.log(cutoffs[first - 1] / cutoffs[first]),
  );
  return (cutoffs[first] * Math.exp(root - 1)) / Math.sqrt(overshoot(rule, own.scales));
}

/** The rules below assume a matrix and data of about unit size. */
function unitsOf({ spectrum, settings }: Filtered): [matrix: number, noise: number] {
  const level = noiseLevel(settings, () => norm(spectrum.coefficients) / spectrum.values[0]);
  return settings.balancing?.normalise === false
    ? [1, level]
    : [spectrum.values[0], level / norm(spectrum.coefficients)];
}

/** Lepskii's: solutions on a rising grid, until one differs from an earlier one by more than noise can (George and Jidesh, 2011). */
export function balancedCutoff(own: Filtered): { cutoff: number; index: number; isLast: boolean } {
  const { spectrum, filter, settings } = own;
  const { constant = 0.25, ratio = 1.5, largestPassing = false } = settings.balancing ?? {};
  const [unit, noise] = unitsOf(own);
  const level = noiseLevel(settings, () => norm(spectrum.coefficients) / spectrum.values[0]);
  const count = 1 + Math.max(0, Math.floor(Math.log(spectrum.values[0] / (unit * noise)) / Math.log(ratio)));
  const cutoffs = Array.from({ length: Math.min(400, count) }, (_, at) => unit * noise * ratio ** at);
  const solutions = cutoffs.map((cutoff) => amplitudesOf(spectrum, filter, cutoff));
  const passes = solutions.map((x, at) =>
    solutions
      .slice(0, at)
      .every((other, j) => norm(addScaled(x.slice(), -1, other)) <= (4 * constant * level) / cutoffs[j]),
  );
  const index = largestPassing ? passes.lastIndexOf(true) : [...passes, false].indexOf(false) - 1;
  return { cutoff: cutoffs[index], index, isLast: index === cutoffs.length - 1 };
}

/** For a solution in the range of (B'B)^smoothness. Truncation stops where the singular values reach the noise. */
export function aPrioriCutoff(own: Filtered): number {
  const [unit, noise] = unitsOf(own);
  const { solver, smoothness = 0.5 } = own.settings;
  return unit * (solver === 'truncated-svd' ? 3 * noise : noise ** (1 / (2 * smoothness + 1)));
}
