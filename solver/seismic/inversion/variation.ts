// A bound on the velocity's total variation, over any formulation, by the method of multipliers.
import type { Objective } from '../../numerics/optimise/descent.ts';
import { excessOverBall, type Differences } from '../../numerics/total-variation.ts';
import type { Vector } from '../../numerics/vectors.ts';
import type { Formulation, FormulationState } from './formulation.ts';
import { areEqual } from './objective.ts';

/** A derived budget is set once this share of the stage's iterations has run free. */
const FREE_SHARE = 1 / 3;
/** Twice the budget costs about this many of the stage's first misfits, before the multipliers have grown. */
const STIFFNESS = 0.1;
const MULTIPLIER_PERIOD = 2;

export interface VariationPlan {
  readonly differences: Differences;
  readonly budget: number | undefined;
  readonly growth: number;
  readonly iterations: number;
  readonly reference: Vector;
  /** Otherwise the optimiser keeps the bound itself. */
  readonly byMultipliers: boolean;
}

interface VariationState extends FormulationState {
  readonly inner: FormulationState;
  readonly budget: number;
  readonly stiffness: number;
  /** Over the stiffness. */
  readonly multipliers?: Vector;
}

export interface BoundedFormulation extends Formulation {
  readonly budget: () => number;
}

export function withVariationBound(
  inner: Formulation,
  plan: VariationPlan,
  saved: FormulationState | undefined,
): BoundedFormulation {
  const { differences, reference, byMultipliers } = plan;
  const nodes = reference.length;
  let state = (saved ?? { inner: {}, budget: plan.budget ?? Infinity, stiffness: 0 }) as VariationState;
  const [excess, sizes, velocity] = [2, 1, 1].map((width) => new Float64Array(width * nodes));
  /** A change of the multipliers alone needs no new wave solves. */
  let known: { readonly x: Vector; readonly gradient: Vector } | undefined;
  let latest: Vector = velocity;

  const objective: Objective = {
    async value(x) {
      const value = await inner.objective.value(x);
      velocity.set((latest = x).subarray(0, nodes));
      if (!byMultipliers || state.budget === Infinity) return value;
      if (state.stiffness === 0)
        state = { ...state, stiffness: (2 * STIFFNESS * inner.measures().misfit * nodes) / state.budget ** 2 };
      if (state.multipliers) excess.set(state.multipliers);
      else excess.fill(0);
      return value + (state.stiffness * excessOverBall(differences.add(excess, 1, velocity), state.budget, sizes)) / 2;
    },
    async gradient(out) {
      if (known && areEqual(known.x, latest)) out.set(known.gradient);
      else {
        await inner.objective.gradient(out);
        known = { x: latest.slice(), gradient: out.slice() };
      }
      if (state.stiffness > 0) differences.addAdjoint(out, state.stiffness, excess);
    },
    async curvature(direction) {
      const product = await inner.objective.curvature(direction);
      if (state.stiffness === 0) return product;
      // An upper bound: the excess changes by no more than the differences do.
      return differences.addAdjoint(
        product,
        state.stiffness,
        differences.add(new Float64Array(2 * nodes), 1, direction),
      );
    },
  };

  return {
    objective,
    extra: inner.extra,
    budget: () => state.budget,
    measures: () => ({
      ...inner.measures(),
      totalVariation: differences.total(velocity),
      ...(state.budget < Infinity && { tvBudget: state.budget }),
    }),
    async revise(iteration, current) {
      const before = state;
      if (state.budget === Infinity && iteration >= Math.ceil(FREE_SHARE * plan.iterations)) {
        const [first, now] = [differences.total(reference), differences.total(current)];
        state = { ...state, budget: Math.min(now, first + plan.growth * (now - first)) || Infinity };
      } else if (state.stiffness > 0 && iteration > 0 && iteration % MULTIPLIER_PERIOD === 0)
        state = { ...state, multipliers: excess.slice() };
      const hasChanged = (await inner.revise?.(iteration, current)) ?? false;
      if (hasChanged) known = undefined;
      return hasChanged || (byMultipliers && state !== before);
    },
    save: () => ({ ...state, inner: inner.save() }),
  };
}
