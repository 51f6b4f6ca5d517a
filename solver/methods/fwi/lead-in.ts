// The stages that come before plain FWI, and the options that several inversions share.
import * as z from 'zod';
import { shotCount } from '../../contract/acquisition.ts';
import { InputError } from '../../contract/errors.ts';
import { field } from '../../contract/schema.ts';
import type { Relaxation } from '../../seismic/inversion/formulation.ts';
import { preciseFor } from '../../seismic/inversion/penalty.ts';
import type { Inversion } from '../../seismic/inversion/stage.ts';

const TRIAL_ITERATIONS = 20;
/** The model and the extension move in turn, each only as far as the other lets it. */
const EXTENSION_SLOWNESS = 3;
const TREND_INFO = {
  title: 'Trend search',
  help: 'Tries the start with many trends in depth, and takes the best if a short inversion from it does clearly better than one from the start itself.',
};

export const trendSearch = field(z.boolean().optional(), { ...TREND_INFO, derived: 'no' });
export const usualTrendSearch = field(z.boolean().default(true), TREND_INFO);

export const simultaneousSources = field(z.int().min(1).max(248).optional(), {
  title: 'Simultaneous sources',
  help: 'Fits this many random mixtures of the shots, drawn anew every few iterations. It pays from about ten times as many shots.',
  derived: 'none',
});

export const handOverParameters = {
  relaxedStages: field(z.int().min(0).max(1000).default(2), {
    title: 'Relaxed stages',
    primary: true,
    help: 'So many of the first stages are run with this method, to build a start. Plain FWI then runs all of the stages.',
  }),
  relaxedIterations: field(z.int().min(0).max(100_000).optional(), {
    title: 'Relaxed iterations',
    help: 'For each relaxed stage.',
    derived: `the stage's own; ${EXTENSION_SLOWNESS} times as many for extended sources before a hand-over`,
  }),
  handOver: field(z.boolean().default(true), {
    title: 'Hand over to FWI',
    help: 'Otherwise every stage is run with this method, and none with plain FWI.',
  }),
  trendSearch: usualTrendSearch,
};

export function withTrendSearch(inversion: Inversion, isWanted: boolean | undefined): Inversion {
  const [first] = inversion.stages;
  if (!isWanted || first.iterations === 0) return inversion;
  const iterations = Math.min(first.iterations, TRIAL_ITERATIONS);
  const trials = (['given', 'searched'] as const).map((trend) => ({
    ...first,
    iterations,
    trend,
    leadIn: true,
    relaxed: false,
  }));
  return { ...inversion, stages: [...trials, ...inversion.stages] };
}

export function withRelaxation(
  inversion: Inversion,
  relaxation: Relaxation,
  params: z.output<z.ZodObject<typeof handOverParameters>>,
): Inversion {
  const factor = relaxation.kind === 'extension' && params.handOver ? EXTENSION_SLOWNESS : 1;
  const relaxed = inversion.stages.map((stage) => ({
    ...stage,
    relaxed: true,
    leadIn: params.handOver,
    iterations: params.relaxedIterations ?? factor * stage.iterations,
  }));
  const stages = params.handOver ? [...relaxed.slice(0, params.relaxedStages), ...inversion.stages] : relaxed;
  const { weights = [], lift = [1] } = relaxation.kind === 'penalty' ? relaxation : {};
  // The lift stays near a tenth, and its square over the rank weight adds to the source's variance.
  const least = weights.map((weight) => weight / (1 + 0.01 / Math.min(...lift)));
  return withTrendSearch(preciseFor({ ...inversion, relaxation, stages }, least), params.trendSearch);
}

export function withMixtures(inversion: Inversion, simultaneous: number | undefined): Inversion {
  const shots = shotCount(inversion.survey.acquisition);
  if (simultaneous !== undefined && simultaneous >= shots)
    throw new InputError(
      `simultaneousSources (${simultaneous}) saves nothing with ${shots} shots.`,
      'Lower it, or leave it out.',
    );
  return { ...inversion, simultaneous };
}
