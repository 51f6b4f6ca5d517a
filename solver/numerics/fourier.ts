import FFT from 'fft.js';
import type { Axis } from '../contract/datasets.ts';
import { dot, type Vector } from './vectors.ts';

const plans = new Map<number, FFT>();

function planFor(size: number): FFT {
  const plan = plans.get(size) ?? new FFT(size);
  plans.set(size, plan);
  return plan;
}

/** The smallest transform that holds `count` samples. */
export function transformSize(count: number): number {
  return 2 ** Math.max(2, Math.ceil(Math.log2(count)));
}

/** The bins 0 to size / 2 of a real signal padded with zeros, as (re, im). */
export function realSpectrum(signal: Vector, size: number): Vector {
  const padded = new Float64Array(size);
  const spectrum = new Float64Array(2 * size);
  padded.set(signal);
  planFor(size).realTransform(spectrum, padded);
  return spectrum.subarray(0, size + 2);
}

/**
 * Returns a function from a real signal's spectrum, as (re, im) at 0, stepHz, 2 stepHz and so on, to its values at the
 * given times, each multiplied by exp(growthPerS t). A plain sum, since neither count is a power of two.
 */
export function synthesiser(
  bins: number,
  stepHz: number,
  time: Pick<Axis, 'count' | 'origin' | 'step'>,
  growthPerS: number = 0,
): (spectrum: Vector, out: Vector) => void {
  const table = new Float64Array(2 * bins * time.count).map((_, at) => {
    const [bin, t] = [(at >> 1) % bins, time.origin + Math.floor(at / (2 * bins)) * time.step];
    const angle = 2 * Math.PI * bin * stepHz * t;
    return (bin > 0 ? 2 : 1) * stepHz * Math.exp(growthPerS * t) * (at & 1 ? -Math.sin(angle) : Math.cos(angle));
  });
  return (spectrum, out) => {
    for (let sample = 0; sample < time.count; sample++)
      out[sample] = dot(spectrum, table.subarray(2 * bins * sample, 2 * bins * (sample + 1)));
  };
}

/** Rises smoothly from zero at 0 to one at 1. */
export function taper(fraction: number): number {
  return fraction <= 0 ? 0 : fraction >= 1 ? 1 : Math.sin((fraction * Math.PI) / 2) ** 2;
}
