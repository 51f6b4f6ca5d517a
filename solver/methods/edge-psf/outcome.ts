// Samples of a radial PSF as bands, widths, a transfer function and a kernel.
import { tableOf } from '../../contract/datasets.ts';
import { marginalOf, marginalsOf } from '../../contract/ensemble.ts';
import type { CurveFigure } from '../../contract/results.ts';
import type { LineOut } from '../../imaging/edge/line-out.ts';
import { RadialModel, radiiOf } from '../../imaging/edge/radial-model.ts';
import { sampleEdge, type ChainPlan } from '../../imaging/edge/samplers.ts';
import { normalised } from '../../imaging/plane.ts';
import { psfOfProfile } from '../../imaging/psf.ts';
import { seededRandom } from '../../numerics/random.ts';
import type { Vector } from '../../numerics/vectors.ts';
import { chainReport } from '../chain-figures.ts';
import { asImage } from '../deblur/example.ts';
import { psfFigure } from '../deblur/figures.ts';
import type { Context, Outcome } from '../method.ts';

type Band = ReturnType<typeof marginalsOf>;

const FREQUENCIES = 101;
/** The kernel ends where the rest of the light is less than this share. */
const LOST_LIGHT = 0.005;

const bandOf = (rows: readonly (readonly number[])[]): Band =>
  marginalsOf(rows[0].length, (at) => Float64Array.from(rows, (row) => row[at]));

/** Where a curve first falls to half of its largest value, after that. */
function halfwayDown(xs: readonly number[], ys: readonly number[], top: number = Math.max(...ys)): number {
  const at = ys.findIndex((y, index) => y < top / 2 && ys[index - 1] >= top / 2);
  return xs[at - 1] + ((xs[at] - xs[at - 1]) * (ys[at - 1] - top / 2)) / (ys[at - 1] - ys[at]);
}

/** The cosine transform of an edge's slope. */
function transferOf(edge: readonly number[], stepPx: number, frequencies: readonly number[]): number[] {
  const slopes = edge.slice(1).map((level, at) => level - edge[at]);
  const sumAt = (frequency: number): number =>
    slopes.reduce(
      (sum, slope, at) => sum + slope * Math.cos(2 * Math.PI * frequency * stepPx * (at + 0.5 - slopes.length / 2)),
      0,
    );
  // Differences average over a step, which is undone.
  const averaging = (frequency: number): number =>
    Math.sin(Math.PI * frequency * stepPx) / (Math.PI * frequency * stepPx) || 1;
  return frequencies.map(
    (frequency) => Math.abs(sumAt(frequency)) / averaging(frequency) / (edge[slopes.length] - edge[0]),
  );
}

function bandFigure(
  title: string,
  xLabel: string,
  yLabel: string,
  x: readonly number[],
  { mean, low, high }: Band,
): CurveFigure {
  return {
    kind: 'curves',
    title,
    xLabel,
    yLabel,
    curves: [{ name: 'Mean and 95% band', x, y: mean, band: { low, high } }],
  };
}

function kernelOf(radii: readonly number[], profile: Vector): ReturnType<typeof psfOfProfile> {
  const rings = profile.map((value, at) => value * radii[at]);
  let left = (1 - LOST_LIGHT) * rings.reduce((sum, light) => sum + light);
  const reach = radii[rings.findIndex((light) => (left -= light) <= 0)];
  return normalised(
    psfOfProfile(
      radii,
      profile.map((value, at) => (radii[at] > reach + 1 || at + 1 === radii.length ? 0 : Math.max(0, value))),
      Math.ceil(reach),
    ),
  );
}

export function edgeOutcome(
  { levels, stepPx, contrast }: LineOut,
  plan: ChainPlan,
  pixelSizeM: number | undefined,
  context: Context,
): Outcome {
  const [model, count] = [new RadialModel(levels), levels.length >> 1];
  const chain = sampleEdge(model, plan, seededRandom(context.seed));
  const [radiusPx, sampled] = [count * stepPx, model.profilesOf(chain.kept)];
  const profiles = sampled.to2DArray().map((row) => row.map((value) => value / radiusPx ** 2));
  const edges = sampled.mmul(model.operator.transpose()).to2DArray();
  const radii = radiiOf(count).map((radius) => radius * radiusPx);
  const distances = Array.from(levels, (_, at) => (at - count) * stepPx);
  const [profile, edge] = [bandOf(profiles), bandOf(edges)];
  const widths = marginalOf(Float64Array.from(profiles, (own) => 2 * halfwayDown(radii, own)).filter(Number.isFinite));
  const highest = Math.min(0.5 / stepPx, 1, 2 / widths.mean || 1);
  const frequencies = Array.from({ length: FREQUENCIES }, (_, at) => (highest * at) / (FREQUENCIES - 1));
  const transfer = bandOf(edges.map((own) => transferOf(own, stepPx, frequencies)));
  const report = chainReport({ lambda: chain.lambdas, delta: chain.deltas }, context);
  const kernel = kernelOf(radii, profile.mean);
  const fit = bandFigure('Edge', 'Distance (px)', 'Level', distances, edge);
  const data = { name: 'Measured', x: distances, y: levels, dots: true };
  const positive = (values: Vector): Vector => values.map((value) => (value > 1e-4 ? value : NaN));
  return {
    stopReason: 'Every sweep is done.',
    outputs: {
      psf: asImage(kernel),
      profile: tableOf({ radius_px: radii, ...profile }),
      mtf: tableOf({ cycles_per_px: frequencies, ...transfer }),
      chain: tableOf({ lambda: chain.lambdas, delta: chain.deltas }),
    },
    settings: { radiusPx },
    metrics: {
      fwhmPx: widths.mean,
      fwhmLowPx: widths.low,
      fwhmHighPx: widths.high,
      ...(pixelSizeM && { fwhmM: widths.mean * pixelSizeM }),
      mtf50CyclesPerPx: halfwayDown(frequencies, [...transfer.mean], 1),
      contrast,
      noiseOverContrast: report.metrics.lambda ** -0.5,
      ...report.metrics,
      acceptance: chain.acceptance,
      factorizationsPerSample: chain.factorizations * report.metrics.deltaAutocorrelationTime,
    },
    figures: [
      psfFigure(kernel),
      bandFigure('Radial profile', 'Radius (px)', 'Light a pixel', radii, profile),
      bandFigure('MTF', 'Cycles a pixel', 'Modulation', frequencies, transfer),
      { ...fit, curves: [data, ...fit.curves] },
      {
        ...fit,
        title: 'Edge, dark side',
        logY: true,
        curves: [
          { ...data, y: positive(levels) },
          { name: 'Mean', x: distances, y: positive(edge.mean) },
        ],
      },
      ...report.figures,
    ],
  };
}
