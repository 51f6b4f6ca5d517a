export type Vector = Float64Array;

export function dot(a: Vector, b: Vector): number {
  // Four sums hide the latency of the additions.
  let [s0, s1, s2, s3] = [0, 0, 0, 0];
  let i = 0;
  for (; i + 3 < a.length; i += 4) {
    s0 += a[i] * b[i];
    s1 += a[i + 1] * b[i + 1];
    s2 += a[i + 2] * b[i + 2];
    s3 += a[i + 3] * b[i + 3];
  }
  for (; i < a.length; i++) s0 += a[i] * b[i];
  return s0 + s1 + s2 + s3;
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
