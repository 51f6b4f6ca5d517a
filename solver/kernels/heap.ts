import { instantiateKernels, type Kernels, type Precision } from './kernels.ts';

/** Kernels work on lines of 64 bytes: see assembly/line.ts. */
export const LINE_BYTES = 64;
export const HEAP_LIMIT_BYTES = 2 ** 32 - 2 ** 20;
const PAGE_BYTES = 65536;
const FIRST_ADDRESS = 1024;

export type RealArray = Float32Array | Float64Array;

export function realBytes(precision: Precision): number {
  return precision === 'single' ? 4 : 8;
}

/** Complex numbers in a line. */
export function lanesOf(precision: Precision): number {
  return LINE_BYTES / 2 / realBytes(precision);
}

// A WebAssembly memory never shrinks, and is freed only when the collector gets to it. Reuse keeps the total flat.
const released: Heap[] = [];

/** An instance of the kernels and a bump allocator on its memory. Views go stale on the next allocation. */
export class Heap {
  readonly precision: Precision;
  readonly kernels: Kernels;
  #top = FIRST_ADDRESS;

  constructor(precision: Precision, kernels: Kernels = instantiateKernels(precision)) {
    this.precision = precision;
    this.kernels = kernels;
  }

  static acquire(precision: Precision): Heap {
    const index = released.findIndex((heap) => heap.precision === precision);
    return index < 0 ? new Heap(precision) : released.splice(index, 1)[0];
  }

  release(): void {
    this.#top = FIRST_ADDRESS;
    released.push(this);
  }

  /** The contents are undefined. A spare line follows, since kernels read and write whole vectors. */
  allocate(bytes: number): number {
    const address = this.#top;
    this.#top += (Math.ceil(bytes / LINE_BYTES) + 1) * LINE_BYTES;
    if (this.#top > HEAP_LIMIT_BYTES)
      throw new RangeError('The solver needs more than the 4 GiB of a WebAssembly memory.');
    const missing = this.#top - this.kernels.memory.buffer.byteLength;
    if (missing > 0) this.kernels.memory.grow(Math.ceil(missing / PAGE_BYTES));
    return address;
  }

  allocateReals(count: number): number {
    return this.allocate(count * realBytes(this.precision));
  }

  storeIntegers(values: ArrayLike<number>, factor: number = 1): number {
    const address = this.allocate(4 * values.length);
    const stored = this.integers(address, values.length);
    stored.set(values);
    if (factor !== 1) for (let at = 0; at < stored.length; at++) stored[at] *= factor;
    return address;
  }

  storeReals(values: ArrayLike<number>): number {
    const address = this.allocateReals(values.length);
    this.reals(address, values.length).set(values);
    return address;
  }

  integers(address: number, count: number): Int32Array {
    return new Int32Array(this.kernels.memory.buffer, address, count);
  }

  doubles(address: number, count: number): Float64Array {
    return new Float64Array(this.kernels.memory.buffer, address, count);
  }

  reals(address: number, count: number): RealArray {
    return this.precision === 'single'
      ? new Float32Array(this.kernels.memory.buffer, address, count)
      : this.doubles(address, count);
  }
}
