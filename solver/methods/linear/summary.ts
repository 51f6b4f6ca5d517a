// The numbers that every linear inversion reports.
import { spell } from '../../contract/wording.ts';
import { smallestOf } from '../../regularization/filters.ts';
import type { LinearSettings } from '../../regularization/settings.ts';
import type { LinearSolution } from '../../regularization/solve.ts';
import type { Context, Outcome } from '../method.ts';
import { amountKey } from './figures.ts';

const camel = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

export function summaryOf(
  solution: LinearSolution,
  settings: LinearSettings,
  { warn }: Context,
): Pick<Outcome, 'stopReason' | 'settings' | 'metrics'> {
  const { spectrum, rule, amount, noise } = solution;
  const key = amountKey(settings);
  const last = key === 'terms' ? amount - 1 : -1;
  // With the coefficient near the noise, and a small singular value, the last term is mostly noise.
  if (
    rule &&
    last > 0 &&
    Math.abs(spectrum.coefficients[last]) < 3 * noise.deviation &&
    noise.deviation / spectrum.values[last] > 0.3 * solution.solution
  )
    warn('The last term is lost in the noise, and makes up much of the solution. Take fewer terms.');
  return {
    stopReason: rule
      ? `The rule "${rule}" chose the ${key}.`
      : `The ${key} ${key === 'weight' ? 'was' : 'were'} given.`,
    settings: { rule, safety: settings.safety, ...(rule && settings.strength === 1 && { [key]: amount }) },
    metrics: {
      [key]: amount,
      residualNorm: solution.residual,
      penaltyNorm: solution.solution,
      estimatedNoiseDeviation: noise.deviation,
      ...(settings.noiseNorm !== undefined && { noiseNorm: settings.noiseNorm }),
      ...(spectrum.steps
        ? { krylovSteps: spectrum.steps }
        : { conditionNumber: spectrum.values[0] / smallestOf(spectrum) }),
      ...Object.fromEntries([...solution.byRule].map(([name, own]) => [camel(name) + spell(key), own.amount])),
    },
  };
}
