// The discrepancy principle for Tikhonov's method by Newton's iteration (Lu, Pereverzev, Shao and Tautenhahn, 2010).
import type { Spectrum } from './spectrum.ts';

export interface Levels {
  /** The residual is to be noise + operatorNoise |z|. */
  readonly noise: number;
  readonly operatorNoise: number;
}

const [MOST_STEPS, TOLERANCE] = [100, 1e-10];

/**
 * The weights on the way to the zero of d^mu - T^mu in r, with weight = r^nu. Without powers it takes those that converge
 * monotonically from the start. With any others, a step that would leave the known bracket bisects it instead.
 */
export function newtonWeights(
  { values, coefficients }: Spectrum,
  { noise, operatorNoise }: Levels,
  start: number,
  given?: readonly [mu: number, nu: number],
  tolerance: number = TOLERANCE,
): number[] {
  const weights = [start];
  let [powers, low, high] = [given, 0, Infinity];
  while (weights.length <= MOST_STEPS) {
    const weight = weights[weights.length - 1];
    let [residuals, sizes, slope] = [0, 0, 0];
    for (let at = 0; at < values.length; at++) {
      const sum = values[at] ** 2 + weight;
      const square = (coefficients[at] / sum) ** 2;
      residuals += weight * weight * square;
      sizes += values[at] ** 2 * square;
      slope += (values[at] ** 2 * square) / sum;
    }
    const [d, size] = [Math.sqrt(residuals), Math.sqrt(sizes)];
    const wanted = noise + operatorNoise * size;
    const [mu, nu] = (powers ??= d < wanted ? [2, 0.5] : operatorNoise > 0 ? [-2, -0.5] : [-1, -1]);
    [low, high] = d < wanted ? [weight, high] : [low, weight];
    const rate = weight * slope * (weight * d ** (mu - 2) + (operatorNoise * wanted ** (mu - 1)) / size);
    const share = (d ** mu - wanted ** mu) / (mu * nu * rate);
    const next = weight * (1 - share) ** nu;
    const isInside = share < 1 && next >= low && next <= high;
    weights.push(isInside ? next : low === 0 ? high / 10 : high === Infinity ? 10 * low : Math.sqrt(low * high));
    if (Math.abs(share) < tolerance) break;
  }
  return weights;
}
