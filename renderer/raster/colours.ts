// From values to colours: the palettes' names, and the range that clipping leaves.
import { MISSING_COLOUR, paletteColours, type Palette } from '../../solver/contract/palettes.ts';
import { sortedQuantile, summarise } from '../../solver/contract/summary.ts';
import type { Span } from './scene.ts';

export interface Valued {
  readonly values: Float64Array | Float32Array;
}

export const PALETTE_TITLES: Record<Palette, string> = {
  sequential: 'Viridis',
  magma: 'Magma',
  cividis: 'Cividis',
  turbo: 'Turbo',
  grey: 'Grey',
  photo: 'Black to white',
  diverging: 'Blue to red',
  seismic: 'Seismic',
  cyclic: 'Cyclic',
};

const MOST_SAMPLES = 50_000;
const tables = new Map<Palette, Uint32Array>();
const samples = new WeakMap<object, Float64Array>();

/** Each colour as a pixel of an ImageData, and last that of missing values. */
export function pixelsOf(palette: Palette): Uint32Array {
  const bytes = (): number[] => [...paletteColours(palette), MISSING_COLOUR].flatMap((colour) => [...colour, 255]);
  const table = tables.get(palette) ?? new Uint32Array(Uint8Array.from(bytes()).buffer);
  tables.set(palette, table);
  return table;
}

/** From low to high, as CSS. */
export function stopsOf(palette: Palette): string[] {
  return paletteColours(palette).map((colour) => `rgb(${colour.join(' ')})`);
}

/** Finite values, always with the least and the greatest. The golden ratio keeps the picks out of step with the rows. */
function sampleOf({ values }: Valued): Float64Array {
  let sample = samples.get(values);
  if (!sample) {
    const { min, max } = summarise(values);
    const pick = (_: number, at: number): number =>
      at < 2 ? [min, max][at] : values[Math.floor(((at * 0.6180339887) % 1) * values.length)];
    sample = (
      values.length > MOST_SAMPLES ? new Float64Array(MOST_SAMPLES).map(pick) : Float64Array.from(values)
    ).filter(Number.isFinite);
    samples.set(values, sample);
  }
  return sample;
}

export function sortedSample(grids: readonly Valued[]): Float64Array {
  const parts = grids.map(sampleOf);
  const all = new Float64Array(parts.reduce((count, part) => count + part.length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all.sort();
}

/** With `percent` of the values cut off at each end. A `signed` range has zero in its middle. */
export function clippedRange(sorted: Float64Array, percent: number, signed: boolean): Span {
  const [low, high] = [percent / 100, 1 - percent / 100].map((share) => sortedQuantile(sorted, share) || 0);
  // A few spikes in a flat field would be clipped away.
  if (low === high && percent > 0) return clippedRange(sorted, 0, signed);
  const size = Math.max(-low, high);
  if (signed) return size > 0 ? [-size, size] : [-1, 1];
  const margin = low === high ? Math.abs(low) / 10 || 1 : 0;
  return [low - margin, high + margin];
}
