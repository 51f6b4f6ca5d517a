// From amplitudes, a well and a prior to a problem on a padded grid.
import type { GridAxes, Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { formatNumber } from '../../contract/wording.ts';
import { Correlation, rangeOf } from '../../geophysics/avo/correlation.ts';
import { factorOf, mixed, predicted, type AvoProblem } from '../../geophysics/avo/model.ts';
import { reflectionOf, type Boundary, type Incidence } from '../../geophysics/avo/reflection.ts';
import { quickSize } from '../../numerics/fourier-2d.ts';
import { RADIANS } from '../../numerics/geography.ts';
import { nelderMead } from '../../numerics/optimise/nelder-mead.ts';
import { quantile, summarise } from '../../numerics/statistics.ts';
import { joined, vectorOf, type Vector } from '../../numerics/vectors.ts';
import type { Context } from '../method.ts';
import { axesOf, mapsOf } from './maps.ts';
import type { AvoParameters } from './parameters.ts';

export interface AvoSetUp {
  readonly problem: AvoProblem;
  readonly axes: GridAxes;
  /** For each map. */
  readonly anglesDeg: readonly number[];
  /** From maps on the padded grid to one for each on the user's. */
  readonly cropped: (maps: Vector) => Vector[];
  readonly derived: { readonly priorRange: number; readonly priorContrasts?: readonly number[] };
}

/** The mean amplitudes are trusted to this share of their size. */
const MEAN_ACCURACY = 0.03;

function fittedToMeans(
  boundary: Boundary,
  incidences: readonly Incidence[],
  maps: readonly Vector[],
  colourer: number[][],
): number[] {
  const means = maps.map((map) => summarise(map).mean);
  const deviation = (MEAN_ACCURACY * Math.hypot(...means.filter(Number.isFinite))) / Math.sqrt(means.length) || 1;
  const contrastsAt = (unknowns: readonly number[]): Vector => mixed(colourer, Float64Array.from(unknowns));
  const cost = (unknowns: readonly number[]): number => {
    const [a, b, r] = contrastsAt(unknowns);
    const errors = incidences.map((own, at) =>
      Number.isNaN(means[at]) ? 0 : (reflectionOf(boundary, own, a, b, r) - means[at]) / deviation,
    );
    return Math.hypot(...errors, ...unknowns);
  };
  return [...contrastsAt(nelderMead(cost, [0, 0, 0], 0.5, 1e-6))];
}

function factorsOf(params: AvoParameters, count: number): Pick<AvoProblem, 'whitener' | 'colourer'> {
  const { noiseDeviations, noiseCorrelation, priorDeviations, priorCorrelations, levenbergMarquardt: isPlain } = params;
  if (noiseDeviations.length !== 1 && noiseDeviations.length !== count)
    throw new InputError(
      `params.noiseDeviations has ${noiseDeviations.length} numbers for ${count} maps.`,
      'Give one, or one for each.',
    );
  const noise = Array.from({ length: count }, (_, at) => (isPlain ? 1 : noiseDeviations[at % noiseDeviations.length]));
  const whitener = factorOf(noise, () => (isPlain ? 0 : noiseCorrelation), true);
  const colourer = isPlain
    ? factorOf([1, 1, 1], () => 0, false)
    : factorOf(priorDeviations, (i, j) => priorCorrelations[i + j - 1], false);
  if (!whitener || !colourer)
    throw new InputError('params.priorCorrelations contradict each other.', 'Make them smaller.');
  return { whitener, colourer };
}

export function setUpAvo(
  { amplitudes, converted, prior }: { amplitudes: Table; converted?: Table; prior?: Table },
  params: AvoParameters,
  boundary: Boundary,
  { warn }: Pick<Context, 'warn'>,
): AvoSetUp {
  const axes = axesOf(amplitudes);
  const { count: rows } = axes.z;
  const { count: columns } = axes.x;
  const angles = [amplitudes, converted].map(
    (table) => table?.columns.slice(2).map(({ name }) => Number(name.replace('angle_', ''))) ?? [],
  );
  const incidences = angles.flatMap((own, kind) =>
    own.map((angle) => ({ sine: Math.sin(angle * RADIANS), isConverted: kind === 1 })),
  );
  const maps = [...mapsOf(amplitudes, axes, 'amplitudes'), ...(converted ? mapsOf(converted, axes, 'converted') : [])];
  const size = quantile(joined(maps).map(Math.abs), 0.99);
  if (!(size > 0 && size < 1))
    throw new InputError(
      size > 0
        ? `The amplitudes reach ${formatNumber(size)}, which no reflection coefficient does.`
        : 'The amplitudes are all zero or missing.',
      'Set "gain" at their import, so that they match the curves modelled at a well.',
    );
  if (maps.length < 3)
    warn(
      `There ${maps.length === 1 ? 'is one angle' : 'are two angles'} for three contrasts, so the prior decides what is left.`,
    );

  const factors = factorsOf(params, maps.length);
  const stack = maps[0].map((_, cell) => summarise(maps.slice(0, angles[0].length).map((map) => map[cell])).mean);
  const priorRange = params.levenbergMarquardt ? 0 : (params.priorRange ?? rangeOf(stack, { rows, columns }));
  const noiseRange = params.levenbergMarquardt ? 0 : params.noiseRange;
  const padded = (count: number): number =>
    params.periodic || count === 1
      ? count
      : quickSize(count + Math.ceil(Math.min(count, Math.max(priorRange, noiseRange))));
  const shape = { rows: padded(rows), columns: padded(columns) };
  const cells = shape.rows * shape.columns;
  const embedded = (map: Vector, outside: number): Vector =>
    vectorOf(cells, (at) => {
      const value =
        at % shape.columns < columns ? map[Math.floor(at / shape.columns) * columns + (at % shape.columns)] : NaN;
      return Number.isFinite(value) ? value : outside;
    });
  if (prior && prior.columns.length < 5)
    throw new InputError(
      '"prior" has too few columns.',
      'Give inline, crossline, and the contrasts of P impedance, S impedance and density.',
    );
  const priorContrasts = prior
    ? undefined
    : (params.priorContrasts ??
      fittedToMeans(
        boundary,
        incidences,
        maps,
        factorsOf({ ...params, levenbergMarquardt: false }, maps.length).colourer,
      ));
  const means = prior
    ? mapsOf(prior, axes, 'prior')
        .slice(0, 3)
        .map((map) => embedded(map, summarise(map).mean))
    : priorContrasts?.map((own) => new Float64Array(cells).fill(own));
  const problem: AvoProblem = {
    ...factors,
    cells,
    boundary,
    incidences,
    data: joined(maps.map((map) => embedded(map, NaN))),
    mean: joined(means ?? []),
    noise: new Correlation(shape, noiseRange),
    prior: new Correlation(shape, priorRange),
  };
  const beyond = predicted(problem, problem.mean).findIndex(
    (value, at) => Number.isNaN(value) && !Number.isNaN(problem.data[at]),
  );
  if (beyond >= 0)
    throw new InputError(
      `The angle of ${angles.flat()[Math.floor(beyond / cells)]} degrees is beyond the critical one of the prior's contrasts.`,
      'Leave that angle out, or change the prior.',
    );
  if (problem.noise.isFloored || problem.prior.isFloored)
    warn('A range is too long for a map of this size, so its correlation is only roughly as asked.');
  return {
    problem,
    axes,
    anglesDeg: angles.flat(),
    derived: { priorRange, priorContrasts },
    cropped: (all) =>
      Array.from({ length: all.length / cells }, (_, map) =>
        vectorOf(rows * columns, (at) => all[map * cells + Math.floor(at / columns) * shape.columns + (at % columns)]),
      ),
  };
}
