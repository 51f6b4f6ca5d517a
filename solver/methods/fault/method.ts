import { tableOf } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { planeGeometry } from '../../geophysics/fault/plane.ts';
import { FaultPosterior, type FaultProblem } from '../../geophysics/fault/posterior.ts';
import { MOVES, type SamplingState } from '../../geophysics/fault/sampling.ts';
import { FaultPool } from '../../geophysics/fault/service.ts';
import { seededRandom } from '../../numerics/random.ts';
import { clamp } from '../../numerics/statistics.ts';
import { combination, vectorOf } from '../../numerics/vectors.ts';
import { defineMethod, type Example } from '../method.ts';
import { mapFigures } from './figures.ts';
import { faultParameters } from './parameters.ts';
import { setUpFault } from './problem.ts';
import { samplingRun, searchRun, type SearchState } from './runs.ts';

/** The defaults aim at this many seconds of one core for the population, and as many for the chains. */
const [BUDGET_S, USUAL_STAGES, SEARCH_EVALUATIONS] = [40, 25, 1500];

/** Cells along a side, until the chains start. */
const MOST_COARSE = 14;

function evaluationSeconds({ kind, rows, columns }: FaultProblem['spec'], count: number): number {
  const cells = rows * columns;
  return 5e-5 + count * cells * ((kind === 'plane' ? 9e-8 : 2e-8) + (count < cells ? 8e-10 * cells : 1.1e-10 * cells));
}

/** An oblique thrust under thirty stations. */
function example(): Example {
  const random = seededRandom(8);
  const [x, y] = [0, 1].map(() => vectorOf(30, () => Number((18 * random.normal()).toFixed(1))));
  const plane = planeGeometry(
    { kind: 'plane', rows: 10, columns: 16, bounds: new Array(8).fill([0, 0]) as [number, number][] },
    0.5,
  );
  const slip = vectorOf(
    160,
    (at) => 1.5 * (Math.sin((Math.PI * ((at % 16) + 0.5)) / 16) * Math.sin((Math.PI * ((at >> 4) + 0.5)) / 10)) ** 2,
  );
  const moves = combination(
    new Float64Array(90),
    plane.responses([2, -1, 3, 60, 35, 70, Math.log(36), Math.log(20)], { x, y }),
    slip,
  );
  const columns = [0.003, 0.003, 0.008].flatMap((sigma, axis) => {
    const name = `${['east', 'north', 'up'][axis]}_m`;
    return [
      [name, x.map((_, at) => moves[3 * at + axis] + sigma * random.normal())],
      [`sigma_${name}`, x.map(() => sigma)],
    ] as const;
  });
  return {
    inputs: { offsets: tableOf({ x_km: x, y_km: y, ...Object.fromEntries(columns) }) },
    params: { population: 100, chains: 4, steps: 3000, cells: [8, 5] },
  };
}

export const faultMethod = defineMethod({
  id: 'fault',
  title: 'Fault from GNSS offsets',
  runName: 'Fault',
  purpose:
    "Finds a buried fault's shape, its slip and its magnitude, with their uncertainty, from how the stations above it moved.",
  references: [
    'Volkov (2021), A stochastic approach to mixed linear and nonlinear inverse problems with applications to seismology',
    'Okada (1985), Surface deformation due to shear and tensile faults in a half-space',
  ],
  inputs: { offsets: { kind: 'offsets', help: 'For each station: its position, its displacement, and any sigmas.' } },
  params: faultParameters,
  outputs: {
    fit: { kind: 'table', help: "Each station's observed and predicted displacement." },
    slip: { kind: 'grid', help: 'In metres: down the dip and along the strike, or for hinged on the map.' },
    cells: { kind: 'table', help: "Each cell's position, depth, area, slip and that slip's deviation." },
    samples: {
      kind: 'table',
      optional: true,
      help: "Of the geometry's numbers and the weight. A dip above 90 degrees leans the other way.",
    },
    covariance: { kind: 'table', optional: true, help: 'Between those. The rows are in the order of the columns.' },
  },
  convergence: (history) => [
    {
      kind: 'curves',
      title: 'Log density',
      xLabel: 'Round',
      yLabel: 'Median of the walkers',
      curves: [
        { name: 'Log density', x: history.map((row) => row.iteration), y: history.map((row) => row.logDensity) },
      ],
    },
  ],
  example,
  plan({ offsets }, params, context) {
    const own = setUpFault(offsets, params, context);
    const posterior = new FaultPosterior(own.problem);
    const { estimator } = params;
    const { spec, data } = own.problem;
    if (estimator?.endsWith('discrepancy') && !own.deviation)
      throw new InputError(
        `The "estimator" ${estimator} needs the noise level.`,
        'Give noiseDeviationM, or sigmas in the table.',
      );
    if (!estimator && posterior.free.length === 0)
      throw new InputError('params.bounds and params.logWeight leave nothing to sample.', 'Widen one of them.');
    const [count, cells] = [data.length, spec.rows * spec.columns];
    const coarse = { ...spec, rows: Math.min(spec.rows, MOST_COARSE), columns: Math.min(spec.columns, MOST_COARSE) };
    const [seconds, coarseSeconds] = [spec, coarse].map((each) => evaluationSeconds(each, count));
    const {
      population = clamp(20 * Math.round(BUDGET_S / (coarseSeconds * USUAL_STAGES * MOVES) / 20), 60, 600),
      chains = seconds < 2e-3 ? 8 : 4,
      steps = clamp(1000 * Math.round(BUDGET_S / (seconds * chains) / 1000), 2000, 8000),
    } = params;
    const searches = spec.kind === 'hinged' ? 8 * SEARCH_EVALUATIONS : 0;
    const work = estimator
      ? 10 * chains * SEARCH_EVALUATIONS * seconds
      : (population * USUAL_STAGES * MOVES + searches) * coarseSeconds + chains * steps * seconds;
    const derived = { ...own.derived, population, chains, steps };
    const settings = { ...params, population, chains, steps, seed: context.seed };
    return {
      cost: {
        seconds: 0.5 + work / context.workers.size,
        bytes: (1 + context.workers.size) * 50 * cells * (cells + count) + 800 * chains * steps,
      },
      toShrink: 'Use fewer cells or steps.',
      settings: derived,
      trial: () => Promise.resolve({ settings: {}, figures: mapFigures(own) }),
      start(saved: SamplingState | SearchState | undefined) {
        const job = {
          own,
          settings,
          derived,
          context,
          rigidityGpa: params.rigidityGpa,
          pool: new FaultPool(posterior, context.workers),
          coarse: new FaultPool(new FaultPosterior({ ...own.problem, spec: coarse }), context.workers),
        };
        return estimator
          ? searchRun(job, estimator, saved as SearchState | undefined)
          : samplingRun(job, saved as SamplingState | undefined);
      },
    };
  },
});
