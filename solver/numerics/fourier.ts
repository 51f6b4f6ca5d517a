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
    const bin = (at >> 1) % bins;
    const t = time.origin + Math.floor(at / (2 * bins)) * time.step;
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

/** Of (re, im) pairs, whose count is a power of two. */
export function complexTransform(values: Vector, isInverse: boolean = false): Vector {
  const out = new Float64Array(values.length);
  planFor(values.length / 2)[isInverse ? 'inverseTransform' : 'transform'](out, values);
  return out;
}

/** a *= b, for (re, im) pairs. */
function multiplyPairs(a: Vector, b: Vector): Vector {
  for (let at = 0; at < a.length; at += 2) {
    const re = a[at] * b[at] - a[at + 1] * b[at + 1];
    a[at + 1] = a[at] * b[at + 1] + a[at + 1] * b[at];
    a[at] = re;
  }
  return a;
}

export function asPairs(values: Vector, count: number): Vector {
  const pairs = new Float64Array(2 * count);
  for (let at = 0; at < values.length; at++) pairs[2 * at] = values[at];
  return pairs;
}

/** The whole convolution with these taps, by overlapping blocks. Two blocks share a transform, as its two parts. */
export function filterOf(taps: Vector): (x: Vector) => Vector {
  const size = transformSize(Math.max(256, 4 * taps.length));
  const [gains, stride] = [complexTransform(asPairs(taps, size)), size - taps.length + 1];
  const [block, spectrum] = [0, 1].map(() => new Float64Array(2 * size));
  return (x) => {
    const out = new Float64Array(x.length + stride + size);
    for (let first = 0; first < x.length; first += 2 * stride) {
      block.fill(0);
      for (let part = 0, from = first; part < 2; part++)
        for (let at = 0; at < stride && from < x.length; at++) block[2 * at + part] = x[from++];
      planFor(size).transform(spectrum, block);
      planFor(size).inverseTransform(block, multiplyPairs(spectrum, gains));
      for (let at = 0; at < size; at++) {
        out[first + at] += block[2 * at];
        out[first + stride + at] += block[2 * at + 1];
      }
    }
    return out.subarray(0, x.length + taps.length - 1);
  };
}

/** The orthonormal sine transform of any length, which is its own inverse, as a convolution with a chirp (Bluestein, 1970). */
export function sineTransform(length: number): (x: Vector) => Vector {
  const size = transformSize(2 * length);
  const chirp = (lagOf: (index: number) => number, sign: number): Vector =>
    new Float64Array(2 * size).map((_, at) =>
      (at & 1 ? Math.sin : Math.cos)((sign * Math.PI * (lagOf(at >> 1) ** 2 % (4 * length + 4))) / (2 * length + 2)),
    );
  const own = chirp((at) => at + 1, 1);
  const kernel = complexTransform(chirp((at) => Math.min(at, size - at), -1));
  return (x) => {
    const spectrum = multiplyPairs(complexTransform(multiplyPairs(asPairs(x, size), own)), kernel);
    const sums = multiplyPairs(complexTransform(spectrum, true), own);
    return x.map((_, at) => Math.sqrt(2 / (length + 1)) * sums[2 * at + 1]);
  };
}
