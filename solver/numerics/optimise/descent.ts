// What the bounded optimisers share: the problem, the current point, its active bounds and a projected line search.
import { maxAbs, type Vector } from '../vectors.ts';
import { Workspace } from '../workspace.ts';

export interface Objective {
  /** `x` is reused after the next call. */
  value(x: Vector): Promise<number>;
  /** At the point last given to `value`. */
  gradient(out: Vector): Promise<void>;
  /** A positive semi-definite approximation of the Hessian there, times `direction`. */
  curvature(direction: Vector): Promise<Vector>;
}

export interface BoundedProblem<Own extends Omit<Objective, 'curvature'> = Objective> {
  readonly objective: Own;
  readonly lower: number;
  readonly upper: number;
  /** Applies an approximate inverse Hessian, up to a factor, in place. Unknowns that it zeroes never move. */
  precondition(vector: Vector): void;
  /** The preconditioner needs no factor, so that even the first step is tried at full length. */
  readonly isScaled?: boolean;
  /** The largest change of any unknown in a step whose length is not yet known. */
  readonly firstStep: number;
}

/** For the optimisers that need no curvature. */
export type FirstOrderProblem = BoundedProblem<Omit<Objective, 'curvature'>>;

/** Plain data, from which an optimiser continues exactly as it would have. */
export interface OptimiserState {
  readonly x: Vector;
  readonly pairs?: readonly { readonly step: Vector; readonly change: Vector }[];
  readonly scaling?: number;
  readonly dual?: Vector;
}

export interface Optimiser {
  /** Valid until the next step. */
  readonly x: Vector;
  readonly value: number;
  /** Whether the value and the gradient at `x` are. If not, no step is taken. */
  readonly finite: boolean;
  /** False when nothing lowers the value any more; `x` is then unchanged. */
  step(): Promise<boolean>;
  /** Evaluates `x` again, after the objective has changed. What has been learnt of its curvature is kept. */
  refresh(): Promise<void>;
  save(): OptimiserState;
}

const SUFFICIENT_DECREASE = 1e-4;
/** A step that leaves more of the slope than this was too short. */
const CURVATURE = 0.9;
const TRIALS = 8;
/** No step is trusted beyond this many first steps. */
const LONGEST_STEP = 10;
const OWN_VECTORS = 5;

export class Descent {
  x: Vector;
  value = NaN;
  gradient: Vector;
  /** After a step, the point before it. */
  previousX: Vector;
  previousGradient: Vector;
  readonly direction: Vector;
  readonly space: Workspace;
  /** Further vectors of the workspace. */
  readonly spare: readonly Vector[];
  readonly problem: FirstOrderProblem;
  /** The unknowns that stand at a bound and are pushed against it. */
  active: number[] = [];

  private constructor(problem: FirstOrderProblem, length: number, spare: number) {
    this.problem = problem;
    this.space = new Workspace(length, OWN_VECTORS + spare);
    [this.x, this.gradient, this.previousX, this.previousGradient, this.direction, ...this.spare] = this.space.vectors;
  }

  static async start(problem: FirstOrderProblem, x: Vector, spare: number): Promise<Descent> {
    const descent = new Descent(problem, x.length, spare);
    descent.x.set(x);
    await descent.#refresh();
    return descent;
  }

  asOptimiser(step: Optimiser['step'], save: Optimiser['save']): Optimiser {
    const current = (): Descent => this;
    return {
      get x() {
        return current().x;
      },
      get value() {
        return current().value;
      },
      get finite() {
        const { value, space, gradient } = current();
        return Number.isFinite(value + space.dot(gradient, gradient));
      },
      step,
      refresh: () => this.#refresh(),
      save,
    };
  }

  /** Preconditions in place, on the unknowns that are free to move. */
  precondition(vector: Vector): Vector {
    this.problem.precondition(this.holdActive(vector));
    return this.holdActive(vector);
  }

  holdActive(vector: Vector): Vector {
    for (const index of this.active) vector[index] = 0;
    return vector;
  }

  /**
   * Moves along the projection of `direction` on the bounds, to a point that meets the weak Wolfe conditions on the
   * parabola through its value. A direction that is `scaled` is tried at full length.
   */
  async searchLine(scaled: boolean): Promise<boolean> {
    const { objective } = this.problem;
    if (!(this.space.dot(this.gradient, this.direction) < 0)) return false;
    const firstStep = this.problem.firstStep / maxAbs(this.direction);
    let longest = LONGEST_STEP * firstStep;
    let step = scaled ? Math.min(1, longest) : firstStep;
    let best = { step: 0, value: this.value };

    for (let trial = 0; trial < TRIALS; trial++) {
      const expected = this.#move(step);
      const value = await objective.value(this.previousX);
      const slopeLeft = (2 * (value - this.value)) / expected - 1;
      if (value < best.value && value <= this.value + SUFFICIENT_DECREASE * expected) {
        if (slopeLeft <= CURVATURE || 2 * step > longest) return this.#accept(value);
        best = { step, value };
        step = Math.min(4 * step, longest);
      } else if (best.step > 0) break;
      else {
        longest = step;
        const vertex = 1 / (1 - slopeLeft);
        step *= vertex > 0.1 ? Math.min(vertex, 0.5) : 0.1;
      }
    }
    this.#move(best.step);
    const value = await objective.value(this.previousX);
    if (best.step > 0) return this.#accept(value);
    // The point itself no longer has a value: the objective has broken down, and has not converged.
    if (!Number.isFinite(value)) this.value = value;
    return false;
  }

  /** Puts the trial point in `previousX`, and returns the change of value that the gradient predicts for it. */
  #move(step: number): number {
    const { x, gradient, direction, previousX: trial } = this;
    const { lower, upper } = this.problem;
    let expected = 0;
    for (let i = 0; i < x.length; i++) {
      let moved = x[i] + step * direction[i];
      // An unknown that never moves may lie outside the bounds.
      if ((moved < lower || moved > upper) && direction[i] !== 0) moved = moved < lower ? lower : upper;
      trial[i] = moved;
      expected += gradient[i] * (moved - x[i]);
    }
    return expected;
  }

  async #refresh(): Promise<void> {
    this.previousX.set(this.x);
    await this.#accept(await this.problem.objective.value(this.previousX));
  }

  async #accept(value: number): Promise<true> {
    await this.problem.objective.gradient(this.previousGradient);
    [this.x, this.previousX, this.gradient, this.previousGradient] = [
      this.previousX,
      this.x,
      this.previousGradient,
      this.gradient,
    ];
    this.value = value;
    this.active = activeBounds(this.problem, this.x, this.gradient);
    return true;
  }
}

function activeBounds({ lower, upper }: FirstOrderProblem, x: Vector, gradient: Vector): number[] {
  const active: number[] = [];
  for (let i = 0; i < x.length; i++)
    if (x[i] <= lower ? gradient[i] > 0 : x[i] >= upper && gradient[i] < 0) active.push(i);
  return active;
}
