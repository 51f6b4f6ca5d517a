// What samples of a grid say of each node.
import type { Ensemble } from './datasets.ts';
import { sortedQuantile } from './summary.ts';

export interface Marginal {
  readonly mean: number;
  readonly deviation: number;
  /** 95% of the samples lie between these. */
  readonly low: number;
  readonly high: number;
}

/** It sorts the samples. */
export function marginalOf(samples: Float64Array): Marginal {
  const mean = samples.sort().reduce((sum, value) => sum + value, 0) / samples.length;
  const squares = samples.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const deviation = Math.sqrt(squares / Math.max(1, samples.length - 1));
  return { mean, deviation, low: sortedQuantile(samples, 0.025), high: sortedQuantile(samples, 0.975) };
}

export function sampleCount({ z, x, values }: Ensemble): number {
  return values.length / (z.count * x.count);
}

export function samplesAt(ensemble: Ensemble, node: number): Float64Array {
  const nodes = ensemble.z.count * ensemble.x.count;
  return new Float64Array(sampleCount(ensemble)).map((_, sample) => ensemble.values[sample * nodes + node]);
}

/** Each part of the marginals as an array by node. */
export function marginalsOf(
  nodes: number,
  samplesOf: (node: number) => Float64Array,
): Record<keyof Marginal, Float64Array> {
  const all = Array.from({ length: nodes }, (_, node) => marginalOf(samplesOf(node)));
  const part = (key: keyof Marginal): Float64Array => Float64Array.from(all, (marginal) => marginal[key]);
  return { mean: part('mean'), deviation: part('deviation'), low: part('low'), high: part('high') };
}
