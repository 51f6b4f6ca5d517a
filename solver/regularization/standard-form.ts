// Any weighted problem with any penalty, as the plain one of |B z - b| and |z|.
import { InputError } from '../contract/errors.ts';
import { Qr } from '../numerics/dense/qr.ts';
import { transposed } from '../numerics/dense/svd.ts';
import type { LinearMap } from '../numerics/krylov.ts';
import { addScaled, combination, difference, type Vector } from '../numerics/vectors.ts';
import { denseRows, type Operator } from './operator.ts';
import { dataScale, type Penalty } from './penalty.ts';

export interface LinearProblem {
  readonly operator: Operator;
  readonly data: Vector;
  readonly penalty?: Penalty;
  /** The penalty is on the departure from this. */
  readonly prior?: Vector;
  /** The misfit is weighted by the power -s of the data's scale, and the noise is known in the power -t. */
  readonly scales?: readonly [s: number, t: number];
  /** How many data the rows stand for, if more than themselves. */
  readonly observations?: number;
}

export interface StandardForm extends LinearMap {
  readonly data: Vector;
  /** The number of the data, less those that the penalty's null space uses up. */
  readonly freedom: number;
  /** The operator, if B is just that. */
  readonly plain: Operator | undefined;
  /** From a residual to the units in which the noise is known, and the inverse. Absent where those are its own. */
  readonly gauge?: { readonly up: (residual: Vector) => Vector; readonly down: (residual: Vector) => Vector };
  denseRows(): Vector[];
  solutionOf(z: Vector): Vector;
}

export function standardForm(problem: LinearProblem): StandardForm {
  const { operator, penalty, prior, scales: [s, t] = [0, 0], observations = operator.rows } = problem;
  const [weighted, nullSpace] = [dataScale(operator.rows, -s), penalty?.nullSpace ?? []];
  const free = new Qr(nullSpace.map((vector) => weighted(operator.apply(vector))));
  if (free.rank < nullSpace.length || free.rank >= operator.rows)
    throw new InputError(
      'The data cannot fix the part of the solution that "penalty" leaves free.',
      'Choose a penalty of lower order.',
    );
  const left = (y: Vector): Vector => (free.rank > 0 ? free.residual(weighted(y)) : weighted(y));
  const expand = (z: Vector): Vector => penalty?.inverse.apply(z) ?? z;
  const gather = (x: Vector): Vector => penalty?.inverse.adjoint(x) ?? x;
  const rest = prior ? difference(problem.data, operator.apply(prior)) : problem.data;
  return {
    data: left(rest),
    freedom: observations - free.rank,
    plain: penalty || s !== 0 ? undefined : operator,
    gauge: s === t ? undefined : { up: dataScale(operator.rows, s - t), down: dataScale(operator.rows, t - s) },
    apply: (z) => left(operator.apply(expand(z))),
    adjoint: (y) => gather(operator.adjoint(weighted(free.rank > 0 ? free.residual(y) : y))),
    denseRows() {
      const rows = denseRows(operator).map(gather);
      return free.rank > 0 || s !== 0 ? transposed(transposed(rows).map(left)) : rows;
    },
    solutionOf(z) {
      const x = expand(z).slice();
      if (free.rank > 0) combination(x, nullSpace, free.solve(weighted(difference(rest, operator.apply(x)))));
      return prior ? addScaled(x, 1, prior) : x;
    },
  };
}
