import { LINE_BYTES, realBytes } from '../../kernels/heap.ts';
import type { Vector } from '../vectors.ts';
import type { Fields, GridSolver } from './grid-solver.ts';

/** Products of whole fields with a symmetric matrix M of the solver's pattern: the derivatives of K M + M K in K. */
export class FieldAlgebra {
  readonly #solver: GridSolver;
  readonly #starts: number;
  readonly #taps: number;
  /** Holds the sums or the diagonal, whichever is in use. */
  readonly #perNode: number;

  /** `matrix` is laid out like the solver's values. */
  constructor(solver: GridSolver, matrix: Vector) {
    const { heap } = solver;
    const { nodes, neighbours, positions, pattern } = solver.plan;
    const slots = pattern.offsets.length;
    const forEachEntry = (visit: (row: number, column: number, at: number) => void): void => {
      for (let node = 0, at = 0; node < nodes; node++) {
        for (let slot = 0; slot < slots; slot++, at++) {
          if (neighbours[at] < 0 || Math.abs(matrix[2 * at]) + Math.abs(matrix[2 * at + 1]) < 1e-14) continue;
          visit(positions[node], positions[neighbours[at]], at);
          if (slot > 0) visit(positions[neighbours[at]], positions[node], at);
        }
      }
    };
    const starts = new Int32Array(nodes + 1);
    forEachEntry((row) => starts[row + 1]++);
    for (let row = 0; row < nodes; row++) starts[row + 1] += starts[row];

    this.#solver = solver;
    this.#starts = heap.storeIntegers(starts);
    this.#perNode = heap.allocate(16 * nodes);
    this.#taps = heap.allocateReals(3 * starts[nodes]);
    const wordsPerReal = realBytes(heap.precision) / 4;
    const weights = heap.reals(this.#taps, 3 * starts[nodes]);
    const lines = heap.integers(this.#taps, weights.length * wordsPerReal);
    forEachEntry((row, column, at) => {
      const tap = 3 * starts[row]++;
      lines[tap * wordsPerReal] = column * LINE_BYTES;
      weights[tap + 1] = matrix[2 * at];
      weights[tap + 2] = matrix[2 * at + 1];
    });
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
