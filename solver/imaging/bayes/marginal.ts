// The posterior of the noise's precision gamma and the prior's delta, with the image integrated out (Fox and Norton, 2016).
// With lambda = delta / gamma and B = A'A + lambda L, it needs only f = y'y - (A'y)' B^-1 A'y and g = ln det B.
import { nelderMead } from '../../numerics/optimise/nelder-mead.ts';

export type Terms = readonly [f: number, g: number];

export interface Marginal {
  /** m and n. */
  readonly data: number;
  readonly unknowns: number;
  /** g may lack a constant. */
  termsAt(lambda: number): Terms;
}

/** Both precisions have a Gamma prior of this shape and rate. */
export interface Hyperprior {
  readonly shape: number;
  readonly rate: number;
}

export type Precisions = readonly [gamma: number, delta: number];

export function logHyperprior({ shape, rate }: Hyperprior, [gamma, delta]: readonly number[]): number {
  return (shape - 1) * Math.log(gamma * delta) - rate * (gamma + delta);
}

export function logMarginal(marginal: Marginal, prior: Hyperprior, at: readonly number[], terms?: Terms): number {
  const [gamma, delta] = at;
  if (!(gamma > 0 && delta > 0)) return -Infinity;
  const { data, unknowns } = marginal;
  const [f, g] = terms ?? marginal.termsAt(delta / gamma);
  return (
    ((data - unknowns) * Math.log(gamma) + unknowns * Math.log(delta) - g - gamma * f) / 2 + logHyperprior(prior, at)
  );
}

/** For each lambda the best gamma is known, so the search is in lambda alone: within this factor of its start. */
export function modeOf(marginal: Marginal, prior: Hyperprior, start: number, reach: number = 1e12): Precisions {
  const bestAt = (lambda: number, [f]: Terms): Precisions => {
    const gamma = (marginal.data / 2 + 2 * prior.shape - 2) / (f / 2 + prior.rate * (1 + lambda));
    return [gamma, lambda * gamma];
  };
  const cost = ([exponent]: readonly number[]): number => {
    if (Math.abs(exponent) > Math.log(reach)) return Infinity;
    const terms = marginal.termsAt(start * Math.exp(exponent));
    return -logMarginal(marginal, prior, bestAt(start * Math.exp(exponent), terms), terms);
  };
  const lambda = start * Math.exp(nelderMead(cost, [0], Math.min(1, Math.log(reach) / 2), 1e-3)[0]);
  return bestAt(lambda, marginal.termsAt(lambda));
}

/** From the curvature at the mode: the relative deviations of gamma, of delta and of lambda. */
export function spreadAt(
  marginal: Marginal,
  prior: Hyperprior,
  [gamma, delta]: Precisions,
): [gamma: number, delta: number, lambda: number] {
  const STEP = 0.01;
  const at = (i: number, j: number): number =>
    logMarginal(marginal, prior, [gamma * Math.exp(STEP * i), delta * Math.exp(STEP * j)]);
  const middle = at(0, 0);
  const [a, c, along] = [
    [1, 0],
    [0, 1],
    [1, 1],
  ].map(([i, j]) => (2 * middle - at(i, j) - at(-i, -j)) / STEP ** 2);
  const b = (along - a - c) / 2;
  const [first, second, third] = [c, a, along].map((part) => Math.min(0.5, Math.sqrt(part / (a * c - b * b)) || 0.5));
  return [first, second, third];
}
