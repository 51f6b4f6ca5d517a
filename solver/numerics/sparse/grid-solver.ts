import { LINE_BYTES, lanesOf, type Heap, type RealArray } from '../../kernels/heap.ts';
import type { SparseRows } from '../sparse-rows.ts';
import { norm } from '../vectors.ts';
import type { EliminationPlan } from './plan.ts';
import type { Probe } from './probe.ts';

/** A block of fields in the solver's memory: planes of one line per node. */
export interface Fields {
  readonly address: number;
  readonly planes: number;
}

/** A front's marks hold one bit per plane. */
const MAX_PLANES = 31;

/**
 * Pivots are chosen within a front only, so a subdomain near a resonance costs digits. The solution's error is about
 * half the residual; this much stays below the error of a stencil.
 */
export const POOR_RESIDUAL = 3e-3;

/** Direct solver for a complex symmetric matrix on a grid, for many right-hand sides. */
export class GridSolver {
  /** Whether each solve takes a step of iterative refinement, which makes it several times dearer. */
  refining = false;
  readonly plan: EliminationPlan;
  readonly heap: Heap;
  /** Right-hand sides in a plane. */
  readonly lanes: number;
  readonly planeBytes: number;
  readonly #tables: number;
  readonly #values: number;
  readonly #loaded: number;
  readonly #wanted: number;
  readonly #positions: number;
  #unpacked = 0;
  #correction: Fields = { address: 0, planes: 0 };
  #residual: Float64Array | undefined;

