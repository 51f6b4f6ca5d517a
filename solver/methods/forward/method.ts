import type { Vector } from '../../numerics/vectors.ts';
import { ModelledSpectra } from '../../seismic/modelling/shots.ts';
import { exampleModel } from '../build-model/example.ts';
import { defineMethod, type Context, type Run } from '../method.ts';
import { TO_SHRINK_WAVES } from '../wave-parameters.ts';
import { modellingOutcome } from './outcome.ts';
import { forwardInputs, forwardParameters } from './parameters.ts';
import { modellingCost, setUpModelling, type Modelling } from './setup.ts';

function startModelling(
  modelling: Modelling,
  context: Context,
  saved: readonly Vector[] | undefined,
): Run<readonly Vector[]> {
  const spectra = new ModelledSpectra(modelling.waves, saved);
  const total = modelling.waves.frequencies.length;
  return {
    async step() {
      if (spectra.complete) return undefined;
      await spectra.advance(context.workers);
      return { fraction: spectra.values.length / (total + 1), label: `frequency ${spectra.values.length}/${total}` };
    },
    save: () => [...spectra.values],
    finish: () => modellingOutcome(modelling, spectra.values, context),
  };
}

export const forwardMethod = defineMethod({
  id: 'forward',
  title: 'Forward modelling',
  runName: 'Synthetics',
  purpose: 'Computes the shot gathers, frequency data and wavefields of a velocity model.',
  references: [
    'Jo, Shin and Suh (1996), An optimal 9-point, finite-difference, frequency-space, 2-D scalar wave extrapolator',
    'Hicks (2002), Arbitrary source and receiver positioning in finite-difference schemes using Kaiser windowed sinc functions',
  ],
  inputs: forwardInputs,
  params: forwardParameters,
  outputs: {
    shots: { kind: 'gathers', help: 'Time-domain gathers, with their geometry in the headers.' },
    data: { kind: 'frequency-data', help: 'One row for each frequency and trace. "fwi" reads it as its shots.' },
    wavefields: { kind: 'wavefields', help: "Complex pressure, [frequency, shot, z, x] on the model's grid." },
  },
  waves: { velocity: { input: 'velocity' }, shots: { output: 'data' } },
  example: () => ({
    inputs: { velocity: exampleModel() },
    params: { peakFrequencyHz: 8, freeSurface: true, durationS: 2.5 },
  }),
  plan(inputs, params, context) {
    const modelling = setUpModelling(inputs, params, context);
    return {
      cost: modellingCost(modelling, context.workers.size),
      toShrink: `${TO_SHRINK_WAVES} Fewer traces, wavefields or threads need less too.`,
      settings: modelling.settings,
      start: (saved: readonly Vector[] | undefined) => startModelling(modelling, context, saved),
    };
  },
});
