// Fourier transforms of real `[rows, columns]` arrays of any size. fft.js has only powers of two, and no SIMD.
import type { Kernels } from '../kernels/kernels.ts';
import { scratchOf } from '../kernels/scratch.ts';
import type { Vector } from './vectors.ts';

/** All the real parts, then all the imaginary ones. Half of the bins are left out, being the others' conjugates. */
export type Spectrum = Vector;

/** Columns go through all the passes together in strips of this, which stay in the cache. */
const STRIP_BYTES = 512;

function radicesOf(size: number): number[] {
  let radix = size % 4 === 0 ? 4 : 2;
  while (size > 1 && size % radix !== 0) radix++;
  return size > 1 ? [radix, ...radicesOf(size / radix)] : [];
}

/** The next size that transforms quickly. */
export function quickSize(least: number): number {
  let size = least;
  while (radicesOf(size).some((radix) => radix > 4)) size++;
  return size;
}

class Line {
  readonly size: number;
  readonly table: Vector;
  readonly #radices: readonly number[];

  constructor(size: number) {
    this.size = size;
    this.table = new Float64Array(2 * size).map((_, at) =>
      (at & 1 ? Math.sin : Math.cos)((-2 * Math.PI * (at >> 1)) / size),
    );
    this.#radices = radicesOf(size);
  }

  /** From the first buffer, by way of the second. Returns them with the result's first. */
  transform(
    kernels: Kernels,
    buffers: readonly number[],
    table: number,
    [plane, stride, bytes]: readonly number[],
    isInverse: boolean,
  ): number[] {
    const [re, im] = isInverse ? [plane, 0] : [0, plane];
    for (let at = 0; at < bytes; at += STRIP_BYTES) {
      for (let pass = 0, done = 1; pass < this.#radices.length; done *= this.#radices[pass++]) {
        const [x, y] = [buffers[pass & 1] + at, buffers[1 - (pass & 1)] + at];
        kernels.fourierPass(
          x + re,
          x + im,
          y + re,
          y + im,
          stride,
          Math.min(STRIP_BYTES, bytes - at),
          table,
          this.size,
          done,
          this.#radices[pass],
        );
      }
    }
    return this.#radices.length & 1 ? buffers.toReversed() : [...buffers];
  }
}

interface Memory {
  readonly kernels: Kernels;
  readonly buffers: readonly number[];
  readonly tables: readonly number[];
  readonly view: (buffer: number) => Vector;
}

export class Fourier2d {
  readonly rows: number;
  readonly columns: number;
  readonly bins: number;
  readonly #down: Line;
  readonly #across: Line;
  /** Half a padded row of the array, and a padded row of the spectrum. Both are kept from multiples of 16, which caches dislike. */
  readonly #half: number;
  readonly #width: number;

