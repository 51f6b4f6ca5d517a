// Tikhonov's method for data that are a function of A x, by Gauss-Newton steps (Kaipio and Somersalo, 2005).
import { InputError } from '../contract/errors.ts';
import { addScaled, difference, norm, type Vector } from '../numerics/vectors.ts';
import { scaledRows } from './operator.ts';
import type { LinearSettings } from './settings.ts';
import { solveLinear, type LinearSolution, type SolveOptions } from './solve.ts';
import type { LinearProblem } from './standard-form.ts';

/** From A x to the data, and the slope of each. */
export type Response = (linear: Vector) => { readonly values: Vector; readonly slopes: Vector };

const [MOST_STEPS, SETTLED, SHORTEST] = [50, 1e-6, 1e-6];
/** A rule chooses the weight anew in so many steps, after which it is held, so that the steps have one objective. */
const CHOOSING_STEPS = 8;

/** The penalty is |x - prior|, and the start is the prior. */
export function solveNonlinear(
  problem: LinearProblem,
  response: Response,
  given: LinearSettings,
  options: SolveOptions,
): LinearSolution & { readonly steps: number } {
  const { operator, data, prior = new Float64Array(operator.columns) } = problem;
  const quiet = { ...options, isBare: true, warn: (): void => undefined };
  let [x, settings, rule] = [prior, given, given.rule];
  for (let steps = 1; ; steps++) {
    const linear = operator.apply(x);
    const { values, slopes } = response(linear);
    if (!Number.isFinite(norm(values) + norm(slopes)))
      throw new InputError('The "response" or its slope is not finite at the start.', 'Give a prior at which it is.');
    const near = {
      ...problem,
      operator: scaledRows(operator, slopes),
      data: data.map((y, at) => y - values[at] + slopes[at] * linear[at]),
    };
    const next = solveLinear(near, settings, quiet);
    const objective = (own: Vector): number =>
      norm(difference(response(operator.apply(own)).values, data)) ** 2 +
      next.amount * norm(difference(own, prior)) ** 2;
    const [change, before] = [difference(next.x, x), objective(x)];
    let length = 1;
    while (length > SHORTEST && !(objective(addScaled(x.slice(), length, change)) <= before)) length /= 2;
    x = length > SHORTEST ? addScaled(x.slice(), length, change) : x;
    rule = next.rule ?? rule;
    if (steps === MOST_STEPS) options.warn(`The solution had not settled after ${MOST_STEPS} Gauss-Newton steps.`);
    if (steps === MOST_STEPS || length * norm(change) <= SETTLED * norm(x) || next.amount === Infinity)
      return { ...solveLinear(near, settings, options), x, steps, rule };
    if (steps === CHOOSING_STEPS) settings = { ...given, weight: next.amount, strength: 1 };
  }
}
