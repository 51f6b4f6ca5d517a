// From samples, or from one shape that a search has found, to the fault that is shown and the numbers that describe it.
import type { Cells } from '../../geophysics/fault/geometry.ts';
import { DIP, LENGTH, RAKE, STRIKE, facesAlike, flipped } from '../../geophysics/fault/plane.ts';
import type { FaultPosterior } from '../../geophysics/fault/posterior.ts';
import type { FaultPool } from '../../geophysics/fault/service.ts';
import { transposed } from '../../numerics/dense/svd.ts';
import type { Walker } from '../../numerics/sampling/metropolis.ts';
import { quantile, summarise } from '../../numerics/statistics.ts';
import { combination, dot, scale, unitVector, type Vector } from '../../numerics/vectors.ts';

export interface Fault {
  /** The geometry's numbers. A plane's have a dip of 90 degrees at most, and a rake along which the slip is positive. */
  readonly shape: readonly number[];
  readonly weight: number;
  readonly cells: Cells;
  readonly slip: Vector;
  readonly slipDeviation: Vector;
  /** Of the weighted data, from the fit. */
  readonly noise: number;
  readonly predicted: Vector;
}

const within = (value: number, from: number): number => value - 360 * Math.floor((value - from) / 360);

/** At a point, with this weight in place of its own. */
export function faultAt(posterior: FaultPosterior, point: readonly number[], given?: number): Fault {
  const { geometry, problem, model } = posterior;
  const { columns, weight: own } = posterior.matrixAt(point);
  const [weight, whole] = [given ?? own, posterior.whole(point).slice(0, -1)];
  const noise = Math.sqrt(model.marginal(columns, weight).squares / problem.data.length);
  const found = model.slip(columns, weight);
  let [shape, slip] = [whole, found.mean];
  let slipDeviation: Vector = slip.map((_, at) => noise * found.deviationOf(unitVector(columns.length, at)));
  const predicted = combination(
    new Float64Array(3 * problem.stations.x.length),
    geometry.responses(whole, problem.stations),
    slip,
  );
  if (problem.spec.kind === 'plane') {
    const mirrored = (values: Vector): Vector =>
      values.map((_, at) => values[at + geometry.columns - 1 - 2 * (at % geometry.columns)]);
    if (shape[DIP] > 90) [shape, slip, slipDeviation] = [flipped(shape), mirrored(slip), mirrored(slipDeviation)];
    const isReversed = summarise(slip).mean < 0;
    shape = shape.with(STRIKE, within(shape[STRIKE], 0)).with(RAKE, within(shape[RAKE] + (isReversed ? 180 : 0), -180));
    slip = scale(slip, isReversed ? -1 : 1);
  }
  return { shape, weight, slip, slipDeviation, noise, predicted, cells: geometry.cells(shape) };
}

/** In the user's units, with a plane's angles near those of `like`. */
export function described({ problem }: FaultPosterior, shape: readonly number[], like: readonly number[]): number[] {
  if (problem.spec.kind === 'hinged') return shape.slice(0, like.length);
  const own = facesAlike(shape, like) ? shape : flipped(shape);
  const rake = own[RAKE] - 180 * Math.round((own[RAKE] - like[RAKE]) / 180);
  return own
    .slice(0, like.length)
    .with(STRIKE, within(own[STRIKE], like[STRIKE] - 180))
    .with(RAKE, rake)
    .map((value, at) => (at < LENGTH ? value : Math.exp(value)));
}

/** The mean is no fault at all where the samples lie on several peaks, or along a curved ridge; the likeliest one then stands for them. */
export function representative(posterior: FaultPosterior, samples: readonly Walker[]): readonly number[] {
  const likeliest = samples.reduce((a, b) => (b.logDensity > a.logDensity ? b : a));
  const mean = transposed(samples.map(({ at }) => Float64Array.from(posterior.aligned(at, likeliest.at)))).map(
    (axis) => summarise(axis).mean,
  );
  return posterior.logDensity(mean) >=
    quantile(
      samples.map(({ logDensity }) => logDensity),
      0.25,
    )
    ? mean
    : likeliest.at;
}

const MOST_MOMENTS = 200;

/** Hanks and Kanamori's, from a potency in m km2. */
export function magnitudeOf(potency: number, rigidityGpa: number): number {
  return (2 / 3) * (Math.log10(Math.abs(potency) * rigidityGpa * 1e15) - 9.1);
}

/** At some of the samples; or, without any, the fault's own. */
export async function potenciesOf(
  pool: FaultPool,
  samples: readonly Walker[],
  { slip, cells }: Fault,
  seed: number,
): Promise<number[]> {
  const some = samples.filter((_, at) => at % Math.ceil(samples.length / MOST_MOMENTS) === 0);
  return some.length > 0
    ? pool.map(some, (worker, { at }, index) => worker.potency(at, seed + index))
    : [dot(slip, cells.area)];
}
