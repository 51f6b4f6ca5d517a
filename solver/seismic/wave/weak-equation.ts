// The wave equation as a penalty, on the factorization that a ShotSolver already has.
//
// Let G = P A^-1, and let the source be free to change with a variance V at each node. With the field eliminated, a shot's
// weighted residual e has the covariance C = I + w S w, for S = G V G^H and weights w of mean square one. The objective is
// then e^H C^-1 e / 2: least squares once both sides are whitened by C's Cholesky factor.
import { axisEdges } from '../../contract/datasets.ts';
import { lanesOf, type RealArray } from '../../kernels/heap.ts';
import { scalePairs } from '../../numerics/complex.ts';
import { HermitianFactor, complexProduct } from '../../numerics/dense/hermitian.ts';
import { resampling, type SeparableMap } from '../../numerics/separable.ts';
import type { Fields } from '../../numerics/sparse/grid-solver.ts';
import { Probe } from '../../numerics/sparse/probe.ts';
import { addScaled, maxAbs, multiply, norm, scale, type Vector } from '../../numerics/vectors.ts';
import {
  BLOCK_PLANES,
  conjugateToUnit,
  count,
  type ShotBlock,
  type ShotSolver,
  type SolverParts,
} from './shot-solver.ts';

/** A share's ends of the memory that it has in common with a WeakEngine. */
export interface WeakTask {
  /** In the whole survey. */
  readonly firstShot: number;
  /** One for each trace. Those of zero take no part. */
  readonly traceWeights: Vector;
  /** By trace, as (re, im): what is to be whitened and, in their places, the results. */
  readonly observed: Vector;
  readonly predicted: Vector;
  readonly weights: Vector;
  readonly whitenedObserved: Vector;
  readonly whitenedPredicted: Vector;
  readonly residual: Vector;
  /** On the model's grid. V is `variance` over the frequency's penalty weight, and zero outside the model. */
  readonly variance: Vector;
  readonly penalty: Vector;
  readonly gradient: Vector;
  readonly varianceGradient: Vector;
}

interface WeakShot {
  readonly traces: readonly number[];
  /** Each trace's receiver among those of S. */
  readonly rows: readonly number[];
  /** The root mean square of its weights, and w. */
  readonly level: number;
  readonly relative: readonly number[];
  readonly factor: HermitianFactor;
}

export interface ShotField {
  /** The field that fits the data, for the shot's own wavelet, as (re, im) in grid order. */
  readonly field: Vector;
  /** On the traces that take part. */
  readonly whitenedPredicted: Vector;
  /** Takes vectors by receiver of S to those traces, and whitens them. */
  readonly whitenByReceiver: (vectors: readonly Vector[]) => Vector[];
}

const POWER_ITERATIONS = 40;

export class WeakEquation {
  readonly #parts: SolverParts;
  readonly #task: WeakTask;
  readonly #shots: readonly WeakShot[];
  /** Those of S. */
  readonly #receivers: readonly number[];
  readonly #size: number;
  /** For each block of receivers: them as sources, and all receivers in each of their fields. */
  readonly #columns: readonly { readonly sources: Probe; readonly all: Probe; readonly count: number }[];
  readonly #fields: readonly Fields[];
  readonly #toSolver: SeparableMap;
  readonly #inside: Vector;
  /** Column by column, and so the conjugate of S row by row. */
  readonly #covariance: Vector;
  #isFactored = false;

