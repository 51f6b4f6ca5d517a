import { tableOf, type Table } from '../../contract/datasets.ts';
import { spell } from '../../contract/wording.ts';
import type { Stations } from '../../geophysics/fault/geometry.ts';
import type { FaultPool } from '../../geophysics/fault/service.ts';
import { transposed } from '../../numerics/dense/svd.ts';
import { toDegrees } from '../../numerics/geography.ts';
import { autocorrelationTime, covariance, scaleReduction } from '../../numerics/sampling/diagnostics.ts';
import type { Walker } from '../../numerics/sampling/metropolis.ts';
import { deviationOf, median, summarise } from '../../numerics/statistics.ts';
import { joined, maxAbs, norm, type Vector } from '../../numerics/vectors.ts';
import type { Context, Outcome } from '../method.ts';
import { described, magnitudeOf, potenciesOf, type Fault } from './estimate.ts';
import { mapFigures, marginalFigure, onFault, slipFigures, traceFigure } from './figures.ts';
import type { FaultSetUp } from './problem.ts';

const [MOST_REDUCTION, MOST_ROWS, NEAR_BOUND] = [1.2, 4000, 0.02];

function placesOf({ origin }: FaultSetUp, { x, y }: Stations): Record<string, Vector> {
  const degrees = (axis: number): Vector =>
    x.map((own, at) => toDegrees([1000 * own, 1000 * y[at]], origin ?? [0, 0])[axis]);
  return { x_km: x, y_km: y, ...(origin && { longitude: degrees(0), latitude: degrees(1) }) };
}

function fitTable(own: FaultSetUp, { predicted }: Fault): Table {
  const { stations } = own.problem;
  const columns = Object.entries({ '': own.observed, predicted_: predicted }).flatMap(([stem, all]) =>
    ['east', 'north', 'up'].map(
      (axis, index) => [`${stem}${axis}_m`, stations.x.map((_, at) => all[3 * at + index])] as const,
    ),
  );
  return tableOf({ ...placesOf(own, stations), ...Object.fromEntries(columns) });
}

type Part = Pick<Outcome, 'metrics' | 'outputs' | 'figures'>;

/** What the chains' second halves say. */
function sampledPart(
  { names }: FaultSetUp,
  { posterior }: FaultPool,
  chains: readonly (readonly Walker[])[],
  fault: Fault,
  warn: Context['warn'],
): Part {
  const labels = [...names, posterior.problem.isRelative ? 'relativeLogWeight' : 'logWeight'];
  const numbersOf = ({ at }: Walker): Vector => {
    const whole = posterior.whole(at);
    return Float64Array.of(...described(posterior, whole, fault.shape), whole[names.length]);
  };
  const byChain = chains.map((chain) => transposed(chain.map(numbersOf)));
  const parts = posterior.free.map((at) => {
    const own = byChain.map((axes) => axes[at]);
    const effective = own.reduce((sum, chain) => sum + chain.length / autocorrelationTime(chain), 0);
    return { name: labels[at], chains: own, values: joined(own), reduction: scaleReduction(own), effective };
  });
  const worst = parts.reduce((a, b) => (b.reduction > a.reduction ? b : a));
  if (worst.reduction > MOST_REDUCTION)
    warn(
      `The chains disagree on ${spell(worst.name).toLowerCase()}: the data allow several faults, or the chains are too short. Narrow "bounds" with what is known, or raise "steps".`,
    );
  const [low, high] = posterior.problem.logWeightBounds;
  const logWeights = parts.find(({ name }) => name === labels[names.length])?.values;
  if (
    logWeights?.some((own) => Math.min(own - low, high - own) < NEAR_BOUND * (high - low)) &&
    Math.min(median(logWeights) - low, high - median(logWeights)) < 10 * NEAR_BOUND * (high - low)
  )
    warn('The weight presses on the end of its range. Widen "logWeight".');
  // A mean over several peaks would be no fault at all; the one that is shown then keeps its own numbers.
  const averaged = parts.filter(({ name }) => worst.reduction <= MOST_REDUCTION || !names.includes(name));
  const every = Math.ceil(worst.values.length / MOST_ROWS);
  return {
    metrics: {
      ...Object.fromEntries(averaged.map(({ name, values }) => [name, summarise(values).mean])),
      ...Object.fromEntries(
        parts.map(({ name, values }) => [name.replace(/(Km|Deg)?$/, 'Deviation$1'), deviationOf(values)]),
      ),
      largestScaleReduction: worst.reduction,
      fewestEffectiveSamples: Math.min(...parts.map(({ effective }) => effective)),
    },
    outputs: {
      samples: tableOf(
        Object.fromEntries(parts.map(({ name, values }) => [name, values.filter((_, at) => at % every === 0)])),
      ),
      covariance: tableOf(
        Object.fromEntries(parts.map((a) => [a.name, parts.map((b) => covariance(a.values, b.values))])),
      ),
    },
    figures: [
      ...parts.map(({ name, values }) => marginalFigure(name, values)),
      traceFigure(
        'logDensity',
        chains.map((chain) => Float64Array.from(chain, ({ logDensity }) => logDensity)),
      ),
      traceFigure(worst.name, worst.chains),
    ],
  };
}

/** `chains` is empty for a deterministic estimate. */
export async function outcomeOf(
  own: FaultSetUp,
  pool: FaultPool,
  fault: Fault,
  chains: readonly (readonly Walker[])[],
  rigidityGpa: number,
  { seed, warn }: Context,
): Promise<Part> {
  const { posterior } = pool;
  const samples = chains.flat();
  const { known, weights, data, spec } = own.problem;
  const potencies = await potenciesOf(pool, samples, fault, seed);
  const magnitudes = Float64Array.from(potencies, (potency) => magnitudeOf(potency, rigidityGpa));
  const sampled = samples.length > 0 ? sampledPart(own, pool, chains, fault, warn) : undefined;
  const depths =
    spec.kind === 'hinged' &&
    samples.filter((_, at) => at % 20 === 0).map(({ at }) => posterior.geometry.cells(posterior.whole(at)).depth);
  const depthSpread = depths
    ? depths.length > 0
      ? Float64Array.from(transposed(depths), (cell) => 2 * deviationOf(cell))
      : fault.slip.map(() => NaN)
    : undefined;
  const shown = described(posterior, fault.shape, fault.shape);
  return {
    metrics: {
      magnitude: median(magnitudes),
      ...(sampled && { magnitudeDeviation: deviationOf(magnitudes) }),
      momentNm: 1e15 * rigidityGpa * median(potencies.map(Math.abs)),
      largestSlipM: maxAbs(fault.slip),
      ...Object.fromEntries(own.names.map((name, at) => [name, shown[at]])),
      logWeight: Math.log10(fault.weight),
      ...sampled?.metrics,
      noiseDeviationM: fault.noise,
      relativeResidual: norm(data.map((value, at) => value - weights[at] * fault.predicted[known[at]])) / norm(data),
    },
    outputs: {
      fit: fitTable(own, fault),
      slip: onFault(fault, fault.slip, 'm'),
      cells: tableOf({
        ...placesOf(own, fault.cells),
        depth_km: fault.cells.depth,
        area_km2: fault.cells.area,
        slip_m: fault.slip,
        deviation_m: fault.slipDeviation,
      }),
      ...sampled?.outputs,
    },
    figures: [
      ...mapFigures(own, fault),
      ...slipFigures(fault, depthSpread),
      ...(sampled ? [marginalFigure('magnitude', magnitudes), ...sampled.figures] : []),
    ],
  };
}
