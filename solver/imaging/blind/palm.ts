// Blind deconvolution by proximal steps in the image and in the PSF, in turn (Cornelio, Porta and Prato, 2015).
import { clamp } from '../../numerics/statistics.ts';
import { addScaled, dot, scale } from '../../numerics/vectors.ts';
import { Block, type BlindProblem, type Evaluated, type Pair } from './palm-blocks.ts';

/** Steps of 1 / Lipschitz; those with extrapolation; ever longer ones; and many of Barzilai and Borwein's. */
export const PALM_VARIANTS = ['palm', 'apg', 'mpalm', 'gpam'] as const;
export type PalmVariant = (typeof PALM_VARIANTS)[number];

export interface PalmState {
  readonly pair: Pair;
  readonly value: number;
  readonly iteration: number;
  readonly isSettled: boolean;
  /** The projected gradient's first size; and for each block, that at which its inner steps end. */
  readonly firstUnrest: number;
  readonly tolerances: readonly number[];
  /** For extrapolation. */
  readonly before: Pair;
  readonly momentum: number;
  readonly constants: readonly number[];
}

const [SHRINK, GROW, LEAST_CONSTANT] = [0.1, 1.5, 1e-10];
const [FIRST_TOLERANCE, TIGHTEN, LEAST_GAIN, LEAST_UNREST] = [1e-3, 0.1, 1e-14, 1e-6];
const [INNER_STEPS, ARMIJO, BACKTRACKING, TRIALS] = [50, 1e-4, 0.4, 40];

function longStep(block: Block, from: Evaluated, tolerance: number): Evaluated {
  const trial = (constant: number): [Evaluated, boolean] => {
    const to = block.at(block.stepFrom(from, 1 / constant));
    const step = addScaled(to.u.slice(), -1, from.u);
    return [
      to,
      constant >= block.lipschitz ||
        to.value <= from.value + dot(step, from.gradient()) + (constant * dot(step, step)) / 2,
    ];
  };
  let constant = block.lipschitz;
  let [to, holds] = trial(constant);
  while (holds && constant > LEAST_CONSTANT && block.unrest(to) > tolerance)
    [to, holds] = trial((constant = Math.max(LEAST_CONSTANT, SHRINK * constant)));
  while (!holds) [to, holds] = trial((constant = Math.min(block.lipschitz, GROW * constant)));
  return to;
}

/** Gradient projection, with step lengths that switch between Barzilai and Borwein's two rules. */
export function gradientProjection(
  block: Block,
  start: Evaluated,
  tolerance: number,
  steps: number = INNER_STEPS,
): Evaluated {
  let [from, length, shorts] = [start, 1 / block.lipschitz, new Array<number>()];
  for (let done = 0; done < steps && (done === 0 || block.unrest(from) > tolerance); done++) {
    const step = addScaled(block.stepFrom(from, length), -1, from.u);
    let [to, trials] = [block.at(addScaled(step.slice(), 1, from.u)), TRIALS];
    while (to.value > from.value + ARMIJO * dot(step, from.gradient()) && --trials > 0)
      to = block.at(addScaled(from.u.slice(), 1, scale(step, BACKTRACKING)));
    const change = addScaled(to.gradient().slice(), -1, from.gradient());
    const long = dot(step, step) / dot(step, change);
    const short = dot(step, change) / dot(change, change);
    if (trials === 0 || !(long > 0)) return to.value < from.value ? to : from;
    shorts = [...shorts.slice(-2), short];
    [from, length] = [to, clamp(short < long / 2 ? Math.min(...shorts) : long, 1e-10, 1e5)];
  }
  return from;
}

export function startPalm(problem: BlindProblem, pair: Pair): PalmState {
  const blocks = ([0, 1] as const).map((side) => new Block(problem, pair, side));
  const points = blocks.map((block, side) => block.at(pair[side]));
  const firstUnrest = Math.hypot(...blocks.map((block, side) => block.unrest(points[side])));
  return {
    pair,
    firstUnrest,
    value: points[0].value,
    iteration: 0,
    isSettled: false,
    before: pair,
    momentum: 1,
    tolerances: blocks.map(() => FIRST_TOLERANCE * firstUnrest),
    constants: blocks.map(({ lipschitz }) => lipschitz),
  };
}

export function iteratePalm(problem: BlindProblem, variant: PalmVariant, state: PalmState): PalmState {
  const tolerances = [...state.tolerances];
  const constants = [...state.constants];
  const unrests = [0, 0];
  const momentum = (1 + Math.sqrt(1 + 4 * state.momentum ** 2)) / 2;
  let { pair, value } = state;
  for (const side of [0, 1] as const) {
    const block = new Block(problem, pair, side);
    const ahead =
      variant === 'apg'
        ? Math.min((state.momentum - 1) / momentum, 0.99 * Math.sqrt(constants[side] / block.lipschitz))
        : 0;
    const from = block.at(addScaled(scale(pair[side].slice(), 1 + ahead), -ahead, state.before[side]));
    unrests[side] = block.unrest(from);
    if (tolerances[side] >= unrests[side]) tolerances[side] *= TIGHTEN;
    const to =
      variant === 'mpalm'
        ? longStep(block, from, tolerances[side])
        : variant === 'gpam'
          ? gradientProjection(block, from, tolerances[side])
          : block.at(block.stepFrom(from, 1 / block.lipschitz));
    [pair, value, constants[side]] = [side === 0 ? [to.u, pair[1]] : [pair[0], to.u], to.value, block.lipschitz];
  }
  const isSettled =
    Math.abs(value - state.value) < LEAST_GAIN * value || Math.hypot(...unrests) < LEAST_UNREST * state.firstUnrest;
  return {
    ...state,
    pair,
    value,
    isSettled,
    tolerances,
    constants,
    momentum,
    before: state.pair,
    iteration: state.iteration + 1,
  };
}
