// Factor and solve on one thread: the matrix and right-hand sides of the MUMPS driver that serves as the peer.
import { Heap } from '../../solver/kernels/heap.ts';
import { buildRows } from '../../solver/numerics/sparse-rows.ts';
import { GridSolver } from '../../solver/numerics/sparse/grid-solver.ts';
import { planElimination } from '../../solver/numerics/sparse/plan.ts';
import { PointSet, Probe } from '../../solver/numerics/sparse/probe.ts';
import { BLOCK_PLANES } from '../../solver/seismic/wave/shot-solver.ts';

const OFFSETS = [[0, 0], [0, 1], [1, -1], [1, 0], [1, 1]]; // prettier-ignore
const LAPLACE = [-10 / 3, 2 / 3, 1 / 6, 2 / 3, 1 / 6];
const LUMP = [2 / 3, 1 / 12, 0, 1 / 12, 0];
/** The peer also reports the best of four. */
const REPEATS = 4;

function fillMatrix(values, nx, nz) {
  const mass = (x, z) => {
    const kh = (2 * Math.PI) / (6 + (9 * z) / nz);
    const depth = Math.max(0, 20 - Math.min(x, nx - 1 - x, z, nz - 1 - z)) / 20;
    return [kh * kh, -kh * kh * depth * depth];
  };
  for (let x = 0, at = 0; x < nx; x++) {
    for (let z = 0; z < nz; z++) {
      OFFSETS.forEach(([dx, dz], slot) => {
        const [own, other] = [mass(x, z), mass(x + dx, z + dz)];
        values[at++] = LAPLACE[slot] + (LUMP[slot] * (own[0] + other[0])) / 2;
        values[at++] = (LUMP[slot] * (own[1] + other[1])) / 2;
      });
    }
  }
}

function prepare(plan, precision, count) {
  const [nx, nz] = plan.pattern.shape;
  const solver = new GridSolver(plan, new Heap(precision));
  fillMatrix(solver.values, nx, nz);
  const node = (source) => (20 + Math.floor((source * (nx - 40)) / count)) * nz + 21;
  const rows = buildRows(count, (source, add) => add(node(source), 1));
  const points = new PointSet(solver, rows);
  const width = BLOCK_PLANES * solver.lanes;
  const fields = solver.allocateFields(width);

  /** Hands every whole field to `receive`, in the grid's own order. */
  const solveAll = (receive) => {
    for (let first = 0; first < count; first += width) {
      const columns = Array.from({ length: Math.min(width, count - first) }, (_, column) => column);
      const block = { ...fields, planes: Math.ceil(columns.length / solver.lanes) };
      const sources = new Probe(
        points,
        columns.map((column) => first + column),
        columns,
      );
      const amplitudes = Float64Array.from(columns.flatMap(() => [1, 0]));
      // As in a job, one residual is checked for each factorization.
      if (first === 0) solver.solveChecked(block, sources, amplitudes, rows);
      else solver.solvePoints(block, sources, amplitudes);
      for (let plane = 0; plane < block.planes; plane++) {
        const lanes = Math.min(solver.lanes, columns.length - plane * solver.lanes);
        receive(solver.unpack(block, plane, lanes), 2 * plan.nodes * (first + plane * solver.lanes));
      }
    }
  };
  return { solver, solveAll };
}

function seconds(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

export function benchHelmholtz(nx, nz, count) {
  if (!(nx > 40 && nz > 21 && count > 0)) throw new Error('usage: helmholtz NX NZ NRHS, with NX > 40 and NZ > 21');
  let plan;
  const analysis = seconds(() => (plan = planElimination({ shape: [nx, nz], offsets: OFFSETS })));
  const single = prepare(plan, 'single', count);
  const result = new Float32Array(2 * plan.nodes * count);
  let [factor, solve] = [Infinity, Infinity];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    factor = Math.min(
      factor,
      seconds(() => single.solver.factor()),
    );
    solve = Math.min(
      solve,
      seconds(() => single.solveAll((fields, at) => result.set(fields, at))),
    );
  }

  const double = prepare(plan, 'double', count);
  let [error, size] = [0, 0];
  double.solver.factor();
  double.solveAll((fields, at) => {
    for (let i = 0; i < fields.length; i++) {
      error += (result[at + i] - fields[i]) ** 2;
      size += fields[i] ** 2;
    }
  });
  return {
    factor_s: +factor.toFixed(4),
    solve_s: +solve.toFixed(4),
    relative_error: +Math.sqrt(error / size).toPrecision(3),
    refined: single.solver.refining,
    analysis_s: +analysis.toFixed(4),
    factor_entries: plan.factorSize,
    solver_memory_mb: Math.round(single.solver.heap.kernels.memory.buffer.byteLength / 1e6),
  };
}
