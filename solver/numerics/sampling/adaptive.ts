// Samplers whose steps take the shape of the samples so far (Haario, Saksman and Tamminen, 2001).
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { transposed } from '../dense/svd.ts';
import type { Random } from '../random.ts';
import { covariance } from './diagnostics.ts';
import { proposalFrom, type Walker } from './metropolis.ts';

export type Root = readonly (readonly number[])[];

/** A factor of `share` squared times the best covariance for a random walk among points that are spread as these are. */
export function stepRoot(points: readonly (readonly number[])[], share: number = 1): number[][] {
  const axes = transposed(points.map((own) => Float64Array.from(own)));
  // A little on the diagonal keeps it positive where the points are few.
  const spread = new Matrix(
    axes.map((a, i) => axes.map((b, j) => (i === j ? 1.001 * covariance(a, b) + 1e-30 : covariance(a, b)))),
  );
  return new CholeskyDecomposition(spread).lowerTriangularMatrix
    .mul((2.38 * share) / Math.sqrt(axes.length))
    .to2DArray();
}

/** For a step that is the sum of two independent ones, with weights of 1 - share and share. */
export function blendedRoot(learnt: Root, first: Root, share: number): Root {
  return learnt.map((row, at) => [
    ...row.map((entry) => (1 - share) * entry),
    ...first[at].map((entry) => share * entry),
  ]);
}

/**
 * One round of Calderhead's (2014) sampler, which returns as many samples as it makes proposals. These are drawn about an
 * auxiliary point, and the samples are a walk among them and the walker; without either, they would not follow the density.
 */
export async function multipleProposals(
  walker: Walker,
  logDensitiesAt: (points: number[][]) => Promise<readonly number[]> | readonly number[],
  root: Root,
  count: number,
  random: Random,
): Promise<Walker[]> {
  const half = root.map((row) => row.map((entry) => Math.SQRT1_2 * entry));
  const auxiliary = proposalFrom(walker.at, half, random);
  const points = Array.from({ length: count }, () => proposalFrom(auxiliary, half, random));
  const all = [walker, ...(await logDensitiesAt(points)).map((logDensity, at) => ({ at: points[at], logDensity }))];
  let current = 0;
  return points.map(() => {
    const other = (current + 1 + Math.floor(random.uniform() * count)) % all.length;
    if (Math.log(random.uniform()) < all[other].logDensity - all[current].logDensity) current = other;
    return all[current];
  });
}

/** How much more of the density to bring in, up to `most`, so that the weighted points are still worth half as many. */
export function temperingStep(logDensities: readonly number[], most: number): number {
  const top = Math.max(...logDensities);
  const worth = (step: number): number => {
    const weights = logDensities.map((own) => Math.exp(step * (own - top)));
    return weights.reduce((sum, own) => sum + own) ** 2 / weights.reduce((sum, own) => sum + own * own, 0);
  };
  let step = most;
  while (worth(step) < logDensities.filter(Number.isFinite).length / 2) step *= 0.9;
  return step;
}

/** Systematic resampling: each point about as often as its weight says. */
export function resampled<Point>(points: readonly Point[], logWeights: readonly number[], random: Random): Point[] {
  const top = Math.max(...logWeights);
  const weights = logWeights.map((own) => Math.exp(own - top));
  const step = weights.reduce((sum, own) => sum + own) / points.length;
  const shift = random.uniform();
  let [at, sum] = [0, weights[0]];
  return points.map((_, index) => {
    while (sum <= (index + shift) * step && at < points.length - 1) sum += weights[++at];
    return points[at];
  });
}
