import type { Random } from '../random.ts';

export interface Walker {
  readonly at: readonly number[];
  readonly logDensity: number;
}

/** A normal step, whose covariance is `root` times its transpose. */
export function proposalFrom(from: readonly number[], root: readonly (readonly number[])[], random: Random): number[] {
  const white = root[root.length - 1].map(() => random.normal());
  return from.map((value, row) => root[row].reduce((sum, entry, column) => sum + entry * white[column], value));
}

/** One random-walk step. A rejection returns the same walker. */
export function metropolisStep(
  walker: Walker,
  logDensityAt: (x: readonly number[]) => number,
  root: readonly (readonly number[])[],
  random: Random,
): Walker {
  const at = proposalFrom(walker.at, root, random);
  const logDensity = logDensityAt(at);
  return Math.log(random.uniform()) < logDensity - walker.logDensity ? { at, logDensity } : walker;
}

/** By shape, which is one at least, and rate (Marsaglia and Tsang, 2000). */
export function gammaVariate(shape: number, rate: number, random: Random): number {
  for (const d = shape - 1 / 3; ;) {
    const x = random.normal();
    const v = (1 + x / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(random.uniform()) < (x * x) / 2 + d - d * v + d * Math.log(v)) return (d * v) / rate;
  }
}