  constructor(rows: number, columns: number) {
    const padded = (count: number): number => (2 * Math.ceil(count / 2)) | 2;
    [this.rows, this.columns] = [rows, columns];
    [this.#down, this.#across] = [new Line(rows), new Line(columns)];
    [this.#half, this.#width] = [padded(columns / 2), padded((rows >> 1) + 1)];
    this.bins = columns * this.#width;
  }

  /** A number for each bin, from its frequencies in radians a pixel. Some bins only pad the rest. */
  byFrequency(valueAt: (down: number, across: number) => number): Vector {
    const { rows, columns } = this;
    return new Float64Array(this.bins).map((_, bin) => {
      const across = Math.floor(bin / this.#width) / columns;
      return valueAt((2 * Math.PI * (bin % this.#width)) / rows, 2 * Math.PI * (across > 0.5 ? across - 1 : across));
    });
  }

  /** For each bin, how many of the whole spectrum's it stands for: two, one or none. */
  multiplicities(): Vector {
    return new Float64Array(this.bins).map((_, bin) => {
      const twice = 2 * (bin % this.#width);
      return twice > this.rows ? 0 : twice % this.rows === 0 ? 1 : 2;
    });
  }

  forward(values: Vector, out: Spectrum = new Float64Array(2 * this.bins)): Spectrum {
    const memory = this.#memory();
    const spectrum = memory.view(this.#analyse(values, memory)[0]);
    out.set(spectrum.subarray(0, this.bins));
    out.set(spectrum.subarray(this.#plane, this.#plane + this.bins), this.bins);
    return out;
  }

  inverse(spectrum: Spectrum, out: Vector = new Float64Array(this.rows * this.columns)): Vector {
    const memory = this.#memory();
    memory.view(memory.buffers[0]).set(spectrum.subarray(0, this.bins));
    memory.view(memory.buffers[0]).set(spectrum.subarray(this.bins), this.#plane);
    return this.#synthesise(memory.buffers, memory, out);
  }

  /** Forward, times the transfer or its conjugate, and back, without leaving the kernels' memory. `out` may be `values`. */
  filtered(
    values: Vector,
    transfer: Spectrum,
    conjugate: boolean,
    out: Vector = new Float64Array(this.rows * this.columns),
  ): Vector {
    const memory = this.#memory();
    const buffers = this.#analyse(values, memory);
    const spectrum = memory.view(buffers[0]);
    multiplySpectra(spectrum, spectrum, transfer, conjugate, this.#plane);
    return this.#synthesise(buffers, memory, out);
  }

  /** From a spectrum's real parts to its imaginary ones, in the kernels' memory. */
  get #plane(): number {
    return 2 * this.#half * this.#width;
  }

  /** Returns the buffers, with the spectrum's first. */
  #analyse(values: Vector, { kernels, buffers, tables, view }: Memory): number[] {
    const { rows, columns } = this;
    const half = this.#half;
    const width = this.#width;
    const plane = this.#plane;
    const input = view(buffers[0]);
    for (let row = 0; row < rows; row++) {
      input.set(values.subarray(row * columns, (row + 1) * columns), 2 * half * row);
      for (let at = 2 * half * row + columns; at < 2 * half * (row + 1); at++) input[at] = 0;
    }
    const [packed, parted] = this.#down.transform(kernels, buffers, tables[0], [8 * half, 16 * half, 8 * half], false);
    const padding = view(parted);
    for (let at = 0; at < 2 * plane; at += width) for (let k = (rows >> 1) + 1; k < width; k++) padding[at + k] = 0;
    kernels.partSpectra(packed, rows, half, parted, 8 * width, 8 * plane);
    return this.#across.transform(kernels, [parted, packed], tables[1], [8 * plane, 8 * width, 8 * width], false);
  }

  #synthesise(buffers: readonly number[], { kernels, tables, view }: Memory, out: Vector): Vector {
    const { rows, columns, bins } = this;
    const half = this.#half;
    const width = this.#width;
    const plane = this.#plane;
    const [parted, packed] = this.#across.transform(
      kernels,
      buffers,
      tables[1],
      [8 * plane, 8 * width, 8 * width],
      true,
    );
    view(parted)
      .fill(0, bins, plane)
      .fill(0, plane + bins, 2 * plane);
    kernels.joinSpectra(packed, rows, half, parted, 8 * width, 8 * plane, 1 / (rows * columns));
    const result = view(
      this.#down.transform(kernels, [packed, parted], tables[0], [8 * half, 16 * half, 8 * half], true)[0],
    );
    for (let row = 0; row < rows; row++)
      out.set(result.subarray(2 * half * row, 2 * half * row + columns), row * columns);
    return out;
  }

  #memory(): Memory {
    const length = 4 * this.#half * this.#width;
    const down = this.#down.table;
    const across = this.#across.table;
    const { heap, address, view } = scratchOf(2 * length + down.length + across.length);
    view.set(down, 2 * length);
    view.set(across, 2 * length + down.length);
    const [first, second, ...tables] = [0, length, 2 * length, 2 * length + down.length].map((at) => address + 8 * at);
    return { kernels: heap.kernels, buffers: [first, second], tables, view: (buffer) => heap.doubles(buffer, length) };
  }
}

/** out = a b, or a conj(b). In `out` and `a`, the imaginary parts begin at `plane`. */
export function multiplySpectra(
  out: Spectrum,
  a: Spectrum,
  b: Spectrum,
  conjugate: boolean = false,
  plane: number = b.length >> 1,
): Spectrum {
  const sign = conjugate ? -1 : 1;
  for (let bin = 0, bins = b.length >> 1; bin < bins; bin++) {
    const aRe = a[bin];
    const aIm = a[plane + bin];
    const bRe = b[bin];
    const bIm = sign * b[bins + bin];
    out[bin] = aRe * bRe - aIm * bIm;
    out[plane + bin] = aIm * bRe + aRe * bIm;
  }
  return out;
}

/** Multiplies by a real number for each bin, in place. */
export function filterSpectrum(spectrum: Spectrum, gains: Vector): Spectrum {
  for (let bin = 0, at = gains.length; bin < gains.length; bin++, at++) {
    spectrum[bin] *= gains[bin];
    spectrum[at] *= gains[bin];
  }
  return spectrum;
}

export function powerOf(spectrum: Spectrum): Vector {
  const bins = spectrum.length / 2;
  const power = new Float64Array(bins);
  for (let bin = 0; bin < bins; bin++)
    power[bin] = spectrum[bin] * spectrum[bin] + spectrum[bins + bin] * spectrum[bins + bin];
  return power;
}
