// Primal-dual splitting for min f(x) with bounds and TV(x) <= budget (Inada, Takemoto and Ono, algorithm 1), in a diagonal
// metric. It has no inner loop. With an infinite budget it is plain gradient descent.
import { largestEigenvalue } from '../power-iteration.ts';
import { summarise } from '../statistics.ts';
import { excessOverBall, type Differences } from '../total-variation.ts';
import { addScaled, dot, multiply, scale, type Vector } from '../vectors.ts';
import type { BoundedProblem, Optimiser, OptimiserState } from './descent.ts';

export interface VariationBound {
  readonly differences: Differences;
  readonly budget: () => number;
  /** Each unknown's step, up to a factor; zero for one that never moves. */
  readonly metric: Vector;
}

const POWER_ITERATIONS = 12;
/** Covers the power iteration's shortfall. */
const MARGIN = 1.15;
/** Over the Lipschitz constant. */
const PRIMAL_STEP = 1.2;
/** The Hessian changes on the way. A step that shows the constant to be too small raises it by this, and is taken again. */
const [GROWTH, TRIALS, ROUNDING] = [1.5, 12, 1e-4];
/** |D|^2 is at most this. */
const DIFFERENCES_NORM = 8;

export async function startPrimalDual(
  problem: BoundedProblem,
  state: OptimiserState,
  bound: VariationBound,
): Promise<Optimiser> {
  const { objective, lower, upper } = problem;
  const { differences, budget, metric } = bound;
  const x = state.x.slice();
  const dual = state.dual?.slice() ?? new Float64Array(2 * state.x.length);
  const [gradient, next, sizes] = [0, 1, 2].map(() => new Float64Array(x.length));
  let value = NaN;
  const evaluate = async (at: Vector): Promise<void> => {
    value = await objective.value(at);
    await objective.gradient(gradient);
  };
  await evaluate(x);

  const [root, largestMetric] = [metric.map(Math.sqrt), summarise(metric).max];
  const curvature = async (vector: Vector): Promise<Vector> =>
    multiply(await objective.curvature(multiply(vector, root)), root);
  let lipschitz = state.scaling ?? MARGIN * (await largestEigenvalue(curvature, x.length, POWER_ITERATIONS));
  const isFinite = (): boolean => Number.isFinite(value + dot(gradient, gradient) + 1 / lipschitz);

  /** Fills `next`, and returns the most that the value can be there if `constant` is a Lipschitz constant. */
  const propose = (constant: number): number => {
    let most = value;
    next.set(gradient);
    differences.addAdjoint(next, 1, dual);
    for (let at = 0; at < x.length; at++) {
      const moved = x[at] - (PRIMAL_STEP / constant) * metric[at] * next[at];
      next[at] = metric[at] > 0 ? Math.min(upper, Math.max(lower, moved)) : x[at];
      if (metric[at] > 0)
        most += (next[at] - x[at]) * (gradient[at] + (constant * (next[at] - x[at])) / metric[at] / 2);
    }
    return most;
  };

  const step = async (): Promise<boolean> => {
    if (!isFinite()) return false;
    // Nothing is changed until the objective has answered, so that a step that is cut short can be saved.
    let constant = lipschitz;
    for (let trial = 1; trial < TRIALS; trial++, constant *= GROWTH) {
      const most = propose(constant);
      if ((await objective.value(next)) <= most + ROUNDING * Math.abs(value)) break;
    }
    await evaluate(next);
    if (!isFinite()) return false;
    lipschitz = constant;
    // 1 / primalStep - 8 dualStep = lipschitz / 2, in the metric.
    const dualStep = (lipschitz * (1 / PRIMAL_STEP - 1 / 2)) / (DIFFERENCES_NORM * largestMetric);
    if (budget() < Infinity) {
      differences.add(dual, -dualStep, addScaled(x, -2, next));
      excessOverBall(dual, dualStep * budget(), sizes);
    } else scale(dual, 0);
    x.set(next);
    return true;
  };
  return {
    x,
    get value() {
      return value;
    },
    get finite() {
      return isFinite();
    },
    step,
    refresh: () => evaluate(x),
    save: () => ({ x: x.slice(), dual: dual.slice(), scaling: lipschitz }),
  };
}
