// Which frequencies to fit, in which order and for how long.
import type { SurveySpectrum } from '../data/spectrum.ts';

export interface Stage {
  readonly frequenciesHz: readonly number[];
  readonly iterations: number;
  readonly dampingPerS: number;
  readonly maxOffsetM?: number;
}

export type Band = readonly [lowHz: number, highHz: number];
const E = (k: string, d: number): number => Number(process.env[k] ?? d);

/** Where the signal is at least as strong as the noise, and strong enough to stand clear of the peak's leakage. */
export function usableBand({ stepHz, total, noise, peakHz, durationS }: SurveySpectrum): Band {
  const peak = Math.round(peakHz / stepHz);
  const edge = (direction: number, signalToNoise: number, share: number): number => {
    const usable = (bin: number): boolean => total[bin] > (1 + signalToNoise) * noise[bin] && total[bin] > share * total[peak];
    let bin = peak;
    while (bin + direction > 0 && bin + direction < total.length && usable(bin + direction)) bin += direction;
    return bin * stepHz;
  };
  return [Math.max(edge(-1, E('SNR', 20), E('LF', 1e-4)), Math.min(peakHz, 3 / durationS)), edge(1, 3, E('HF', 0.25))];
}

const rounded = (hz: number): number => Number(hz.toPrecision(3));

export function deriveStages([lowHz, highHz]: Band, available?: readonly number[]): number[][] {
  const per = E('NF', 4);
  const firstTop = Math.min(highHz, lowHz * E('W0', 1.35));
  const count = 1 + Math.ceil(Math.log(highHz / firstTop) / Math.log(E('GR', 1.3)) - 0.01);
  return Array.from({ length: count }, (_, stage) => {
    const top = firstTop * (highHz / firstTop) ** (stage / Math.max(1, count - 1));
    const bottom = Math.max(lowHz, top / E('WD', 1.5));
    const wanted = Array.from({ length: per }, (_, index) => bottom * (top / bottom) ** (index / (per - 1)));
    const nearest = (hz: number): number => available?.reduce((best, other) => (Math.abs(other - hz) < Math.abs(best - hz) ? other : best)) ?? rounded(hz);
    return [...new Set(wanted.map(nearest))];
  });
}

export function stageIterations(topHz: number, highestHz: number): number {
  return Math.round(Math.min(E('IM', 60), E('IT', 12) * (highestHz / topHz) ** E('IE', 1.5)));
}
