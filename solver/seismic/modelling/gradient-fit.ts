// The simplest ground that explains a survey's first arrivals: a velocity gradient, under water if there is any.
import { median, summarise } from '../../numerics/statistics.ts';
import type { Arrivals } from '../data/first-arrivals.ts';
import { WATER_MPS } from './geology.ts';

export interface GradientGround {
  /** Below the stations. */
  readonly waterM: number;
  readonly topMps: number;
  readonly gradientPerS: number;
}

export interface GradientFit extends GradientGround {
  /** At the arrivals' offsets, with the wavelet's delay. */
  readonly timesS: readonly number[];
  /** The mean of the absolute residuals. */
  readonly misfitS: number;
  /** How far below its top the farthest arrival dives into the gradient. */
  readonly reachM: number;
  /** At how many of the offsets the direct wave comes first. */
  readonly directPoints: number;
}

const RAYS = 40;
/** Each round of the search tries this many values of each unknown, and narrows their ranges about the best. */
const [VALUES, ROUNDS, NARROWING] = [9, 16, 0.7];
/** Near offsets that move out within this factor of the speed of sound in water may be marine. */
const WATER_TOLERANCE = 1.25;
/** Such a survey is taken to be, unless dry ground explains its arrivals this many times better. */
const CLEARLY_DRY = 2.5;
/** And only if the wave through the water comes first at this many of the offsets. */
const FEWEST_DIRECT = 4;
/** Deeper water over faster rock gives nearly the same times, so the sea floor is held to be soft sediment. */
const SEA_FLOOR_MPS = 1750;
const SEA_FLOOR_WEIGHT = 3;

/** The earliest time is the least of tau(p) + p x over the rays, which are counted by their turning velocity 1 / p. */
function fitOf(ground: GradientGround, { offsetsM, timesS: picked }: Arrivals): GradientFit {
  const { waterM, topMps, gradientPerS } = ground;
  const deepestMps = Math.hypot(topMps, (gradientPerS * offsetsM[offsetsM.length - 1]) / 2);
  const direct = offsetsM.map((offset) => offset / (waterM > 0 ? WATER_MPS : topMps));
  const times = [...direct];
  let reachM = 0;
  for (let ray = 0; ray <= RAYS; ray++) {
    const turningMps = topMps + (deepestMps - topMps) * (ray / RAYS) ** 2;
    const cosine = Math.sqrt(1 - (topMps / turningMps) ** 2);
    const water = waterM > 0 ? 2 * waterM * Math.sqrt(WATER_MPS ** -2 - turningMps ** -2) : 0;
    const tau = water + (2 * (Math.atanh(cosine) - cosine)) / gradientPerS;
    offsetsM.forEach((offset, at) => {
      if (tau + offset / turningMps >= times[at]) return;
      times[at] = tau + offset / turningMps;
      reachM = (turningMps - topMps) / gradientPerS;
    });
  }
  const delayS = median(picked.map((time, at) => time - times[at]));
  const timesS = times.map((time) => time + delayS);
  const directPoints = times.filter((time, at) => time === direct[at]).length;
  return {
    ...ground,
    timesS,
    reachM,
    directPoints,
    misfitS: summarise(timesS.map((time, at) => Math.abs(time - picked[at]))).mean,
  };
}

type Range = readonly [low: number, high: number];

/** A search on ever finer lattices, even in the logarithms, since the misfit has corners and several minima. */
function search(limits: readonly Range[], arrivals: Arrivals): GradientFit {
  const cost = ({ misfitS, waterM, topMps }: GradientFit): number =>
    misfitS * (1 + (waterM > 0 ? SEA_FLOOR_WEIGHT * Math.abs(Math.log(topMps / SEA_FLOOR_MPS)) : 0));
  let ranges = limits;
  let best: GradientFit | undefined;
  for (let round = 0; round < ROUNDS; round++) {
    const [depths, tops, gradients] = ranges.map(([low, high]) =>
      low === high ? [low] : Array.from({ length: VALUES }, (_, at) => low * (high / low) ** (at / (VALUES - 1))),
    );
    const grounds = depths.flatMap((waterM) =>
      tops.flatMap((topMps) => gradients.map((gradientPerS) => ({ waterM, topMps, gradientPerS }))),
    );
    for (const fit of grounds.map((ground) => fitOf(ground, arrivals))) if (!best || cost(fit) < cost(best)) best = fit;
    const centres = best ? [best.waterM, best.topMps, best.gradientPerS] : [];
    ranges = ranges.map(([low, high], at): Range => {
      const factor = low === high ? 1 : (high / low) ** (NARROWING / 2);
      return [Math.max(limits[at][0], centres[at] / factor), Math.min(limits[at][1], centres[at] * factor)];
    });
  }
  return best as GradientFit;
}

/** The median slope between all pairs of the nearest points. */
function nearVelocity({ offsetsM, timesS }: Arrivals): number {
  const near = offsetsM.slice(0, Math.max(4, Math.round(offsetsM.length / 6)));
  return 1 / median(near.flatMap((x, i) => near.slice(0, i).map((other, j) => (timesS[i] - timesS[j]) / (x - other))));
}

/** Undefined where the arrivals are too few, or do not come later with offset. `waterM` is below the stations. */
export function fitGradient(arrivals: Arrivals, waterM?: number): GradientFit | undefined {
  const FEWEST_POINTS = 6;
  const nearMps = nearVelocity(arrivals);
  if (arrivals.offsetsM.length < FEWEST_POINTS || !(nearMps > 50 && nearMps < 9000)) return undefined;
  const farthestM = arrivals.offsetsM[arrivals.offsetsM.length - 1];
  const gradients: Range = [(0.1 * nearMps) / farthestM, (40 * nearMps) / farthestM];
  const underWater = (depths: Range): GradientFit =>
    search([depths, [1.04 * WATER_MPS, 3 * WATER_MPS], gradients], arrivals);
  if (waterM !== undefined) return underWater([waterM, waterM]);
  const dry = search([[0, 0], [0.4 * nearMps, 1.3 * nearMps], gradients], arrivals);
  if (Math.abs(Math.log(nearMps / WATER_MPS)) > Math.log(WATER_TOLERANCE)) return dry;
  const wet = underWater([farthestM / 200, farthestM / 4]);
  return wet.directPoints < FEWEST_DIRECT || CLEARLY_DRY * dry.misfitS < wet.misfitS ? dry : wet;
}
