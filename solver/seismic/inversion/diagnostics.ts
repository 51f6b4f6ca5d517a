// What tells an analyst whether to trust an inversion: phase residuals, and the estimated wavelet.
import type { Series } from '../../contract/datasets.ts';
import { fromPolar, scalePairs, times, type Complex } from '../../numerics/complex.ts';
import { synthesiser, taper } from '../../numerics/fourier.ts';
import { interpolate } from '../../numerics/statistics.ts';
import type { Vector } from '../../numerics/vectors.ts';
import { Misfit, type FrequencyTarget, type MisfitOptions } from './misfit.ts';

export { byShotAndChannel } from '../../contract/acquisition.ts';

/** Each shot's source spectrum as (re, im), with its true size whatever the misfit. */
export function fitSources(target: FrequencyTarget, options: MisfitOptions, predicted: Vector): Vector {
  const misfit = new Misfit(target, { ...options, misfit: 'l2' }, predicted);
  misfit.fit(predicted);
  return new Float64Array(2 * (target.firstTrace.length - 1)).map((_, at) => misfit.sourceOf(at >> 1)[at & 1]);
}

/** The prediction for unit sources, times each shot's source. */
export function withSources(predicted: Vector, sources: Vector, firstTrace: Int32Array): Vector {
  const scaled = predicted.slice();
  for (let shot = 0; shot + 1 < firstTrace.length; shot++)
    scalePairs(scaled, [sources[2 * shot], sources[2 * shot + 1]], firstTrace[shot], firstTrace[shot + 1]);
  return scaled;
}

/** Degrees by which each observed trace leads the predicted one; NaN where it is not fitted. */
export function phaseResiduals({ observed, weights }: FrequencyTarget, predicted: Vector): Vector {
  return weights.map((weight, trace) => {
    const [re, im] = times(
      [observed[2 * trace], observed[2 * trace + 1]],
      [predicted[2 * trace], -predicted[2 * trace + 1]],
    );
    return weight > 0 ? (Math.atan2(im, re) * 180) / Math.PI : NaN;
  });
}

/** The share of the fitted traces that are more than a quarter of a cycle out. */
export function outOfPhaseShare(residuals: Vector): number {
  return residuals.filter((degrees) => Math.abs(degrees) > 90).length / residuals.filter(Number.isFinite).length;
}

export interface SourceEstimate {
  readonly hz: number;
  readonly dampingPerS: number;
  /** For each shot, (re, im). */
  readonly sources: Vector;
}

export function meanSource({ sources }: SourceEstimate): Complex {
  const sum = (part: number): number =>
    sources.reduce((total, value, at) => (at % 2 === part ? total + value : total), 0);
  return [(2 * sum(0)) / sources.length, (2 * sum(1)) / sources.length];
}

const FEWEST_FREQUENCIES = 4;
const WAVELET_SAMPLES = 256;

/**
 * The shots' mean wavelet within the band that was inverted. Once its delay is taken out, a short wavelet's spectrum
 * is smooth, and can be interpolated between the stages' frequencies.
 */
export function waveletInTime(estimates: readonly SourceEstimate[]): Series | undefined {
  const known = [...new Map(estimates.map((estimate) => [estimate.hz, estimate])).values()].sort((a, b) => a.hz - b.hz);
  if (known.length < FEWEST_FREQUENCIES) return undefined;
  const hz = known.map((estimate) => estimate.hz);
  const means = known.map(meanSource);
  const [lowHz, highHz] = [hz[0], hz[hz.length - 1]];
  const advanced = (delayS: number): Complex[] =>
    means.map((mean, at) => times(mean, fromPolar(1, 2 * Math.PI * hz[at] * delayS)));
  const coherence = (delayS: number): number =>
    Math.hypot(...advanced(delayS).reduce((a, b): Complex => [a[0] + b[0], a[1] + b[1]]));
  // Later than this, the frequencies' spacing could not tell a delay from its alias.
  const latestS = Math.min((known.length - 1) / (highHz - lowHz), 8 / lowHz);
  const delays = Array.from({ length: 500 }, (_, at) => ((at - 100) / 500) * latestS);
  const scores = delays.map(coherence);
  const delayS = delays[scores.indexOf(Math.max(...scores))];

  const smooth = advanced(delayS).map((value, at) => times(value, [Math.exp(known[at].dampingPerS * delayS), 0]));
  const [re, im] = [0, 1].map((part) => smooth.map((value) => value[part]));
  const halfS = 6 / (lowHz + highHz);
  const time = {
    label: 'Time',
    unit: 's',
    count: WAVELET_SAMPLES,
    origin: delayS - halfS,
    step: (2 * halfS) / (WAVELET_SAMPLES - 1),
  };
  const stepHz = 1 / (8 * halfS);
  const bins = new Float64Array(2 * Math.ceil((1.4 * highHz) / stepHz)).map((_, at) => {
    const f = (at >> 1) * stepHz;
    return interpolate(hz, at & 1 ? im : re, f) * taper((f / lowHz - 0.6) / 0.4) * taper((1.4 - f / highHz) / 0.4);
  });
  const values = new Float64Array(WAVELET_SAMPLES);
  synthesiser(bins.length / 2, stepHz, { ...time, origin: -halfS })(bins, values);
  return { kind: 'series', time, values };
}
