import type { InversionState } from '../../seismic/inversion/staged-inversion.ts';
import { onAxes } from '../../seismic/placement.ts';
import { defineMethod } from '../method.ts';
import { TO_SHRINK_WAVES } from '../wave-parameters.ts';
import { inversionCost } from './cost.ts';
import { fwiExample } from './example.ts';
import { convergenceFigures } from './figures.ts';
import { inversionOutputs, settingsUsed } from './outcome.ts';
import { inversionInputs, inversionParameters } from './parameters.ts';
import { startInversion, tryStart } from './run.ts';
import { setUpInversion } from './setup.ts';

export const fwiMethod = defineMethod({
  id: 'fwi',
  title: 'Full-waveform inversion',
  runName: 'FWI',
  purpose: 'Turns shot gathers and a smooth starting model into a detailed velocity model.',
  references: [
    'Pratt, Shin and Hicks (1998), Gauss-Newton and full Newton methods in frequency-space seismic waveform inversion',
    'Pratt (1999), Seismic waveform inversion in the frequency domain, part 1',
    'Bunks, Saleck, Zaleski and Chavent (1995), Multiscale seismic waveform inversion',
  ],
  inputs: inversionInputs,
  params: inversionParameters,
  outputs: inversionOutputs,
  iterates: { output: 'velocity', from: 'start' },
  waves: { velocity: { output: 'velocity' }, shots: { input: 'shots' } },
  convergence: convergenceFigures,
  example: fwiExample,
  plan(inputs, params, context) {
    const truth = inputs.truth && onAxes(inputs.truth, inputs.start, 'truth');
    const inversion = setUpInversion(inputs, params, context);
    const cost = inversionCost(inversion, context.workers.size);
    return {
      cost,
      toShrink: `${TO_SHRINK_WAVES} Fewer frequencies in a stage, or fewer threads, need less too.`,
      settings: settingsUsed(inversion, inversion.freeSurface),
      trial: () => tryStart(inversion, context),
      start: (saved: InversionState | undefined) => startInversion(inversion, truth, cost, context, saved),
    };
  },
});
