// A Gauss-Newton step on a whole section, which stays non-negative. Neighbours are all that couples its equations, so they are banded.
import { Banded } from '../../numerics/dense/banded.ts';
import { addScaled, difference, dot, multiply, type Vector } from '../../numerics/vectors.ts';
import { curvatures, laplacian, penaltyOf, type Roughness } from './roughness.ts';
import type { Linearised, SoundingPool } from './service.ts';

const [INNER_STEPS, INNER_HALVINGS, OUTER_HALVINGS, SETTLED] = [5, 12, 6, 1e-4];

function assemble(
  matrix: Banded,
  { jacobian }: Linearised,
  { layers, lateral }: Roughness,
  bends: Vector,
  free: Vector,
): void {
  const [size, rows] = [free.length, jacobian.length / free.length];
  matrix.clear();
  for (let first = 0; first < size; first += layers)
    for (let i = 0; i < layers; i++)
      for (let j = 0; j <= i && free[first + i]; j++) {
        let sum = 0;
        for (let row = 0, at = first * rows; row < rows; row++, at += layers)
          sum += jacobian[at + i] * jacobian[at + j];
        matrix.add(first + i, first + j, free[first + j] * sum);
      }
  const [shifts, taps] = [[-layers, -1, 0, 1, layers], new Float64Array(5)];
  for (let at = 0; at < size; at++) {
    taps[0] = at >= layers ? -lateral : 0;
    taps[1] = at % layers > 0 ? -1 : 0;
    taps[3] = (at + 1) % layers > 0 ? -1 : 0;
    taps[4] = at + layers < size ? -lateral : 0;
    taps[2] = -taps[0] - taps[1] - taps[3] - taps[4];
    for (let i = 0; i < 5; i++)
      for (let j = 0; j <= i && taps[i] && free[at + shifts[i]]; j++)
        if (taps[j] && free[at + shifts[j]]) matrix.add(at + shifts[i], at + shifts[j], bends[at] * taps[i] * taps[j]);
  }
}

/** Lowers the linearised objective, by projected Newton steps on its reweighted squares. */
function linearSolution(at: Linearised, from: Vector, roughness: Roughness, weight: number): Vector {
  const { layers } = roughness;
  const { jacobian } = at;
  const rows = jacobian.length / from.length;
  const matrix = new Banded(from.length, 2 * layers);
  const rowOf = (row: number): Vector => jacobian.subarray(row * layers, (row + 1) * layers);
  const columnOf = (x: Vector, row: number): Vector =>
    x.subarray(Math.floor(row / rows) * layers, (Math.floor(row / rows) + 1) * layers);
  const pointAt = (x: Vector): { x: Vector; residual: Vector; value: number } => {
    const change = difference(x, from);
    const residual = at.residual.map((value, row) => value + dot(rowOf(row), columnOf(change, row)));
    return { x, residual, value: dot(residual, residual) / 2 + weight * penaltyOf(roughness, x) };
  };
  let point = pointAt(from);
  for (let step = 0; step < INNER_STEPS; step++) {
    const [before, v] = [point, laplacian(roughness, point.x)];
    const bends = curvatures(roughness, v).map((bend) => weight * bend);
    const gradient = laplacian(roughness, multiply(v, bends));
    before.residual.forEach((value, row) => addScaled(columnOf(gradient, row), value, rowOf(row)));
    const free = before.x.map((value, index) => Number(value > 0 || gradient[index] < 0));
    assemble(matrix, at, roughness, bends, free);
    const direction = matrix.factor().solve(multiply(gradient, free));
    for (let halvings = 0; halvings < INNER_HALVINGS && point === before; halvings++) {
      const tried = pointAt(
        addScaled(before.x.slice(), -(0.5 ** halvings), direction).map((value) => Math.max(0, value)),
      );
      if (tried.value < before.value) point = tried;
    }
    if (before.value - point.value <= SETTLED * dot(point.residual, point.residual)) break;
  }
  return point.x;
}

/** With the weighted sum of squares there. The section stays if no step lowers the objective. */
export async function coupledStep(
  pool: SoundingPool,
  from: Vector,
  roughness: Roughness,
  weight: number,
): Promise<{ section: Vector; misfit: number }> {
  const at = await pool.linearise(from);
  const change = difference(linearSolution(at, from, roughness, weight), from);
  const before = dot(at.residual, at.residual);
  for (let halvings = 0; halvings < OUTER_HALVINGS; halvings++) {
    const section = addScaled(from.slice(), 0.5 ** halvings, change);
    const misfit = await pool.misfit(section);
    if (misfit / 2 + weight * penaltyOf(roughness, section) <= before / 2 + weight * penaltyOf(roughness, from))
      return { section, misfit };
  }
  return { section: from, misfit: before };
}