  constructor(plan: EliminationPlan, heap: Heap) {
    this.plan = plan;
    this.heap = heap;
    this.lanes = lanesOf(heap.precision);
    this.planeBytes = plan.nodes * LINE_BYTES;
    this.#values = heap.allocateReals(2 * plan.neighbours.length);
    this.#loaded = heap.allocate(4 * plan.frontCount);
    this.#wanted = heap.allocate(4 * plan.frontCount);
    this.#positions = heap.storeIntegers(plan.positions);
    // In the order of the class Tables in kernels/assembly/tables.ts.
    this.#tables = heap.storeIntegers([
      plan.frontCount,
      heap.storeIntegers(plan.fronts),
      heap.storeIntegers(plan.boundaries, LINE_BYTES),
      heap.storeIntegers(plan.parentRows),
      heap.storeIntegers(plan.runs),
      heap.storeIntegers(plan.entries),
      heap.storeIntegers(plan.frontOf),
      heap.storeIntegers(Array.from({ length: plan.largestFront }, (_, row) => row * LINE_BYTES)),
      this.#values,
      heap.allocateReals(2 * plan.factorSize),
      heap.allocate(4 * plan.nodes),
      heap.allocateReals(2 * plan.updatesSize),
      heap.allocateReals(2 * plan.panelSize),
      heap.allocate(plan.largestFront * LINE_BYTES),
      heap.allocateReals(2 * plan.panelSize),
      heap.allocate(4 * plan.largestFront),
      this.#loaded,
      this.#wanted,
    ]);
  }

  /** The matrix, to be filled before `factor`: (re, im) for each node and offset. Keep its entries near one. */
  get values(): RealArray {
    return this.heap.reals(this.#values, 2 * this.plan.neighbours.length);
  }

  factor(): void {
    this.refining = false;
    this.heap.kernels.factor(this.#tables);
  }

  allocateFields(columns: number): Fields {
    const planes = Math.ceil(columns / this.lanes);
    if (planes > MAX_PLANES) throw new RangeError(`A block holds at most ${MAX_PLANES * this.lanes} fields.`);
    return { address: this.heap.allocate(planes * this.planeBytes), planes };
  }

  /**
   * Solves for right-hand sides that are zero but at the probe's points, skipping the subtrees that hold none.
   * With `wanted`, the solution is computed only where that probe reads it.
   */
  solvePoints(fields: Fields, sources: Probe, amplitudes: Float64Array, wanted?: Probe): void {
    const correction = this.#correctionFor(fields);
    this.#mark(this.#loaded, fields, sources);
    this.heap.kernels.clearLoaded(this.#tables, fields.address, this.planeBytes);
    sources.inject(fields, amplitudes);
    if (correction) {
      this.#words(correction).fill(0);
      sources.inject(correction, amplitudes);
    }
    this.#solve(fields, wanted, correction);
  }

  /** Replaces the right-hand sides that fill `fields` by their solutions. */
  solveInPlace(fields: Fields, wanted?: Probe): void {
    const correction = this.#correctionFor(fields);
    this.#mark(this.#loaded, fields);
    if (correction) this.#words(correction).set(this.#words(fields));
    this.#solve(fields, wanted, correction);
  }

  /**
   * Solves whole, and returns the relative residual of the first field, whose right-hand side is the first of `rows`.
   * Call it once after `factor`: if the residual is poor, this solve and all that follow are refined.
   */
  solveChecked(fields: Fields, sources: Probe, amplitudes: Float64Array, rows: SparseRows): number {
    this.solvePoints(fields, sources, amplitudes);
    const residual = this.#relativeResidual(
      fields,
      rows.columns.subarray(0, rows.starts[1]),
      rows.weights.subarray(0, rows.starts[1]),
    );
    if (residual <= POOR_RESIDUAL || this.refining) return residual;
    this.refining = true;
    return this.solveChecked(fields, sources, amplitudes, rows);
  }

  /** The first `lanes` fields of a plane, one after another, as (re, im) in grid order. Valid until the next call. */
  unpack(fields: Fields, plane: number, lanes: number = this.lanes): RealArray {
    const { nodes } = this.plan;
    this.#unpacked ||= this.heap.allocate(this.planeBytes);
    this.heap.kernels.unpack(this.#unpacked, fields.address + plane * this.planeBytes, nodes, this.#positions, lanes);
    return this.heap.reals(this.#unpacked, 2 * nodes * lanes);
  }

  /** |A u - b| / |b| for the first field, whose right-hand side has the real `weights` at `nodes`. */
  #relativeResidual(fields: Fields, nodes: Int32Array, weights: Float64Array): number {
    const u = this.unpack(fields, 0, 1);
    const { values } = this;
    const { neighbours, pattern } = this.plan;
    const slots = pattern.offsets.length;
    const residual = (this.#residual ??= new Float64Array(u.length)).fill(0);
    nodes.forEach((node, tap) => (residual[2 * node] -= weights[tap]));
    for (let own = 0, at = 0; own < u.length; own += 2) {
      let re = 0;
      let im = 0;
      for (let slot = 0; slot < slots; slot++, at++) {
        const other = 2 * neighbours[at];
        if (other < 0) continue;
        re += values[2 * at] * u[other] - values[2 * at + 1] * u[other + 1];
        im += values[2 * at] * u[other + 1] + values[2 * at + 1] * u[other];
        if (slot === 0) continue;
        residual[other] += values[2 * at] * u[own] - values[2 * at + 1] * u[own + 1];
        residual[other + 1] += values[2 * at] * u[own + 1] + values[2 * at + 1] * u[own];
      }
      residual[own] += re;
      residual[own + 1] += im;
    }
    return norm(residual) / norm(weights);
  }

  /** `correction` holds a copy of the right-hand sides, if the solution is to be refined. */
  #solve(fields: Fields, wanted: Probe | undefined, correction: Fields | undefined): void {
    const { kernels } = this.heap;
    this.#mark(this.#wanted, fields, correction ? undefined : wanted);
    kernels.solve(this.#tables, fields.address, this.planeBytes);
    if (!correction) return;
    const bytes = fields.planes * this.planeBytes;
    for (let at = 0; at < bytes; at += this.planeBytes)
      kernels.subtractMatrixProduct(this.#tables, correction.address + at, fields.address + at);
    this.#mark(this.#loaded, correction);
    this.#solve(correction, undefined, undefined);
    kernels.addFields(fields.address, correction.address, bytes);
  }

  #correctionFor({ planes }: Fields): Fields | undefined {
    if (!this.refining) return undefined;
    if (this.#correction.planes < planes) this.#correction = this.allocateFields(planes * this.lanes);
    return { ...this.#correction, planes };
  }

  #words({ address, planes }: Fields): Int32Array {
    return this.heap.integers(address, (planes * this.planeBytes) / 4);
  }

  #mark(marks: number, fields: Fields, probe?: Probe): void {
    this.heap.integers(marks, this.plan.frontCount).fill(probe ? 0 : 2 ** fields.planes - 1);
    if (!probe) return;
    probe.mark(this.#tables, marks);
    this.heap.kernels.markAncestors(this.#tables, marks);
  }
}
