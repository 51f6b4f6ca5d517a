// Samples of the posterior as maps, bands and figures.
import { axisValues, gridOn, type Ensemble, type Grid } from '../../contract/datasets.ts';
import { marginalsOf } from '../../contract/ensemble.ts';
import type { Figure } from '../../contract/results.ts';
import { formatNumber } from '../../contract/wording.ts';
import { meanWhere, summarise } from '../../numerics/statistics.ts';
import { addScaled, relativeError, type Vector } from '../../numerics/vectors.ts';
import type { Sampling, Uncertainty } from '../../seismic/uncertainty/sampling.ts';
import type { Method, Outcome } from '../method.ts';

export const uncertaintyOutputs: Method['outputs'] = {
  velocity: { kind: 'grid', help: "The most probable model in m/s, [z, x] on the start model's grid." },
  deviation: { kind: 'grid', help: 'The standard deviation in m/s, on that grid.' },
  mean: { kind: 'grid', help: "The samples' mean." },
  low: { kind: 'grid', help: 'The lower edge of the 95% band.' },
  high: { kind: 'grid', help: 'Its upper edge.' },
  samples: { kind: 'ensemble', help: 'The sample models in m/s, [sample, z, x] on the lattice.' },
};

type Maps = Record<'mean' | 'low' | 'high', Vector>;

function profileFigure(start: Grid, { mean, low, high }: Maps, truth: Vector | undefined, share: number): Figure {
  const [x, column] = [axisValues(start.z), Math.round(share * (start.x.count - 1))];
  const down = (values: Vector): Vector => x.map((_, row) => values[row * start.x.count + column]);
  return {
    kind: 'curves',
    xLabel: 'Depth (m)',
    yLabel: 'Velocity (m/s)',
    title: `95% band at x = ${formatNumber(axisValues(start.x)[column])} m`,
    curves: [
      { name: 'Mean', x, y: down(mean), band: { low: down(low), high: down(high) } },
      { name: 'Start', x, y: down(start.values) },
      ...(truth ? [{ name: 'Truth', x, y: down(truth) }] : []),
    ],
  };
}

export function uncertaintyOutcome(
  { inversion: { start, free } }: Uncertainty,
  { prior, state: { samples, peak, iteration } }: Sampling,
  truth: Vector | undefined,
): Pick<Outcome, 'outputs' | 'metrics' | 'figures'> {
  if (!peak) throw new Error('The sampling has not ended.');
  const nodes = peak.unknowns.length;
  const marginals = marginalsOf(nodes, (node) => Float64Array.from(samples, (sample) => sample[node]));
  const [velocity, mean] = [peak.unknowns, marginals.mean].map((unknowns) => prior.velocityOf(unknowns));
  const [low, high] = [marginals.low, marginals.high].map((edge) =>
    prior.sizeOnModel(addScaled(edge, -1, marginals.mean)).map((size, node) => prior.bounded(mean[node] + size, node)),
  );
  const [deviation, before] = [marginals.deviation, prior.deviations].map((sizes) => prior.sizeOnModel(sizes));
  const kept = deviation.map((value, node) => value / before[node]);
  const values = new Float32Array(nodes * samples.length);
  samples.forEach((sample, at) => values.set(prior.velocityOnLattice(sample), at * nodes));
  const ensemble: Ensemble = { kind: 'ensemble', ...prior.lattice, unit: 'm/s', values };
  const grid = (all: Vector): Grid => gridOn(start, all, 'm/s');
  const { min, max } = summarise(velocity);
  const model = (title: string, all: Vector): Figure => ({
    kind: 'image',
    title,
    grid: grid(all),
    palette: 'sequential',
    range: [min, max],
  });

  return {
    outputs: {
      velocity: grid(velocity),
      deviation: grid(deviation),
      mean: grid(mean),
      low: grid(low),
      high: grid(high),
      samples: ensemble,
    },
    metrics: {
      ...(truth && {
        modelError: relativeError(velocity, truth),
        startModelError: relativeError(start.values, truth),
        truthInBand: meanWhere(
          truth.map((value, node) => Number(value >= low[node] && value <= high[node])),
          free,
        ),
      }),
      meanDeviationMps: meanWhere(deviation, free),
      deviationOverPrior: summarise(kept).mean,
      chiSquare: peak.chiSquare,
      unknowns: nodes,
      peakIterations: iteration,
    },
    figures: [
      model('Most probable model', velocity),
      { kind: 'image', title: 'Standard deviation', grid: grid(deviation), palette: 'magma' },
      {
        kind: 'image',
        title: "Deviation over the prior's",
        grid: gridOn(start, kept, ''),
        palette: 'magma',
        range: [0, 1],
        caption: 'Where it is near 1, the data say nothing.',
      },
      ...[0.25, 0.5, 0.75].map((share) => profileFigure(start, { mean, low, high }, truth, share)),
      ...samples.slice(0, 2).map((sample, at) => model(`Sample ${at + 1}`, prior.velocityOf(sample))),
    ],
  };
}
