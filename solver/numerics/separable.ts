import type { Axis } from '../contract/datasets.ts';
import { buildRows, type SparseRows } from './sparse-rows.ts';
import type { Vector } from './vectors.ts';

/** A linear map between `[z, x]` arrays that acts on each axis in turn. */
export class SeparableMap {
  readonly #z: SparseRows;
  readonly #x: SparseRows;
  readonly #inputHeight: number;
  readonly #inputWidth: number;
  readonly #row: Vector;

  constructor(z: SparseRows, x: SparseRows, inputHeight: number, inputWidth: number) {
    this.#z = z;
    this.#x = x;
    this.#inputHeight = inputHeight;
    this.#inputWidth = inputWidth;
    this.#row = new Float64Array(inputWidth);
  }

  apply(input: Vector, out: Vector = new Float64Array((this.#z.starts.length - 1) * (this.#x.starts.length - 1))): Vector {
    const [z, row] = [this.#z, this.#row];
    const { starts, columns, weights } = this.#x;
    for (let line = 0, at = 0; line + 1 < z.starts.length; line++) {
      row.fill(0);
      for (let tap = z.starts[line]; tap < z.starts[line + 1]; tap++) {
        const weight = z.weights[tap];
        for (let i = 0, from = z.columns[tap] * row.length; i < row.length; i++) row[i] += weight * input[from + i];
      }
      for (let i = 0; i + 1 < starts.length; i++) {
        let sum = 0;
        for (let tap = starts[i]; tap < starts[i + 1]; tap++) sum += weights[tap] * row[columns[tap]];
        out[at++] = sum;
      }
    }
    return out;
  }

  adjoint(output: Vector, out: Vector = new Float64Array(this.#inputHeight * this.#inputWidth)): Vector {
    const [z, row] = [this.#z, this.#row];
    const { starts, columns, weights } = this.#x;
    out.fill(0);
    for (let line = 0, at = 0; line + 1 < z.starts.length; line++) {
      row.fill(0);
      for (let i = 0; i + 1 < starts.length; i++) {
        const value = output[at++];
        for (let tap = starts[i]; tap < starts[i + 1]; tap++) row[columns[tap]] += weights[tap] * value;
      }
      for (let tap = z.starts[line]; tap < z.starts[line + 1]; tap++) {
        const weight = z.weights[tap];
        for (let i = 0, to = z.columns[tap] * row.length; i < row.length; i++) out[to + i] += weight * row[i];
      }
    }
    return out;
  }
}

/** `linear` never overshoots. `cubic` (Catmull-Rom) keeps short wavelengths nearer their true strength. */
export type Interpolation = 'linear' | 'cubic';

const KERNELS: Record<Interpolation, { reach: number; at(distance: number): number }> = {
  linear: { reach: 1, at: (d) => 1 - d },
  cubic: { reach: 2, at: (d) => (d < 1 ? (1.5 * d - 2.5) * d * d + 1 : ((2.5 - 0.5 * d) * d - 4) * d + 2) },
};

type Sampling = Pick<Axis, 'count' | 'origin' | 'step'>;

/** Interpolates where `to` is finer and averages where it is coarser. Beyond its ends, `from` continues unchanged. */
function resamplingRows(from: Sampling, to: Sampling, interpolation: Interpolation): SparseRows {
  const kernel = KERNELS[interpolation];
  const width = Math.max(1, to.step / from.step);
  return buildRows(to.count, (row, add) => {
    const centre = Math.min(from.count - 1, Math.max(0, (to.origin + row * to.step - from.origin) / from.step));
    const first = Math.max(0, Math.ceil(centre - kernel.reach * width));
    const last = Math.min(from.count - 1, Math.floor(centre + kernel.reach * width));
    const weights = Array.from({ length: last - first + 1 }, (_, tap) => kernel.at(Math.abs(first + tap - centre) / width));
    const total = weights.reduce((sum, weight) => sum + weight);
    weights.forEach((weight, tap) => add(first + tap, weight / total));
  });
}

export function resampling(from: { z: Sampling; x: Sampling }, to: { z: Sampling; x: Sampling }, interpolation: Interpolation): SeparableMap {
  const [z, x] = [resamplingRows(from.z, to.z, interpolation), resamplingRows(from.x, to.x, interpolation)];
  return new SeparableMap(z, x, from.z.count, from.x.count);
}
