// The few statistics that the window needs as well as the solver.

export interface Summary {
  /** Of the finite values; NaN if there are none. */
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  readonly finite: number;
}

export function summarise(values: ArrayLike<number>): Summary {
  let min = Infinity;
  let max = -Infinity;
  let sum = 0;
  let finite = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!Number.isFinite(value)) continue;
    if (value < min) min = value;
    if (value > max) max = value;
    sum += value;
    finite++;
  }
  return finite > 0 ? { min, max, mean: sum / finite, finite } : { min: NaN, max: NaN, mean: NaN, finite };
}

/** Two ranges, each widened about its middle until a unit is as long on both sides of a box of this shape. */
export function toOneScale(spans: readonly (readonly number[])[], sides: readonly number[]): [number, number][] {
  const perUnit = 1.06 * Math.max(...spans.map(([low, high], axis) => (high - low || 1) / sides[axis]));
  return spans.map(([low, high], axis) => [
    (low + high - perUnit * sides[axis]) / 2,
    (low + high + perUnit * sides[axis]) / 2,
  ]);
}

export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value;
}

/** The value below which `fraction` of the ascending values lie; NaN if there are none. */
export function sortedQuantile(sorted: ArrayLike<number>, fraction: number): number {
  if (sorted.length === 0) return NaN;
  const position = fraction * (sorted.length - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}
