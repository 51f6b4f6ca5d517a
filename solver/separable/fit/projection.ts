// A separable fit at fixed nonlinear parameters: the best amplitudes, the residual, and its Jacobian as they follow
// (Golub and Pereyra, 1973), under equality constraints (Kaufman and Pereyra, 1978).
import { Qr } from '../../numerics/dense/qr.ts';
import { transposed } from '../../numerics/dense/svd.ts';
import type { Residual } from '../../numerics/optimise/marquardt.ts';
import { addScaled, combination, difference, dot, dotEach, scale, type Vector } from '../../numerics/vectors.ts';

/** Columns with an amplitude each, and a term without one, at some nonlinear parameters. */
export interface Terms {
  readonly columns: readonly Vector[];
  readonly offset: Vector;
  /** Their derivatives in one parameter. Undefined stands for zero. */
  slopes(parameter: number): { readonly columns: readonly (Vector | undefined)[]; readonly offset?: Vector };
}

export interface FitProblem {
  /** Rows are weighted already. */
  readonly data: Vector;
  readonly basis: (p: Vector) => Terms;
  /** Their sum must be zero in every row. */
  readonly constraints?: (p: Vector) => Terms;
  /** For each column, whether no parameter changes it. */
  readonly isFixed: readonly boolean[];
}

export function sumOf({ columns, offset }: Terms, amplitudes: Vector): Vector {
  return combination(offset.slice(), columns, amplitudes);
}

/** That sum's derivative in a parameter. */
export function slopeOf(terms: Terms, amplitudes: Vector, parameter: number): Vector {
  const { columns, offset } = terms.slopes(parameter);
  const sum = offset?.slice() ?? new Float64Array(terms.offset.length);
  columns.forEach((column, at) => column && addScaled(sum, amplitudes[at], column));
  return sum;
}

/** Each column's derivative times r. */
function slopeProducts(terms: Terms, r: Vector, parameter: number): Vector {
  return Float64Array.from(terms.slopes(parameter).columns, (column) => (column ? dot(column, r) : 0));
}

export interface Projected extends Residual {
  readonly amplitudes: Vector;
  /** How many more columns there are than independent ones. */
  readonly deficiency: number;
}

/** The amplitudes that meet the constraints are `nearest(offset)` plus any sum of `free`. */
function eliminated(rules: Terms): { rows: Qr; free: Vector[]; nearest: (offset: Vector) => Vector } {
  const [rows, count] = [new Qr(transposed(rules.columns)), rules.columns.length];
  return {
    rows,
    free: rows.basis(count, rows.rank, count),
    nearest: (own) => scale(rows.solveAdjoint(own, count), -1),
  };
}

/** Without `isExact`, the Jacobian lacks the term that vanishes with the residual (Kaufman, 1975). The gradient is the same. */
export function projection(problem: FitProblem, isExact: boolean): (p: Vector) => Projected {
  const { data, basis, constraints, isFixed } = problem;
  const [fixed, moving] = [true, false].map((wanted) => [...isFixed.keys()].filter((at) => isFixed[at] === wanted));
  const order = [...fixed, ...moving];
  let shared: Qr | undefined;

  const unconstrained = (p: Vector): Projected => {
    const terms = basis(p);
    const picked = (indices: readonly number[]): Vector[] => indices.map((at) => terms.columns[at]);
    const qr = new Qr(picked(moving), (shared ??= new Qr(picked(fixed))));
    const rest = difference(data, terms.offset);
    const [solved, values] = [qr.solve(rest), qr.residual(rest)];
    const amplitudes = solved.map((_, at) => solved[order.indexOf(at)]);
    const column = (parameter: number): Vector => {
      const own = qr.residual(slopeOf(terms, amplitudes, parameter));
      if (!isExact) return own;
      const products = slopeProducts(terms, values, parameter);
      return addScaled(
        own,
        1,
        qr.solveAdjoint(
          order.map((at) => products[at]),
          data.length,
        ),
      );
    };
    const jacobian = (): Vector[] => Array.from(p, (_, at) => scale(column(at), -1));
    return { values, amplitudes, jacobian, deficiency: qr.width - qr.rank };
  };

  const constrained = (p: Vector, rules: Terms): Projected => {
    const terms = basis(p);
    const { rows, free, nearest } = eliminated(rules);
    const times = (amplitudes: Vector): Vector => combination(new Float64Array(data.length), terms.columns, amplitudes);
    const [qr, particular] = [new Qr(free.map(times)), nearest(rules.offset)];
    const rest = difference(data, sumOf(terms, particular));
    const amplitudes = combination(particular, free, qr.solve(rest));
    const values = qr.residual(rest);
    const column = (parameter: number): Vector => {
      const followed = times(nearest(slopeOf(rules, amplitudes, parameter)));
      const own = qr.residual(addScaled(followed, 1, slopeOf(terms, amplitudes, parameter)));
      if (!isExact) return own;
      const multipliers = rows.solve(dotEach(terms.columns, values));
      const products = difference(
        slopeProducts(terms, values, parameter),
        slopeProducts(rules, multipliers, parameter),
      );
      return addScaled(own, 1, qr.solveAdjoint(dotEach(free, products), data.length));
    };
    const jacobian = (): Vector[] => Array.from(p, (_, at) => scale(column(at), -1));
    return { values, amplitudes, jacobian, deficiency: qr.width - qr.rank };
  };

  return (p) => {
    const own = constraints ? constrained(p, constraints(p)) : unconstrained(p);
    // The factorisation would pass over a column that is not finite, as if it were a dependent one.
    const isFinite = own.deficiency === 0 || basis(p).columns.every((column) => column.every(Number.isFinite));
    return isFinite ? own : { ...own, values: own.values.fill(NaN) };
  };
}

/** With no elimination: the unknowns are the amplitudes, then the parameters. */
export function fullFunctional({ data, basis, isFixed }: FitProblem): (unknowns: Vector) => Residual {
  return (unknowns) => {
    const amplitudes = unknowns.subarray(0, isFixed.length);
    const p = unknowns.subarray(isFixed.length);
    const terms = basis(p);
    return {
      values: difference(sumOf(terms, amplitudes), data),
      jacobian: () => [
        ...terms.columns.map((column) => column.slice()),
        ...Array.from(p, (_, at) => slopeOf(terms, amplitudes, at)),
      ],
    };
  };
}
