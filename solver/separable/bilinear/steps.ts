// One iteration of each solver of a bilinear least-squares problem (Eldén and Ahmadi-Asl, 2018).
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { Qr } from '../../numerics/dense/qr.ts';
import { realRoots } from '../../numerics/roots.ts';
import { addScaled, combination, difference, dot, dotEach, joined, type Vector } from '../../numerics/vectors.ts';
import { valueOf, type Bilinear, type Pair, type Side } from './forms.ts';
import { rescaled, type Held } from './held-entry.ts';

export interface BilinearProblem {
  readonly form: Bilinear;
  readonly data: Vector;
}

/** A pair, and what every step needs of it. */
export interface Linearised {
  readonly pair: Pair;
  readonly held: Held;
  /** The model less the data. */
  readonly residual: Vector;
  /** For each side, the Jacobian's columns less the held entry's. */
  readonly columns: readonly [Vector[], Vector[]];
}

export function linearise({ form, data }: BilinearProblem, pair: Pair, held: Held): Linearised {
  const all = [form.columns(0, pair[1]), form.columns(1, pair[0])];
  const [x, y] = all.map((own, side) => (side === held.side ? own.toSpliced(held.index, 1) : own));
  return {
    pair,
    held,
    columns: [x, y],
    residual: difference(combination(new Float64Array(form.rows), all[0], pair[0]), data),
  };
}

/** From a step in the free entries of both sides to one in all. */
function spread({ pair: [{ length }], held }: Linearised, free: ArrayLike<number>): Pair {
  const all = Float64Array.from(Array.from(free).toSpliced(held.side * length + held.index, 0, 0));
  return [all.slice(0, length), all.slice(length)];
}

const moved = ([x, y]: Pair, length: number, step: Pair): Pair => [
  addScaled(x.slice(), length, step[0]),
  addScaled(y.slice(), length, step[1]),
];

/** With one side at its best for the other. */
function solved({ form, data }: BilinearProblem, pair: Pair, side: Side): Pair {
  const own = new Qr(form.columns(side, pair[1 - side])).solve(data);
  return side === 0 ? [own, pair[1]] : [pair[0], own];
}

export function alternated(problem: BilinearProblem, pair: Pair): Pair {
  return solved(problem, solved(problem, pair, 0), 1);
}

/** The squared residual along a step, from the highest power of its length. */
export function quarticAlong(form: Bilinear, { pair, residual }: Linearised, step: Pair): number[] {
  const first = addScaled(valueOf(form, [step[0], pair[1]]), 1, valueOf(form, [pair[0], step[1]]));
  const second = valueOf(form, step);
  return [
    dot(second, second),
    2 * dot(first, second),
    dot(first, first) + 2 * dot(residual, second),
    2 * dot(first, residual),
    dot(residual, residual),
  ];
}

function gaussNewton({ form }: BilinearProblem, at: Linearised, isDamped: boolean): Pair {
  const step = spread(at, new Qr(at.columns.flat()).solve(at.residual.map((value) => -value)));
  if (!isDamped) return moved(at.pair, 1, step);
  const quartic = quarticAlong(form, at, step);
  const squaresAt = (length: number): number => quartic.reduce((sum, own) => sum * length + own);
  const turns = quartic[0] > 0 ? realRoots(quartic.slice(0, 4).map((own, power) => own * (4 - power))) : [];
  const best = turns.reduce((length, own) => (own > 0 && squaresAt(own) < squaresAt(length) ? own : length), 1);
  return moved(at.pair, best, step);
}

/** Kaufman's step on one side, after which the other is solved for. */
function projected(problem: BilinearProblem, at: Linearised, side: Side): Pair {
  const other = (1 - side) as Side;
  const qr = new Qr(at.columns[other]);
  const none = new Float64Array(at.columns[other].length);
  const own = new Qr(at.columns[side].map((column) => qr.residual(column))).solve(qr.residual(at.residual));
  const pair = moved(at.pair, -1, spread(at, joined(side === 0 ? [own, none] : [none, own])));
  if (other !== at.held.side) return solved(problem, pair, other);
  const next = linearise(problem, pair, at.held);
  const rest = new Qr(next.columns[other]).solve(next.residual);
  return moved(pair, -1, spread(at, joined(side === 0 ? [own.fill(0), rest] : [rest, own.fill(0)])));
}

/** The Hessian less J'J, in the free entries. */
export function residualCurvature(form: Bilinear, { residual, held }: Linearised): Matrix {
  const [m, n] = form.lengths;
  const coupling = new Matrix(form.contracted(residual));
  const all = new Matrix(m + n, m + n).setSubMatrix(coupling, 0, m).setSubMatrix(coupling.transpose(), m, 0);
  return all.removeRow(held.side * m + held.index).removeColumn(held.side * m + held.index);
}

export function hessianOf(form: Bilinear, at: Linearised): Matrix {
  const columns = at.columns.flat();
  return new Matrix(columns.map((column) => dotEach(columns, column))).add(residualCurvature(form, at));
}

/** Undefined where the Hessian is not positive definite. */
export function newtonStep({ form }: BilinearProblem, at: Linearised): Pair | undefined {
  const factor = new CholeskyDecomposition(hessianOf(form, at));
  if (!factor.isPositiveDefinite()) return undefined;
  const step = factor.solve(Matrix.columnVector(dotEach(at.columns.flat(), at.residual)));
  return moved(at.pair, -1, spread(at, step.getColumn(0)));
}

type Step = (problem: BilinearProblem, at: Linearised) => Pair;

/** vpx iterates on the side with the held entry, and vpy on the other. */
export const STEPS = {
  vpx: (problem, at) => projected(problem, at, at.held.side),
  vpy: (problem, at) => projected(problem, at, (1 - at.held.side) as Side),
  'gauss-newton': (problem, at) => gaussNewton(problem, at, false),
  'damped-gauss-newton': (problem, at) => gaussNewton(problem, at, true),
  alternating: (problem, at) => rescaled(alternated(problem, at.pair), at.held),
} satisfies Record<string, Step>;
