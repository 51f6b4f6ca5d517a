import { MOST_RUNGS, advance, startSection, type SectionState } from '../../geophysics/fdem/inversion.ts';
import { SoundingPool } from '../../geophysics/fdem/service.ts';
import { defineMethod, type Context, type Run } from '../method.ts';
import { fdemExample } from './example.ts';
import { lineOf } from './line.ts';
import { outcomeOf, readingFigures } from './outcome.ts';
import { fdemParameters } from './parameters.ts';
import { setUpSection, type SectionSetUp } from './setup.ts';

function startRun(own: SectionSetUp, context: Context, saved: SectionState | undefined): Run<SectionState | undefined> {
  const pool = new SoundingPool(own.soundings, context.workers);
  const { settings } = own;
  let state = saved;
  return {
    async step() {
      if (state?.isDone) return undefined;
      state = await advance(pool, settings, state ?? (await startSection(pool, settings)));
      const { rungs, iterations, amount, misfit, objective } = state;
      const row = {
        iteration: rungs.length + iterations,
        residualOverNoise: Math.sqrt(misfit / settings.noise),
        ...(iterations > 0 && { objective }),
      };
      return {
        fraction: ((amount === null ? rungs.length : MOST_RUNGS) + iterations) / (MOST_RUNGS + settings.iterations),
        label: amount === null ? 'Choosing the weight' : 'Refining the section',
        rows: [row],
      };
    },
    save: () => state,
    finish: () => outcomeOf(own, state as SectionState, pool, context),
  };
}

export const fdemMethod = defineMethod({
  id: 'fdem-section',
  title: 'Conductivity section (FDEM)',
  runName: 'Conductivity section',
  purpose:
    "Turns a conductivity meter's line of soundings into a section, without the stripes that come of inverting each alone.",
  references: [
    'Buccini and Díaz de Alba (2022), A variational non-linear constrained model for the inversion of FDEM data',
    'Christiansen and Auken (2012), A global measure for depth of investigation',
  ],
  inputs: {
    soundings: {
      kind: 'soundings',
      help: "A CMD, DUALEM, GEM-2, MaxMin or airborne export, or an EMagPy-style CSV. A meter's Hi and Lo files go together.",
    },
  },
  params: fdemParameters,
  outputs: {
    section: { kind: 'grid', help: 'In mS/m, down to the depth of investigation.' },
    layers: {
      kind: 'table',
      help: "For each column: its position, that depth, and each layer's mS/m under the depth of its middle.",
    },
    fit: { kind: 'table', help: "Each coil's readings and fitted values." },
  },
  convergence: (history) => [
    {
      kind: 'curves',
      title: 'Convergence',
      xLabel: 'Iteration',
      yLabel: 'Residual over the noise',
      logY: true,
      curves: [
        { name: 'Residual', x: history.map((row) => row.iteration), y: history.map((row) => row.residualOverNoise) },
      ],
    },
  ],
  example: fdemExample,
  plan({ soundings }, params, context) {
    const own = setUpSection(lineOf(soundings, params, context), params);
    const { coils, along } = own.line;
    const { layers, solver } = params;
    const cells = along.count * layers;
    const bands = new Set(coils.map(({ frequencyHz }) => frequencyHz)).size;
    const responses = (1e-5 * bands * cells) / context.workers.size;
    const banded = 3e-8 * cells * layers ** 2;
    const alone = responses + (2e-7 * cells * layers ** 2) / context.workers.size;
    return {
      cost: {
        seconds:
          0.5 +
          (solver === 'separate'
            ? 30 * alone
            : 22 * (responses + banded) + (solver === 'alternating' ? own.settings.iterations * alone : 0)),
        bytes: cells * (16 * layers + 64 * coils.length + 800),
      },
      toShrink: 'Use fewer layers, or a wider spacing.',
      settings: own.derived,
      trial: () => Promise.resolve({ settings: {}, figures: readingFigures(own.line) }),
      start: (saved: SectionState | undefined) => startRun(own, context, saved),
    };
  },
});
