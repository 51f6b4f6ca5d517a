// Amplitude maps and a prior as a least-squares problem. Maps lie one after another. Within a cell everything is whitened: the
// contrasts are the prior's mean plus a factor of its covariance times the unknowns.
import { CholeskyDecomposition, Matrix, inverse } from 'ml-matrix';
import { addScaled, type Vector } from '../../numerics/vectors.ts';
import type { Correlation } from './correlation.ts';
import { reflectionOf, type Boundary, type Incidence } from './reflection.ts';

export interface AvoProblem {
  readonly cells: number;
  readonly boundary: Boundary;
  readonly incidences: readonly Incidence[];
  /** A map for each incidence, with NaN where there is no amplitude. */
  readonly data: Vector;
  /** Three maps. */
  readonly mean: Vector;
  /** The inverse of a factor of the noise's covariance between the incidences, and a factor of the prior's between the contrasts. */
  readonly whitener: number[][];
  readonly colourer: number[][];
  readonly noise: Correlation;
  readonly prior: Correlation;
}

/** Undefined if the correlations are impossible. */
export function factorOf(
  deviations: readonly number[],
  correlation: (i: number, j: number) => number,
  isInverse: boolean,
): number[][] | undefined {
  const factor = new CholeskyDecomposition(
    new Matrix(deviations.map((a, i) => deviations.map((b, j) => a * b * (i === j ? 1 : correlation(i, j))))),
  );
  if (!factor.isPositiveDefinite()) return undefined;
  return (isInverse ? inverse(factor.lowerTriangularMatrix) : factor.lowerTriangularMatrix).to2DArray();
}

/** A small matrix times each cell's values. */
export function mixed(matrix: readonly (readonly number[])[], maps: Vector): Vector {
  const [cells, out] = [maps.length / matrix.length, new Float64Array(maps.length)];
  const mapOf = (all: Vector, at: number): Vector => all.subarray(at * cells, (at + 1) * cells);
  matrix.forEach((row, i) => row.forEach((entry, j) => entry && addScaled(mapOf(out, i), entry, mapOf(maps, j))));
  return out;
}

export function contrastsOf({ mean, colourer }: AvoProblem, unknowns: Vector): Vector {
  return addScaled(mixed(colourer, unknowns), 1, mean);
}

/** NaN where there is no amplitude, and beyond a critical angle. */
export function predicted({ cells, boundary, incidences, data }: AvoProblem, contrasts: Vector): Vector {
  const out = new Float64Array(data.length).fill(NaN);
  incidences.forEach((incidence, index) => {
    for (let cell = 0, at = index * cells; cell < cells; cell++, at++)
      if (!Number.isNaN(data[at]))
        out[at] = reflectionOf(
          boundary,
          incidence,
          contrasts[cell],
          contrasts[cells + cell],
          contrasts[2 * cells + cell],
        );
  });
  return out;
}

export function residualOf({ data, whitener }: AvoProblem, fitted: Vector): Vector {
  return mixed(
    whitener,
    data.map((value, at) => (Number.isNaN(value) ? 0 : value - fitted[at])),
  );
}

const NUDGE = 1e-5;

/** For each of a cell's three unknowns, the maps of the whitened amplitudes' derivatives. */
export function jacobianAt(problem: AvoProblem, unknowns: Vector): Vector[] {
  const { cells, colourer, whitener } = problem;
  const contrasts = contrastsOf(problem, unknowns);
  return [0, 1, 2].map((axis) => {
    const step = NUDGE / Math.hypot(...colourer.map((row) => row[axis]));
    const [after, before] = [step, -step].map((own) =>
      predicted(
        problem,
        contrasts.map((value, at) => value + own * colourer[Math.floor(at / cells)][axis]),
      ),
    );
    return mixed(
      whitener,
      after.map((value, at) => (value - before[at]) / (2 * step) || 0),
    );
  });
}

export function times(jacobian: readonly Vector[], x: Vector): Vector {
  const cells = x.length / 3;
  const [first, second, third] = jacobian;
  const out = new Float64Array(jacobian[0].length);
  for (let at = 0; at < out.length;)
    for (let cell = 0; cell < cells; cell++, at++)
      out[at] = first[at] * x[cell] + second[at] * x[cells + cell] + third[at] * x[2 * cells + cell];
  return out;
}

export function adjointTimes(jacobian: readonly Vector[], y: Vector, cells: number): Vector {
  const out = new Float64Array(3 * cells);
  jacobian.forEach((slopes, axis) => {
    for (let at = 0; at < y.length;)
      for (let cell = axis * cells; cell < (axis + 1) * cells; cell++, at++) out[cell] += slopes[at] * y[at];
  });
  return out;
}

/** A cell's J'J. */
export function blockAt(jacobian: readonly Vector[], cell: number, cells: number): number[][] {
  return jacobian.map((a) =>
    jacobian.map((b) => {
      let sum = 0;
      for (let at = cell; at < a.length; at += cells) sum += a[at] * b[at];
      return sum;
    }),
  );
}
