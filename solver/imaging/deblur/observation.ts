import type { Vector } from '../../numerics/vectors.ts';
import { Blur, type Boundary } from '../blur.ts';
import type { Noise } from '../noise.ts';
import type { Plane } from '../plane.ts';

/** What is known of how one channel was taken. */
export interface Exposure {
  readonly psf: Plane;
  readonly boundary: Boundary;
  readonly noise: Noise;
  readonly saturation: number | undefined;
  /** The result stays at `background` or above. */
  readonly isNonNegative: boolean;
  readonly background?: number;
}

/** Above the background and in units of the noise's deviation, so that nothing depends on the intensity scale. */
export interface Observation {
  readonly blur: Blur;
  /** On the blur's domain, with NaN where nothing was seen. */
  readonly data: Vector;
  readonly saturation: number;
  /** For Poisson noise, (data + offset) / gain are counts. The gain is zero for Gaussian noise. */
  readonly gain: number;
  readonly offset: number;
  readonly isNonNegative: boolean;
}

export function observe(
  frame: Plane,
  { psf, boundary, noise, saturation = Infinity, isNonNegative, background = 0 }: Exposure,
): Observation {
  const [blur, unit] = [new Blur(frame, psf, boundary), noise.deviation];
  const data = blur.embed(frame.values, NaN);
  for (let at = 0; at < data.length; at++) data[at] = (data[at] - background) / unit;
  return {
    blur,
    data,
    isNonNegative,
    saturation: (saturation - background) / unit,
    gain: noise.gain / unit,
    offset: noise.gain > 0 ? (noise.floor / noise.gain + background) / unit : 0,
  };
}

/** Of the noise, at a level. */
export function varianceAt({ gain, offset }: Observation, level: number): number {
  return gain > 0 ? gain * Math.max(gain, level + offset) : 1;
}
