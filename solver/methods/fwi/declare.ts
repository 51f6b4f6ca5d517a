// What the inversions have in common, which is all but their parameters and what they make of them.
import type * as z from 'zod';
import type { Inversion } from '../../seismic/inversion/stage.ts';
import type { InversionState } from '../../seismic/inversion/staged-inversion.ts';
import { onAxes } from '../../seismic/placement.ts';
import { defineMethod, type Context, type Method, type Outcome } from '../method.ts';
import { TO_SHRINK_WAVES } from '../wave-parameters.ts';
import { inversionCost } from './cost.ts';
import { convergenceFigures } from './figures.ts';
import { inversionOutputs, settingsUsed } from './outcome.ts';
import { inversionInputs, type InversionParameters } from './parameters.ts';
import { startInversion, tryStart } from './run.ts';
import { setUpInversion } from './setup.ts';

export interface InversionDeclaration<Params extends z.ZodObject> extends Pick<
  Method,
  'id' | 'title' | 'runName' | 'purpose' | 'references' | 'example'
> {
  readonly params: Params;
  /** From plain FWI with these parameters to the method's own inversion. */
  configure(plain: Inversion, params: z.output<Params>): Inversion;
  readonly outputs?: Method['outputs'];
  /** Those outputs, and figures of them. */
  extras?(inversion: Inversion, state: InversionState, context: Context): Promise<Pick<Outcome, 'outputs' | 'figures'>>;
}

export function defineInversion<Params extends z.ZodObject & z.ZodType<InversionParameters>>(
  own: InversionDeclaration<Params>,
): Method {
  const { id, title, runName, purpose, references, params: schema } = own;
  return defineMethod({
    id,
    title,
    runName,
    purpose,
    references,
    params: schema,
    inputs: inversionInputs,
    outputs: { ...inversionOutputs, ...own.outputs },
    iterates: { output: 'velocity', from: 'start' },
    waves: { velocity: { output: 'velocity' }, shots: { input: 'shots' } },
    convergence: convergenceFigures,
    example: (context) => own.example(context),
    plan(inputs, params, context) {
      const truth = inputs.truth && onAxes(inputs.truth, inputs.start, 'truth');
      const inversion = own.configure(setUpInversion(inputs, params, context), params);
      const cost = inversionCost(inversion, context.workers.size);
      return {
        cost,
        toShrink: `${TO_SHRINK_WAVES} Fewer frequencies in a stage, or fewer threads, need less too.`,
        settings: settingsUsed(inversion, inversion.freeSurface),
        trial: () => tryStart(inversion, context),
        start(saved: InversionState | undefined) {
          const run = startInversion(inversion, truth, cost, context, saved);
          const finish: typeof run.finish = async (history) => {
            const [outcome, state] = [await run.finish(history), run.save()];
            const extras = state && (await own.extras?.(inversion, state, context));
            return {
              ...outcome,
              outputs: { ...outcome.outputs, ...extras?.outputs },
              figures: [...outcome.figures, ...(extras?.figures ?? [])],
            };
          };
          return { ...run, finish };
        },
      };
    },
  });
}
