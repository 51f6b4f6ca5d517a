// All kernels work on "lines": 64 bytes holding LANES complex numbers, two vectors of real parts and then two of
// imaginary parts. `Real` is f32 or f64, chosen by the build, so a line holds eight numbers or four.

export const REAL: usize = sizeof<Real>();
export const COMPLEX: usize = 2 * sizeof<Real>();
export const LINE: usize = 64;
export const LANES: usize = 32 / sizeof<Real>();

/** c + a b */
export function addProduct(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return v128.relaxed_madd<Real>(a, b, c);
  return v128.add<Real>(c, v128.mul<Real>(a, b));
}

/** c - a b */
export function subtractProduct(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return v128.relaxed_nmadd<Real>(a, b, c);
  return v128.sub<Real>(c, v128.mul<Real>(a, b));
}

export function entry(table: usize, index: usize): usize {
  return load<usize>(table + (index << 2));
}

export function storeLine(to: usize, re0: v128, re1: v128, im0: v128, im1: v128): void {
  v128.store(to, re0);
  v128.store(to, re1, 16);
  v128.store(to, im0, 32);
  v128.store(to, im1, 48);
}

export function copyLines(to: usize, from: usize, count: usize): void {
  for (const end = from + count * LINE; from < end; from += LINE, to += LINE) {
    inline.always(storeLine(to, v128.load(from), v128.load(from, 16), v128.load(from, 32), v128.load(from, 48)));
  }
}

export function zeroVectors(to: usize, bytes: usize): void {
  for (const end = to + bytes; to < end; to += 16) v128.store(to, v128.splat<i32>(0));
}

function interleaveVector(to: usize, re: v128, im: v128): void {
  if (sizeof<Real>() == 4) {
    v128.store(to, v128.shuffle<f32>(re, im, 0, 4, 1, 5));
    v128.store(to, v128.shuffle<f32>(re, im, 2, 6, 3, 7), 16);
  } else {
    v128.store(to, v128.shuffle<f64>(re, im, 0, 2));
    v128.store(to, v128.shuffle<f64>(re, im, 1, 3), 16);
  }
}

/**
 * Rewrites a matrix held as planes of `rows` lines as a row-major array of (re, im) pairs.
 * It writes up to one line past the end.
 */
export function interleave(to: usize, from: usize, rows: usize, columns: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    let source = from + row * LINE;
    const end = to + columns * COMPLEX;
    for (; to < end; to += LINE, source += rows * LINE) {
      inline.always(interleaveVector(to, v128.load(source), v128.load(source, 32)));
      inline.always(interleaveVector(to + 32, v128.load(source, 16), v128.load(source, 48)));
    }
    to = end;
  }
}
