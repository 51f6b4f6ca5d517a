import type { Series } from '../../contract/datasets.ts';
import { magnitudes } from '../../numerics/complex.ts';
import { realSpectrum, transformSize } from '../../numerics/fourier.ts';
import { maxAbs } from '../../numerics/vectors.ts';

/** Periods before a Ricker wavelet's peak, at which it is 2e-5 of it. */
const RICKER_DELAY = 1.2;
const SAMPLES_PER_PERIOD = 20;

export function ricker(peakHz: number): Series {
  const time = {
    label: 'Time',
    unit: 's',
    count: 2 * RICKER_DELAY * SAMPLES_PER_PERIOD + 1,
    origin: 0,
    step: 1 / (SAMPLES_PER_PERIOD * peakHz),
  };
  const values = new Float64Array(time.count).map((_, sample) => {
    const phase = (Math.PI * (sample / SAMPLES_PER_PERIOD - RICKER_DELAY)) ** 2;
    return (1 - 2 * phase) * Math.exp(-phase);
  });
  return { kind: 'series', time, values };
}

/** The highest frequency at which the amplitude is still `share` of its peak. With a share of one, the peak itself. */
export function highestHz({ time, values }: Series, share: number): number {
  const size = transformSize(Math.max(1024, 4 * time.count));
  const amplitudes = magnitudes(realSpectrum(values, size));
  const level = share * maxAbs(amplitudes);
  return (
    Math.max(
      1,
      amplitudes.findLastIndex((amplitude) => amplitude >= level),
    ) /
    (size * time.step)
  );
}
