// From time to the few complex frequencies that a stage fits.
import { offsetsOf } from '../../contract/acquisition.ts';
import type { Series, ShotGathers } from '../../contract/datasets.ts';
import { fromPolar, times, type Complex } from '../../numerics/complex.ts';
import { taper } from '../../numerics/fourier.ts';
import { dot, type Vector } from '../../numerics/vectors.ts';
import type { Frequency } from '../wave/helmholtz.ts';
import { END_TAPER } from './spectrum.ts';

type DampedFrequency = Pick<Frequency, 'hz' | 'dampingPerS'>;

/** exp(-i omega t) for the complex omega. */
export function phasor({ hz, dampingPerS }: DampedFrequency, timeS: number): Complex {
  return fromPolar(Math.exp(-dampingPerS * timeS), -2 * Math.PI * hz * timeS);
}

/** The phasors of `count` samples from time zero, times the interval, as (re, im). */
function phasors(frequency: DampedFrequency, count: number, intervalS: number): Vector {
  return new Float64Array(2 * count).map((_, at) => intervalS * phasor(frequency, (at >> 1) * intervalS)[at & 1]);
}

function integrate(values: Vector, from: number, table: Vector): Complex {
  let re = 0;
  let im = 0;
  for (let i = from; i < values.length; i++) {
    re += values[i] * table[2 * i];
    im += values[i] * table[2 * i + 1];
  }
  return [re, im];
}

export function seriesSpectrum({ time, values }: Series, frequency: DampedFrequency): Complex {
  return times(integrate(values, 0, phasors(frequency, time.count, time.step)), phasor(frequency, time.origin));
}

/** Nothing arrives before offset / fastestMps - marginS, so what a trace holds there is noise. */
export interface Causality {
  readonly fastestMps: number;
  readonly marginS: number;
}

/**
 * The live traces' spectra, for each frequency (re, im) by trace. Traces lose their mean and their noise before the
 * first possible arrival, where predicted ones are zero anyway, and are faded out at the end.
 */
export function transformGathers(
  gathers: ShotGathers,
  live: Uint8Array,
  frequencies: readonly DampedFrequency[],
  { fastestMps, marginS }: Causality,
): Vector[] {
  const { samples, intervalS } = gathers;
  const offsets = offsetsOf(gathers.acquisition);
  const tables = frequencies.map((frequency) => phasors(frequency, samples, intervalS));
  const fade = new Float64Array(samples).map((_, i) => taper((1 - (i + 0.5) / samples) / END_TAPER));
  const fadeSum = fade.reduce((sum, value) => sum + value);
  const rise = new Float64Array(Math.ceil(marginS / intervalS)).map((_, i, { length }) => taper((i + 0.5) / length));
  const data = frequencies.map(() => new Float64Array(2 * live.length));
  const values = new Float64Array(samples);
  for (let trace = 0; trace < live.length; trace++) {
    if (!live[trace]) continue;
    gathers.readTrace(trace, values);
    const startS = gathers.startTimeS(trace);
    const opensAt = Math.floor((offsets[trace] / fastestMps - 2 * marginS - startS) / intervalS);
    const from = Math.max(0, opensAt);
    const mean = dot(values, fade) / fadeSum;
    for (let i = from; i < samples; i++)
      values[i] = (values[i] - mean) * fade[i] * (i - opensAt < rise.length ? rise[i - opensAt] : 1);
    frequencies.forEach((frequency, index) => {
      const spectrum = integrate(values, from, tables[index]);
      data[index].set(startS === 0 ? spectrum : times(spectrum, phasor(frequency, startS)), 2 * trace);
    });
  }
  return data;
}
