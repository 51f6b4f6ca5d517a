import { clamp } from './statistics.ts';

/** By bisection, to the last bit. The function must differ in sign at the two ends. */
export function rootBetween(valueAt: (x: number) => number, low: number, high: number): number {
  const rises = valueAt(high) > valueAt(low);
  for (let step = 0; step < 100 && high - low > 1e-15 * Math.abs(low); step++) {
    const middle = (low + high) / 2;
    if (valueAt(middle) > 0 === rises) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}

/** The weight at which a residual, which grows with it, has the wanted size. Undefined if none between 1e-20 and 1e20 has. */
export function discrepancyWeight(residualAt: (weight: number) => number, wanted: number): number | undefined {
  const excess = (exponent: number): number => residualAt(10 ** exponent) - wanted;
  return excess(-20) < 0 && excess(20) > 0 ? 10 ** rootBetween(excess, -20, 20) : undefined;
}

/** Those at which a polynomial changes sign, ascending. Its coefficients begin with the highest power's. */
export function realRoots(coefficients: readonly number[]): number[] {
  const degree = coefficients.length - 1;
  if (degree < 2) return degree === 1 ? [-coefficients[1] / coefficients[0]] : [];
  const valueAt = (x: number): number => coefficients.reduce((sum, coefficient) => sum * x + coefficient);
  const bound =
    2 * Math.max(...coefficients.slice(1).map((own, at) => Math.abs(own / coefficients[0]) ** (1 / (at + 1)))) || 1;
  const turns = [-bound, ...realRoots(coefficients.slice(0, -1).map((own, at) => own * (degree - at))), bound];
  return turns
    .slice(1)
    .flatMap((high, at) =>
      valueAt(high) > 0 === valueAt(turns[at]) > 0 ? [] : [rootBetween(valueAt, turns[at], high)],
    );
}

/** The vertex of the parabola through the least error and its neighbours, in the amounts' logarithms. */
export function vertexOf(amounts: readonly number[], errors: readonly number[]): number {
  const at = Math.max(0, errors.indexOf(Math.min(...errors)));
  if (at === 0 || at === errors.length - 1) return amounts[at];
  const shift = (errors[at - 1] - errors[at + 1]) / (errors[at - 1] - 2 * errors[at] + errors[at + 1]) / 2;
  return amounts[at] * (amounts[at + 1] / amounts[at - 1]) ** (clamp(shift || 0, -0.5, 0.5) / 2);
}
