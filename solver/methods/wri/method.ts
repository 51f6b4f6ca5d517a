import * as z from 'zod';
import { field, positive } from '../../contract/schema.ts';
import { defineInversion } from '../fwi/declare.ts';
import { poorStartExample } from '../fwi/example.ts';
import { handOverParameters, withRelaxation } from '../fwi/lead-in.ts';
import { inversionParameters } from '../fwi/parameters.ts';
import { variationParameters, withVariation } from '../tv-fwi/parameters.ts';
import { reconstructedFields, reconstructionOutputs } from './reconstruction.ts';

const references = ['Fang and Demanet (2021), Lift and relax for PDE-constrained inverse problems in seismic imaging'];

const penaltyParameters = inversionParameters.extend({
  penaltyWeight: field(z.number().min(1e-12).default(0.01), {
    title: 'Penalty weight',
    primary: true,
    help: "The wave equation's weight at the first iteration, in largest eigenvalues of G G^H. Less is more forgiving; far above 1 gives plain FWI.",
  }),
  finalPenaltyWeight: field(z.number().min(1e-12).optional(), {
    title: 'Final penalty weight',
    help: 'The weight rises evenly, in its logarithm, to this at the end of the relaxed stages.',
    derived: '10 times the first',
  }),
  ...handOverParameters,
  ...variationParameters(false, 'no constraint'),
});

const weightsOf = ({
  penaltyWeight,
  finalPenaltyWeight = 10 * penaltyWeight,
}: z.output<typeof penaltyParameters>): [number, number] => [penaltyWeight, finalPenaltyWeight];

export const wriMethod = defineInversion({
  id: 'wri',
  title: 'Wavefield reconstruction inversion',
  runName: 'WRI',
  purpose: 'Builds a start for FWI from a poor one, by letting the wavefields fit the data before the model does.',
  references,
  params: penaltyParameters.extend({
    multipliers: field(z.boolean().default(false), {
      title: 'Multiplier updates',
      help: 'Adds the residual to the data every few iterations, as in ADMM, which tightens the equation without a larger weight.',
    }),
    multiplierMemory: field(z.number().min(0).max(1).default(0.5), {
      title: 'Multiplier memory',
      help: 'The share of the multipliers that each update keeps. At 1 they are undamped, and may overshoot.',
    }),
  }),
  outputs: reconstructionOutputs,
  example: poorStartExample,
  configure(plain, params) {
    const multiplierMemory = params.multipliers ? params.multiplierMemory : undefined;
    return withVariation(
      withRelaxation(plain, { kind: 'penalty', weights: weightsOf(params), multiplierMemory }, params),
      params,
    );
  },
  extras: reconstructedFields,
});

export const lrwiMethod = defineInversion({
  id: 'lrwi',
  title: 'Lift-and-relax inversion',
  runName: 'LRWI',
  purpose: 'Like wavefield reconstruction, but it also learns where the wave equation should be relaxed most.',
  references,
  params: penaltyParameters.extend({
    optimiser: field(z.enum(['lbfgs']).default('lbfgs'), {
      title: 'Optimiser',
      help: 'The lifted objective needs L-BFGS.',
    }),
    rankWeight: field(positive().default(0.1), {
      title: 'Rank weight',
      primary: true,
      help: "The pull towards a single model at the first iteration, over the wave equation's weight and omega^4. Far above 1 gives WRI.",
    }),
    finalRankWeight: field(positive().optional(), {
      title: 'Final rank weight',
      help: 'It rises to this as the penalty weight does.',
      derived: '100 times the first',
    }),
  }),
  outputs: reconstructionOutputs,
  example: poorStartExample,
  configure(plain, params) {
    const { rankWeight, finalRankWeight = 100 * rankWeight } = params;
    return withVariation(
      withRelaxation(
        plain,
        { kind: 'penalty', weights: weightsOf(params), lift: [rankWeight, finalRankWeight] },
        params,
      ),
      params,
    );
  },
  extras: reconstructedFields,
});
