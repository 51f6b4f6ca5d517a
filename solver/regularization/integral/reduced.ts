// A discretised equation as a linear problem. Functions of two variables are lists of rows: one for each coordinate of the first.
import { transposed } from '../../numerics/dense/svd.ts';
import { combination, difference, dotEach, joined, norm, type Vector } from '../../numerics/vectors.ts';
import { denseOperator, diagonalOperator, type Operator } from '../operator.ts';
import type { Expansion } from './expansion.ts';

export interface Reduced {
  readonly operator: Operator;
  /** From the data's coordinates to the problem's; and the same for a solution. */
  readonly dataOf: (data: readonly Vector[]) => Vector;
  readonly unknownsOf: (solution: readonly Vector[]) => Vector;
  /** From the problem's unknowns to the solution's coordinates, and to those of the data that they give. */
  readonly solutionOf: (x: Vector) => Vector[];
  readonly imageOf: (x: Vector) => Vector[];
}

const column = (values: Vector): Vector[] => Array.from(values, (value) => Float64Array.of(value));

export function plainProblem(rows: readonly Vector[]): Reduced {
  const operator = denseOperator(rows);
  return {
    operator,
    dataOf: joined,
    unknownsOf: joined,
    solutionOf: column,
    imageOf: (x) => column(operator.apply(x)),
  };
}

/** Of the kernel 1 on a single point: the second factor of an equation in one variable. */
const POINT: Expansion = {
  values: Float64Array.of(1),
  left: [Float64Array.of(1)],
  right: [Float64Array.of(1)],
  rank: 1,
};

/** For a product of two kernels. The terms are sorted by their singular values; a last one holds what none of them can fit. */
export function expandedProblem(first: Expansion, second: Expansion = POINT): Reduced {
  const width = second.values.length;
  const products = joined(Array.from(first.values, (value) => second.values.map((other) => value * other)));
  const order = [...products.keys()].sort((a, b) => products[b] - products[a]);
  const operator = diagonalOperator(joined([order.map((at) => products[at]), [0]]));
  const analysed = (rows: readonly Vector[], side: 'left' | 'right'): Vector => {
    const columns = transposed(rows.map((row) => dotEach(second[side], row)));
    const all = joined(first[side].map((own) => dotEach(columns, own)));
    return joined([order.map((at) => all[at]), [0]]);
  };
  const summed = (x: Vector, side: 'left' | 'right'): Vector[] => {
    const all = new Float64Array(products.length);
    order.forEach((place, at) => (all[place] = x[at]));
    const columns = second[side].map((_, j) =>
      combination(
        new Float64Array(first[side][0].length),
        first[side],
        first.values.map((__, i) => all[i * width + j]),
      ),
    );
    return transposed(columns).map((weights) =>
      combination(new Float64Array(second[side][0].length), second[side], weights),
    );
  };
  return {
    operator,
    dataOf(data) {
      const own = analysed(data, 'left');
      return own.fill(norm(difference(joined(data), joined(summed(own, 'left')))), products.length);
    },
    unknownsOf: (solution) => analysed(solution, 'right'),
    solutionOf: (x) => summed(x, 'right'),
    imageOf: (x) => summed(operator.apply(x), 'left'),
  };
}
