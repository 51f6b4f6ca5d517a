// The survey's mean spectrum of signal and of noise.
import { offsetsOf } from '../../contract/acquisition.ts';
import type { ShotGathers } from '../../contract/datasets.ts';
import { realSpectrum, taper, transformSize } from '../../numerics/fourier.ts';
import { quantile, summarise } from '../../numerics/statistics.ts';
import { dot, scale, type Vector } from '../../numerics/vectors.ts';

export interface SurveySpectrum {
  readonly stepHz: number;
  /** Mean power by frequency, of traces scaled to equal energy. */
  readonly total: Vector;
  /** The part of it that is noise. */
  readonly noise: Vector;
  /** Where the signal is strongest. */
  readonly peakHz: number;
  readonly durationS: number;
}

const SAMPLED_TRACES = 500;
/** The share of a record over which its end is faded out. */
export const END_TAPER = 0.1;
/** Noise is measured in windows of at least this many periods of the peak frequency. */
const SHORTEST_WINDOW = 3;

function addPower(sum: Vector, signal: Vector, window: (fraction: number) => number, weight: number): number {
  const { mean } = summarise(signal);
  const shape = signal.map((_, i) => window((i + 0.5) / signal.length));
  const bins = realSpectrum(
    signal.map((value, i) => (value - mean) * shape[i]),
    2 * (sum.length - 1),
  );
  for (let bin = 0; bin < sum.length; bin++) sum[bin] += weight * (bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2);
  return dot(shape, shape);
}

/** A running mean over a tenth of each frequency, which evens out the notches that geology leaves. */
function smoothed(power: Vector): Vector {
  const running = new Float64Array(power.length + 1);
  power.forEach((value, bin) => (running[bin + 1] = running[bin] + value));
  return power.map((_, bin) => {
    const reach = Math.min(Math.round(0.05 * bin), power.length - 1 - bin);
    return Math.max(0, running[bin + reach + 1] - running[bin - reach]) / (2 * reach + 1);
  });
}

function strongestBin(total: Vector, noise: Vector, lowest: number): number {
  const signal = total.map((power, bin) => (bin < lowest ? -Infinity : power - 3 * noise[bin]));
  return signal.indexOf(summarise(signal).max);
}

/**
 * Noise is what the traces hold before anything at `fastestMps` can have arrived. Where the offsets leave no such
 * window, it is taken to be white, at the level of the spectrum's quiet end.
 */
export function surveySpectrum(gathers: ShotGathers, live: Uint8Array, fastestMps: number): SurveySpectrum {
  const { samples, intervalS } = gathers;
  const offsets = offsetsOf(gathers.acquisition);
  const candidates = Array.from(live.keys()).filter((trace) => live[trace]);
  // The golden ratio spreads the picks evenly without falling in step with the shots.
  const chosen =
    candidates.length <= SAMPLED_TRACES
      ? candidates
      : Array.from(
          { length: SAMPLED_TRACES },
          (_, pick) => candidates[Math.floor(((pick * 0.6180339887) % 1) * candidates.length)],
        );
  const traces = chosen.map((trace) => {
    const values = new Float64Array(samples);
    gathers.readTrace(trace, values);
    const { mean } = summarise(values);
    const centred = values.map((value) => value - mean);
    return {
      centred,
      weight: 1 / dot(centred, centred),
      quietS: offsets[trace] / fastestMps - gathers.startTimeS(trace),
    };
  });

  const size = transformSize(2 * samples);
  const stepHz = 1 / (size * intervalS);
  const lowestBin = Math.min(size / 2, Math.ceil((2 * size) / samples));
  const sum = new Float64Array(size / 2 + 1);
  let length = 0;
  for (const { centred, weight } of traces)
    length = addPower(sum, centred, (at) => taper((1 - at) / END_TAPER), weight);
  const total = smoothed(scale(sum, 1 / (length * traces.length)));
  const white = new Float64Array(total.length).fill(quantile(total, 0.1));

  // Times frequency, the peak is not fooled by drift or swell.
  const periodS =
    1 /
    (stepHz *
      strongestBin(
        total.map((power, bin) => power * bin),
        white,
        lowestBin,
      ));
  const windows = traces
    .map(({ centred, weight, quietS }) => ({
      weight,
      quiet: centred.subarray(0, Math.max(0, Math.floor((quietS - periodS) / intervalS))),
    }))
    .filter(({ quiet }) => quiet.length * intervalS >= SHORTEST_WINDOW * periodS && quiet.length < samples);
  let noise: Vector = white;
  if (windows.length >= 10) {
    const quietSum = new Float64Array(total.length);
    let quietLength = 0;
    for (const { quiet, weight } of windows)
      quietLength += addPower(quietSum, quiet, (at) => Math.sin(Math.PI * at) ** 2, weight);
    noise = smoothed(scale(quietSum, 1 / quietLength));
    // The windows come from the far traces, which are the noisiest for their energy. Noise cannot exceed the total.
    const excess =
      1 /
      quantile(
        total.map((power, bin) => power / noise[bin]),
        0.1,
      );
    if (excess > 1) scale(noise, 1 / excess);
  }
  return {
    stepHz,
    total,
    noise,
    peakHz: stepHz * strongestBin(total, noise, lowestBin),
    durationS: samples * intervalS,
  };
}
