// An image's noise, from the finest detail of its flattest patches.
import { median, quantile, summarise } from '../numerics/statistics.ts';
import { AREA, SIDE, cosinePatch } from './cosine.ts';
import type { Plane } from './plane.ts';

/** The variance at a level is `floor` plus `gain` times that level. Gaussian noise has no gain. */
export interface Noise {
  readonly floor: number;
  readonly gain: number;
  /** The deviation at the image's mean level. */
  readonly deviation: number;
}

interface Patch {
  readonly mean: number;
  /** Mean squares of the coarse coefficients, by which it is chosen, and of the fine ones, which are independent of that. */
  readonly coarse: number;
  readonly fine: number;
}

const MOST_PATCHES = 20_000;
const FLAT_SHARE = 0.3;
/** A coefficient is fine if its two frequencies sum to this. */
const FINE = 9;
/** Bright pixels are few in most pictures of photons, so the brightest level may have as few patches as this. */
const [LEVELS, FEWEST_PATCHES] = [7, 100];
/** The noise counts as that of photons if its variance grows so much from the darkest level to the brightest. */
const POISSON_GROWTH = 1.8;
/** No PSF is known so well that less noise than this share of the image's range could be relied on. */
const LEAST_SHARE = 5e-4;

/** Those that are clipped at either end have lost their noise. */
function patchesOf({ rows, columns, values }: Plane, [low, high]: readonly number[]): Patch[] {
  const [patches, coefficients] = [new Array<Patch>(), new Float64Array(AREA)];
  const stride = Math.max(SIDE / 2, Math.round(Math.sqrt((rows * columns) / MOST_PATCHES)));
  for (let row = 0; row + SIDE <= rows; row += stride) {
    for (let corner = row * columns; corner + SIDE <= (row + 1) * columns; corner += stride) {
      let [coarse, fine, fines, clipped] = [0, 0, 0, 0];
      cosinePatch(values, corner, columns, coefficients);
      for (let at = 1; at < AREA; at++) {
        const value = values[corner + (at >> 3) * columns + (at & 7)];
        if (value <= low || value >= high) clipped++;
        if ((at >> 3) + (at & 7) < FINE) coarse += coefficients[at] ** 2;
        else [fine, fines] = [fine + coefficients[at] ** 2, fines + 1];
      }
      if (fine > 0 && clipped < 4) patches.push({ mean: coefficients[0] / SIDE, coarse, fine: fine / fines });
    }
  }
  return patches;
}

function flattest(patches: readonly Patch[]): { level: number; variance: number } {
  const flat = patches.toSorted((a, b) => a.coarse - b.coarse).slice(0, Math.ceil(FLAT_SHARE * patches.length));
  // The median of a mean of 21 squares is this much too low.
  return {
    level: summarise(flat.map(({ mean }) => mean)).mean,
    variance: median(flat.map(({ fine }) => fine)) / 0.968,
  };
}

/** A line through the variances at several levels, by relative least squares; and how much they grow. */
function varianceLine(patches: readonly Patch[]): { floor: number; gain: number; growth: number } {
  const sorted = patches.toSorted((a, b) => a.mean - b.mean);
  const ratio = Math.min(0.65, (FEWEST_PATCHES / sorted.length) ** (1 / (LEVELS - 1)));
  const edge = (level: number): number => Math.round(sorted.length * (level < LEVELS ? 1 - ratio ** level : 1));
  const points = Array.from({ length: LEVELS }, (_, level) => flattest(sorted.slice(edge(level), edge(level + 1))));
  const sum = (term: (level: number, variance: number) => number): number =>
    points.reduce((all, { level, variance }) => all + term(level, variance) / variance ** 2, 0);
  const level = sum((own) => own) / sum(() => 1);
  const variance = sum((_, own) => own) / sum(() => 1);
  const gain = sum((own, spread) => (own - level) * (spread - variance)) / sum((own) => (own - level) ** 2);
  const floor = variance - gain * level;
  const fits = points.every((point) => Math.abs((floor + gain * point.level) / point.variance - 1) < 0.3);
  return { floor, gain, growth: fits ? points[LEVELS - 1].variance / points[0].variance : 1 };
}

export interface NoiseChoice {
  readonly kind?: 'gaussian' | 'poisson';
  readonly deviation?: number;
  readonly gain?: number;
  readonly saturation?: number;
}

export function estimateNoise(plane: Plane, choice: NoiseChoice = {}): Noise {
  const { min, max, mean } = summarise(plane.values);
  const every = Math.ceil(plane.values.length / 1e5);
  const some = new Float64Array(Math.floor(plane.values.length / every)).map((_, at) => plane.values[at * every]);
  const isWhole = some.every((value) => Number.isInteger(value) || Number.isNaN(value));
  const range = quantile(some, 0.995) - quantile(some, 0.005) || max - min || Math.abs(max) || 1;
  const least = Math.max((LEAST_SHARE * range) ** 2, isWhole && range > 15 ? 1 / 12 : 0);
  const patches = patchesOf(plane, [choice.kind === 'poisson' ? -Infinity : min, choice.saturation ?? Infinity]);
  const line = varianceLine(patches);
  const {
    kind = choice.gain !== undefined || (choice.deviation === undefined && line.growth > POISSON_GROWTH)
      ? 'poisson'
      : 'gaussian',
  } = choice;
  const flat = flattest(patches);
  if (kind === 'gaussian') {
    const deviation = choice.deviation ?? Math.sqrt(Math.max(least, flat.variance || 0));
    return { floor: deviation ** 2, gain: 0, deviation };
  }
  // Without a clear line, the counts are taken to begin at zero.
  const isLine = choice.gain === undefined && line.growth > 1.5;
  const gain = choice.gain ?? (isLine ? line.gain : flat.variance / Math.abs(flat.level) || least / range);
  const floor = choice.deviation === undefined ? Math.max(isLine ? line.floor : 0, -gain * min) : choice.deviation ** 2;
  return { floor, gain, deviation: Math.sqrt(Math.max(least, floor + gain * mean)) };
}
