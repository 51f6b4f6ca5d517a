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
