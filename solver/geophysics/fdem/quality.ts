// What a line's own scatter says of its readings.
import { median, summarise } from '../../numerics/statistics.ts';
import type { Vector } from '../../numerics/vectors.ts';

const DEVIATION_PER_MEDIAN = 1.4826;
/** A reading is an outlier if it is further from its neighbours' median than both so many deviations and this share of a usual one. */
const [NEIGHBOURS, DEVIATIONS, SHARE] = [2, 8, 0.5];

/** Of the noise, from second differences along the line. NaN for too few readings. */
export function scatterOf(values: Vector): number {
  const bends = values.map((value, at) => Math.abs(values[at - 1] - 2 * value + values[at + 1]));
  return summarise(bends).finite >= 5 ? (DEVIATION_PER_MEDIAN * median(bends)) / Math.sqrt(6) : NaN;
}

export function outliersOf(values: Vector): number[] {
  const limit = Math.max(DEVIATIONS * scatterOf(values), SHARE * median(values.map(Math.abs)));
  return [...values.keys()].filter((at) => {
    const first = Math.max(0, Math.min(at - NEIGHBOURS, values.length - 2 * NEIGHBOURS - 1));
    const usual = median(values.subarray(first, first + 2 * NEIGHBOURS + 1));
    return Math.abs(values[at] - usual) > Math.max(limit, SHARE * Math.abs(usual));
  });
}

/** The sum of a sounding's sensitivities from the bottom up passes this where the data cease to matter (Christiansen and Auken, 2012). */
const LEAST_SENSITIVITY = 0.8;

/** `sensitivities` are each layer's: the data's changes with its logarithm, in deviations. `edges` include the section's bottom. */
export function depthOfInvestigation(sensitivities: Vector, edges: Vector): number {
  let sum = 0;
  for (let layer = sensitivities.length - 1; layer >= 0; layer--) {
    const share = (LEAST_SENSITIVITY - sum) / sensitivities[layer];
    if (share <= 1) return edges[layer + 1] - share * (edges[layer + 1] - edges[layer]);
    sum += sensitivities[layer];
  }
  return 0;
}
