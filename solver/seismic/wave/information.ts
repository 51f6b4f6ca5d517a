// The Gauss-Newton Hessian of the weak wave equation's misfit, as a dense matrix on a coarse lattice (Fang and others, 2018).
//
// A datum's derivative is the product of its shot's field and its receiver's, so nothing is solved but those. And since a
// line of receivers holds only two independent fields a wavelength, a few of them stand in for all.
import type { Axis, GridAxes } from '../../contract/datasets.ts';
import { Heap, type RealArray } from '../../kernels/heap.ts';
import { Matrix } from '../../numerics/dense/matrix.ts';
import { rowSkeleton } from '../../numerics/dense/row-skeleton.ts';
import { resampling } from '../../numerics/separable.ts';
import { buildRows, type SparseRows } from '../../numerics/sparse-rows.ts';
import { clamp } from '../../numerics/statistics.ts';
import { addScaled, dot, multiply, type Vector } from '../../numerics/vectors.ts';
import { count, type SolverParts } from './shot-solver.ts';
import { NINE_POINT } from './stencil.ts';
import type { WeakEquation } from './weak-equation.ts';

/** The squared slowness changes by `sensitivity` times the cubic interpolation of the unknowns on `axes`. */
export interface Unknowns {
  readonly axes: GridAxes;
  readonly sensitivity: Vector;
}

/** What a shot's unknown wavelet can absorb: for its real and its imaginary part, J' q; and |q|^2. */
export interface SourceCoupling {
  readonly gradients: readonly [Vector, Vector];
  readonly energy: number;
}

/** Just above what single precision leaves in G G^H. */
const SKELETON_TOLERANCE = 2e-5;

/** K = phase times T' unknowns. Unknowns so far apart that they share no node are probed together. */
function massRows({ operator, medium }: SolverParts, { axes, sensitivity }: Unknowns): [t: SparseRows, phase: Vector] {
  const { grid } = operator;
  const whole = operator.mass(new Float64Array(sensitivity.length).fill(1));
  const phase = whole.map((value, at) => value / Math.hypot(whole[at & ~1], whole[at | 1]));
  const [down, across] = (['z', 'x'] as const).map(
    (name) => 6 + Math.ceil((4 * Math.max(grid[name].step, medium.axes[name].step)) / axes[name].step),
  );
  const owner = (from: Axis, index: number, to: Axis, first: number, period: number): number => {
    const place = (from.origin + index * from.step - to.origin) / to.step;
    return first + period * clamp(Math.round((place - first) / period), 0, Math.floor((to.count - 1 - first) / period));
  };
  const toModel = resampling(axes, medium.axes, 'cubic');
  const entries = count(phase.length / 2).map((): number[] => []);
  for (const row of count(Math.min(down, axes.z.count))) {
    for (const column of count(Math.min(across, axes.x.count))) {
      const probe = new Float64Array(axes.z.count * axes.x.count).map((_, at) =>
        Number(Math.floor(at / axes.x.count) % down === row && (at % axes.x.count) % across === column),
      );
      const mass = operator.mass(multiply(toModel.apply(probe), sensitivity));
      entries.forEach((own, node) => {
        const weight = mass[2 * node] * phase[2 * node] + mass[2 * node + 1] * phase[2 * node + 1];
        if (weight === 0) return;
        const z = owner(grid.z, Math.floor(node / grid.x.count), axes.z, row, down);
        own.push(z * axes.x.count + owner(grid.x, node % grid.x.count, axes.x, column, across), weight);
      });
    }
  }
  const rows = buildRows(entries.length, (node, add) => {
    for (let at = 0; at < entries[node].length; at += 2) add(entries[node][at], entries[node][at + 1]);
  });
  return [rows, phase];
}

/** M u */
function weighted({ operator: { massWeighting: m }, solver }: SolverParts, u: RealArray): Vector {
  const out = new Float64Array(u.length);
  const { neighbours } = solver.plan;
  for (let own = 0, at = 0; own < u.length; own += 2) {
    for (let slot = 0; slot < NINE_POINT.length; slot++, at += 2) {
      const other = 2 * neighbours[at >> 1];
      if (other < 0) continue;
      out[own] += m[at] * u[other] - m[at + 1] * u[other + 1];
      out[own + 1] += m[at] * u[other + 1] + m[at + 1] * u[other];
      if (slot === 0) continue;
      out[other] += m[at] * u[own] - m[at + 1] * u[own + 1];
      out[other + 1] += m[at] * u[own + 1] + m[at + 1] * u[own];
    }
  }
  return out;
}

