// The solvers that multiply each singular component by a factor. Each has one parameter, given here as its cutoff: about the
// singular value at which the factor is a half.
import { norm, type Vector } from '../numerics/vectors.ts';
import type { LinearSettings } from './settings.ts';
import type { Spectrum } from './spectrum.ts';

/** One less the factor: the share of a component that stays in the residual. */
export type Remainder = (value: number, cutoff: number) => number;

export interface Filter {
  readonly remainder: Remainder;
  /** The weight is (cutoff / unit) ^ power. */
  readonly unit: number;
  readonly power: number;
  /** What one more iteration would multiply the remainder by. */
  readonly again: Remainder;
  /** For the rules that go by the residual. */
  readonly judged: Remainder;
}

const tikhonov: Remainder = (value, cutoff) => 1 / (1 + (value / cutoff) ** 2);

/** For a matrix of norm a half (Noschese and Reichel, 2015). One weight, found for the unmodified filter, serves all three. */
function lavrentiev(
  { solver, exponent = 0.5, modification = 'second', order = 1 }: LinearSettings,
  unit: number,
): Filter {
  const power = solver === 'lavrentiev' ? 1 : 1 + exponent;
  const once: Remainder = (value, cutoff) => 1 / (1 + (value / cutoff) ** power);
  const judged: Remainder = order === 1 ? once : (value, cutoff) => once(value, cutoff) ** order;
  const modified: Record<string, Remainder> = {
    first: (value, cutoff) => Math.max(0, 1 - (value / cutoff) ** power),
    second: (value, cutoff) => 1 / (1 + (value / unit) ** power / Math.max(0, (cutoff / unit) ** power - value / unit)),
  };
  const remainder = (solver === 'lavrentiev' ? undefined : modified[modification]) ?? judged;
  return { unit, power, judged, remainder, again: once };
}

export function filterFor(settings: LinearSettings, largest: number): Filter {
  const { solver, order = solver === 'tikhonov' ? 1 : 2, meshRatio = 0.9 } = settings;
  const plain = (remainder: Remainder, again: Remainder = tikhonov, power: number = 2): Filter => ({
    remainder,
    judged: remainder,
    again,
    power,
    unit: 1,
  });
  switch (solver) {
    case 'lavrentiev':
    case 'fractional-lavrentiev':
      return lavrentiev(settings, 2 * largest);
    case 'truncated-svd':
      return plain((value, cutoff) => Number(!(value >= cutoff && value > 0)), tikhonov, 1);
    case 'asymptotic':
      return plain(
        (value, cutoff) => Math.exp(-((value / cutoff) ** 2)),
        () => 1,
      );
    case 'extrapolated-tikhonov': {
      // The sum of c_i x(alpha_i) has the product of their remainders, which does not cancel.
      const mesh = Array.from({ length: order }, (_, at) => meshRatio ** ((at - (order - 1) / 2) / 2));
      return plain((value, cutoff) => mesh.reduce((all, factor) => all * tikhonov(value, factor * cutoff), 1));
    }
    default:
      return plain(order === 1 ? tikhonov : (value, cutoff) => tikhonov(value, cutoff) ** order);
  }
}

export const weightAt = ({ unit, power }: Filter, cutoff: number): number => (cutoff / unit) ** power;
export const cutoffAt = ({ unit, power }: Filter, weight: number): number => unit * weight ** (1 / power);

export function residualOf({ values, coefficients }: Spectrum, remainder: Remainder, cutoff: number): Vector {
  const residual = coefficients.slice();
  for (let at = 0; at < values.length && values[at] > 0; at++) residual[at] *= remainder(values[at], cutoff);
  return residual;
}

export function amplitudesOf({ values, coefficients }: Spectrum, { remainder }: Filter, cutoff: number): Vector {
  const amplitudes = new Float64Array(values.length);
  for (let at = 0; at < values.length && values[at] > 0; at++)
    amplitudes[at] = ((1 - remainder(values[at], cutoff)) * coefficients[at]) / values[at];
  return amplitudes;
}

export function normsAt(spectrum: Spectrum, filter: Filter, cutoff: number): { residual: number; solution: number } {
  return {
    residual: norm(residualOf(spectrum, filter.remainder, cutoff)),
    solution: norm(amplitudesOf(spectrum, filter, cutoff)),
  };
}

const [PER_DECADE, MOST_CUTOFFS] = [10, 2000];

export const smallestOf = ({ values }: Spectrum): number => values.findLast((value) => value > 0) ?? 0;

/** Those that a rule chooses from, the smoothest first. */
export function cutoffsFor(spectrum: Spectrum, { solver }: LinearSettings): number[] {
  const { values } = spectrum;
  if (solver === 'truncated-svd') {
    const every = Math.ceil(values.length / MOST_CUTOFFS);
    return [...new Set(values.filter((value, at) => value > 0 && at % every === 0))];
  }
  const decades = 2 + Math.log10(values[0] / Math.max(1e-7 * smallestOf(spectrum), 1e-15 * values[0]));
  return Array.from({ length: Math.ceil(PER_DECADE * decades) }, (_, at) => values[0] * 10 ** (1 - at / PER_DECADE));
}
