// From scattered levels across an edge to what the model takes: even steps about the half-height, rising from 0 to 1.
import { interpolate, median, quantile, summarise } from '../../numerics/statistics.ts';
import type { Vector } from '../../numerics/vectors.ts';
import type { Points } from './find-edge.ts';

export interface LineOut {
  /** An odd number of them. */
  readonly levels: Vector;
  readonly stepPx: number;
  readonly contrast: number;
}

/** The radius is this many times the rise from 10% to 90%, unless it is given. */
const RADIUS_PER_RISE = 3.5;
const [FEWEST_STEPS, MOST_STEPS] = [6, 128];
/** The outer share of each side that gives its level. */
const FLAT_SHARE = 0.25;

/** Of the contrast: where the levels beside it jump by more, there is no edge to measure. */
const MOST_SCATTER = 0.2;

/** The mean distance and level in each bin that holds any. */
function binned({ distances, levels }: Points, step: number): [number[], number[]] {
  const bins = new Map<number, number[]>();
  distances.forEach((distance, at) => {
    if (!Number.isFinite(distance + levels[at])) return;
    const key = Math.round(distance / step);
    const [count, places, sum] = bins.get(key) ?? [0, 0, 0];
    bins.set(key, [count + 1, places + distance, sum + levels[at]]);
  });
  const sorted = [...bins].sort(([a], [b]) => a - b).map(([, bin]) => bin);
  return [sorted.map(([count, places]) => places / count), sorted.map(([count, , sum]) => sum / count)];
}

/** Where a rising curve would pass a level if it were sorted, which noise hardly moves. */
function crossing(xs: readonly number[], ys: readonly number[], level: number): number {
  return interpolate(
    ys.toSorted((a, b) => a - b),
    xs,
    level,
  );
}

/** Undefined if the points show no edge with room on both sides. */
export function lineOutOf(points: Points, radiusPx: number | undefined): LineOut | undefined {
  // A slant spreads the pixels over all distances, and so samples the edge finely.
  const [fine] = binned(points, 0.25);
  const finest = Math.max(
    0.25,
    quantile(
      fine.slice(1).map((x, at) => x - fine[at]),
      0.75,
    ),
  );
  const [xs, raw] = binned(points, 0.999 * finest);
  const sideOf = (ys: readonly number[], from: number, to: number): number =>
    median(ys.filter((_, at) => xs[at] >= from && xs[at] <= to));
  const [first, last] = [xs[0], xs[xs.length - 1]];
  let dark = sideOf(raw, first, first + (last - first) / 10);
  let bright = sideOf(raw, last - (last - first) / 10, last);
  if (dark > bright)
    return lineOutOf({ ...points, distances: points.distances.map((distance) => -distance) }, radiusPx);
  if (!(bright > dark)) return undefined;

  let [middle, radius] = [0, Infinity];
  for (let round = 0; round < 3; round++) {
    const near = [...xs.keys()].filter((at) => Math.abs(xs[at] - middle) <= radius);
    const [low, half, high] = [0.1, 0.5, 0.9].map((share) =>
      crossing(
        near.map((at) => xs[at]),
        near.map((at) => raw[at]),
        dark + share * (bright - dark),
      ),
    );
    middle = half;
    radius = Math.min(
      middle - first,
      last - middle,
      radiusPx ?? Math.max(2 * FEWEST_STEPS * finest, 6, RADIUS_PER_RISE * (high - low)),
    );
    [dark, bright] = [
      sideOf(raw, middle - radius, middle - (1 - FLAT_SHARE) * radius),
      sideOf(raw, middle + (1 - FLAT_SHARE) * radius, middle + radius),
    ];
  }
  const stepPx = Math.max(finest, radius / MOST_STEPS);
  const steps = Math.floor(radius / stepPx + 1e-9);
  if (!(steps >= FEWEST_STEPS && bright > dark)) return undefined;
  const [places, means] = binned(
    { ...points, distances: points.distances.map((distance) => distance - middle) },
    0.999 * stepPx,
  );
  const levels = new Float64Array(2 * steps + 1).map(
    (_, at) => (interpolate(places, means, (at - steps) * stepPx) - dark) / (bright - dark),
  );
  const scatter = median(
    levels
      .subarray(1)
      .map((level, at) => Math.abs(level - levels[at]))
      .filter((_, at) => Math.abs(at - steps) > steps / 2),
  );
  return summarise(levels).finite === levels.length && scatter < MOST_SCATTER
    ? { levels, stepPx, contrast: bright - dark }
    : undefined;
}
