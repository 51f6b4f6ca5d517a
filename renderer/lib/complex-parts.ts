// Complex values, held as (re, im), as real ones to look at.
import type { Look } from '../raster/use-scene.ts';

export const PARTS = ['Real part', 'Amplitude', 'Phase'] as const;
export type Part = (typeof PARTS)[number];

export const PART_LOOKS: Record<Part, Look> = {
  'Real part': { palette: 'diverging', signed: true, clip: 1 },
  Amplitude: { palette: 'magma', clip: 2 },
  Phase: { palette: 'cyclic', range: [-180, 180] },
};

/** The real part is that after `turns` of a period, since a field of frequency f varies as exp(2 pi i f t). */
export function partOf(pairs: ArrayLike<number>, part: Part, turns: number = 0): Float64Array {
  const [cos, sin] = [Math.cos(2 * Math.PI * turns), Math.sin(2 * Math.PI * turns)];
  const values = new Float64Array(pairs.length / 2);
  for (let at = 0; at < values.length; at++) {
    const re = pairs[2 * at];
    const im = pairs[2 * at + 1];
    values[at] =
      part === 'Real part'
        ? re * cos - im * sin
        : part === 'Amplitude'
          ? Math.sqrt(re * re + im * im)
          : (Math.atan2(im, re) * 180) / Math.PI;
  }
  return values;
}
