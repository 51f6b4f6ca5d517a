import * as z from 'zod';
import { InputError } from '../../contract/errors.ts';
import { field, positive } from '../../contract/schema.ts';
import { Differences } from '../../numerics/total-variation.ts';
import type { Inversion } from '../../seismic/inversion/stage.ts';

export const USUAL_GROWTH = 0.9;

/** `derived` is what holds where none of the three budgets is given. */
export function variationParameters(
  primary: boolean,
  derived: string,
): Record<'tvBudgetMps' | 'tvMultiple' | 'tvGrowth', z.ZodOptional<z.ZodNumber>> & {
  tvRamp: z.ZodDefault<z.ZodBoolean>;
} {
  return {
    tvBudgetMps: field(positive().optional(), {
      title: 'TV budget',
      unit: 'm/s',
      primary,
      derived,
      help: "The most total variation that the result may have: the sum, over the nodes, of the size of the velocity's change to the next nodes.",
    }),
    tvMultiple: field(positive().optional(), {
      title: 'TV multiple',
      primary,
      derived,
      help: "The budget as a multiple of the start model's total variation.",
    }),
    tvGrowth: field(z.number().min(0).max(1).optional(), {
      title: 'TV growth',
      primary,
      derived: primary ? `${USUAL_GROWTH}, unless a budget is given` : derived,
      help: 'Derives a budget for each stage: it runs free for a third of its iterations, and may keep this share of the variation gained by then.',
    }),
    tvRamp: field(z.boolean().default(true), {
      title: 'Relax the TV budget',
      help: "A given budget grows stage by stage, from the start model's variation. Otherwise it holds throughout.",
    }),
  };
}

interface VariationParameters {
  readonly tvBudgetMps?: number;
  readonly tvMultiple?: number;
  readonly tvGrowth?: number;
  readonly tvRamp: boolean;
}

/** Without a budget or a growth, there is no constraint. */
export function withVariation(
  inversion: Inversion,
  { tvBudgetMps, tvMultiple, tvGrowth, tvRamp }: VariationParameters,
): Inversion {
  const given = [tvBudgetMps, tvMultiple, tvGrowth].filter((value) => value !== undefined).length;
  if (given === 0) return inversion;
  if (given > 1)
    throw new InputError('More than one of tvBudgetMps, tvMultiple and tvGrowth is given.', 'Keep one of them.');
  const first = new Differences(inversion.start).total(inversion.start.values);
  if (tvMultiple !== undefined && first === 0)
    throw new InputError('tvMultiple gives no budget, since the start model is uniform.', 'Give tvBudgetMps instead.');
  const budget = tvBudgetMps ?? (tvMultiple && tvMultiple * first);
  const bounded = inversion.stages.filter(({ trend }) => !trend);
  const budgets = inversion.stages.map((stage) => {
    const share = tvRamp ? Math.sqrt((bounded.indexOf(stage) + 1) / bounded.length) : 1;
    return budget && Math.min(budget, first + share * (budget - first));
  });
  return { ...inversion, variation: { budgets, growth: tvGrowth ?? 1 } };
}
