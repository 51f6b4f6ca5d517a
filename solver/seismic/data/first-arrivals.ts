// When a survey's first energy arrives, as one curve of time against offset.
import { offsetsOf } from '../../contract/acquisition.ts';
import type { ShotGathers } from '../../contract/datasets.ts';
import { median, quantile, summarise } from '../../numerics/statistics.ts';
import type { Vector } from '../../numerics/vectors.ts';

export interface Arrivals {
  readonly offsetsM: readonly number[];
  /** Later than the true times by a delay of the wavelet's, which is about the same at every offset. */
  readonly timesS: readonly number[];
}

const OFFSET_BINS = 40;
const TRACES_PER_BIN = 60;
/** An arrival has this many times the energy of the trace's quietest part, and this share of its loudest. */
const OVER_QUIET = 40;
const SHARE_OF_PEAK = 3e-4;

/** Over the `width` samples up to each. */
function runningMean(values: Vector, width: number): Vector {
  let sum = 0;
  return values.map((value, at) => (sum += value - (at >= width ? values[at - width] : 0)) / width);
}

/** The sample at which the energy first rises clear of the noise and stays there; NaN if it never does. */
function pick(trace: Vector, period: number): number {
  const width = (share: number): number => Math.max(1, Math.round(share * period));
  // A difference of two means passes the signal's band, and neither hiss nor drift.
  const [short, long] = [runningMean(trace, width(0.25)), runningMean(trace, width(1))];
  const energy = runningMean(
    short.map((value, at) => (value - long[at]) ** 2),
    width(0.5),
  );
  const threshold = Math.max(OVER_QUIET * quantile(energy, 0.1), SHARE_OF_PEAK * summarise(energy).max);
  const first = energy.findIndex((value, at) => value > threshold && energy[at + width(0.5)] > threshold);
  return first < 0 ? NaN : first;
}

/** The median pick in bins of offset, which outvotes bad traces and averages along the line. */
export function firstArrivals(gathers: ShotGathers, byOffset: readonly number[], peakHz: number): Arrivals {
  const offsets = offsetsOf(gathers.acquisition);
  const nearest = offsets[byOffset[0]];
  const farthest = offsets[byOffset[byOffset.length - 1]];
  const bins = Array.from({ length: OFFSET_BINS }, (): number[] => []);
  for (const trace of byOffset)
    bins[Math.floor((0.9999 * OFFSET_BINS * (offsets[trace] - nearest)) / (farthest - nearest || 1))].push(trace);

  const values = new Float64Array(gathers.samples);
  const points = bins.flatMap((traces) => {
    const every = Math.ceil(traces.length / TRACES_PER_BIN);
    const picks = traces
      .filter((_, at) => at % every === 0)
      .map((trace) => {
        gathers.readTrace(trace, values);
        const { mean } = summarise(values);
        const sample = pick(
          values.map((value) => value - mean),
          1 / (peakHz * gathers.intervalS),
        );
        return { offset: offsets[trace], time: gathers.startTimeS(trace) + sample * gathers.intervalS };
      });
    const found = picks.filter(({ time }) => Number.isFinite(time));
    if (found.length === 0 || 2 * found.length < picks.length) return [];
    return [[median(found.map(({ offset }) => offset)), median(found.map(({ time }) => time))]];
  });
  return { offsetsM: points.map(([offset]) => offset), timesS: points.map(([, time]) => time) };
}
