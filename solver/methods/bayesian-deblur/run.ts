// The chain on the precisions, the images drawn from it, and their mean and deviation.
import { gridOn, tableOf, type Image } from '../../contract/datasets.ts';
import type { Figure } from '../../contract/results.ts';
import { blockGibbs, oneBlock, sizeAndRatio, walkOnMarginal, type Chain } from '../../imaging/bayes/chains.ts';
import type { Hyperprior, Precisions } from '../../imaging/bayes/marginal.ts';
import { lCurveOf, type PeriodicModel } from '../../imaging/bayes/periodic.ts';
import { borderedPosterior, periodicPosterior, type ImagePosterior } from '../../imaging/bayes/posteriors.ts';
import type { Expansion } from '../../imaging/bayes/quartics.ts';
import type { Boundary } from '../../imaging/blur.ts';
import type { Plane } from '../../imaging/plane.ts';
import { seededRandom } from '../../numerics/random.ts';
import { summarise } from '../../numerics/statistics.ts';
import { addScaled, type Vector } from '../../numerics/vectors.ts';
import { chainReport } from '../chain-figures.ts';
import { asImage } from '../deblur/example.ts';
import { beforeAndAfter, partShown, psfFigure, scoresOf } from '../deblur/figures.ts';
import type { Context, Outcome, Run } from '../method.ts';

export const SAMPLERS = ['mtc', 'mtc-walk', 'one-block', 'gibbs'] as const;

export interface BayesPlan {
  /** Grey, with NaN where there are no data. */
  readonly frame: Plane;
  readonly input: Image;
  readonly truth: Image | undefined;
  readonly psf: Plane;
  readonly boundary: Boundary;
  /** Everything is diagonal. */
  readonly isSpectral: boolean;
  readonly prior: Hyperprior;
  readonly sampler: (typeof SAMPLERS)[number];
  readonly steps: number;
  readonly samples: number;
}

export interface BayesState {
  readonly expansions?: readonly Expansion[];
  readonly chain: readonly Precisions[];
  readonly samples: readonly Float32Array[];
}

/** The chain starts at the mode, so this is ample. */
const BURN_IN = 60;
const STEPS_AT_ONCE = 100;
/** From so many steps, the tables for the fast sums pay. */
const FAST_STEPS = 500;
/** Of lambda, each with as many steps: where a solution is cheap, and where it is not. */
const [MANY_BINS, FEW_BINS] = [20, 4];

function chainOf({ sampler, prior }: BayesPlan, { marginal, mode, periodic }: ImagePosterior, seed: number): Chain {
  if (periodic && sampler === 'gibbs') return blockGibbs(periodic, prior);
  if (periodic && sampler === 'one-block') return oneBlock(periodic, prior, mode, seededRandom(~seed));
  return sampler === 'mtc-walk'
    ? walkOnMarginal(marginal, prior, mode)
    : sizeAndRatio(marginal, prior, mode, !periodic);
}

async function moments(
  posterior: ImagePosterior,
  kept: readonly Precisions[],
  samples: readonly Float32Array[],
): Promise<[mean: Vector, deviation: Vector]> {
  const sorted = kept.toSorted((a, b) => a[1] / a[0] - b[1] / b[0]);
  const count = Math.min(kept.length, posterior.periodic ? MANY_BINS : FEW_BINS);
  const bins = Array.from({ length: count }, (_, bin): Precisions => {
    const own = sorted.slice(Math.floor((bin * kept.length) / count), Math.floor(((bin + 1) * kept.length) / count));
    const [gamma, delta] = [0, 1].map((part) => summarise(own.map((precisions) => precisions[part])).mean);
    return [gamma, delta];
  });
  const solutions = await posterior.solutions(bins.map(([gamma, delta]) => delta / gamma));
  const mean = solutions.reduce((sum, own) => addScaled(sum, 1 / count, own), new Float64Array(solutions[0].length));
  const within = summarise(bins.map((bin) => posterior.varianceAt?.(bin) ?? 0)).mean;
  const scattered: readonly ArrayLike<number>[] = within > 0 ? solutions : samples;
  return [
    mean,
    mean.map((centre, at) =>
      Math.sqrt(within + scattered.reduce((sum, own) => sum + (own[at] - centre) ** 2, 0) / scattered.length),
    ),
  ];
}

function lCurveReport(model: PeriodicModel, samples: readonly Float32Array[]): [corner: number, figure: Figure] {
  const { x, y, corner } = lCurveOf((lambda) => model.normsAt(lambda));
  const dots = (
    name: string,
    norms: readonly (readonly number[])[],
  ): { name: string; x: number[]; y: number[]; dots: true } => ({
    name,
    dots: true,
    x: norms.map(([misfit]) => Math.log10(misfit) / 2),
    y: norms.map(([, roughness]) => Math.log10(roughness) / 2),
  });
  const drawn = samples
    .slice(0, 10)
    .map((sample) => model.normsOf(model.blur.fourier.forward(Float64Array.from(sample))));
  const curves = [{ name: 'Regularised', x, y }, dots('Corner', [model.normsAt(corner)]), dots('Samples', drawn)];
  return [
    corner,
    { kind: 'curves', title: 'L-curve', xLabel: 'log10 of the residual', yLabel: 'log10 of the roughness', curves },
  ];
}

