// The posterior's evaluations, on the workers. Each task has a seed of its own, so that no result depends on which worker takes it.
import type { Remote, Service, Workers } from '../../contract/parallel.ts';
import { nelderMead } from '../../numerics/optimise/nelder-mead.ts';
import { seededRandom } from '../../numerics/random.ts';
import type { Root } from '../../numerics/sampling/adaptive.ts';
import { metropolisStep, type Walker } from '../../numerics/sampling/metropolis.ts';
import { dot } from '../../numerics/vectors.ts';
import { FaultPosterior, type FaultProblem } from './posterior.ts';
import { costAt, type Goal } from './rules.ts';

export interface Leg {
  readonly from: Walker;
  readonly root: Root;
  readonly steps: number;
  /** The density is raised to this power. A walker's own is not. */
  readonly power: number;
  readonly seed: number;
}

export interface Found {
  readonly at: readonly number[];
  readonly cost: number;
  readonly weight: number;
}

/** Of the bounds' widths. */
const [SIMPLEX, SETTLED] = [0.05, 2e-3];

class FaultWorker {
  #posterior: FaultPosterior | undefined;

  get #own(): FaultPosterior {
    return this.#posterior as FaultPosterior;
  }

  open(problem: FaultProblem): void {
    this.#posterior = new FaultPosterior(problem);
  }

  logDensity(point: readonly number[]): number {
    return this.#own.logDensity(point);
  }

  walk({ from, root, steps, power, seed }: Leg): Walker[] {
    const random = seededRandom(seed);
    let walker: Walker = { at: from.at, logDensity: power * from.logDensity };
    return Array.from({ length: steps }, () => {
      walker = metropolisStep(walker, (point) => power * this.#own.logDensity(point), root, random);
      return { at: walker.at, logDensity: walker.logDensity / power };
    });
  }

  /** The least cost near the point, over so many of its numbers. */
  #search(point: readonly number[], count: number, costOf: (point: readonly number[]) => number): number[] {
    const { free, bounds } = this.#own;
    const widths = free.slice(0, count).map((at) => bounds[at][1] - bounds[at][0]);
    const moved = (by: readonly number[]): number[] => point.map((value, at) => value + (by[at] * widths[at] || 0));
    return moved(
      count > 0
        ? nelderMead(
            (by) => costOf(moved(by)),
            widths.map(() => 0),
            SIMPLEX,
            SETTLED,
          )
        : [],
    );
  }

  /** The nearest peak. */
  climb(point: readonly number[]): Walker {
    const at = this.#search(point, point.length, (tried) => -this.#own.logDensity(tried));
    return { at, logDensity: this.#own.logDensity(at) };
  }

  /** With `searches`, at the least cost near the point. */
  judge(point: readonly number[], goal: Goal, searches: boolean): Found {
    const { free, bounds } = this.#own;
    const at = this.#search(
      point,
      searches ? free.filter((own) => own < bounds.length - 1).length : 0,
      (tried) => costAt(this.#own, tried, goal).cost,
    );
    return { at, ...costAt(this.#own, at, goal) };
  }

  /** The sum of slip times area, in m km2: drawn from its posterior at this point. */
  potency(point: readonly number[], seed: number): number {
    const { model, geometry, problem } = this.#own;
    const { columns, weight } = this.#own.matrixAt(point);
    const { area } = geometry.cells(this.#own.whole(point));
    const noise = Math.sqrt(model.marginal(columns, weight).squares / problem.data.length);
    const slip = model.slip(columns, weight);
    return dot(slip.mean, area) + seededRandom(seed).normal() * noise * slip.deviationOf(area);
  }
}

export const faultService: Service<FaultWorker> = { name: 'fault', create: () => new FaultWorker() };

/** A worker holds one problem, so a pool is not used again once another has been. */
export class FaultPool {
  readonly posterior: FaultPosterior;
  readonly #workers: Remote<FaultWorker>[];
  #opened: Promise<unknown> | undefined;

  constructor(posterior: FaultPosterior, workers: Workers) {
    [this.posterior, this.#workers] = [
      posterior,
      Array.from({ length: workers.size }, (_, at) => workers.service(faultService, at)),
    ];
  }

  /** In the items' order. A worker takes the next as soon as it is free. */
  async map<Item, Result>(
    items: readonly Item[],
    call: (worker: Remote<FaultWorker>, item: Item, index: number) => Promise<Result>,
  ): Promise<Result[]> {
    await (this.#opened ??= Promise.all(this.#workers.map((worker) => worker.open(this.posterior.problem))));
    const [results, waiting] = [new Array<Result>(items.length), items.entries()];
    await Promise.all(
      this.#workers.map(async (worker) => {
        for (const [at, item] of waiting) results[at] = await call(worker, item, at);
      }),
    );
    return results;
  }
}
