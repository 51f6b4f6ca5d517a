import { Heap, LINE_BYTES } from '../kernels/heap.ts';
import type { Vector } from './vectors.ts';

/**
 * A fixed set of long vectors, with SIMD arithmetic among them. An optimiser's own work runs on one thread while the
 * workers wait, so it should neither crawl nor feed the garbage collector.
 */
export class Workspace {
  /** All zero at first. */
  readonly vectors: readonly Vector[];
  readonly #heap = new Heap('double');
  readonly #bytes: number;

  constructor(length: number, count: number) {
    this.#bytes = Math.ceil((8 * length) / LINE_BYTES) * LINE_BYTES;
    const address = this.#heap.allocate(count * this.#bytes);
    this.vectors = Array.from({ length: count }, (_, index) =>
      this.#heap.doubles(address + index * this.#bytes, length),
    );
  }

  dot(a: Vector, b: Vector): number {
    return this.#heap.kernels.dot(this.#address(a), this.#address(b), this.#bytes);
  }

  /** out = a x + b y */
  combine(out: Vector, a: number, x: Vector, b: number, y: Vector): void {
    this.#heap.kernels.combine(this.#address(out), a, this.#address(x), b, this.#address(y), this.#bytes);
  }

  #address(vector: Vector): number {
    if (!this.vectors.includes(vector)) throw new Error('The vector is not of this workspace.');
    return vector.byteOffset;
  }
}