async function outcomeOf(
  plan: BayesPlan,
  posterior: ImagePosterior,
  { chain, samples }: BayesState,
  context: Context,
): Promise<Outcome> {
  const { frame, input, psf } = plan;
  const kept = chain.slice(BURN_IN);
  const [gamma, delta] = [0, 1].map((part) => Float64Array.from(kept, (precisions) => precisions[part]));
  const lambda = delta.map((value, at) => value / gamma[at]);
  const atEdge = lambda.filter((value) => value < 1.05 * posterior.range[0] || 1.05 * value > posterior.range[1]);
  if (atEdge.length > 0.02 * lambda.length)
    context.warn(
      "The chain presses against the end of the range in which the posterior was expanded, so the deviation is rough. Check the PSF, and the image's size.",
    );
  const [mean, deviation] = (await moments(posterior, kept, samples)).map((values) => asImage({ ...frame, values }));
  const report = chainReport({ gamma, delta, lambda }, context);
  const part = partShown(input);
  const curve = posterior.periodic && lCurveReport(posterior.periodic, samples);
  const values = new Float32Array(samples.length * frame.values.length);
  samples.forEach((sample, at) => values.set(sample, at * sample.length));
  const shown = part(deviation);
  return {
    stopReason: 'Every sample is drawn.',
    outputs: {
      image: { ...mean, white: input.white },
      deviation,
      psf: asImage(psf),
      chain: tableOf({ gamma, delta, lambda }),
      samples: { kind: 'ensemble', z: input.z, x: input.x, unit: '', values },
    },
    settings: { hyperpriorRate: plan.prior.rate },
    metrics: {
      ...scoresOf(plan.truth, mean, input),
      noiseDeviation: report.metrics.gamma ** -0.5,
      meanDeviation: summarise(deviation.planes[0]).mean,
      ...report.metrics,
      acceptance: lambda.filter((value, at) => Math.abs(value / lambda[at - 1] - 1) > 1e-12).length / lambda.length,
      ...(curve && { cornerLambda: curve[0] }),
    },
    figures: [
      ...beforeAndAfter('Posterior mean', part(mean), part(input)),
      {
        kind: 'image',
        title: 'Standard deviation',
        grid: gridOn(shown, Float64Array.from(shown.planes[0]), ''),
        palette: 'magma',
      },
      psfFigure(psf),
      ...report.figures,
      ...(curve ? [curve[1]] : []),
    ],
  };
}

export function startBayes(plan: BayesPlan, context: Context, saved: BayesState | undefined): Run<BayesState> {
  const { frame, psf, prior, steps, samples: wanted } = plan;
  let state = saved ?? { chain: [], samples: [] };
  let posterior: ImagePosterior | undefined;
  const open = async (): Promise<ImagePosterior> =>
    (posterior ??= plan.isSpectral
      ? periodicPosterior(frame, psf, prior, steps >= FAST_STEPS)
      : await borderedPosterior(context.workers, [frame, psf], plan.boundary, prior, state.expansions));
  return {
    async step() {
      if (state.samples.length === wanted) return undefined;
      const own = await open();
      const { chain, samples } = state;
      const seed = Math.imul(context.seed, 1_000_003) + chain.length + samples.length;
      if (chain.length < BURN_IN + steps) {
        const [next, random] = [chainOf(plan, own, seed), seededRandom(seed)];
        let at = chain.at(-1) ?? own.mode;
        const more = Array.from(
          { length: Math.min(STEPS_AT_ONCE, BURN_IN + steps - chain.length) },
          () => (at = next(at, random)),
        );
        state = { ...state, expansions: own.expansions, chain: [...chain, ...more] };
      } else {
        const spaced = Array.from(
          { length: Math.min(context.workers.size, wanted - samples.length) },
          (_, at) => chain[BURN_IN + Math.floor(((samples.length + at + 0.5) * steps) / wanted)],
        );
        state = {
          ...state,
          samples: [...samples, ...(await own.draws(spaced, seed)).map((sample) => Float32Array.from(sample))],
        };
      }
      const fraction = (0.5 * state.chain.length) / (BURN_IN + steps) + (0.45 * state.samples.length) / wanted;
      return {
        fraction,
        label: state.samples.length > 0 ? `image ${state.samples.length}/${wanted}` : `step ${state.chain.length}`,
      };
    },
    save: () => state,
    finish: async () => outcomeOf(plan, await open(), state, context),
  };
}
