// Which frequencies to fit, in which order and for how long. Everything is relative to the data's own band.
import type { SurveySpectrum } from '../data/spectrum.ts';

export interface Stage {
  readonly frequenciesHz: readonly number[];
  readonly iterations: number;
  readonly dampingPerS: number;
  readonly maxOffsetM?: number;
  /** It minimises the method's relaxed objective instead of the plain one. */
  readonly relaxed?: boolean;
  /** The method has put it before those that the user gave. */
  readonly leadIn?: boolean;
  /** A trial, from the given start or from that with the best trend in depth. It only serves to choose between the two. */
  readonly trend?: 'given' | 'searched';
  /** Instead of the usual penalty: the Laplacian of the change from the start, or the gradient of each step. */
  readonly regulariser?: 'smooth' | 'step';
}

export type Band = readonly [lowHz: number, highHz: number];

/**
 * The low end decides whether cycles are skipped, so it reaches down to where the power is this many times the noise's.
 * The mean flatters the far traces: any lower, and a stage fits noise.
 */
const LOW_POWER_OVER_NOISE = 10;
/** In data without noise, below this share of the peak's power there is only its leakage. */
const LOW_SHARE_OF_PEAK = 1e-4;
/** The lowest frequency has this many periods in the record. */
const FEWEST_PERIODS = 3;
/** The high end is dear, and stops where the source fades. */
const HIGH_POWER_OVER_NOISE = 4;
const HIGH_SHARE_OF_PEAK = 0.1;

export function usableBand({ stepHz, total, noise, peakHz, durationS }: SurveySpectrum): Band {
  const peak = Math.round(peakHz / stepHz);
  const edge = (direction: number, overNoise: number, shareOfPeak: number): number => {
    // A survey that is noisy throughout still gets the better part of its band.
    const needed = Math.min(overNoise, 0.75 + total[peak] / noise[peak] / 4);
    const usable = (bin: number): boolean => total[bin] > needed * noise[bin] && total[bin] > shareOfPeak * total[peak];
    let bin = peak;
    while (bin + direction > 0 && bin + direction < total.length && usable(bin + direction)) bin += direction;
    return bin * stepHz;
  };
  const lowHz = Math.max(
    edge(-1, LOW_POWER_OVER_NOISE, LOW_SHARE_OF_PEAK),
    Math.min(peakHz, FEWEST_PERIODS / durationS),
  );
  return [lowHz, Math.min(edge(1, HIGH_POWER_OVER_NOISE, HIGH_SHARE_OF_PEAK), 0.9 * (total.length - 1) * stepHz)];
}

/** Several frequencies at once average out noise. */
const FREQUENCIES_PER_STAGE = 4;
/** A frequency costs about this power of itself. In even steps of cost, the outer two take as long as the inner two. */
const COST_POWER = 2.3;
/** Ratios: of a stage's highest frequency to its lowest, and at most from one stage's highest to the next one's. */
const FIRST_WIDTH = 1.3;
const WIDTH = 1.4;
const GROWTH = 1.45;

/** Each stage's frequencies: round numbers or, where the data hold only some, the nearest of those. */
export function deriveStages([lowHz, highHz]: Band, available?: readonly number[]): number[][] {
  const firstTop = Math.min(highHz, lowHz * FIRST_WIDTH);
  const count = 1 + Math.ceil(Math.log(highHz / firstTop) / Math.log(GROWTH) - 0.01);
  const nearest = (hz: number): number =>
    available?.reduce((best, other) => (Math.abs(other - hz) < Math.abs(best - hz) ? other : best)) ??
    Number(hz.toPrecision(3));
  const stages = Array.from({ length: count }, (_, stage) => {
    const top = firstTop * (highHz / firstTop) ** (stage / Math.max(1, count - 1));
    const bottom = Math.max(lowHz, top / WIDTH);
    const [least, most] = [bottom ** COST_POWER, top ** COST_POWER];
    const costs = Array.from(
      { length: FREQUENCIES_PER_STAGE },
      (_, index) => least + ((most - least) * index) / (FREQUENCIES_PER_STAGE - 1),
    );
    return [...new Set(costs.map((cost) => nearest(cost ** (1 / COST_POWER))))];
  });
  return stages.filter((stage, index) => String(stage) !== String(stages[index - 1]));
}

const LAST_ITERATIONS = 20;
const MOST_ITERATIONS = 40;

/** Iterations at low frequencies are cheap, and build the long wavelengths that the later ones depend on. */
export function stageIterations(topHz: number, highestHz: number): number {
  return Math.round(Math.min(MOST_ITERATIONS, (LAST_ITERATIONS * highestHz) / topHz));
}
