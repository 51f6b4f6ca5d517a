// Orthogonal matrices that are kept as the reflections and rotations that they are products of.
import { addScaled, dot, norm, scale, type Vector } from '../vectors.ts';

/** Both return new vectors. */
export interface Orthogonal {
  /** Q' x */
  into(x: Vector): Vector;
  /** Q c */
  outOf(c: Vector): Vector;
}

/** Turns x into the v for which I - v v' takes x onto the first axis, and returns where on it. */
export function toReflector(x: Vector): number {
  const size = norm(x);
  const image = x[0] > 0 ? -size : size;
  const length = Math.sqrt(size) * Math.sqrt(size + Math.abs(x[0]));
  x[0] -= image;
  scale(x, size > 0 ? 1 / length : 0);
  return image;
}

/** In place, on as many of its last entries as the reflector has. */
export function reflect(x: Vector, reflector: Vector): Vector {
  const tail = x.subarray(x.length - reflector.length);
  addScaled(tail, -dot(tail, reflector), reflector);
  return x;
}

export function reflections(reflectors: readonly Vector[]): Orthogonal {
  return {
    into: (x) => reflectors.reduce(reflect, x.slice()),
    outOf: (c) => reflectors.reduceRight(reflect, c.slice()),
  };
}

const BLOCK = 4 * 4096;

export class Rotations implements Orthogonal {
  /** Four numbers each: the two axes, the cosine and the sine. */
  readonly #blocks: Vector[] = [];
  #filled = BLOCK;

  add(first: number, second: number, cosine: number, sine: number): void {
    if (this.#filled === BLOCK) [this.#filled, this.#blocks[this.#blocks.length]] = [0, new Float64Array(BLOCK)];
    const block = this.#blocks[this.#blocks.length - 1];
    block[this.#filled++] = first;
    block[this.#filled++] = second;
    block[this.#filled++] = cosine;
    block[this.#filled++] = sine;
  }

  into(x: Vector): Vector {
    return this.#filledBlocks().reduce((out, block) => rotate(out, block, 1), x.slice());
  }

  outOf(c: Vector): Vector {
    return this.#filledBlocks().reduceRight((out, block) => rotate(out, block, -1), c.slice());
  }

  #filledBlocks(): Vector[] {
    return this.#blocks.map((block, at, all) => (at + 1 < all.length ? block : block.subarray(0, this.#filled)));
  }
}

function rotate(x: Vector, block: Vector, sense: number): Vector {
  for (let at = sense > 0 ? 0 : block.length - 4; at >= 0 && at < block.length; at += 4 * sense) {
    const first = block[at] | 0;
    const second = block[at + 1] | 0;
    const kept = x[first];
    x[first] = block[at + 2] * kept + sense * block[at + 3] * x[second];
    x[second] = block[at + 2] * x[second] - sense * block[at + 3] * kept;
  }
  return x;
}

export function productOf(outer: Orthogonal, inner: Orthogonal): Orthogonal {
  return { into: (x) => inner.into(outer.into(x)), outOf: (c) => outer.outOf(inner.outOf(c)) };
}