/** For each node and then each receiver, g and M g as (re, im). */
function receiverFields(weak: WeakEquation, parts: SolverParts, rows: readonly number[]): Float32Array {
  const { nodes } = parts.solver.plan;
  const all = new Float32Array(4 * nodes * rows.length);
  weak.forReceiverFields(rows, (index, field) => {
    const other = weighted(parts, field);
    for (let node = 0, at = 4 * index; node < 2 * nodes; node += 2, at += 4 * rows.length) {
      all[at] = field[node];
      all[at + 1] = field[node + 1];
      all[at + 2] = other[node];
      all[at + 3] = other[node + 1];
    }
  });
  return all;
}

/** For each unknown, the derivatives of the skeleton's data: T phase (g M u + u M g) / 2. `line` is scratch space. */
function fillJacobian(
  jacobian: Matrix,
  line: Matrix,
  [{ starts, columns, weights }, phase]: [SparseRows, Vector],
  receivers: Float32Array,
  [u, mu]: readonly Vector[],
): void {
  const products = line.row(0);
  jacobian.values.fill(0);
  for (let node = 0; node + 1 < starts.length; node++) {
    if (starts[node] === starts[node + 1]) continue;
    const [re, im, at] = [phase[2 * node] / 2, phase[2 * node + 1] / 2, 2 * node];
    const [uRe, uIm] = [re * u[at] - im * u[at + 1], re * u[at + 1] + im * u[at]];
    const [mRe, mIm] = [re * mu[at] - im * mu[at + 1], re * mu[at + 1] + im * mu[at]];
    for (let to = 0, g = 2 * node * products.length; to < products.length; to += 2, g += 4) {
      products[to] = receivers[g] * mRe - receivers[g + 1] * mIm + receivers[g + 2] * uRe - receivers[g + 3] * uIm;
      products[to + 1] = receivers[g] * mIm + receivers[g + 1] * mRe + receivers[g + 2] * uIm + receivers[g + 3] * uRe;
    }
    for (let tap = starts[node]; tap < starts[node + 1]; tap++) jacobian.addToRow(columns[tap], weights[tap], line);
  }
}

const timesI = (x: Vector): Vector => x.map((_, at) => (at & 1 ? x[at - 1] : -x[at + 1]));

/**
 * J' J of the whitened data, summed over the shots with their wavelets held, as a packed lower triangle. `sources` are
 * those wavelets, for the whole survey.
 */
export function information(
  weak: WeakEquation,
  parts: SolverParts,
  unknowns: Unknowns,
  sources: Vector,
): { lower: Vector; couplings: SourceCoupling[] } {
  const size = unknowns.axes.z.count * unknowns.axes.x.count;
  const { gram, receivers } = weak.receiverGram();
  const skeleton = rowSkeleton(gram, receivers, SKELETON_TOLERANCE);
  const rows = massRows(parts, unknowns);
  const fields = receiverFields(weak, parts, skeleton.rows);
  const width = 2 * skeleton.rows.length;
  const heap = Heap.acquire('double');
  const shapes = [
    [size, size],
    [size, width],
    [size, width],
    [width, width],
    [1, width],
    [width, 2 * weak.mostTraces()],
  ];
  const [sum, jacobian, mixed, mixing, line, basis] = shapes.map(
    ([height, length]) => new Matrix(height, length, heap),
  );
  const couplings: SourceCoupling[] = [];

  weak.forShotFields(sources, ({ field, whitenByReceiver, whitenedPredicted }) => {
    fillJacobian(jacobian, line, rows, fields, [field, weighted(parts, field)]);
    const whitened = whitenByReceiver(skeleton.columns).flatMap((column) => [column, timesI(column)]);
    for (const matrix of [basis, mixing, mixed]) matrix.values.fill(0);
    whitened.forEach((column, row) => basis.row(row).set(column));
    sum.addProduct(jacobian, mixed.addProduct(jacobian, mixing.addProduct(basis, basis)), 1, true);
    const [real, imaginary] = [whitenedPredicted, timesI(whitenedPredicted)].map((direction) => {
      const along = Float64Array.from(whitened, (column) => dot(column, direction));
      return new Float64Array(size).map((_, row) => dot(jacobian.row(row), along));
    });
    couplings.push({ gradients: [real, imaginary], energy: dot(whitenedPredicted, whitenedPredicted) });
  });
  const lower = sum.packLower();
  heap.release();
  return { lower, couplings };
}

/** The coupling of a wavelet that several shots share. */
export function sharedCoupling(couplings: readonly SourceCoupling[]): SourceCoupling {
  return couplings.reduce(({ gradients, energy }, other) => ({
    gradients: [addScaled(gradients[0], 1, other.gradients[0]), addScaled(gradients[1], 1, other.gradients[1])],
    energy: energy + other.energy,
  }));
}
