// Parameter rules that need no noise level. Each scores the cutoffs, and the least score wins.
import { vertexOf } from '../numerics/roots.ts';
import { addScaled, norm, type Vector } from '../numerics/vectors.ts';
import { amplitudesOf, residualOf, smallestOf, type Filter } from './filters.ts';
import type { Spectrum } from './spectrum.ts';

export function gcvScore(spectrum: Spectrum, { remainder }: Filter, cutoff: number): number {
  const { values, counts } = spectrum.density;
  let trace = 0;
  for (let at = 0; at < values.length; at++) trace += counts[at] * (values[at] > 0 ? remainder(values[at], cutoff) : 1);
  // With next to no freedom left, the score is a ratio of two accidents.
  return trace < 0.5 ? Infinity : (spectrum.freedom * norm(residualOf(spectrum, remainder, cutoff)) ** 2) / trace ** 2;
}

export interface NoiseFit {
  readonly deviation: number;
  /** The solution to expect under the fit, and the residual that it leaves. */
  readonly amplitudes: Vector;
  readonly residual: number;
}

/** Those above three are for mild matrices, and are tried only if the signal falls by less than `WIDEST_FALL` under them. */
const DECAYS = [1, 1.25, 1.5, 2, 3, 5, 8, 14, 25, 50, 100, 300, 1000];
/** The signal's variance over the noise's, at the largest singular value. */
const GAINS = Array.from({ length: 144 }, (_, at) => 10 ** (at / 4 - 3));
const WIDEST_FALL = 1e16;
/** Twice the log of a likelihood ratio. A well-conditioned square matrix shows less of any noise, and is then simply inverted. */
const LEAST_EVIDENCE = 6;

/**
 * By maximum likelihood. A coefficient of the data is taken as white noise plus a signal, whose deviation falls as a power of
 * the singular value. At a power of one this is the rule of Wahba (1985).
 */
export function fitNoise(spectrum: Spectrum): NoiseFit {
  const { values, coefficients, density, freedom } = spectrum;
  const condition = values[0] / smallestOf(spectrum);
  const fits = DECAYS.filter((decay) => decay <= 3 || condition ** decay < WIDEST_FALL).map((decay) => {
    const [own, dense] = [values, density.values].map((all) => all.map((value) => (value / values[0]) ** (2 * decay)));
    const at = (gain: number): { gain: number; squares: number; score: number } => {
      let [squares, logs] = [0, 0];
      for (let index = 0; index < own.length; index++) squares += coefficients[index] ** 2 / (1 + gain * own[index]);
      for (let index = 0; index < dense.length; index++)
        logs += density.counts[index] * Math.log1p(gain * dense[index]);
      return { gain, squares, score: freedom * Math.log(squares) + logs };
    };
    const scores = GAINS.map((gain) => at(gain).score);
    const noisy = at(vertexOf(GAINS, scores));
    return [
      { own, ...at(GAINS[GAINS.length - 1]) },
      { own, ...noisy, score: noisy.score + LEAST_EVIDENCE },
    ];
  });
  const { own, gain, squares } = fits.flat().reduce((best, fit) => (fit.score < best.score ? fit : best));
  const noise = coefficients.map((coefficient, at) => coefficient / (1 + gain * own[at]));
  return {
    deviation: Math.sqrt(squares / freedom),
    amplitudes: noise.map((part, at) => (values[at] > 0 ? (part * gain * own[at]) / values[at] : 0)),
    residual: norm(noise),
  };
}

/** The distance from the solution that the fit expects, which is the expected error but for a constant. */
export function likelihoodScore(spectrum: Spectrum, filter: Filter, cutoff: number, fit: NoiseFit): number {
  return norm(addScaled(amplitudesOf(spectrum, filter, cutoff), -1, fit.amplitudes)) ** 2;
}

/** Of the curve's size. Nearer points do not count as neighbours, since they crowd at its ends. */
const LEAST_REACH = 0.01;

/** The index of the sharpest turn of the L-curve, whose points run from the smoothest. Undefined if it has no corner. */
export function cornerOf(norms: readonly { residual: number; solution: number }[]): number | undefined {
  const points = norms
    .map(({ residual, solution }, index) => ({ index, x: Math.log(residual), y: Math.log(solution) }))
    .filter(({ x, y }) => Number.isFinite(x + y));
  const apart = (a: (typeof points)[0], b: typeof a): number => Math.hypot(a.x - b.x, a.y - b.y);
  const reach = points.length > 0 ? Math.min(0.3, LEAST_REACH * apart(points[0], points[points.length - 1])) : 0;
  const curvatures = points.map((point, at) => {
    const before = points.findLast((other, index) => index < at && apart(point, other) > reach);
    const after = points.find((other, index) => index > at && apart(point, other) > reach);
    if (!before || !after) return 0;
    const turn = (point.y - before.y) * (after.x - point.x) - (point.x - before.x) * (after.y - point.y);
    return turn / apart(before, point) / apart(point, after) / Math.min(4 * reach, apart(before, after));
  });
  const most = Math.max(0, ...curvatures);
  return most > 0 ? points[curvatures.indexOf(most)].index : undefined;
}
