// Finds the traces that should not be fitted.
import { offsetsOf } from '../../contract/acquisition.ts';
import type { Acquisition, ShotGathers } from '../../contract/datasets.ts';
import { interpolate, median } from '../../numerics/statistics.ts';
import type { Vector } from '../../numerics/vectors.ts';

export interface TraceQuality {
  /** One for a trace that is fitted, zero for one that is left out. */
  readonly live: Uint8Array;
  readonly dead: number;
  readonly noisy: number;
}

/** A trace is noisy from this many times its peers' level, or this many of their standard deviations if that is more. */
const NOISY_FACTOR = 3;
const NOISY_DEVIATIONS = 5;
/** A trace this much weaker than its peers recorded nothing but its amplifier. */
const DEAD_FACTOR = 50;
const OFFSET_BINS = 40;
const FEWEST_IN_BIN = 8;

/** A smooth curve through `values` against offset, at every trace: `centre` summarises each bin of offsets. */
export function trendWithOffset(
  offsets: Vector,
  values: Vector,
  byOffset: readonly number[],
  centre: (bin: Vector) => number,
): Vector {
  const [xs, ys]: number[][] = [[], []];
  const widest = Math.max(FEWEST_IN_BIN, Math.ceil(byOffset.length / OFFSET_BINS));
  // Levels change fastest near the source, so the bins start narrow.
  for (let from = 0, size: number; from < byOffset.length; from += size) {
    size = Math.min(widest, Math.max(FEWEST_IN_BIN, from >> 1));
    if (byOffset.length - from < 1.5 * size) size = byOffset.length - from;
    const bin = byOffset.slice(from, from + size);
    xs.push(offsets[bin[bin.length >> 1]]);
    ys.push(centre(Float64Array.from(bin, (trace) => values[trace])));
  }
  return offsets.map((offset) => interpolate(xs, ys, offset));
}

export function sortByOffset(offsets: Vector, include: (trace: number) => boolean): number[] {
  return Array.from(offsets.keys())
    .filter(include)
    .sort((a, b) => offsets[a] - offsets[b]);
}

/** The log levels, less what the shot's strength and the offset explain. NaN marks a trace without a level. */
function unexplained(
  { firstTrace }: Acquisition,
  offsets: Vector,
  byOffset: readonly number[],
  levels: Vector,
): Vector {
  const rest = levels.slice();
  for (let sweep = 0; sweep < 2; sweep++) {
    trendWithOffset(offsets, rest, byOffset, median).forEach((trend, trace) => (rest[trace] -= trend));
    for (let shot = 0; shot + 1 < firstTrace.length; shot++) {
      const own = rest.subarray(firstTrace[shot], firstTrace[shot + 1]);
      const strength = median(own);
      own.forEach((value, channel) => (own[channel] = value - strength));
    }
  }
  return rest;
}

/** Geology changes the level of several neighbours together; a bad channel stands alone, or nearly so. */
function aboveNeighbours({ firstTrace }: Acquisition, shot: number, rest: Vector, trace: number): number {
  const REACH = 6;
  return (
    rest[trace] -
    median(rest.subarray(Math.max(firstTrace[shot], trace - REACH), Math.min(firstTrace[shot + 1], trace + REACH + 1)))
  );
}

/**
 * Dead traces are constant, or hold a value that is not finite. Noisy ones stand out from other traces at their offset
 * and from their neighbours, in strength or in the second difference, which shows spikes, hiss and hum.
 */
export function assessTraces(gathers: ShotGathers, rejectNoisy: boolean): TraceQuality {
  const { acquisition, samples } = gathers;
  const offsets = offsetsOf(acquisition);
  const levels = [new Float64Array(offsets.length), new Float64Array(offsets.length)];
  const values = new Float64Array(samples);
  const live = new Uint8Array(offsets.length).map((_, trace) => {
    gathers.readTrace(trace, values);
    let [sum, squares, rough] = [0, 0, 0];
    for (let i = 1; i < samples; i++) {
      const value = values[i] - values[0];
      const bend = i > 1 ? values[i] - 2 * values[i - 1] + values[i - 2] : 0;
      sum += value;
      squares += value * value;
      rough += bend * bend;
    }
    const energy = squares - (sum * sum) / samples;
    const usable = energy > 0 && energy < Infinity;
    levels[0][trace] = usable ? Math.log(energy) / 2 : NaN;
    levels[1][trace] = usable ? Math.log(rough + 1e-12 * energy) / 2 : NaN;
    return Number(usable);
  });

  const byOffset = sortByOffset(offsets, (trace) => live[trace] === 1);
  let [dead, noisy] = [live.length - byOffset.length, 0];
  // The nearest traces have no peers: the level still climbs steeply towards them.
  const nearest = offsets[byOffset[Math.floor(0.02 * byOffset.length)]];
  for (const level of rejectNoisy && byOffset.length > 0 ? levels : []) {
    const rest = unexplained(acquisition, offsets, byOffset, level);
    const limit = Math.max(Math.log(NOISY_FACTOR), NOISY_DEVIATIONS * 1.4826 * median(rest.map(Math.abs)));
    for (let trace = 0, shot = 0; trace < live.length; trace++) {
      while (trace >= acquisition.firstTrace[shot + 1]) shot++;
      if (!live[trace] || offsets[trace] <= nearest) continue;
      const loud = rest[trace] > limit && aboveNeighbours(acquisition, shot, rest, trace) > Math.log(NOISY_FACTOR);
      const silent = rest[trace] < -Math.log(DEAD_FACTOR);
      if (loud || silent) live[trace] = 0;
      noisy += Number(loud);
      dead += Number(silent);
    }
  }
  return { live, dead, noisy };
}
