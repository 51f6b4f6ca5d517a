// One weight for each trace at one frequency. The misfit applies it to observed and predicted data alike.
import type { Acquisition } from '../../contract/datasets.ts';
import { magnitudes } from '../../numerics/complex.ts';
import { taper } from '../../numerics/fourier.ts';
import { interpolate } from '../../numerics/statistics.ts';
import { dot, multiply, type Vector } from '../../numerics/vectors.ts';

export interface TraceGeometry {
  readonly acquisition: Acquisition;
  readonly offsets: Vector;
  /** The traces that are fitted, nearest first. */
  readonly byOffset: readonly number[];
}

export interface Weighting {
  /** Traces outside these offsets are muted; the weight fades in over a further half of the first. */
  readonly minOffsetM: number;
  readonly maxOffsetM: number;
  /**
   * The weight is the offset to this power. Without it, the weight undoes the root of the data's own decay with offset:
   * undoing all of it would lift the far traces' noise too.
   */
  readonly offsetPower: number | undefined;
}

const OFFSET_BINS = 40;
const FEWEST_IN_BIN = 8;

/** The root mean square of `sizes` as a smooth function of offset, at the traces in `byOffset`. */
export function trendWithOffset(offsets: Vector, sizes: Vector, byOffset: readonly number[]): Vector {
  const [xs, ys]: number[][] = [[], []];
  const widest = Math.max(FEWEST_IN_BIN, Math.ceil(byOffset.length / OFFSET_BINS));
  // Levels change fastest near the source, so the bins start narrow.
  for (let from = 0, count: number; from < byOffset.length; from += count) {
    count = Math.min(widest, Math.max(FEWEST_IN_BIN, from >> 1));
    if (byOffset.length - from < 1.5 * count) count = byOffset.length - from;
    let energy = 0;
    for (let rank = from; rank < from + count; rank++) energy += sizes[byOffset[rank]] ** 2;
    xs.push(offsets[byOffset[from + (count >> 1)]]);
    ys.push(Math.sqrt(energy / count));
  }
  const trend = new Float64Array(sizes.length);
  for (const trace of byOffset) trend[trace] = interpolate(xs, ys, offsets[trace]);
  return trend;
}

/** Gives every shot's traces the same mean energy, however strong its source. */
function balanceShots({ firstTrace }: Acquisition, weights: Vector, sizes: Vector, mutes: Vector): void {
  const weighted = multiply(sizes.slice(), weights);
  for (let shot = 0; shot + 1 < firstTrace.length; shot++) {
    const [own, open] = [weighted, mutes].map((values) => values.subarray(firstTrace[shot], firstTrace[shot + 1]));
    const gain = Math.sqrt(dot(open, open) / dot(own, own));
    for (let trace = firstTrace[shot]; trace < firstTrace[shot + 1]; trace++)
      weights[trace] *= gain < Infinity ? gain : 0;
  }
}

/** `sizes` are the traces' amplitudes. */
export function traceWeights(
  { acquisition, offsets, byOffset }: TraceGeometry,
  sizes: Vector,
  weighting: Weighting,
): Vector {
  const { minOffsetM, maxOffsetM, offsetPower } = weighting;
  const open = byOffset.filter(
    (trace) => offsets[trace] > minOffsetM && offsets[trace] <= maxOffsetM && sizes[trace] > 0,
  );
  const mutes = new Float64Array(offsets.length);
  for (const trace of open) mutes[trace] = minOffsetM > 0 ? taper((2 * (offsets[trace] - minOffsetM)) / minOffsetM) : 1;
  const weights = mutes.map((mute, trace) => mute && mute * offsets[trace] ** (offsetPower ?? 0));
  if (open.length === 0) return weights;

  if (offsetPower === undefined) {
    // The shots' strengths and the decay are tangled: a first decay gives the strengths, and those a better decay.
    const strengths = mutes.map(Math.sign);
    const findDecay = (): Vector => trendWithOffset(offsets, multiply(sizes.slice(), strengths), open);
    const first = findDecay();
    const levelled = sizes.map((size, trace) => mutes[trace] && (mutes[trace] * size) / first[trace]);
    balanceShots(acquisition, strengths, levelled, mutes);
    const decay = findDecay();
    for (const trace of open) weights[trace] = mutes[trace] / Math.sqrt(decay[trace]);
  }
  balanceShots(acquisition, weights, sizes, mutes);
  return weights;
}

/**
 * For the phase misfit, predicted amplitudes stand in for the observed ones, which are not trusted. A trace near a node
 * of the wavefield then counts for little: its phase swings with the least change, and would stall the optimiser.
 */
export function phaseWeights(
  geometry: TraceGeometry,
  observed: Vector,
  predicted: Vector,
  weighting: Weighting,
): Vector {
  const sizes = multiply(magnitudes(predicted), magnitudes(observed).map(Math.sign));
  return multiply(traceWeights(geometry, sizes, weighting), sizes);
}
