import { Heap } from '../kernels/heap.ts';
import type { Vector } from './vectors.ts';

/** The factors of I + length^2 D'D on `count` nodes: the reciprocal pivots. */
function reciprocalPivots(count: number, coupling: number): Vector {
  const pivots = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const neighbours = Number(i > 0) + Number(i < count - 1);
    pivots[i] = 1 / (1 + neighbours * coupling - (i > 0 ? coupling * coupling * pivots[i - 1] : 0));
  }
  return pivots;
}

/**
 * Solves (I - lengthZ^2 d2/dz2)(I - lengthX^2 d2/dx2) out = values on `[z, x]` arrays, lengths in nodes.
 * It is symmetric and positive definite, keeps constants, and costs the same for any length.
 */
export class Smoother {
  /** Multiply the values before and after, if `apply` is asked to. */
  readonly scales: Vector;
  readonly #heap = new Heap('double');
  readonly #shape: readonly [height: number, width: number];
  readonly #work: Vector;
  readonly #pivots: readonly Vector[];

  constructor(height: number, width: number) {
    const lengths = [height * width, height * width, height, width];
    const addresses = lengths.map((length) => this.#heap.allocate(8 * length));
    [this.scales, this.#work, ...this.#pivots] = addresses.map((address, at) =>
      this.#heap.doubles(address, lengths[at]),
    );
    this.#shape = [height, width];
  }

  /** In place. */
  apply(values: Vector, lengthZ: number, lengthX: number, scaled: boolean = false): Vector {
    const { kernels } = this.#heap;
    const work = this.#work;
    const [down, across] = this.#pivots;
    down.set(reciprocalPivots(down.length, lengthZ ** 2));
    across.set(reciprocalPivots(across.length, lengthX ** 2));
    work.set(values);
    if (scaled) kernels.multiply(work.byteOffset, this.scales.byteOffset, work.byteLength);
    kernels.smooth(work.byteOffset, ...this.#shape, down.byteOffset, across.byteOffset, lengthZ ** 2, lengthX ** 2);
    if (scaled) kernels.multiply(work.byteOffset, this.scales.byteOffset, work.byteLength);
    values.set(work);
    return values;
  }
}
