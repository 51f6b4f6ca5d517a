// The work that is done sounding by sounding, and so in parallel. Arrays run sounding by sounding.
import type { Service, Workers } from '../../contract/parallel.ts';
import { difference, dot, joined, scale, unitVector, vectorOf, type Vector } from '../../numerics/vectors.ts';
import { LayeredEarth, type PlacedCoil } from './layered-earth.ts';
import { truncatedStep, type Truncation } from './truncated-step.ts';

export interface Soundings {
  readonly coils: readonly PlacedCoil[];
  readonly thicknesses: Vector;
  /** For each sounding: its own height, or NaN; and for each coil two field ratios, and their weights, which are zero for none. */
  readonly heights: Vector;
  readonly data: Vector;
  readonly weights: Vector;
}

/** Both are weighted. The Jacobian has a row for each datum. */
export interface Linearised {
  readonly residual: Vector;
  readonly jacobian: Vector;
}

/** Each sounding is also drawn towards its part of `towards`, by `coupling` times the squared distance. */
export interface Pull {
  readonly towards: Vector;
  readonly coupling: number;
}

const SETTLED = 1e-4;

/** The soundings from `from` up to `to`, of an array that has a part for each of `count`. */
function part(values: Vector, count: number, from: number, to: number = from + 1): Vector {
  return values.slice((from * values.length) / count, (to * values.length) / count);
}

class SoundingWorker {
  #known: { key: string; earth: LayeredEarth } | undefined;

  #earth({ coils, thicknesses }: Soundings): LayeredEarth {
    const key = JSON.stringify([coils, [...thicknesses]]);
    if (this.#known?.key !== key) this.#known = { key, earth: new LayeredEarth(coils, thicknesses) };
    return this.#known.earth;
  }

  /** Unweighted, and NaN for a sounding without data. */
  predict(own: Soundings, section: Vector): Vector {
    const earth = this.#earth(own);
    const { heights, weights } = own;
    const responses = Array.from(heights, (height, at) => {
      const mine = part(weights, heights.length, at);
      return mine.some(Boolean) ? earth.respond(part(section, heights.length, at), height) : mine.fill(NaN);
    });
    return joined(responses);
  }

  linearise(own: Soundings, section: Vector): Linearised {
    const earth = this.#earth(own);
    const { heights, data, weights } = own;
    const { layers } = earth;
    const rows = data.length / heights.length;
    const residual = new Float64Array(data.length);
    const jacobian = new Float64Array(data.length * layers);
    heights.forEach((height, at) => {
      if (!weights.subarray(at * rows, (at + 1) * rows).some(Boolean)) return;
      const slopes = jacobian.subarray(at * rows * layers, (at + 1) * rows * layers);
      earth.respond(section.subarray(at * layers, (at + 1) * layers), height, slopes).forEach((value, row) => {
        residual[at * rows + row] = weights[at * rows + row] * (value - data[at * rows + row]);
        scale(slopes.subarray(row * layers, (row + 1) * layers), weights[at * rows + row]);
      });
    });
    return { residual, jacobian };
  }

  /** Up to so many truncated steps on each sounding alone. */
  improve(all: Soundings, section: Vector, truncation: Truncation, steps: number, pull?: Pull): Vector {
    const earth = this.#earth(all);
    const count = all.heights.length;
    const root = Math.sqrt(pull?.coupling ?? 0);
    const columns = Array.from(all.heights, (height, at) => {
      const [own, towards] = [someOf(all, at, at + 1), pull && part(pull.towards, count, at)];
      const residualAt = (column: Vector): Vector =>
        joined([
          earth.respond(column, height).map((value, row) => own.weights[row] * (value - own.data[row])),
          towards ? scale(difference(column, towards), root) : [],
        ]);
      let column = part(section, count, at);
      for (let step = 0; step < steps; step++) {
        const { jacobian, residual } = this.linearise(own, column);
        const slopes = Array.from(column, (_, layer) =>
          joined([
            vectorOf(residual.length, (row) => jacobian[row * earth.layers + layer]),
            towards ? scale(unitVector(earth.layers, layer), root) : [],
          ]),
        );
        const before = column;
        const next = truncatedStep(residualAt, slopes, column, truncation) ?? column;
        const moved = difference((column = next), before);
        if (dot(moved, moved) <= SETTLED ** 2 * dot(next, next)) break;
      }
      return column;
    });
    return joined(columns);
  }
}

export const soundingService: Service<SoundingWorker> = { name: 'soundings', create: () => new SoundingWorker() };

function someOf(all: Soundings, from: number, to: number): Soundings {
  const [heights, data, weights] = [all.heights, all.data, all.weights].map((own) =>
    part(own, all.heights.length, from, to),
  );
  return { ...all, heights, data, weights };
}

/** The same calls on a whole line, shared out among the workers. */
export class SoundingPool {
  readonly soundings: Soundings;
  readonly #workers: Workers;

  constructor(soundings: Soundings, workers: Workers) {
    [this.soundings, this.#workers] = [soundings, workers];
  }

  #shared<Result>(
    call: (worker: number, own: Soundings, cut: (values: Vector) => Vector) => Promise<Result>,
  ): Promise<Result[]> {
    const count = this.soundings.heights.length;
    const shares = Math.min(count, this.#workers.size);
    return Promise.all(
      Array.from({ length: shares }, (_, worker) => {
        const [from, to] = [worker, worker + 1].map((edge) => Math.round((edge * count) / shares));
        return call(worker, someOf(this.soundings, from, to), (values) => part(values, count, from, to));
      }),
    );
  }

  async predict(section: Vector): Promise<Vector> {
    return joined(
      await this.#shared((worker, own, cut) =>
        this.#workers.service(soundingService, worker).predict(own, cut(section)),
      ),
    );
  }

  /** The weighted sum of squares. */
  async misfit(section: Vector): Promise<number> {
    const { data, weights } = this.soundings;
    return (await this.predict(section)).reduce(
      (sum, value, at) => sum + (weights[at] && (weights[at] * (value - data[at])) ** 2),
      0,
    );
  }

  async linearise(section: Vector): Promise<Linearised> {
    const parts = await this.#shared((worker, own, cut) =>
      this.#workers.service(soundingService, worker).linearise(own, cut(section)),
    );
    return {
      residual: joined(parts.map(({ residual }) => residual)),
      jacobian: joined(parts.map(({ jacobian }) => jacobian)),
    };
  }

  async improve(section: Vector, truncation: Truncation, steps: number, pull?: Pull): Promise<Vector> {
    return joined(
      await this.#shared((worker, own, cut) =>
        this.#workers
          .service(soundingService, worker)
          .improve(own, cut(section), truncation, steps, pull && { ...pull, towards: cut(pull.towards) }),
      ),
    );
  }
}
