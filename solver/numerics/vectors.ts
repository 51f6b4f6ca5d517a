export type Vector = Float64Array;

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

/** y += factor x */
export function addScaled(y: Vector, factor: number, x: Vector): Vector {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
  return y;
}

/** x *= factor */
export function scale(x: Vector, factor: number): Vector {
  for (let i = 0; i < x.length; i++) x[i] *= factor;
  return x;
}

/** y *= x, entry by entry */
export function multiply(y: Vector, x: Vector): Vector {
  for (let i = 0; i < y.length; i++) y[i] *= x[i];
  return y;
}

export function maxAbs(x: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) if (Math.abs(x[i]) > largest) largest = Math.abs(x[i]);
  return largest;
}

/** |a - reference| / |reference| */
export function relativeError(a: ArrayLike<number>, reference: ArrayLike<number>): number {
  let error = 0;
  let size = 0;
  for (let i = 0; i < a.length; i++) {
    error += (a[i] - reference[i]) * (a[i] - reference[i]);
    size += reference[i] * reference[i];
  }
  return Math.sqrt(error / size);
}

/** A vector that worker threads read and write in place. */
export function sharedVector(length: number): Vector {
  return new Float64Array(new SharedArrayBuffer(8 * length));
}

/** Cut, or filled up with zeros. */
export function padded(x: Vector, length: number): Vector {
  const out = new Float64Array(length);
  out.set(x.subarray(0, length));
  return out;
}

export function joined(parts: readonly ArrayLike<number>[]): Vector {
  const out = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (out.set(part, at), at + part.length), 0);
  return out;
}

/** a - b, as a new vector. */
export function difference(a: Vector, b: Vector): Vector {
  return addScaled(a.slice(), -1, b);
}

/** sum += each vector times its weight */
export function combination(sum: Vector, vectors: readonly Vector[], weights: ArrayLike<number>): Vector {
  return vectors.reduce((all, vector, at) => addScaled(all, weights[at], vector), sum);
}

export function dotEach(vectors: readonly Vector[], x: Vector): Vector {
  return Float64Array.from(vectors, (vector) => dot(vector, x));
}

export function vectorOf(length: number, valueAt: (index: number) => number): Vector {
  const out = new Float64Array(length);
  for (let at = 0; at < length; at++) out[at] = valueAt(at);
  return out;
}

/** From the first to the last. */
export function evenlySpaced(first: number, last: number, count: number): Vector {
  return vectorOf(count, (at) => first + ((last - first) * at) / Math.max(1, count - 1));
}

export function unitVector(length: number, axis: number): Vector {
  return new Float64Array(length).fill(1, axis, axis + 1);
}

export type Bounds = readonly [low: number, high: number];

/** Moves each entry to its nearest bound if it is beyond it. The list of bounds repeats. */
export function within(x: Vector, bounds: readonly Bounds[]): Vector {
  for (let at = 0; at < x.length; at++) {
    const own = bounds[at % bounds.length];
    x[at] = Math.min(own[1], Math.max(own[0], x[at]));
  }
  return x;
}
