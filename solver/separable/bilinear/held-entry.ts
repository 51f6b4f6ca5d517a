// (c x, y / c) fits as well as (x, y), so one entry is held at one: that which leaves the best conditioned problem.
import { svdOf, transposed } from '../../numerics/dense/svd.ts';
import { rootBetween } from '../../numerics/roots.ts';
import { maxAbs, scale, unitVector, type Vector } from '../../numerics/vectors.ts';
import type { Bilinear, Pair, Side } from './forms.ts';

export interface Held {
  readonly side: Side;
  readonly index: number;
}

/** Of its side's largest entry. One that is smaller is never held. */
const LEAST_SHARE = 1e-3;

/** For each column, the condition number without it. The Gram matrix's eigenvalues then are the roots of a secular equation. */
export function conditionsWithout(columns: readonly Vector[]): number[] {
  const { values, right } = svdOf(transposed(columns));
  const last = columns.length - 1;
  const squares = values.map((value) => (value / values[0]) ** 2);
  return columns.map((_, at) => {
    if (last === 0) return 1;
    const shares = right.into(unitVector(columns.length, at));
    const sum = (level: number): number => shares.reduce((all, share, j) => all + share ** 2 / (squares[j] - level), 0);
    const between = (j: number): number => {
      const [low, high] = [Math.max(squares[j + 1], 1e-34), squares[j]];
      const inside = (share: number): number => low * (high / low) ** share;
      return inside(rootBetween((share) => (share <= 0 ? -1 : share >= 1 ? 1 : sum(inside(share))), 0, 1));
    };
    return Math.sqrt(between(0) / between(last - 1));
  });
}

/** `isJoint` judges the whole Jacobian, as Gauss-Newton needs; otherwise each side's alone, as variable projection does. */
export function chooseHeld(form: Bilinear, pair: Pair, isJoint: boolean): Held {
  const sides = [form.columns(0, pair[1]), form.columns(1, pair[0])];
  const conditions = isJoint ? conditionsWithout(sides.flat()) : sides.flatMap(conditionsWithout);
  const candidates = ([0, 1] as const).flatMap((side) =>
    Array.from(pair[side], (value, index) => ({
      held: { side, index },
      condition: conditions[side * pair[0].length + index],
      isSafe: Math.abs(value) >= LEAST_SHARE * maxAbs(pair[side]),
    })),
  );
  return candidates.filter(({ isSafe }) => isSafe).reduce((best, own) => (own.condition < best.condition ? own : best))
    .held;
}

export function rescaled(pair: Pair, { side, index }: Held): Pair {
  const factor = side === 0 ? 1 / pair[0][index] : pair[1][index];
  return [scale(pair[0].slice(), factor), scale(pair[1].slice(), 1 / factor)];
}
