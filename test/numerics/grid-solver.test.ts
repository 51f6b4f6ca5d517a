import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Heap } from '../../solver/kernels/heap.ts';
import { instantiateKernels } from '../../solver/kernels/kernels.ts';
import { normalVector, seededRandom } from '../../solver/numerics/random.ts';
import { buildRows } from '../../solver/numerics/sparse-rows.ts';
import { GridSolver } from '../../solver/numerics/sparse/grid-solver.ts';
import { planElimination } from '../../solver/numerics/sparse/plan.ts';
import { PointSet, Probe } from '../../solver/numerics/sparse/probe.ts';
import { relativeError } from '../../solver/numerics/vectors.ts';

const NINE_POINT = [[0, 0], [0, 1], [1, -1], [1, 0], [1, 1]]; // prettier-ignore
const COLUMNS = 11;

/** A random indefinite matrix in the solver, and the same as a dense real one: [re -im; im re]. */
function randomSystem(shape, offsets, heap, diagonal = 1) {
  const random = seededRandom(shape.join('').length + shape[0]);
  const solver = new GridSolver(planElimination({ shape, offsets }), heap);
  const { nodes } = solver.plan;
  const values = solver.values;
  const dense = Matrix.zeros(2 * nodes, 2 * nodes);
  const index = (node) =>
    shape.map((length, axis) => Math.floor(node / shape.slice(axis + 1).reduce((a, b) => a * b, 1)) % length);
  for (let node = 0; node < nodes; node++) {
    offsets.forEach((offset, slot) => {
      const at = 2 * (node * offsets.length + slot);
      values[at] = random.normal() * (slot ? 1 : diagonal);
      values[at + 1] = slot ? 0.1 * random.normal() : diagonal;
      const target = index(node).map((value, axis) => value + offset[axis]);
      if (target.some((value, axis) => value < 0 || value >= shape[axis])) return;
      const other = target.reduce((sum, value, axis) => sum * shape[axis] + value, 0);
      for (const [row, column] of [
        [node, other],
        [other, node],
      ]) {
        dense.set(2 * row, 2 * column, values[at]).set(2 * row + 1, 2 * column + 1, values[at]);
        dense.set(2 * row, 2 * column + 1, -values[at + 1]).set(2 * row + 1, 2 * column, values[at + 1]);
      }
    });
  }
  solver.factor();
  const points = new PointSet(
    solver,
    buildRows(nodes, (node, add) => add(node, 1)),
  );
  const columns = Array.from({ length: COLUMNS }, (_, column) => column);
  const sourceNodes = columns.map(() => Math.floor(random.uniform() * nodes));
  const amplitudes = normalVector(2 * COLUMNS, random);
  const rhs = Matrix.zeros(2 * nodes, COLUMNS);
  sourceNodes.forEach((node, c) => rhs.set(2 * node, c, amplitudes[2 * c]).set(2 * node + 1, c, amplitudes[2 * c + 1]));
  const expected = solve(dense, rhs).transpose();
  const fields = solver.allocateFields(COLUMNS);
  return {
    solver,
    points,
    fields,
    amplitudes,
    expected,
    columns,
    sourceNodes,
    sources: new Probe(points, sourceNodes, columns),
  };
}

function errorAgainstDense(...system) {
  const { solver, fields, sources, amplitudes, expected } = randomSystem(...system);
  solver.solvePoints(fields, sources, amplitudes);
  const all = Array.from({ length: fields.planes }, (_, plane) => [...solver.unpack(fields, plane)]).flat();
  return relativeError(all.slice(0, expected.size), expected.to1DArray());
}

describe.each([
  ['double', true, 1e-11],
  ['double', false, 1e-11],
  ['single', true, 1e-4],
  ['single', false, 1e-4],
])('the solver in %s precision, fused %s', (precision, fused, tolerance) => {
  it.each([
    [1, 1],
    [1, 2],
    [2, 2],
    [3, 3],
    [1, 37],
    [41, 1],
    [2, 29],
    [33, 3],
    [7, 5],
    [13, 11],
    [17, 19],
  ])('matches a dense solve on a %i x %i grid', (nx, nz) => {
    expect(
      errorAgainstDense([nx, nz], NINE_POINT, new Heap(precision, instantiateKernels(precision, fused))),
    ).toBeLessThan(tolerance);
  });
});

it('widens its separators for a wider stencil', () => {
  expect(errorAgainstDense([13, 12], [...NINE_POINT, [0, 2], [2, 0], [2, -1]], new Heap('double'))).toBeLessThan(1e-11);
});

it('solves on a 3-D grid', () => {
  const star = [[0, 0, 0], [0, 0, 1], [0, 1, 0], [1, 0, 0], [1, -1, 1]]; // prettier-ignore
  expect(errorAgainstDense([5, 6, 7], star, new Heap('double'))).toBeLessThan(1e-11);
});

it('pivots within a front when the diagonal is zero', () => {
  expect(errorAgainstDense([2, 4], NINE_POINT, new Heap('double'), 0)).toBeLessThan(1e-11);
});

it('ignores what an earlier user left in the memory', () => {
  const heap = new Heap('double');
  heap.doubles(heap.allocate(8e6), 1e6).fill(NaN);
  heap.release();
  expect(errorAgainstDense([13, 11], NINE_POINT, Heap.acquire('double'))).toBeLessThan(1e-11);
});

it('gives the same values at the wanted points when it skips the other subtrees', () => {
  const { solver, points, fields, sources, amplitudes, expected, columns } = randomSystem(
    [17, 15],
    NINE_POINT,
    new Heap('double'),
  );
  const wanted = new Probe(
    points,
    columns.map((column) => 23 * column),
    columns,
  );
  const values = new Float64Array(2 * COLUMNS);
  solver.solvePoints(fields, sources, amplitudes, wanted);
  wanted.read(fields, values);
  expect(
    relativeError(
      values,
      columns.flatMap((c) => [expected.get(c, 46 * c), expected.get(c, 46 * c + 1)]),
    ),
  ).toBeLessThan(1e-11);
});

it('measures the residual of a solution, and refines only if it is poor', () => {
  const { solver, fields, sources, amplitudes, sourceNodes } = randomSystem([9, 8], NINE_POINT, new Heap('double'));
  amplitudes.set([2, 0]);
  const residual = (weight) =>
    solver.solveChecked(
      fields,
      sources,
      amplitudes,
      buildRows(1, (_, add) => add(sourceNodes[0], weight)),
    );
  expect([residual(2) < 1e-12, solver.refining]).toEqual([true, false]);
  expect(residual(4)).toBeCloseTo(0.5, 10);
  expect(solver.refining).toBe(true);
});

it.each(['points', 'in place'])('squares the error of a spoilt factor by refinement, solving %s', (mode) => {
  const { solver, fields, sources, amplitudes, expected } = randomSystem([13, 11], NINE_POINT, new Heap('double'));
  const values = solver.values.slice();
  solver.values.set(values.map((value, at) => value * (1 + 1e-5 * Math.sin(at))));
  solver.factor();
  solver.values.set(values);
  const errorWith = (refining) => {
    solver.refining = refining;
    if (mode === 'points') solver.solvePoints(fields, sources, amplitudes);
    else {
      solver.heap.integers(fields.address, (fields.planes * solver.planeBytes) / 4).fill(0);
      sources.inject(fields, amplitudes);
      solver.solveInPlace(fields);
    }
    return relativeError(solver.unpack(fields, 2, 1), expected.getRow(8));
  };
  expect(errorWith(false)).toBeGreaterThan(1e-6);
  expect(errorWith(true)).toBeLessThan(1e-9);
});
