import { LINE_BYTES, type RealArray } from '../../kernels/heap.ts';
import type { Vector } from '../vectors.ts';
import type { Fields, GridSolver } from './grid-solver.ts';
import type { EliminationPlan } from './plan.ts';

function isEntry(neighbours: Int32Array, matrix: Vector, at: number): boolean {
  return neighbours[at] >= 0 && Math.abs(matrix[2 * at]) + Math.abs(matrix[2 * at + 1]) > 1e-14;
}

function rowStarts({ nodes, neighbours, positions, pattern }: EliminationPlan, matrix: Vector): Int32Array {
  const starts = new Int32Array(nodes + 1);
  for (let node = 0, at = 0; node < nodes; node++) {
    for (let slot = 0; slot < pattern.offsets.length; slot++, at++) {
      if (!isEntry(neighbours, matrix, at)) continue;
      starts[positions[node] + 1]++;
      if (slot > 0) starts[positions[neighbours[at]] + 1]++;
    }
  }
  for (let row = 0; row < nodes; row++) starts[row + 1] += starts[row];
  return starts;
}

/** `weights` and `lines` are two views of the taps. `next` holds the rows' starts, and is used up. */
function fillTaps(
  plan: EliminationPlan,
  matrix: Vector,
  next: Int32Array,
  weights: RealArray,
  lines: Int32Array,
): void {
  const { nodes, neighbours, positions, pattern } = plan;
  const wordsPerReal = weights.BYTES_PER_ELEMENT / 4;
  for (let node = 0, at = 0; node < nodes; node++) {
    for (let slot = 0; slot < pattern.offsets.length; slot++, at++) {
      for (let mirror = isEntry(neighbours, matrix, at) ? Math.min(slot, 1) : -1; mirror >= 0; mirror--) {
        const tap = 3 * next[positions[mirror ? neighbours[at] : node]]++;
        lines[tap * wordsPerReal] = positions[mirror ? node : neighbours[at]] * LINE_BYTES;
        weights[tap + 1] = matrix[2 * at];
        weights[tap + 2] = matrix[2 * at + 1];
      }
    }
  }
}

/** Products of whole fields with a symmetric matrix M of the solver's pattern: the derivatives of K M + M K in K. */
export class FieldAlgebra {
  readonly #solver: GridSolver;
  readonly #starts: number;
  readonly #taps: number;
  /** Holds the sums or the diagonal, whichever is in use. */
  readonly #perNode: number;
  #factors = 0;

  /** `matrix` is laid out like the solver's values. */
  constructor(solver: GridSolver, matrix: Vector) {
    const { heap } = solver;
    const { nodes } = solver.plan;
    const starts = rowStarts(solver.plan, matrix);
    this.#solver = solver;
    this.#starts = heap.storeIntegers(starts);
    this.#perNode = heap.allocate(16 * nodes);
    this.#taps = heap.allocateReals(3 * starts[nodes]);
    const weights = heap.reals(this.#taps, 3 * starts[nodes]);
    fillTaps(solver.plan, matrix, starts, weights, heap.integers(this.#taps, weights.byteLength / 4));
  }

  /** What `correlate` and `addEnergy` add to: (re, im) for each node, in elimination order. */
  get sums(): Vector {
    return this.#solver.heap.doubles(this.#perNode, 2 * this.#solver.plan.nodes);
  }

  /** Adds v (M u) + u (M v), over all the fields. */
  correlate(u: Fields, v: Fields): void {
    this.#overPlanes('correlate', u, v);
  }

  /** Adds |u|^2, over all the fields. */
  addEnergy({ address, planes }: Fields): void {
    const { heap, plan, planeBytes } = this.#solver;
    for (let plane = 0; plane < planes; plane++)
      heap.kernels.energy(address + plane * planeBytes, plan.nodes, this.#perNode);
  }

  /** Sets K for `scatter`, from (re, im) in grid order. This overwrites the sums. */
  setDiagonal(diagonal: Vector): void {
    const { heap, plan } = this.#solver;
    const target = heap.reals(this.#perNode, diagonal.length);
    for (let at = 0; at < diagonal.length; at++) target[2 * plan.positions[at >> 1] + (at & 1)] = diagonal[at];
  }

  /** out = (K M + M K) u */
  scatter(out: Fields, u: Fields): void {
    this.#overPlanes('scatter', out, u);
  }

  /** Sets f for `conjugateScaled`, from real values in grid order. */
  setFactors(factors: Vector): void {
    const { heap, plan } = this.#solver;
    const target = heap.reals((this.#factors ||= heap.allocateReals(plan.nodes)), plan.nodes);
    for (let node = 0; node < plan.nodes; node++) target[plan.positions[node]] = factors[node];
  }

  /** out = f conj(u) */
  conjugateScaled(out: Fields, u: Fields): void {
    const { heap, plan, planeBytes } = this.#solver;
    for (let offset = 0; offset < u.planes * planeBytes; offset += planeBytes)
      heap.kernels.conjugateScaled(out.address + offset, u.address + offset, plan.nodes, this.#factors);
  }

  #overPlanes(kernel: 'scatter' | 'correlate', first: Fields, second: Fields): void {
    const { heap, plan, planeBytes } = this.#solver;
    for (let offset = 0; offset < first.planes * planeBytes; offset += planeBytes) {
      heap.kernels[kernel](
        first.address + offset,
        second.address + offset,
        plan.nodes,
        this.#starts,
        this.#taps,
        this.#perNode,
      );
    }
  }
}
