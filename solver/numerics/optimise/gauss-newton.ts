import { conjugateGradient } from '../conjugate-gradient.ts';
import { scale } from '../vectors.ts';
import { Descent, type BoundedProblem, type Optimiser, type OptimiserState } from './descent.ts';

/** Solving the Newton system more closely than this is wasted on a nonlinear problem. */
const FORCING = 0.1;

/** Projected Gauss-Newton, truncated after `innerIterations` of preconditioned conjugate gradients. */
export async function startGaussNewton(
  problem: BoundedProblem,
  state: OptimiserState,
  innerIterations: number,
): Promise<Optimiser> {
  const descent = await Descent.start(problem, state.x, 0);
  const step = async (): Promise<boolean> => {
    const newton = await conjugateGradient(
      (vector) => problem.objective.curvature(vector),
      scale(descent.gradient.slice(), -1),
      {
        iterations: innerIterations,
        tolerance: FORCING,
        precondition: (residual) => descent.precondition(residual.slice()),
      },
    );
    descent.direction.set(newton);
    return descent.searchLine(true);
  };
  return descent.asOptimiser(step, () => ({ x: descent.x.slice() }));
}
