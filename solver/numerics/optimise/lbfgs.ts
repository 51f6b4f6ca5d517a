import type { Vector } from '../vectors.ts';
import { Descent, type FirstOrderProblem, type Optimiser, type OptimiserState } from './descent.ts';

export const LBFGS_MEMORY = 6;

interface CurvaturePair {
  readonly step: Vector;
  readonly change: Vector;
  /** step . change */
  product: number;
}

/** Projected, preconditioned L-BFGS. */
export async function startLbfgs(problem: FirstOrderProblem, state: OptimiserState): Promise<Optimiser> {
  const descent = await Descent.start(problem, state.x, 2 * (LBFGS_MEMORY + 1));
  const { space, spare, direction } = descent;
  const unused = Array.from({ length: LBFGS_MEMORY + 1 }, (_, at): CurvaturePair => ({
    step: spare[2 * at],
    change: spare[2 * at + 1],
    product: 0,
  }));
  const pairs = unused.splice(0, state.pairs?.length ?? 0);
  state.pairs?.forEach(({ step, change }, at) => {
    pairs[at].step.set(step);
    pairs[at].change.set(change);
    pairs[at].product = space.dot(pairs[at].step, pairs[at].change);
  });
  /** Fits the preconditioner to the latest pair. */
  let scaling = state.scaling ?? 1;

  const findDirection = (): void => {
    const weights: number[] = [];
    space.combine(direction, -1, descent.gradient, 0, descent.gradient);
    descent.holdActive(direction);
    for (let at = pairs.length - 1; at >= 0; at--) {
      weights[at] = space.dot(pairs[at].step, direction) / pairs[at].product;
      space.combine(direction, 1, direction, -weights[at], pairs[at].change);
    }
    space.combine(direction, scaling, descent.precondition(direction), 0, direction);
    pairs.forEach(({ step, change, product }, at) =>
      space.combine(direction, 1, direction, weights[at] - space.dot(change, direction) / product, step),
    );
    descent.holdActive(direction);
  };

  const remember = (): void => {
    const [pair] = unused;
    space.combine(pair.step, 1, descent.x, -1, descent.previousX);
    space.combine(pair.change, 1, descent.gradient, -1, descent.previousGradient);
    for (const index of descent.active) if (pair.step[index] === 0) pair.change[index] = 0;
    pair.product = space.dot(pair.step, pair.change);
    direction.set(pair.change);
    problem.precondition(direction);
    if (!(pair.product > 0)) return;
    scaling = pair.product / space.dot(pair.change, direction);
    pairs.push(...unused.splice(0, 1));
    if (pairs.length > LBFGS_MEMORY) unused.push(...pairs.splice(0, 1));
  };

  const step = async (): Promise<boolean> => {
    findDirection();
    if (await descent.searchLine(pairs.length > 0 || problem.isScaled === true)) {
      remember();
      return true;
    }
    if (pairs.length === 0) return false;
    // The pairs may mislead near the bounds; the steepest descent cannot.
    unused.push(...pairs.splice(0));
    return step();
  };
  return descent.asOptimiser(step, () => ({
    x: descent.x.slice(),
    pairs: pairs.map(({ step, change }) => ({ step: step.slice(), change: change.slice() })),
    scaling,
  }));
}
