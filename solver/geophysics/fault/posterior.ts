// The posterior of a fault's shape and of the weight of its slip's roughness. A point is the shape's numbers and then the
// weight's logarithm, less those whose bounds hold them.
import type { Random } from '../../numerics/random.ts';
import { dot, dotEach, multiply, vectorOf, type Bounds, type Vector } from '../../numerics/vectors.ts';
import { InputError } from '../../contract/errors.ts';
import type { Geometry, Stations } from './geometry.ts';
import { hingedGeometry, type HingedSpec } from './hinged.ts';
import { SlipModel, logLikelihood } from './marginal.ts';
import { planeGeometry, type PlaneSpec } from './plane.ts';

/** Plain data, for the workers. */
export interface FaultProblem {
  readonly spec: PlaneSpec | HingedSpec;
  readonly poissonRatio: number;
  readonly smoothing: 'curvature' | 'gradient';
  readonly stations: Stations;
  /** Which of the stations' three components are known; those, times their weights; and the weights. */
  readonly known: Int32Array;
  readonly data: Vector;
  readonly weights: Vector;
  readonly logWeightBounds: Bounds;
  /** The weight counts in units of the matrix's mean squared row. A prior that is even in its logarithm stays so. */
  readonly isRelative: boolean;
}

const MOST_DRAWS = 1e5;

/** The sum of the squared first differences, or that of the squared Laplacian, as a matrix. */
function roughnessOf({ rows, columns, isTopFree }: Geometry, smoothing: FaultProblem['smoothing']): Vector[] {
  const gradient = Array.from({ length: rows * columns }, (_, cell) => {
    const row = Math.floor(cell / columns);
    const column = cell % columns;
    const own = new Float64Array(rows * columns);
    own[cell] = row === 0 && isTopFree ? 3 : 4;
    [row > 0, row < rows - 1, column > 0, column < columns - 1].forEach((isInside, side) => {
      if (isInside) own[cell + [-columns, columns, -1, 1][side]] = -1;
    });
    return own;
  });
  return smoothing === 'gradient' ? gradient : gradient.map((own) => dotEach(gradient, own));
}

export class FaultPosterior {
  readonly problem: FaultProblem;
  readonly geometry: Geometry;
  /** Of all the numbers; and which of them a point has. */
  readonly bounds: readonly Bounds[];
  readonly free: readonly number[];
  #model: SlipModel | undefined;

  constructor(problem: FaultProblem) {
    const { spec } = problem;
    const elasticity = 1 - 2 * problem.poissonRatio;
    this.problem = problem;
    this.geometry = spec.kind === 'plane' ? planeGeometry(spec, elasticity) : hingedGeometry(spec, elasticity);
    this.bounds = [...spec.bounds, problem.logWeightBounds];
    this.free = [...this.bounds.keys()].filter((at) => this.bounds[at][0] < this.bounds[at][1]);
  }

  get model(): SlipModel {
    return (this.#model ??= new SlipModel(this.problem.data, roughnessOf(this.geometry, this.problem.smoothing)));
  }

  whole(point: readonly number[]): number[] {
    return this.bounds.map(([low], at) => point[this.free.indexOf(at)] ?? low);
  }

  allows(point: readonly number[]): boolean {
    const all = this.whole(point);
    const [low, high] = this.problem.logWeightBounds;
    return all[all.length - 1] >= low && all[all.length - 1] <= high && this.geometry.allows(all);
  }

  aligned(point: readonly number[], reference: readonly number[]): number[] {
    const all = this.geometry.aligned(this.whole(point), this.whole(reference));
    return this.free.map((at) => all[at]);
  }

  variants(point: readonly number[]): number[][] {
    const all = this.whole(point);
    const { columns, weight } = this.matrixAt(point);
    const shapes = this.geometry.variants(all, this.model.slip(columns, weight).mean);
    return shapes.map((shape) => this.free.map((at) => shape[at] ?? all[at])).filter((own) => this.allows(own));
  }

  /** From the prior. */
  draw(random: Random): number[] {
    for (let tries = 0; tries < MOST_DRAWS; tries++) {
      const point = this.free.map(
        (at) => this.bounds[at][0] + random.uniform() * (this.bounds[at][1] - this.bounds[at][0]),
      );
      if (this.allows(point)) return point;
    }
    throw new InputError('params.bounds leave no two planes that are within 37 degrees of each other.', 'Widen them.');
  }

  /** The weighted matrix by its columns, and the weight. */
  matrixAt(point: readonly number[]): { columns: Vector[]; weight: number } {
    const all = this.whole(point);
    const { stations, known, weights, isRelative } = this.problem;
    const columns = this.geometry
      .responses(all, stations)
      .map((own) =>
        multiply(own.length === known.length ? own : vectorOf(known.length, (at) => own[known[at]]), weights),
      );
    const unit = isRelative ? columns.reduce((sum, own) => sum + dot(own, own), 0) / known.length : 1;
    return { columns, weight: unit * 10 ** all[all.length - 1] };
  }

  logDensity(point: readonly number[]): number {
    if (!this.allows(point)) return -Infinity;
    const { columns, weight } = this.matrixAt(point);
    try {
      return logLikelihood(this.model.marginal(columns, weight), this.problem.data.length) || -Infinity;
    } catch (error) {
      // A station lies on the fault's edge, or the weight is lost to rounding.
      if (error instanceof RangeError) return -Infinity;
      throw error;
    }
  }
}
