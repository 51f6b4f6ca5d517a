import type { Axis } from '../contract/datasets.ts';
import { buildRows, transposeRows, type SparseRows } from './sparse-rows.ts';
import type { Vector } from './vectors.ts';

/** Mixes whole rows of `input`, four at a time. */
function alongZ({ starts, columns, weights }: SparseRows, width: number, input: Vector, out: Vector): Vector {
  out.fill(0);
  for (let line = 0, to = 0; line + 1 < starts.length; line++, to += width) {
    const last = starts[line + 1] - 1;
    for (let tap = starts[line]; tap <= last; tap += 4) {
      const a = width * columns[tap], b = width * columns[Math.min(last, tap + 1)]; // prettier-ignore
      const c = width * columns[Math.min(last, tap + 2)], d = width * columns[Math.min(last, tap + 3)]; // prettier-ignore
      const wa = weights[tap], wb = tap + 1 <= last ? weights[tap + 1] : 0; // prettier-ignore
      const wc = tap + 2 <= last ? weights[tap + 2] : 0, wd = tap + 3 <= last ? weights[tap + 3] : 0; // prettier-ignore
      for (let i = 0; i < width; i++)
        out[to + i] += wa * input[a + i] + wb * input[b + i] + wc * input[c + i] + wd * input[d + i];
    }
  }
  return out;
}

function alongX({ starts, columns, weights }: SparseRows, width: number, input: Vector, out: Vector): Vector {
  for (let from = 0, at = 0; from < input.length; from += width) {
    for (let i = 1, tap = 0; i < starts.length; i++) {
      let sum = 0;
      for (const end = starts[i]; tap < end; tap++) sum += weights[tap] * input[from + columns[tap]];
      out[at++] = sum;
    }
  }
  return out;
}

/** A linear map between `[z, x]` arrays that acts on each axis in turn. */
export class SeparableMap {
  readonly #z: SparseRows;
  readonly #x: SparseRows;
  readonly #inputHeight: number;
  readonly #inputWidth: number;
  readonly #between: Vector;
  #transposed: readonly [z: SparseRows, x: SparseRows] | undefined;

  constructor(z: SparseRows, x: SparseRows, inputHeight: number, inputWidth: number) {
    this.#z = z;
    this.#x = x;
    this.#inputHeight = inputHeight;
    this.#inputWidth = inputWidth;
    this.#between = new Float64Array((z.starts.length - 1) * inputWidth);
  }

  apply(
    input: Vector,
    out: Vector = new Float64Array((this.#z.starts.length - 1) * (this.#x.starts.length - 1)),
  ): Vector {
    return alongX(this.#x, this.#inputWidth, alongZ(this.#z, this.#inputWidth, input, this.#between), out);
  }

  adjoint(output: Vector, out: Vector = new Float64Array(this.#inputHeight * this.#inputWidth)): Vector {
    const [z, x] = (this.#transposed ??= [
      transposeRows(this.#z, this.#inputHeight),
      transposeRows(this.#x, this.#inputWidth),
    ]);
    return alongZ(z, this.#inputWidth, alongX(x, this.#x.starts.length - 1, output, this.#between), out);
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
    const weights = Array.from({ length: last - first + 1 }, (_, tap) =>
      kernel.at(Math.abs(first + tap - centre) / width),
    );
    const total = weights.reduce((sum, weight) => sum + weight);
    weights.forEach((weight, tap) => add(first + tap, weight / total));
  });
}

export function resampling(
  from: { z: Sampling; x: Sampling },
  to: { z: Sampling; x: Sampling },
  interpolation: Interpolation,
): SeparableMap {
  const z = resamplingRows(from.z, to.z, interpolation);
  const x = resamplingRows(from.x, to.x, interpolation);
  return new SeparableMap(z, x, from.z.count, from.x.count);
}
