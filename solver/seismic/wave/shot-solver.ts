import type { Acquisition, Positions } from '../../contract/datasets.ts';
import { Heap, lanesOf } from '../../kernels/heap.ts';
import type { Precision } from '../../kernels/kernels.ts';
import { normalVector, seededRandom } from '../../numerics/random.ts';
import { resampling } from '../../numerics/separable.ts';
import type { SparseRows } from '../../numerics/sparse-rows.ts';
import { GridSolver, type Fields } from '../../numerics/sparse/grid-solver.ts';
import { FieldAlgebra } from '../../numerics/sparse/field-algebra.ts';
import { planElimination, type EliminationPlan } from '../../numerics/sparse/plan.ts';
import { PointSet, Probe } from '../../numerics/sparse/probe.ts';
import { maxAbs, multiply, scale, type Vector } from '../../numerics/vectors.ts';
import { Helmholtz, type Frequency, type Medium } from './helmholtz.ts';
import { NINE_POINT } from './stencil.ts';

/** Planes solved together, so that each front is read from memory once for all of them. */
export const BLOCK_PLANES = 3;

export interface ShotTask {
  readonly frequency: Frequency;
  readonly acquisition: Acquisition;
  readonly precision: Precision;
  /** Room for keeping source fields between `predict` and the derivatives. What does not fit is solved again. */
  readonly keptBytes: number;
  /** Replaces each shot's unit source by all these points, with (re, im) amplitudes by shot and then by point. */
  readonly emitters?: { readonly points: Positions; readonly amplitudes: Vector };
}

export interface ShotBlock {
  /** Its shots. */
  readonly first: number;
  readonly count: number;
  readonly sources: Probe;
  readonly receivers: Probe;
  readonly amplitudes: Vector;
  /** Its part of a data vector. */
  readonly from: number;
  readonly to: number;
  readonly fields: Fields;
  readonly kept: boolean;
}

/** A solver's insides, for what builds on its factorization. */
export interface SolverParts {
  readonly medium: Medium;
  readonly operator: Helmholtz;
  readonly solver: GridSolver;
  readonly algebra: FieldAlgebra;
  readonly receiverPoints: PointSet;
  readonly blocks: readonly ShotBlock[];
}

export const count = (length: number, from: number = 0): number[] => Array.from({ length }, (_, index) => from + index);

/** Makes an adjoint source of weights, at a size that suits single precision. Returns the size that they had. */
export function conjugateToUnit(weights: Vector): number {
  const size = maxAbs(weights) || 1;
  for (let at = 0; at < weights.length; at++) weights[at] /= at & 1 ? -size : size;
  return size;
}

let latestPlan: EliminationPlan | undefined;

/** All the frequencies of a time-domain gather have one grid. */
function planFor(shape: readonly number[]): EliminationPlan {
  if (!latestPlan || String(latestPlan.pattern.shape) !== String(shape))
    latestPlan = planElimination({ shape, offsets: NINE_POINT });
  return latestPlan;
}

/**
 * Some shots at one frequency, on one factorization: their data, and its derivatives in the squared slowness m.
 * Data are (re, im) by trace, for unit point sources. Derivatives are taken at the model last given to `predict`.
 */
export class ShotSolver {
  /** |A u - q| / |q| for one source, on the latest factorization. */
  residual = NaN;
  readonly task: ShotTask;
  readonly #medium: Medium;
  readonly #operator: Helmholtz;
  readonly #solver: GridSolver;
  readonly #sourceRows: SparseRows;
  readonly #sourcePoints: PointSet;
  readonly #receiverPoints: PointSet;
  /** The first shot's own position, at which a factorization is checked. */
  readonly #checkSource: Probe;
  readonly #blocks: ShotBlock[] = [];
  readonly #scratch: Fields;
  readonly #algebra: FieldAlgebra;

