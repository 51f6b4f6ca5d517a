import { LINE_BYTES, lanesOf, type Heap } from '../../kernels/heap.ts';
import type { SparseRows } from '../sparse-rows.ts';
import type { Fields, GridSolver } from './grid-solver.ts';

/** Points between the nodes, each a weighted sum of them, in a solver's memory. */
export class PointSet {
  readonly solver: GridSolver;
  readonly starts: Int32Array;
  readonly tapLines: number;
  readonly tapWeights: number;

  constructor(solver: GridSolver, rows: SparseRows) {
    this.solver = solver;
    this.starts = rows.starts;
    this.tapLines = solver.heap.storeIntegers(rows.columns.map((node) => solver.plan.positions[node] * LINE_BYTES));
    this.tapWeights = solver.heap.storeReals(rows.weights);
  }
}

/**
 * A list of (point, field) pairs at which a block of fields is fed or read, with one complex value each.
 * Fields of one plane that share a point share the work.
 */
export class Probe {
  readonly #points: PointSet;
  readonly #heap: Heap;
  readonly #lanes: number;
  readonly #visits: number;
  readonly #visitCount: number;
  readonly #lines: number;
  /** Where each pair's real part lies among the visits' lines. */
  readonly #slots: Int32Array;

  constructor(points: PointSet, pointOf: ArrayLike<number>, fieldOf: ArrayLike<number>) {
    const { heap } = points.solver;
    const lanes = lanesOf(heap.precision);
    const visitOf = new Map<number, number>();
    const visits: number[] = [];
    this.#slots = new Int32Array(pointOf.length);
    for (let pair = 0; pair < pointOf.length; pair++) {
      const plane = Math.floor(fieldOf[pair] / lanes);
      const point = pointOf[pair];
      const key = plane * points.starts.length + point;
      let visit = visitOf.get(key);
      if (visit === undefined) {
        visitOf.set(key, (visit = visitOf.size));
        visits.push(plane, points.starts[point], points.starts[point + 1]);
      }
      this.#slots[pair] = 2 * lanes * visit + (fieldOf[pair] % lanes);
    }
    this.#points = points;
    this.#heap = heap;
    this.#lanes = lanes;
    this.#visitCount = visitOf.size;
    this.#visits = heap.storeIntegers(visits);
    this.#lines = heap.allocate(visitOf.size * LINE_BYTES);
  }

  mark(tables: number, marks: number): void {
    this.#heap.kernels.markVisits(tables, marks, this.#visits, this.#visitCount, this.#points.tapLines);
  }

  /** Adds point sources to the fields. */
  inject(fields: Fields, amplitudes: Float64Array): void {
    const lines = this.#heap.reals(this.#lines, 2 * this.#lanes * this.#visitCount).fill(0);
    const slots = this.#slots;
    for (let pair = 0; pair < slots.length; pair++) {
      lines[slots[pair]] += amplitudes[2 * pair];
      lines[slots[pair] + this.#lanes] += amplitudes[2 * pair + 1];
    }
    this.#transfer('spread', fields);
  }

  /** The transpose of `inject`. */
  read(fields: Fields, out: Float64Array): void {
    this.#transfer('collect', fields);
    const lines = this.#heap.reals(this.#lines, 2 * this.#lanes * this.#visitCount);
    const slots = this.#slots;
    for (let pair = 0; pair < slots.length; pair++) {
      out[2 * pair] = lines[slots[pair]];
      out[2 * pair + 1] = lines[slots[pair] + this.#lanes];
    }
  }

  #transfer(kernel: 'spread' | 'collect', fields: Fields): void {
    const { solver, tapLines, tapWeights } = this.#points;
    this.#heap.kernels[kernel](
      fields.address,
      solver.planeBytes,
      this.#visits,
      this.#visitCount,
      tapLines,
      tapWeights,
      this.#lines,
    );
  }
}