  constructor({ parts, task: { acquisition, precision } }: ShotSolver, task: WeakTask) {
    const { firstTrace, receiverOf } = acquisition;
    const { solver, receiverPoints, operator, medium } = parts;
    const used = [...new Set(receiverOf.filter((_, trace) => task.traceWeights[trace] > 0))];
    const rowOf = new Map(used.map((receiver, row) => [receiver, row]));
    this.#parts = parts;
    this.#task = task;
    this.#receivers = used;
    this.#size = used.length;
    this.#covariance = new Float64Array(2 * used.length ** 2);
    this.#shots = count(firstTrace.length - 1).map((shot) => {
      const traces = count(firstTrace[shot + 1] - firstTrace[shot], firstTrace[shot]).filter(
        (trace) => task.traceWeights[trace] > 0,
      );
      const weights = Float64Array.from(traces, (trace) => task.traceWeights[trace]);
      const level = norm(weights) / Math.sqrt(traces.length);
      const rows = traces.map((trace) => rowOf.get(receiverOf[trace]) ?? 0);
      return {
        traces,
        rows,
        level,
        relative: [...scale(weights, 1 / level)],
        factor: new HermitianFactor(traces.length),
      };
    });

    const width = BLOCK_PLANES * lanesOf(precision);
    const pairs = count(width * used.length);
    const all = new Probe(
      receiverPoints,
      pairs.map((pair) => used[pair % used.length]),
      pairs.map((pair) => Math.floor(pair / used.length)),
    );
    this.#columns = count(Math.ceil(used.length / width)).map((block) => {
      const own = used.slice(block * width, (block + 1) * width);
      return { sources: new Probe(receiverPoints, own, count(own.length)), all, count: own.length };
    });
    this.#fields = [0, 1].map(() => solver.allocateFields(width));
    const { grid } = operator;
    const covers = (axis: 'z' | 'x', index: number): number => {
      const at = grid[axis].origin + index * grid[axis].step;
      const [low, high] = axisEdges(medium.axes[axis]);
      return Number(at >= low && at <= high);
    };
    this.#toSolver = resampling(medium.axes, grid, 'linear');
    this.#inside = new Float64Array(grid.z.count * grid.x.count).map(
      (_, node) => covers('z', Math.floor(node / grid.x.count)) * covers('x', node % grid.x.count),
    );
  }

  /** Of G `variance` G^H: what a penalty weight is measured in. */
  largestEigenvalue(): number {
    this.#findCovariance(1);
    // A vector of all directions, the same each time.
    let x: Vector = new Float64Array(2 * this.#size).map((_, at) => Math.sin(at * at));
    for (let iteration = 0; iteration < POWER_ITERATIONS && this.#size > 0; iteration++)
      x = complexProduct(this.#covariance, scale(x, 1 / (norm(x) || 1)));
    return norm(x);
  }

  /** Whitens both sides by each shot's C: that of the latest factorization, unless it `isHeld`. Returns the sum of log det C. */
  whitenData(isHeld: boolean): number {
    const task = this.#task;
    if (!isHeld || !this.#isFactored) this.#factor();
    this.#whiten(task.observed, task.whitenedObserved);
    this.#whiten(task.predicted, task.whitenedPredicted);
    return this.#shots.reduce((sum, { factor }) => sum + factor.logDeterminant, 0);
  }

  #factor(): void {
    this.#isFactored = true;
    this.#findCovariance(1 / this.#task.penalty[0]);
    const [s, size] = [this.#covariance, this.#size];
    for (const { rows, relative, factor } of this.#shots) {
      factor.factor((triangle) => {
        for (let i = 0, at = 0; i < rows.length; i++) {
          for (let j = 0, from = 2 * size * rows[i]; j <= i; j++, at += 2) {
            triangle[at] = relative[i] * relative[j] * s[from + 2 * rows[j]];
            triangle[at + 1] = -relative[i] * relative[j] * s[from + 2 * rows[j] + 1];
          }
          triangle[at - 2] += 1;
        }
      }, 1);
    }
  }

  whitenWeights(): void {
    this.#whiten(this.#task.weights, this.#task.weights);
  }

  whitenWeightsAdjoint(): void {
    this.#byShot(this.#task.weights, this.#task.weights, (x, shot) =>
      weigh(shot.factor.whitenAdjoint(x), shot, shot.level),
    );
  }

  /** The inverse of whitening, on `weights`: white noise becomes noise of the data's covariance. */
  colourWeights(): void {
    this.#byShot(this.#task.weights, this.#task.weights, (x, { factor, level, relative }) =>
      factor.colour(x).map((value, at) => value / (level * relative[at >> 1])),
    );
  }

  /** What the change of C adds to the gradient in squared slowness, for the whitened `residual`; and that in `variance`. */
  covarianceGradient(withVariance: boolean): void {
    const { solver, algebra, operator, blocks } = this.#parts;
    const { gradient, varianceGradient, penalty } = this.#task;
    const [drive, size] = this.#drive();
    const { positions } = solver.plan;
    const energy = new Float64Array(withVariance ? positions.length : 0);
    const strength = (this.#setVariance() * size ** 2) / penalty[0];
    let sums: Vector = new Float64Array(2 * positions.length);
    for (const block of blocks) {
      const [adjoint, scattered] = this.#extend(block, drive);
      solver.solveInPlace(scattered);
      if (withVariance) {
        algebra.sums.fill(0);
        algebra.addEnergy(adjoint);
        for (let node = 0, own = algebra.sums; node < energy.length; node++) energy[node] += own[2 * positions[node]];
      }
      algebra.sums.set(sums);
      algebra.correlate(adjoint, scattered);
      sums = algebra.sums.slice();
    }
    operator.massGradient(sums, positions, -strength / 2, gradient);
    if (withVariance)
      this.#toSolver.adjoint(scale(multiply(energy, this.#inside), -(size ** 2) / penalty[0] / 2), varianceGradient);
  }

  /** For the whitened `residual`, on the model's grid: what is added to each listed shot's source, and to its field. */
  extensions(shots: readonly number[]): { source: Float32Array; field: Float32Array }[] {
    const { solver, operator, blocks } = this.#parts;
    const [drive, size] = this.#drive();
    const strength = (-this.#setVariance() * size) / this.#task.penalty[0];
    return shots.flatMap((wanted) => {
      const shot = wanted - this.#task.firstShot;
      const block = blocks.find((candidate) => shot >= candidate.first && shot < candidate.first + candidate.count);
      if (!block) return [];
      const [, scattered] = this.#extend(block, drive);
      const plane = Math.floor((shot - block.first) / solver.lanes);
      const lane = (shot - block.first) % solver.lanes;
      const numbers = 2 * solver.plan.nodes;
      const read = (): Float32Array =>
        operator
          .fieldOnModel(solver.unpack(scattered, plane).subarray(lane * numbers, (lane + 1) * numbers))
          .map((value) => (value * strength) / this.#shots[shot].level || 0);
      const source = read();
      solver.solveInPlace(scattered);
      return [{ source, field: read() }];
    });
  }

  /** S, column by column, up to a factor. */
  receiverGram(): { gram: Vector; receivers: number } {
    this.#findCovariance(1);
    return { gram: this.#covariance, receivers: this.#size };
  }

  mostTraces(): number {
    return Math.max(...this.#shots.map(({ traces }) => traces.length));
  }

  /** The fields of some of S's receivers as sources. Each is valid during its visit. */
  forReceiverFields(rows: readonly number[], visit: (index: number, field: RealArray) => void): void {
    const { solver, receiverPoints } = this.#parts;
    const fields = { ...this.#fields[0], planes: 1 };
    const ones = new Float64Array(2 * solver.lanes).map((_, at) => 1 - (at & 1));
    for (let first = 0, numbers = 2 * solver.plan.nodes; first < rows.length; first += solver.lanes) {
      const own = rows.slice(first, first + solver.lanes).map((row) => this.#receivers[row]);
      solver.solvePoints(fields, new Probe(receiverPoints, own, count(own.length)), ones.subarray(0, 2 * own.length));
      const plane = solver.unpack(fields, 0);
      own.forEach((_, lane) => visit(first + lane, plane.subarray(lane * numbers, (lane + 1) * numbers)));
    }
  }

  /** For the whitened `residual`, and the wavelets of the whole survey's shots. */
  forShotFields(sources: Vector, visit: (shot: ShotField) => void): void {
    const { solver, blocks } = this.#parts;
    const { penalty, firstShot, whitenedPredicted } = this.#task;
    const [drive, size] = this.#drive();
    const strength = (-this.#setVariance() * size) / penalty[0];
    const numbers = 2 * solver.plan.nodes;
    for (const block of blocks) {
      const [, scattered] = this.#extend(block, drive);
      solver.solveInPlace(scattered);
      if (!block.kept) solver.solvePoints(block.fields, block.sources, block.amplitudes);
      for (const column of count(block.count)) {
        const shot = this.#shots[block.first + column];
        const at = 2 * (firstShot + block.first + column);
        const lane = column % solver.lanes;
        if (shot.traces.length === 0) continue;
        const [plain, added] = [block.fields, scattered].map((fields) =>
          Float64Array.from(
            solver.unpack(fields, Math.floor(column / solver.lanes)).subarray(lane * numbers, (lane + 1) * numbers),
          ),
        );
        visit({
          field: addScaled(scalePairs(plain, [sources[at], sources[at + 1]]), strength / shot.level, added),
          whitenedPredicted: picked(whitenedPredicted, shot.traces),
          whitenByReceiver: (vectors) =>
            vectors.map((x) => shot.factor.whiten(weigh(picked(x, shot.rows), shot, shot.level))),
        });
      }
    }
  }

  /** Hands the kernels the variance at a size of one, and returns the size that it has. */
  #setVariance(): number {
    const variance = multiply(this.#toSolver.apply(this.#task.variance), this.#inside);
    const size = maxAbs(variance) || 1;
    this.#parts.algebra.setFactors(scale(variance, 1 / size));
    return size;
  }

  #findCovariance(factor: number): void {
    const { solver, algebra } = this.#parts;
    const size = factor * this.#setVariance();
    const width = this.#fields[0].planes * solver.lanes;
    const ones = new Float64Array(2 * width).map((_, at) => 1 - (at & 1));
    const read = new Float64Array(2 * width * this.#size);
    const [fields] = this.#fields;
    this.#columns.forEach(({ sources, all, count: columns }, block) => {
      const used = { ...fields, planes: Math.ceil(columns / solver.lanes) };
      solver.solvePoints(used, sources, ones);
      algebra.conjugateScaled(used, used);
      solver.solveInPlace(used, columns === width ? all : undefined);
      all.read(fields, read);
      this.#covariance.set(scale(read.subarray(0, 2 * columns * this.#size), size), 2 * block * width * this.#size);
    });
  }

  /** The adjoint source conj(w C^-1 e) at a size of one, and the size that it has. */
  #drive(): [Vector, number] {
    const drive = new Float64Array(this.#task.residual.length);
    this.#byShot(this.#task.residual, drive, (x, shot) => weigh(shot.factor.whitenAdjoint(x), shot, 1));
    return [drive, conjugateToUnit(drive)];
  }

  /** A block's adjoint fields v, and V conj(v). */
  #extend(block: ShotBlock, drive: Vector): Fields[] {
    const [adjoint, scattered] = this.#fields.map((fields) => ({ ...fields, planes: block.fields.planes }));
    this.#parts.solver.solvePoints(adjoint, block.receivers, drive.subarray(block.from, block.to));
    this.#parts.algebra.conjugateScaled(scattered, adjoint);
    return [adjoint, scattered];
  }

  #whiten(from: Vector, to: Vector): void {
    this.#byShot(from, to, (x, shot) => shot.factor.whiten(weigh(x, shot, shot.level)));
  }

  /** Maps each shot's traces that take part. The others become zero. */
  #byShot(from: Vector, to: Vector, map: (x: Vector, shot: WeakShot) => Vector): void {
    const results = this.#shots.map((shot) => (shot.traces.length > 0 ? map(picked(from, shot.traces), shot) : []));
    to.fill(0);
    this.#shots.forEach(({ traces }, shot) =>
      results[shot].forEach((value, at) => (to[2 * traces[at >> 1] + (at & 1)] = value)),
    );
  }
}

/** The pairs at some places. */
function picked(pairs: Vector, places: readonly number[]): Vector {
  const x = new Float64Array(2 * places.length);
  for (let at = 0; at < x.length; at++) x[at] = pairs[2 * places[at >> 1] + (at & 1)];
  return x;
}

function weigh(x: Vector, { relative }: WeakShot, level: number): Vector {
  for (let at = 0; at < x.length; at++) x[at] *= level * relative[at >> 1];
  return x;
}
