import type { Vector } from '../../numerics/vectors.ts';
import { preciseFor } from '../../seismic/inversion/penalty.ts';
import type { InversionState } from '../../seismic/inversion/staged-inversion.ts';
import { onAxes } from '../../seismic/placement.ts';
import { Sampling, type SamplingState, type Uncertainty } from '../../seismic/uncertainty/sampling.ts';
import { EXAMPLE_GEOLOGY } from '../build-model/example.ts';
import { inversionCost } from '../fwi/cost.ts';
import { syntheticExample } from '../fwi/example.ts';
import { convergenceFigures } from '../fwi/figures.ts';
import { withTrendSearch } from '../fwi/lead-in.ts';
import { settingsUsed } from '../fwi/outcome.ts';
import { inversionInputs } from '../fwi/parameters.ts';
import { startInversion, tryStart } from '../fwi/run.ts';
import { setUpInversion } from '../fwi/setup.ts';
import { defineMethod, type Context, type Outcome, type Run, type Step } from '../method.ts';
import { TO_SHRINK_WAVES } from '../wave-parameters.ts';
import { samplingCost } from './cost.ts';
import { uncertaintyOutcome, uncertaintyOutputs } from './outcome.ts';
import { setUpUncertainty, uncertaintyParameters } from './parameters.ts';

interface State {
  readonly inversion: InversionState | undefined;
  readonly sampling: SamplingState | undefined;
}

/** Beyond this, the residual is far larger than the noise that was given. */
const LARGEST_CHI_SQUARE = 2;

function settingsOf({ stage, lattice, correlationLengthM, roughness }: Uncertainty): Outcome['settings'] {
  const latticeSpacingM = Math.max(lattice.z.step, lattice.x.step);
  return { frequenciesHz: stage.frequenciesHz, latticeSpacingM, correlationLengthM, deepPriorRoughness: roughness[1] };
}

function startUncertainty(
  plan: Uncertainty,
  truth: Vector | undefined,
  context: Context,
  saved: State | undefined,
): Run<State> {
  const first = inversionCost(plan.inversion, context.workers.size);
  const second = samplingCost(plan, context.workers.size);
  const seconds = first.seconds + second.seconds;
  const inverting = startInversion(plan.inversion, truth, first, context, saved?.inversion);
  let sampling: Sampling | undefined;

  const progressOf = ({ iteration, peak, samples }: SamplingState): Step => {
    const climbed = second.peakSeconds * (peak ? 0.7 : 0.3 + (0.4 * iteration) / plan.stage.iterations);
    const drawn = second.peakSeconds + ((second.seconds - second.peakSeconds) * samples.length) / plan.samples;
    return {
      fraction: (first.seconds + (samples.length > 0 ? drawn : climbed)) / seconds,
      label: peak ? `sample ${samples.length}/${plan.samples}` : `to the posterior's peak, iteration ${iteration}`,
    };
  };
  return {
    async step() {
      const step = await inverting.step();
      if (step) return { ...step, fraction: (step.fraction * first.seconds) / seconds };
      const { reference, freeSurface } = inverting.save() as InversionState;
      sampling ??= new Sampling(context.workers, plan, reference, freeSurface, saved?.sampling);
      return (await sampling.step()) ? progressOf(sampling.state) : undefined;
    },
    save: () => ({ inversion: inverting.save(), sampling: sampling?.state ?? saved?.sampling }),
    async finish(history) {
      const inverted = await inverting.finish(history);
      const { outputs, metrics, figures } = uncertaintyOutcome(plan, sampling as Sampling, truth);
      if (metrics.chiSquare > LARGEST_CHI_SQUARE)
        context.warn(
          `The bands are too narrow: the residual is ${Math.sqrt(metrics.chiSquare).toFixed(1)} times the noise. Raise noiseShare, or leave it out.`,
        );
      return {
        outputs,
        metrics,
        stopReason: 'Every sample is drawn.',
        settings: { ...inverted.settings, ...settingsOf(plan) },
        figures: [...figures, ...convergenceFigures(history)],
      };
    },
  };
}

export const uncertaintyMethod = defineMethod({
  id: 'velocity-uncertainty',
  title: 'Velocity uncertainty',
  runName: 'Uncertainty',
  purpose: 'Inverts, and says where the result can be trusted: deviations, 95% bands and sample models.',
  references: [
    'Fang, Da Silva, Kuske and Herrmann (2018), Uncertainty quantification for inverse problems with weak PDE-constraints',
  ],
  inputs: {
    ...inversionInputs,
    start: { ...inversionInputs.start, help: "The starting model, and the prior's mean." },
  },
  params: uncertaintyParameters,
  outputs: uncertaintyOutputs,
  iterates: { output: 'velocity', from: 'start' },
  waves: { velocity: { output: 'velocity' }, shots: { input: 'shots' } },
  convergence: convergenceFigures,
  example: async (context) => ({
    inputs: await syntheticExample(context, { geology: EXAMPLE_GEOLOGY, noise: 0.5 }),
    params: { maxFrequencyHz: 7 },
  }),
  plan(inputs, params, context) {
    const truth = inputs.truth && onAxes(inputs.truth, inputs.start, 'truth');
    const inversion = preciseFor(setUpInversion(inputs, params, context), [params.penaltyWeight]);
    const plan = setUpUncertainty(withTrendSearch(inversion, params.trendSearch), params);
    const first = inversionCost(plan.inversion, context.workers.size);
    const second = samplingCost(plan, context.workers.size);
    return {
      cost: { seconds: first.seconds + second.seconds, bytes: Math.max(first.bytes, second.bytes) },
      toShrink: `Raise latticeSpacingM, or give fewer frequenciesHz. ${TO_SHRINK_WAVES}`,
      settings: { ...settingsUsed(plan.inversion, plan.inversion.freeSurface), ...settingsOf(plan) },
      trial: () => tryStart(plan.inversion, context),
      start: (saved: State | undefined) => startUncertainty(plan, truth, context, saved),
    };
  },
});
