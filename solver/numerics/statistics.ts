import { sortedQuantile, summarise } from '../contract/summary.ts';

export { clamp, summarise, type Summary } from '../contract/summary.ts';

/** The value below which `fraction` of the finite values lie; NaN if there are none. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  const finite = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (Number.isFinite(values[i])) finite[count++] = values[i];
  return sortedQuantile(finite.subarray(0, count).sort(), fraction);
}

/** Of the finite values about their mean. */
export function deviationOf(values: Float64Array): number {
  const { mean } = summarise(values);
  return Math.sqrt(summarise(values.map((value) => (value - mean) ** 2)).mean);
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The mean of the values whose `mask` is one. */
export function meanWhere(values: Float64Array, mask: Uint8Array): number {
  let sum = 0;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    sum += mask[i] * values[i];
    count += mask[i];
  }
  return sum / count;
}

/** Linear interpolation in a table of ascending `xs`, constant beyond its ends. */
export function interpolate(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = xs.length - 1;
  if (x <= xs[low]) return ys[low];
  if (x >= xs[high]) return ys[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xs[middle] <= x) low = middle;
    else high = middle;
  }
  return ys[low] + ((x - xs[low]) / (xs[high] - xs[low])) * (ys[high] - ys[low]);
}
