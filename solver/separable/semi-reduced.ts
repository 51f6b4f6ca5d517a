// Variable elimination for bounds and any loss (Shearer and Gilbert, 2013): damped, projected Gauss-Newton steps, whose
// trial points may have z adjusted before they are judged. With enough adjustment it is variable projection.
import { addScaled, dot, within, type Bounds, type Vector } from '../numerics/vectors.ts';
import { expandLoss, totalLoss, type Loss } from './losses.ts';
import type { InnerSolves, SeparableModel } from './model.ts';
import type { StepSolver } from './steps.ts';

export interface SeparableProblem {
  readonly model: SeparableModel;
  readonly loss: Loss;
  /** For each y; and for the z, over which the list repeats. */
  readonly yBounds: readonly Bounds[];
  readonly zBounds: readonly Bounds[];
  readonly steps: StepSolver;
  readonly inner: InnerSolves;
  /** Iterations in z alone at each trial point. */
  readonly adjustments: number;
}

export interface Point {
  readonly y: Vector;
  readonly z: Vector;
  readonly value: number;
  /** Zero stays zero. */
  readonly damping: number;
  /** What the step to here was expected to gain, twice over. */
  readonly decrement: number;
}

const [SUFFICIENT_DECREASE, BACKTRACKING, TRIALS] = [1e-4, 0.2, 30];
const [GOOD_RATIO, BAD_RATIO, LEAST_DAMPING, MOST_DAMPING] = [0.7, 0.01, 1e-20, 1e20];
const NEAR_BOUND = 2.2e-14;
/** Of the differences that give second derivatives. */
const NUDGE = 1e-5;

export function pointAt({ model, loss }: SeparableProblem, y: Vector, z: Vector, damping: number): Point {
  return { y, z, damping, value: totalLoss(loss, model(y).apply(z)), decrement: Infinity };
}

/** Undefined where no step lowers the value. With `holdsY`, only z moves. */
export async function improve(
  problem: SeparableProblem,
  from: Point,
  holdsY: boolean = false,
): Promise<Point | undefined> {
  const { model, loss, yBounds, zBounds } = problem;
  const { y, z, damping } = from;
  const design = model(y);
  const { slopes, curvatures } = expandLoss(loss, design.apply(z));
  const derivatives = holdsY ? [] : design.derivatives(z);
  const gy = y.map((_, at) => (holdsY ? 0 : dot(derivatives[at], slopes)));
  const gz = design.adjoint(slopes);
  const isFree = (value: number, slope: number, [low, high]: readonly number[]): boolean =>
    low < high && (slope > 0 ? value > low + NEAR_BOUND : slope === 0 || value < high - NEAR_BOUND);
  const moving = [...derivatives.keys()].filter((at) => isFree(y[at], gy[at], yBounds[at]));
  const free = z.map((value, at) => Number(isFree(value, gz[at], zBounds[at % zBounds.length])));
  const picked = (all: readonly Vector[]): Vector[] => moving.map((at) => all[at]);
  const bends = (): number[][] =>
    moving.map((at) => {
      const [step, nudged] = [NUDGE * (1 + Math.abs(y[at])), y.slice()];
      nudged[at] += step;
      return picked(model(nudged).derivatives(z)).map(
        (column, index) => (dot(column, slopes) - gy[moving[index]]) / step,
      );
    });
  const adjoints = (): Vector[] => picked(design.derivativeAdjoints(slopes));
  const [some, dz] = await problem.steps({
    design,
    slopes,
    curvatures,
    free,
    damping,
    adjoints,
    bends,
    inner: problem.inner,
    jacobian: picked(derivatives),
  });
  const dy = y.map((_, at) => some[moving.indexOf(at)] ?? 0);
  const decrement = -dot(gy, dy) - dot(gz, dz);

  for (let trial = 0, length = 1; decrement > 0 && trial < TRIALS; trial++, length *= BACKTRACKING) {
    const nextY = within(addScaled(y.slice(), length, dy), yBounds);
    const nextZ = within(addScaled(z.slice(), length, dz), zBounds);
    let next = pointAt(problem, nextY, nextZ, damping);
    for (let done = 0; !holdsY && done < problem.adjustments && next.value < Infinity; done++) {
      const adjusted = await improve(problem, next, true);
      if (!adjusted) break;
      next = adjusted;
    }
    if (!(next.value - from.value <= -SUFFICIENT_DECREASE * length * decrement)) continue;
    const ratio = (2 * (from.value - next.value)) / decrement;
    const changed =
      ratio > GOOD_RATIO
        ? Math.max(damping / 2, LEAST_DAMPING)
        : ratio < BAD_RATIO
          ? Math.min(10 * damping, MOST_DAMPING)
          : damping;
    return { ...next, decrement, damping: damping && changed };
  }
  return undefined;
}
