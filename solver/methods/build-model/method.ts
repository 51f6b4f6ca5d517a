import { summarise } from '../../numerics/statistics.ts';
import { defineMethod, instantPlan } from '../method.ts';
import { modelRecipe } from './build.ts';
import { EXAMPLE_GEOLOGY } from './example.ts';
import { builderParameters } from './parameters.ts';

export const buildModelMethod = defineMethod({
  id: 'build-model',
  title: 'Model builder',
  purpose:
    'Builds a velocity model from layers, folds, faults and bodies, or crops, resamples and smooths a given one.',
  references: [],
  inputs: { model: { kind: 'velocity', optional: true, help: 'A model to change. Without it, a new one is built.' } },
  params: builderParameters,
  outputs: { velocity: { kind: 'grid', help: 'The model in m/s, [z, x].' } },
  example: () => ({ inputs: {}, params: EXAMPLE_GEOLOGY }),
  plan({ model }, params) {
    const { axes, settings, build } = modelRecipe(model, params);
    return instantPlan(64 * axes.z.count * axes.x.count, 'Widen "spacingM".', () => {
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
          { kind: 'image', title: 'Model', grid: velocity, palette: 'sequential' },
          ...(model ? [{ kind: 'image', title: 'Given model', grid: model, palette: 'sequential' } as const] : []),
        ],
      };
    });
  },
});
