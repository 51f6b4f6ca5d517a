import * as z from 'zod';
import { shotCount } from '../../contract/acquisition.ts';
import { InputError } from '../../contract/errors.ts';
import { field, positive } from '../../contract/schema.ts';
import type { Stage } from '../../seismic/inversion/schedule.ts';
import { defineInversion } from '../fwi/declare.ts';
import { poorStartExample } from '../fwi/example.ts';
import {
  handOverParameters,
  simultaneousSources,
  withMixtures,
  withRelaxation,
  withTrendSearch,
} from '../fwi/lead-in.ts';
import { inversionParameters } from '../fwi/parameters.ts';
import { checkStages } from '../fwi/setup.ts';
import { variationParameters, withVariation } from '../tv-fwi/parameters.ts';
import { extensionFields, extensionOutputs } from './extensions.ts';

const USUAL_RANK = 16;

const sweep = z.strictObject({
  frequenciesHz: field(z.array(positive()).min(1).max(250), {
    title: 'Frequencies',
    unit: 'Hz',
    help: 'Each in turn joins the window.',
  }),
  iterations: field(z.int().min(0).max(100_000), { title: 'Iterations', help: 'For each window.' }),
  relaxed: field(z.boolean().optional(), { title: 'Relaxed', help: 'Whether its sources are extended or mixed.' }),
  regulariser: field(z.enum(['smooth', 'step']).optional(), {
    title: 'Regulariser',
    help: "The Laplacian of the change from the start, or the gradient of each iteration's step.",
    derived: 'as in plain FWI',
  }),
});

const params = inversionParameters.extend({
  extension: field(z.enum(['low-rank', 'full-rank', 'none']).default('low-rank'), {
    title: 'Extension',
    primary: true,
    help: 'A few sparse volume sources that the shots share; one for each shot, penalised by its distance from the shot; or none, to use simultaneous sources alone.',
  }),
  rank: field(z.int().min(1).max(248).optional(), {
    title: 'Rank',
    primary: true,
    help: 'The number of shared volume sources.',
    derived: `${USUAL_RANK}, or half the shots if that is less`,
  }),
  simultaneousSources: simultaneousSources.meta({ ...simultaneousSources.meta(), primary: true }),
  misfitRatio: field(z.tuple([z.number().min(0), z.number().max(1)]).default([0.3, 0.5]), {
    title: 'Misfit ratio',
    help: "The extension's weight is adapted to keep the misfit with it, over that without, between these two.",
  }),
  ...handOverParameters,
  sweeps: field(z.array(sweep).min(1).max(20).optional(), {
    title: 'Sweeps',
    help: 'Instead of the stages and the hand-over: passes of a sliding window over lists of frequencies.',
    derived: 'none',
  }),
  window: field(z.int().min(1).max(64).default(4), {
    title: 'Window',
    help: 'The number of frequencies that a sweep fits together.',
  }),
  ...variationParameters(false, 'no constraint'),
});

function stagesOf({ sweeps = [], window, dampingPerS = 0, maxOffsetM }: z.output<typeof params>): Stage[] {
  return sweeps.flatMap(({ frequenciesHz, ...common }) =>
    frequenciesHz.map((_, last) => ({
      ...common,
      dampingPerS,
      maxOffsetM,
      frequenciesHz: frequenciesHz.slice(Math.max(0, last + 1 - window), last + 1),
    })),
  );
}

export const extendedFwiMethod = defineInversion({
  id: 'extended-fwi',
  title: 'Extended-source inversion',
  runName: 'Extended FWI',
  purpose: 'Escapes local minima by giving the shots a few shared volume sources, and can mix shots to save solves.',
  references: ['Buchatsky and Treister (2021), Full waveform inversion using extended and simultaneous sources'],
  params,
  outputs: extensionOutputs,
  example: (context) => poorStartExample(context, 3),
  configure(plain, given) {
    const { extension, misfitRatio: ratios, sweeps } = given;
    if (ratios[0] > ratios[1]) throw new InputError('misfitRatio begins above its end.', 'Give the lower one first.');
    if (sweeps && given.stages)
      throw new InputError('params.sweeps and params.stages both list the frequencies.', 'Remove one of them.');
    const rank = {
      'low-rank': given.rank ?? Math.min(USUAL_RANK, Math.ceil(shotCount(plain.survey.acquisition) / 2)),
      'full-rank': undefined,
      none: 0,
    }[extension];
    const relaxation = { kind: 'extension', rank, ratios } as const;
    const inversion = sweeps
      ? withTrendSearch({ ...plain, relaxation, stages: stagesOf(given) }, given.trendSearch)
      : withRelaxation(plain, relaxation, given);
    checkStages(inversion);
    return withVariation(withMixtures(inversion, given.simultaneousSources), given);
  },
  extras: extensionFields,
});
