// A random field on a `[z, x]` grid with the covariance exp(-distance^2 / (2 length^2)) + roughness(z)^2 I.
// The kernel is a product of one along each axis, so two small eigenproblems make the whole of it diagonal.
import { EigenvalueDecomposition } from 'ml-matrix';
import type { Axis, GridAxes } from '../contract/datasets.ts';
import type { Matrix } from './dense/matrix.ts';
import { SeparableMap } from './separable.ts';
import { buildRows, type SparseRows } from './sparse-rows.ts';
import { multiply, type Vector } from './vectors.ts';

interface Modes {
  readonly values: readonly number[];
  /** By node, then by mode. */
  readonly vectors: readonly (readonly number[])[];
}

/** Of the kernel along an axis, with each node's row and column divided by its scale. */
function modesOf({ step }: Axis, length: number, scales: readonly number[]): Modes {
  const kernel = scales.map((a, i) =>
    scales.map((b, j) => Math.exp(-((((i - j) * step) / length) ** 2) / 2) / (a * b)),
  );
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(kernel, { assumeSymmetric: true });
  return { values: realEigenvalues.map((value) => Math.max(0, value)), vectors: eigenvectorMatrix.to2DArray() };
}

function rowsOf(vectors: Modes['vectors']): SparseRows {
  return buildRows(vectors.length, (node, add) => vectors[node].forEach((value, mode) => add(mode, value)));
}

/** The covariance is E D E', and its inverse F D^-1 F'. */
export class GaussianField {
  readonly #e: SeparableMap;
  readonly #f: SeparableMap;
  readonly #variances: Vector;
  /** F's two factors. */
  readonly #down: Modes['vectors'];
  readonly #across: Modes['vectors'];

  /** `roughness` has a positive number for each row. */
  constructor({ z, x }: GridAxes, length: number, roughness: readonly number[]) {
    const down = modesOf(z, length, roughness);
    const across = modesOf(x, length, new Array<number>(x.count).fill(1));
    const scaled = (power: number): number[][] =>
      down.vectors.map((modes, row) => modes.map((value) => value * roughness[row] ** power));
    [this.#down, this.#across] = [scaled(-1), across.vectors];
    [this.#e, this.#f] = [scaled(1), this.#down].map(
      (vectors) => new SeparableMap(rowsOf(vectors), rowsOf(across.vectors), z.count, x.count),
    );
    this.#variances = Float64Array.from(down.values.flatMap((a) => across.values.map((b) => a * b + 1)));
  }

  /** Makes a sample of white noise, which it destroys. */
  colour(white: Vector): Vector {
    return this.#e.apply(multiply(white, this.#variances.map(Math.sqrt)));
  }

  /** The inverse covariance times a field. */
  precision(field: Vector): Vector {
    return this.#f.apply(this.#f.adjoint(field).map((value, mode) => value / this.#variances[mode]));
  }

  /** Adds the inverse covariance to the lower triangle. */
  addPrecision({ values, stride }: Matrix): void {
    const [down, across, width] = [this.#down, this.#across, this.#across.length];
    const [shared, own] = [0, 1].map(() => new Float64Array(width));
    for (let i = 0; i < down.length; i++) {
      for (let j = 0; j <= i; j++) {
        shared.fill(0);
        for (let at = 0; at < this.#variances.length; at++) {
          const mode = Math.floor(at / width);
          shared[at % width] += (down[i][mode] * down[j][mode]) / this.#variances[at];
        }
        for (let a = 0; a < width; a++) {
          for (let mode = 0; mode < width; mode++) own[mode] = shared[mode] * across[a][mode];
          for (let b = 0, to = (i * width + a) * stride + j * width; b < width; b++) {
            let sum = 0;
            for (let mode = 0, other = across[b]; mode < width; mode++) sum += own[mode] * other[mode];
            values[to + b] += sum;
          }
        }
      }
    }
  }
}
