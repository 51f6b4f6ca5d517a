// From time to the few complex frequencies that an inversion fits.
import { offsetsOf } from '../../contract/acquisition.ts';
import type { Series, ShotGathers } from '../../contract/datasets.ts';
import { fromPolar, scalePairs, type Complex } from '../../numerics/complex.ts';
import { taper } from '../../numerics/fourier.ts';
import type { Vector } from '../../numerics/vectors.ts';
import { Workspace } from '../../numerics/workspace.ts';
import type { Frequency } from '../wave/helmholtz.ts';
import { END_TAPER } from './spectrum.ts';

type DampedFrequency = Pick<Frequency, 'hz' | 'dampingPerS'>;

/** exp(-i omega t) for the complex omega. */
function phasor({ hz, dampingPerS }: DampedFrequency, timeS: number): Complex {
  return fromPolar(Math.exp(-dampingPerS * timeS), -2 * Math.PI * hz * timeS);
}

export function seriesSpectrum({ time, values }: Series, frequency: DampedFrequency): Complex {
  const integral = (part: number): number =>
    time.step *
    values.reduce((sum, value, sample) => sum + value * phasor(frequency, time.origin + sample * time.step)[part], 0);
  return [integral(0), integral(1)];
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
  const space = new Workspace(samples, 3 + 2 * frequencies.length);
  const [values, ones, fade, ...tables] = space.vectors;
  for (let sample = 0; sample < samples; sample++) {
    ones[sample] = 1;
    fade[sample] = taper((1 - (sample + 0.5) / samples) / END_TAPER);
    tables.forEach(
      (table, at) =>
        (table[sample] = intervalS * fade[sample] * phasor(frequencies[at >> 1], sample * intervalS)[at & 1]),
    );
  }
  const fadeSum = space.dot(fade, ones);
  const rise = new Float64Array(Math.ceil(marginS / intervalS)).map((_, at, { length }) => taper((at + 0.5) / length));

  const data = frequencies.map(() => new Float64Array(2 * live.length));
  for (let trace = 0; trace < live.length; trace++) {
    if (!live[trace]) continue;
    gathers.readTrace(trace, values);
    space.combine(values, 1, values, -space.dot(values, fade) / fadeSum, ones);
    const startS = gathers.startTimeS(trace);
    const opensAt = Math.floor((offsets[trace] / fastestMps - 2 * marginS - startS) / intervalS);
    values.fill(0, 0, Math.max(0, opensAt));
    for (let at = Math.max(0, opensAt); at < Math.min(samples, opensAt + rise.length); at++)
      values[at] *= rise[at - opensAt];
    for (let at = 0; at < tables.length; at++) data[at >> 1][2 * trace + (at & 1)] = space.dot(values, tables[at]);
    if (startS !== 0)
      frequencies.forEach((frequency, index) => scalePairs(data[index], phasor(frequency, startS), trace, trace + 1));
  }
  return data;
}
