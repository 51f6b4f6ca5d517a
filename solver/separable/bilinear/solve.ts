// Bilinear least squares from a start to convergence.
import { dotEach, joined, maxAbs, norm, relativeError } from '../../numerics/vectors.ts';
import type { Pair } from './forms.ts';
import { chooseHeld, rescaled } from './held-entry.ts';
import { STEPS, alternated, linearise, newtonStep, type BilinearProblem, type Linearised } from './steps.ts';

export const BILINEAR_SOLVERS = [
  'vpx-newton',
  'vpx',
  'vpy',
  'gauss-newton',
  'damped-gauss-newton',
  'newton',
  'alternating',
] as const;

export interface BilinearSettings {
  readonly solver: (typeof BILINEAR_SOLVERS)[number];
  readonly sweeps: number;
  readonly iterations: number;
  readonly tolerance: number;
  readonly chooseAgain: boolean;
}

export interface BilinearFit extends Linearised {
  /** Both over the data's norm, at the start and after each iteration. */
  readonly history: readonly { readonly residual: number; readonly gradient: number }[];
  readonly isConverged: boolean;
}

const [CHOICE_AGAIN, STEADY_RATIO, LEAST_CHANGE, LEAST_GAIN] = [5, 0.02, 1e-12, 1e-14];
/** A held entry that should pass through zero cannot, and the others of its side grow instead. By this much, another is held. */
const MOST_GROWTH = 5;
/** Undamped steps get out of poor valleys, but can go round for ever. After so many, the default solver only descends. */
const FREE_ITERATIONS = 20;

const sizeOfHeldSide = ({ pair, held }: Linearised): number => maxAbs(pair[held.side]);

/** The gradient falls by the same ratio as it did before. */
function isSteady(history: BilinearFit['history']): boolean {
  const [a, b, c] = history.slice(-3).map(({ gradient }) => gradient);
  return Math.abs((c * a) / (b * b) - 1) < STEADY_RATIO;
}

export function solveBilinear(problem: BilinearProblem, start: Pair, settings: BilinearSettings): BilinearFit {
  const { form, data } = problem;
  const { solver, iterations, tolerance } = settings;
  const holding = (pair: Pair): Linearised => {
    const held = chooseHeld(form, pair, solver.endsWith('gauss-newton'));
    return linearise(problem, rescaled(pair, held), held);
  };
  const rowOf = ({ residual, columns }: Linearised): BilinearFit['history'][0] => ({
    residual: norm(residual) / norm(data),
    gradient: norm(dotEach(columns.flat(), residual)) / norm(data),
  });
  let at = holding(Array.from({ length: settings.sweeps }).reduce<Pair>((pair) => alternated(problem, pair), start));
  const history = [rowOf(at)];
  let best = at;
  let chosenSize = sizeOfHeldSide(at);
  let [usesNewton, isConverged] = [solver === 'newton', history[0].gradient < tolerance];
  while (!isConverged && history.length <= iterations) {
    const before = at;
    const after = (pair: Pair): Linearised => linearise(problem, pair, before.held);
    const size = norm(before.residual);
    const tried = usesNewton ? newtonStep(problem, before) : undefined;
    if (tried) at = after(tried);
    // Where Newton's step is not to be trusted, variable projection takes over again.
    const isTrusted = tried !== undefined && norm(at.residual) <= (1 + LEAST_GAIN) * size;
    if (!isTrusted) at = after(STEPS[solver === 'newton' || solver === 'vpx-newton' ? 'vpx' : solver](problem, before));
    if (solver === 'vpx-newton' && history.length > FREE_ITERATIONS && norm(at.residual) > (1 + LEAST_GAIN) * size)
      at = after(STEPS['damped-gauss-newton'](problem, before));
    if (!Number.isFinite(norm(at.residual))) at = after(STEPS.alternating(problem, before));
    const isStill =
      relativeError(joined(at.pair), joined(before.pair)) < LEAST_CHANGE ||
      Math.abs(norm(at.residual) / size - 1) < LEAST_GAIN;
    if (settings.chooseAgain && (history.length === CHOICE_AGAIN || sizeOfHeldSide(at) > MOST_GROWTH * chosenSize)) {
      at = holding(at.pair);
      chosenSize = sizeOfHeldSide(at);
    }
    history.push(rowOf(at));
    if (norm(at.residual) <= (1 + LEAST_CHANGE) * norm(best.residual)) best = at;
    usesNewton = solver === 'newton' || (solver === 'vpx-newton' && (isTrusted || isSteady(history)));
    isConverged = isStill || history[history.length - 1].gradient < tolerance;
  }
  return { ...best, history, isConverged };
}
