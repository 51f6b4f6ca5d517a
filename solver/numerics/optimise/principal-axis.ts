// A minimum without derivatives: Powell's conjugate directions, turned after each cycle onto the principal axes of the
// quadratic that they describe (Brent, 1973).
import { svdOf } from '../dense/svd.ts';
import { addScaled, difference, norm, scale, unitVector, type Vector } from '../vectors.ts';
import type { Minimum } from './marquardt.ts';

interface Direction {
  readonly along: Vector;
  /** How far the last search went, and the second derivative that it saw. */
  reach: number;
  curvature: number;
}

const [PARABOLAS, SETTLED, SHORTEST] = [12, 1e-13, 1e-9];

/** By parabolas through the best point and two beside it. */
function search(valueAt: (x: Vector) => number, x: Vector, value: number, direction: Direction): [Vector, number] {
  const at = (length: number): number => {
    const found = valueAt(addScaled(x.slice(), length, direction.along));
    return Number.isNaN(found) ? Infinity : found;
  };
  let [best, least, width] = [0, value, direction.reach];
  for (let round = 0; round < PARABOLAS; round++) {
    const [before, after] = [at(best - width), at(best + width)];
    const bend = before - 2 * least + after;
    const shift = bend > 0 && bend < Infinity ? Math.max(-10, Math.min(10, (before - after) / bend / 2)) : 0;
    if (shift) direction.curvature = bend / width ** 2;
    const tried = [least, before, after, shift ? at(best + shift * width) : Infinity];
    const winner = tried.indexOf(Math.min(...tried));
    [best, least] = [best + [0, -1, 1, shift][winner] * width, tried[winner]];
    if (winner === 3 && Math.abs(shift) < 1) break;
    width *= winner === 0 ? 0.1 : 2;
    if (width < SHORTEST) break;
  }
  direction.reach = Math.max(SHORTEST, Math.abs(best) / 2 || width);
  return [addScaled(x.slice(), best, direction.along), least];
}

/** The unknowns should be of about unit size. */
export function principalAxis(objective: (x: Vector) => number, start: Vector, cycles: number): Minimum {
  let evaluations = 0;
  const valueAt = (x: Vector): number => (evaluations++, objective(x));
  let [x, value] = [start, valueAt(start)];
  const history = [{ value, evaluations }];
  let directions = Array.from(start, (_, axis) => ({ along: unitVector(x.length, axis), reach: 0.05, curvature: 1 }));
  for (let cycle = 0; cycle < cycles; cycle++) {
    const before = value;
    for (let sweep = 0; sweep < x.length; sweep++) {
      const from = x;
      for (const direction of directions) [x, value] = search(valueAt, x, value, direction);
      const moved = difference(x, from);
      const reach = norm(moved);
      if (reach === 0) break;
      directions = [...directions.slice(1), { along: scale(moved, 1 / reach), reach, curvature: 1 }];
      [x, value] = search(valueAt, x, value, directions[x.length - 1]);
    }
    history.push({ value, evaluations });
    if (before - value <= SETTLED * value) return { x, history, isConverged: true };
    const { right } = svdOf(directions.map(({ along, curvature }) => scale(along, curvature ** -0.5)));
    directions = directions.map((own, axis) => ({ ...own, along: right.outOf(unitVector(x.length, axis)) }));
  }
  return { x, history, isConverged: false };
}
