// The minimisers of a separable fit's sum of squares.
import { startLbfgs } from '../../numerics/optimise/lbfgs.ts';
import { marquardt, type MarquardtOptions, type Minimum, type Residual } from '../../numerics/optimise/marquardt.ts';
import { principalAxis } from '../../numerics/optimise/principal-axis.ts';
import { dot, dotEach, joined, multiply, scale, type Bounds, type Vector } from '../../numerics/vectors.ts';
import { fullFunctional, projection, type FitProblem } from './projection.ts';

export const FIT_SOLVERS = [
  'marquardt',
  'scaled-marquardt',
  'gauss-newton',
  'variable-metric',
  'principal-axis',
] as const;
export type FitSolver = (typeof FIT_SOLVERS)[number];

export interface FitSettings {
  readonly solver?: FitSolver;
  readonly jacobian: 'exact' | 'kaufman';
  readonly eliminate: boolean;
  readonly iterations: number;
}

export interface Fit extends Omit<Minimum, 'x'> {
  readonly solver: FitSolver;
  readonly p: Vector;
  readonly amplitudes: Vector;
}

const CONTROLS: Partial<Record<FitSolver, MarquardtOptions['control']>> = {
  marquardt: 'plain',
  'scaled-marquardt': 'scaled',
  'gauss-newton': 'halving',
};
const squares = ({ values }: Residual): number => dot(values, values);

async function variableMetric(
  residualAt: (x: Vector) => Residual,
  start: Vector,
  iterations: number,
): Promise<Minimum> {
  let [last, evaluations] = [residualAt(start), 0];
  const objective = {
    value: (x: Vector) => Promise.resolve((evaluations++, squares((last = residualAt(x.slice()))))),
    gradient: (out: Vector) => Promise.resolve(out.set(scale(dotEach(last.jacobian(), last.values), 2))),
  };
  const problem = { objective, lower: -Infinity, upper: Infinity, firstStep: 0.1, precondition: (): void => undefined };
  const optimiser = await startLbfgs(problem, { x: start });
  const history = [{ value: optimiser.value, evaluations }];
  while (history.length <= iterations && (await optimiser.step()))
    history.push({ value: optimiser.value, evaluations });
  return { x: optimiser.x.slice(), history, isConverged: history.length <= iterations };
}

async function minimise(
  solver: FitSolver,
  residualAt: (x: Vector) => Residual,
  start: Vector,
  options: Omit<MarquardtOptions, 'control'>,
): Promise<Minimum> {
  const control = CONTROLS[solver];
  if (control) return marquardt(residualAt, start, { ...options, control });
  // The others need unknowns of one size, and so take the start as their unit.
  const units = start.map((value) => Math.abs(value) || 1);
  const scaled = (x: Vector): Residual => {
    const own = residualAt(multiply(x.slice(), units));
    return { values: own.values, jacobian: () => own.jacobian().map((column, at) => scale(column, units[at])) };
  };
  const found =
    solver === 'principal-axis'
      ? principalAxis((x) => squares(scaled(x)), start.map(Math.sign), options.iterations)
      : await variableMetric(scaled, start.map(Math.sign), options.iterations);
  return { ...found, x: multiply(found.x, units) };
}

/** Far from the answer, either way to damp can go astray where the other does not. Unless one is named, both are tried. */
export async function fitSquares(
  problem: FitProblem,
  start: Vector,
  bounds: readonly Bounds[],
  { solver, jacobian, eliminate, iterations }: FitSettings,
): Promise<Fit> {
  const projected = projection(problem, jacobian === 'exact');
  const count = problem.isFixed.length;
  const fitBy = async (own: FitSolver): Promise<Fit> => {
    if (eliminate || start.length === 0) {
      const { x, ...path } = await minimise(start.length > 0 ? own : 'marquardt', projected, start, {
        iterations,
        bounds,
      });
      return { ...path, solver: own, p: x, amplitudes: projected(x).amplitudes };
    }
    const { x, ...path } = await minimise(own, fullFunctional(problem), joined([projected(start).amplitudes, start]), {
      iterations,
      bounds: [...new Array<Bounds>(count).fill([-Infinity, Infinity]), ...bounds],
    });
    return { ...path, solver: own, p: x.slice(count), amplitudes: x.slice(0, count) };
  };
  if (solver) return fitBy(solver);
  const [plain, scaled] = [await fitBy('marquardt'), await fitBy('scaled-marquardt')];
  const [first, second] = [plain, scaled].map(({ history }) => history[history.length - 1].value);
  return second < (1 - 1e-9) * first || (!plain.isConverged && second <= first) ? scaled : plain;
}
