// Correlation between the cells of a map, exp(-3 distance / range) on a torus.
import { Fourier2d } from '../../numerics/fourier-2d.ts';
import { clamp, summarise } from '../../numerics/statistics.ts';
import { dot, joined, vectorOf, type Vector } from '../../numerics/vectors.ts';

export interface MapShape {
  readonly rows: number;
  readonly columns: number;
}

export class Correlation {
  /** For each of the Fourier transform's bins: the eigenvalue, and how many there are of it. */
  readonly eigenvalues: Vector;
  readonly counts: Vector;
  /** The inverse's diagonal. */
  readonly precision: number;
  /** The range is too long for the torus, so that some eigenvalues had to be raised. */
  readonly isFloored: boolean;
  readonly #fourier: Fourier2d;
  readonly #inverse: Vector | undefined;

  constructor({ rows, columns }: MapShape, range: number) {
    const apart = (at: number, count: number): number => Math.min(at, count - at);
    const kernel = vectorOf(rows * columns, (at) =>
      at === 0
        ? 1
        : Math.exp((-3 * Math.hypot(apart(Math.floor(at / columns), rows), apart(at % columns, columns))) / range),
    );
    this.#fourier = new Fourier2d(rows, columns);
    this.counts = this.#fourier.multiplicities();
    // About half the least eigenvalue that an endless map has.
    const least = Math.tanh(0.6 / range) / 2;
    const values = this.#fourier.forward(kernel).subarray(0, this.counts.length);
    this.isFloored = values.some((value, bin) => this.counts[bin] > 0 && value < least);
    this.eigenvalues = values.map((value) => Math.max(least, value));
    const inverse = this.eigenvalues.map((value) => 1 / value);
    this.precision = dot(inverse, this.counts) / kernel.length;
    this.#inverse = range > 0 ? joined([inverse, inverse.map(() => 0)]) : undefined;
  }

  /** The function that multiplies a map's spectrum by these gains, one for each bin. */
  filter(gains: Vector): (map: Vector) => Vector {
    const spectrum = joined([gains, gains.map(() => 0)]);
    return (map) => this.#fourier.filtered(map, spectrum, false, new Float64Array(map.length));
  }

  /** Each of the maps that lie one after another, times the inverse. */
  solve(maps: Vector): Vector {
    const [size, out] = [this.#fourier.rows * this.#fourier.columns, maps.slice()];
    for (let at = 0; this.#inverse && at < maps.length; at += size)
      this.#fourier.filtered(maps.subarray(at, at + size), this.#inverse, false, out.subarray(at, at + size));
    return out;
  }
}

/** From how a map's covariance falls between one cell apart and three, which white noise does not change. */
export function rangeOf(map: Vector, { rows, columns }: MapShape): number {
  const { mean } = summarise(map);
  const [near, far] = [1, 3].map((lag) => {
    const product = (at: number, other: number): number => (map[at] - mean) * (map[other] - mean);
    const across = map.map((_, at) => ((at % columns) + lag < columns ? product(at, at + lag) : NaN));
    return summarise(joined([across, map.map((_, at) => product(at, at + lag * columns))])).mean;
  });
  const longest = Math.max(rows, columns) / 4;
  return near > 0 && far > 0 ? Math.round(clamp(far < near ? 6 / Math.log(near / far) : longest, 0, longest)) : 0;
}