  constructor(medium: Medium, task: ShotTask) {
    const { acquisition, emitters } = task;
    this.task = task;
    this.#medium = medium;
    this.#operator = new Helmholtz(medium, task.frequency);
    const shape = [this.#operator.grid.z.count, this.#operator.grid.x.count];
    const solver = new GridSolver(planFor(shape), Heap.acquire(task.precision));
    this.#solver = solver;
    this.#sourceRows = this.#operator.sampling(acquisition.sources);
    this.#sourcePoints = new PointSet(solver, this.#sourceRows);
    this.#receiverPoints = new PointSet(solver, this.#operator.sampling(acquisition.receivers));
    this.#algebra = new FieldAlgebra(solver, this.#operator.massWeighting);

    this.#checkSource = new Probe(this.#sourcePoints, [0], [0]);
    const emitting = emitters && new PointSet(solver, this.#operator.sampling(emitters.points));
    const points = emitters?.points.x.length ?? 0;

    const width = BLOCK_PLANES * lanesOf(task.precision);
    const shots = acquisition.sources.x.length;
    this.#scratch = solver.allocateFields(Math.min(width, shots));
    let shared: Fields | undefined;
    for (let first = 0, room = task.keptBytes; first < shots; first += width) {
      const columns = count(Math.min(width, shots - first));
      const planes = Math.ceil(columns.length / solver.lanes);
      const kept = (room -= planes * solver.planeBytes) >= 0;
      const fields = kept ? solver.allocateFields(columns.length) : (shared ??= solver.allocateFields(columns.length));
      const starts = acquisition.firstTrace.subarray(first, first + columns.length + 1);
      const [from, to] = [starts[0], starts[columns.length]];
      const columnOf = new Int32Array(to - from);
      for (const column of columns) columnOf.fill(column, starts[column] - from);
      const pairs = count(points * columns.length);
      this.#blocks.push({
        first,
        count: columns.length,
        sources: emitting
          ? new Probe(
              emitting,
              pairs.map((pair) => pair % points),
              pairs.map((pair) => Math.floor(pair / points)),
            )
          : new Probe(this.#sourcePoints, count(columns.length, first), columns),
        receivers: new Probe(this.#receiverPoints, acquisition.receiverOf.subarray(from, to), columnOf),
        amplitudes:
          emitters?.amplitudes.subarray(2 * points * first, 2 * points * (first + columns.length)) ??
          new Float64Array(2 * columns.length).map((_, at) => 1 - (at % 2)),
        from: 2 * from,
        to: 2 * to,
        fields: { ...fields, planes },
        kept,
      });
    }
  }

  get unknowns(): number {
    return this.#solver.plan.nodes;
  }

  /** Whether the latest factorization needed refinement. */
  get refined(): boolean {
    return this.#solver.refining;
  }

  get parts(): SolverParts {
    const medium = this.#medium;
    const operator = this.#operator;
    const solver = this.#solver;
    const algebra = this.#algebra;
    return { medium, operator, solver, algebra, receiverPoints: this.#receiverPoints, blocks: this.#blocks };
  }

  predict(slowness2: Vector, data: Vector): void {
    const solver = this.#solver;
    this.#operator.assemble(slowness2, solver.plan.neighbours, solver.values);
    solver.factor();
    if (this.task.emitters) {
      const fields = { ...this.#scratch, planes: 1 };
      this.residual = solver.solveChecked(fields, this.#checkSource, Float64Array.of(1, 0), this.#sourceRows);
      return this.resolve(data);
    }
    const [{ fields, sources, amplitudes, receivers, to }] = this.#blocks;
    this.residual = solver.solveChecked(fields, sources, amplitudes, this.#sourceRows);
    receivers.read(fields, data.subarray(0, to));
    this.resolve(data, 1);
  }

  /** Predicts on the present factorization, for amplitudes that have changed. */
  resolve(data: Vector, firstBlock: number = 0): void {
    for (const { fields, sources, amplitudes, receivers, kept, from, to } of this.#blocks.slice(firstBlock)) {
      this.#solver.solvePoints(fields, sources, amplitudes, kept ? undefined : receivers);
      receivers.read(fields, data.subarray(from, to));
    }
  }

  /** The adjoint of `resolve`, from `weights`, which it overwrites, into the emitters' amplitudes. */
  backpropagate(weights: Vector): void {
    const size = conjugateToUnit(weights);
    for (const { fields, sources, amplitudes, receivers, from, to } of this.#blocks) {
      const adjoint = { ...this.#scratch, planes: fields.planes };
      this.#solver.solvePoints(adjoint, receivers, weights.subarray(from, to), sources);
      sources.read(adjoint, amplitudes);
      for (let at = 0; at < amplitudes.length; at++) amplitudes[at] *= at & 1 ? -size : size;
    }
  }

  /** The change of the data for a small change of m. */
  linearise(change: Vector, data: Vector): void {
    const solver = this.#solver;
    const mass = this.#operator.mass(change);
    const size = maxAbs(mass) || 1;
    this.#algebra.setDiagonal(scale(mass, 1 / size));
    for (const block of this.#blocks) {
      const scattered = { ...this.#scratch, planes: block.fields.planes };
      this.#algebra.scatter(scattered, this.#sourceFields(block));
      solver.solveInPlace(scattered, block.receivers);
      block.receivers.read(scattered, data.subarray(block.from, block.to));
    }
    scale(data, size / 2);
  }

  /** The adjoint of `linearise`: the gradient in m of Re sum(conj(weights) data). It overwrites `weights`. */
  backproject(weights: Vector, gradient: Vector): void {
    const size = conjugateToUnit(weights);
    this.#algebra.sums.fill(0);
    for (const block of this.#blocks) {
      const adjoint = { ...this.#scratch, planes: block.fields.planes };
      this.#solver.solvePoints(adjoint, block.receivers, weights.subarray(block.from, block.to));
      this.#algebra.correlate(adjoint, this.#sourceFields(block));
    }
    this.#operator.massGradient(this.#algebra.sums, this.#solver.plan.positions, size / 2, gradient);
  }

  /** The sum of |u|^2 over the shots times that over the receivers as sources, on the model's grid. */
  illumination(seed: number): Vector {
    const solver = this.#solver;
    const energyOf = (all: Iterable<Fields>): Vector => {
      this.#algebra.sums.fill(0);
      for (const fields of all) this.#algebra.addEnergy(fields);
      const { sums } = this.#algebra;
      return new Float64Array(solver.plan.nodes).map((_, node) => sums[2 * solver.plan.positions[node]]);
    };
    const energy = energyOf(this.#allSourceFields());

    // A few random mixtures stand in for the receivers.
    const receivers = this.task.acquisition.receivers.x.length;
    const mixtures = this.#scratch.planes * solver.lanes;
    const pairs = count(receivers * mixtures);
    const probe = new Probe(
      this.#receiverPoints,
      pairs.map((pair) => pair % receivers),
      pairs.map((pair) => Math.floor(pair / receivers)),
    );
    solver.solvePoints(this.#scratch, probe, normalVector(2 * pairs.length, seededRandom(seed)));
    multiply(energy, scale(energyOf([this.#scratch]), 1 / mixtures));
    return resampling(this.#operator.grid, this.#medium.axes, 'linear').apply(energy);
  }

  /** One shot's pressure on the model's grid, as (re, im). */
  wavefield(shot: number): Float32Array {
    const fields = { ...this.#scratch, planes: 1 };
    this.#solver.solvePoints(fields, new Probe(this.#sourcePoints, [shot], [0]), Float64Array.of(1, 0));
    return this.#operator.fieldOnModel(this.#solver.unpack(fields, 0, 1));
  }

  /** Hands the memory to the next solver. */
  close(): void {
    this.#solver.heap.release();
  }

  #sourceFields(block: ShotBlock): Fields {
    if (!block.kept) this.#solver.solvePoints(block.fields, block.sources, block.amplitudes);
    return block.fields;
  }

  *#allSourceFields(): Generator<Fields> {
    for (const block of this.#blocks) yield this.#sourceFields(block);
  }
}
