// Blind deconvolution that keeps a guessed blur's eigenvectors and corrects its eigenvalues, each by itself (Dykes, Ramlau,
// Reichel, Soodhalter and Wagner, 2021).
import { realRoots } from '../../numerics/roots.ts';
import { addScaled, dot, norm, type Vector } from '../../numerics/vectors.ts';
import { total } from '../plane.ts';
import type { Eigenbasis } from './eigenbases.ts';

export interface Weights {
  readonly alpha: number;
  /** The eigenvalue's weight over the coefficient's. */
  readonly t: number;
}

/** The y and l that minimise (l y - c)^2 + alpha ((y - y0)^2 + t (l - l0)^2), and that least value. */
export function solveComponent(
  c: number,
  l0: number,
  y0: number,
  { alpha, t }: Weights,
): { y: number; l: number; value: number } {
  const s = alpha * t;
  const quintic = [
    1,
    -y0,
    2 * s,
    l0 * c * t - 2 * y0 * s,
    s * s - c * c * t + l0 * l0 * s * t,
    -y0 * s * s - c * l0 * s * t,
  ];
  const candidates = realRoots(quintic).map((y) => {
    const l = (c * y + s * l0) / (y * y + s);
    return { y, l, value: (l * y - c) ** 2 + alpha * (y - y0) ** 2 + s * (l - l0) ** 2 };
  });
  const least = Math.min(...candidates.map(({ value }) => value));
  // Of equals, the largest eigenvalue, and then the positive one.
  const rank = (l: number): number => Math.abs(l) * (1 + 1e-9 * Math.sign(l));
  return candidates
    .filter(({ value }) => value <= least * (1 + 1e-12))
    .reduce((best, own) => (rank(own.l) > rank(best.l) ? own : best));
}

/** The paper's rule is meant for a few eigenvalues, so only the largest count. */
export function usualT(basis: Eigenbasis, data: Vector): number {
  const MOST = 40;
  return (norm(basis.project(data)) / norm(basis.values.map(Math.abs).sort().slice(-MOST))) ** 2;
}

export interface SpectralResult {
  readonly image: Vector;
  /** As they are corrected. Those that were left out stay. */
  readonly values: Vector;
}

/** Eigenvalues below the noise's share of the data are left out. `guess` is the image that it is drawn to. */
export function correctSpectrum(
  basis: Eigenbasis,
  data: Vector,
  guess: Vector,
  noiseNorm: number,
  weights: Weights,
): SpectralResult {
  const shares = basis.project(data);
  const guessed = basis.project(guess);
  const values = basis.values.slice();
  const least = noiseNorm / Math.sqrt(dot(data, data));
  const changes = shares.map((share, at) => {
    if (!(Math.abs(values[at]) > least)) return 0;
    const { y, l } = solveComponent(share, values[at], guessed[at], weights);
    values[at] = l;
    return y - guessed[at];
  });
  return { image: addScaled(basis.expand(changes), 1, guess), values };
}

/** Not negative, with the data's total, and no brighter than white. */
export function tidied(image: Vector, data: Vector, white: number = Infinity): Vector {
  const positive = image.map((value) => Math.max(0, value));
  const factor = total(data.map(Math.abs)) / total(positive) || 0;
  return positive.map((value) => Math.min(white, factor * value || 0));
}
