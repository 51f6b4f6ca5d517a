import { InputError } from '../../contract/errors.ts';
import { summarise } from '../../numerics/statistics.ts';
import { defineMethod, instantPlan, type Outcome } from '../method.ts';
import { modelRecipe } from './build.ts';
import { EXAMPLE_GEOLOGY } from './example.ts';
import { startForShots } from './from-shots.ts';
import { builderParameters } from './parameters.ts';

export const buildModelMethod = defineMethod({
  id: 'build-model',
  title: 'Model builder',
  runName: 'Model',
  purpose: 'Makes a start model from shots, builds one from layers, faults and bodies, or reshapes a given one.',
  references: [],
  inputs: {
    model: { kind: 'velocity', optional: true, help: 'A model to change. Without it, a new one is built.' },
    shots: {
      kind: 'shots',
      optional: true,
      help: "A survey for which a new model is to be the start. It gives the model's extent and spacing, and its first arrivals the velocities.",
    },
  },
  params: builderParameters,
  outputs: { velocity: { kind: 'grid', help: 'The model in m/s, [z, x].' } },
  example: () => ({ inputs: {}, params: EXAMPLE_GEOLOGY }),
  plan({ model, shots }, given, context) {
    if (model && shots)
      throw new InputError('inputs.shots asks for a new model, but inputs.model gives one.', 'Remove one of them.');
    const { params, figures } = shots ? startForShots(shots, given, context) : { params: given, figures: [] };
    const { axes, settings, build } = modelRecipe(model, params);
    const { sources, receivers } = shots?.acquisition ?? {};
    const compute = (): Outcome => {
      const velocity = build();
      const { min, max, mean } = summarise(velocity.values);
      return {
        stopReason: 'The model is built.',
        outputs: { velocity },
        settings,
        metrics: {
          minVelocityMps: min,
          maxVelocityMps: max,
          meanVelocityMps: mean,
          nodesZ: velocity.z.count,
          nodesX: velocity.x.count,
        },
        figures: [
          { kind: 'image', title: 'Model', grid: velocity, palette: 'sequential', sources, receivers },
          ...(model ? [{ kind: 'image', title: 'Given model', grid: model, palette: 'sequential' } as const] : []),
          ...figures,
        ],
      };
    };
    const plan = instantPlan(64 * axes.z.count * axes.x.count, 'Widen "spacingM".', compute);
    return { ...plan, settings, trial: () => Promise.resolve(compute()) };
  },
});
