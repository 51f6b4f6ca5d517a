// The most probable contrasts by Gauss-Newton steps, with a damping that follows the variances of the noise and of the prior.
import { solvePositive } from '../../numerics/conjugate-gradient.ts';
import { addScaled, difference, dot, norm, type Vector } from '../../numerics/vectors.ts';
import { adjointTimes, contrastsOf, jacobianAt, predicted, residualOf, times, type AvoProblem } from './model.ts';
import { resolvedCount } from './posterior.ts';
import { bothInverses } from './preconditioners.ts';

export interface AvoSettings {
  /** `joint` is the paper's: the variances are the most probable together with the contrasts. `evidence` integrates those out. */
  readonly rule: 'evidence' | 'joint';
  /** In place of the rule's. */
  readonly damping?: number;
  /** Of the variances' inverse gamma priors. */
  readonly noisePrior: readonly [shape: number, scale: number];
  readonly contrastPrior: readonly [shape: number, scale: number];
  /** The damping shortens each step, but does not pull towards the prior. */
  readonly levenbergMarquardt: boolean;
}

export interface AvoState {
  readonly unknowns: Vector;
  /** For the next step. */
  readonly damping: number;
  readonly noiseVariance: number;
  /** The negative log density of the contrasts, with the variances at their most probable; and the last step's share of the contrasts. */
  readonly objective: number;
  readonly change: number;
}

const [FIRST_DAMPING, MOST_HALVINGS] = [5, 20];
/** A rough step will do, since the next one starts from what it left. */
const INNER = { iterations: 1000, tolerance: 1e-2 };

interface Sums {
  readonly residual: Vector;
  readonly ofNoise: number;
  readonly ofPrior: number;
}

function sumsAt(problem: AvoProblem, unknowns: Vector): Sums {
  const residual = residualOf(problem, predicted(problem, contrastsOf(problem, unknowns)));
  return {
    residual,
    ofNoise: dot(residual, problem.noise.solve(residual)),
    ofPrior: dot(unknowns, problem.prior.solve(unknowns)),
  };
}

/** `resolved` is how many unknowns the data fix, if the rule counts them. */
function stateAt(
  problem: AvoProblem,
  settings: AvoSettings,
  unknowns: Vector,
  { ofNoise, ofPrior }: Sums,
  resolved?: number,
): Omit<AvoState, 'change'> {
  const count = problem.data.filter(Number.isFinite).length;
  const parts = [
    { prior: settings.noisePrior, sum: ofNoise, count, freedom: count - (resolved ?? 0) },
    { prior: settings.contrastPrior, sum: ofPrior, count: unknowns.length, freedom: resolved ?? unknowns.length },
  ];
  const [noiseVariance, priorVariance] = parts.map(
    ({ prior: [shape, scale], sum, freedom }) => (scale + sum / 2) / (1 + shape + freedom / 2),
  );
  const objective = parts.reduce(
    (all, { prior: [shape, scale], sum, count: own }) => all + (1 + shape + own / 2) * Math.log(scale + sum / 2),
    0,
  );
  return { unknowns, noiseVariance, objective, damping: settings.damping ?? noiseVariance / priorVariance };
}

export function startAvo(problem: AvoProblem, settings: AvoSettings): AvoState {
  const unknowns = new Float64Array(3 * problem.cells);
  const state = stateAt(problem, settings, unknowns, sumsAt(problem, unknowns));
  return { ...state, change: 1, damping: settings.damping ?? Math.min(FIRST_DAMPING, state.damping) };
}

/** A cell that the step would take beyond a critical angle goes only part of the way. */
function withinReach(problem: AvoProblem, from: Vector, step: Vector): Vector {
  const { cells, data } = problem;
  for (let halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
    const fitted = predicted(problem, contrastsOf(problem, addScaled(from.slice(), 1, step)));
    const beyond = new Set<number>();
    fitted.forEach((value, at) => Number.isNaN(value) && !Number.isNaN(data[at]) && beyond.add(at % cells));
    if (beyond.size === 0) break;
    for (const cell of beyond)
      for (let at = cell; at < step.length; at += cells) step[at] *= halvings < MOST_HALVINGS ? 0.5 : 0;
  }
  return step;
}

export function stepAvo(problem: AvoProblem, settings: AvoSettings, { unknowns, damping }: AvoState): AvoState {
  const { cells, noise, prior } = problem;
  const before = sumsAt(problem, unknowns);
  const jacobian = jacobianAt(problem, unknowns);
  const pull = settings.levenbergMarquardt ? 0 : damping;
  const direction = solvePositive(
    (x) => addScaled(adjointTimes(jacobian, noise.solve(times(jacobian, x)), cells), damping, prior.solve(x)),
    addScaled(adjointTimes(jacobian, noise.solve(before.residual), cells), -pull, prior.solve(unknowns)),
    { ...INNER, precondition: bothInverses(problem, jacobian, damping) },
  );
  const step = withinReach(problem, unknowns, direction);
  let [next, sums] = [unknowns, before];
  for (let halvings = 0; halvings < MOST_HALVINGS && next === unknowns; halvings++) {
    const tried = addScaled(unknowns.slice(), 0.5 ** halvings, step);
    const own = sumsAt(problem, tried);
    if (own.ofNoise + pull * own.ofPrior <= before.ofNoise + pull * before.ofPrior) [next, sums] = [tried, own];
  }
  const [now, then] = [next, unknowns].map((own) => contrastsOf(problem, own));
  const resolved = settings.rule === 'evidence' ? resolvedCount(problem, jacobian, damping) : undefined;
  return { ...stateAt(problem, settings, next, sums, resolved), change: norm(difference(now, then)) / norm(now) || 0 };
}
