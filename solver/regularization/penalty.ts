// Penalties |L x|, each given by what turns it into a plain |z|.
import { svdOf } from '../numerics/dense/svd.ts';
import { sineTransform } from '../numerics/fourier.ts';
import type { LinearMap } from '../numerics/krylov.ts';
import { multiply, padded, vectorOf, type Vector } from '../numerics/vectors.ts';

export interface Penalty {
  /** From z to an x with |L x| = |z|. */
  readonly inverse: LinearMap;
  /** What costs nothing. */
  readonly nullSpace: readonly Vector[];
}

export function differencePenalty(length: number, order: number): Penalty {
  const times = (once: (x: Vector) => Vector) => (x: Vector) => Array.from({ length: order }).reduce(once, x);
  const sums = (z: Vector): Vector => {
    const x = new Float64Array(z.length + 1);
    for (let at = 0; at < z.length; at++) x[at + 1] = x[at] + z[at];
    return x;
  };
  return {
    inverse: { apply: times(sums), adjoint: times((x) => sums(x.slice(1).reverse()).slice(1).reverse()) },
    nullSpace: Array.from({ length: order }, (_, power) => vectorOf(length, (at) => (at / length - 0.5) ** power)),
  };
}

/** The eigenvalues of tridiag(-1, 2, -1), whose eigenvectors are those of the sine transform. */
function secondDifferences(length: number): Vector {
  return vectorOf(length, (mode) => 4 * Math.sin((Math.PI * (mode + 1)) / (2 * length + 2)) ** 2);
}

/** B^order, for B = `factor` times the root of that matrix (Lu, Pereverzev, Shao and Tautenhahn, 2010). */
export function hilbertPenalty(length: number, order: number, factor: number = (length + 1) / Math.PI): Penalty {
  const sines = sineTransform(length);
  const gains = secondDifferences(length).map((value) => (factor * Math.sqrt(value)) ** -order);
  return {
    inverse: { apply: (z) => sines(multiply(z.slice(), gains)), adjoint: (x) => multiply(sines(x), gains) },
    nullSpace: [],
  };
}

/** Of any matrix, by its rows. */
export function matrixPenalty(rows: readonly Vector[]): Penalty {
  const { values, right } = svdOf(rows);
  const length = rows[0].length;
  const gains = values.filter((value) => value > length * Number.EPSILON * values[0]).map((value) => 1 / value);
  return {
    inverse: {
      apply: (z) => right.outOf(padded(multiply(z.slice(), gains), length)),
      adjoint: (x) => multiply(right.into(x).slice(0, gains.length), gains),
    },
    nullSpace: Array.from({ length: length - gains.length }, (_, at) =>
      right.outOf(vectorOf(length, (axis) => Number(axis === gains.length + at))),
    ),
  };
}

/** A power of 1 - d2/dx2 on the data, which lie on [0, 1] (Hämarik, Kangro, Palm, Raus and Tautenhahn, 2014). */
export function dataScale(length: number, power: number): (y: Vector) => Vector {
  if (power === 0) return (y) => y;
  const sines = sineTransform(length);
  const gains = secondDifferences(length).map((own) => (1 + length ** 2 * own) ** power);
  return (y) => sines(multiply(sines(y), gains));
}
