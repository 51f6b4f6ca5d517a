// Node-by-node work on whole planes. M is a complex symmetric matrix in compressed rows, in elimination order:
// `starts` delimits each row's taps, and a tap is the offset of a line followed by its weight as (re, im).
import { COMPLEX, LANES, LINE, REAL, addProduct, entry, storeLine, subtractProduct } from './line';

const TAP: usize = 3 * REAL;

function sumLanes(x: v128): f64 {
  if (sizeof<Real>() == 8) return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
  const pairs = f32x4.add(x, v128.shuffle<f32>(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

function realDot(line: usize, re0: v128, re1: v128, im0: v128, im1: v128): v128 {
  const real = addProduct(v128.load(line, 16), re1, v128.mul<Real>(v128.load(line), re0));
  return subtractProduct(v128.load(line, 48), im1, subtractProduct(v128.load(line, 32), im0, real));
}

function imaginaryDot(line: usize, re0: v128, re1: v128, im0: v128, im1: v128): v128 {
  const real = addProduct(v128.load(line, 16), im1, v128.mul<Real>(v128.load(line), im0));
  return addProduct(v128.load(line, 48), re1, addProduct(v128.load(line, 32), re0, real));
}

/** sums[node] += sum over lanes of v (M u) + u (M v), as a complex double. */
export function correlate(u: usize, v: usize, nodes: usize, starts: usize, taps: usize, sums: usize): void {
  const zero = v128.splat<i32>(0);
  for (let node: usize = 0, tap = taps; node < nodes; node++, sums += 16) {
    let uRe0 = zero, uRe1 = zero, uIm0 = zero, uIm1 = zero; // prettier-ignore
    let vRe0 = zero, vRe1 = zero, vIm0 = zero, vIm1 = zero; // prettier-ignore
    for (const end = taps + entry(starts, node + 1) * TAP; tap < end; tap += TAP) {
      const uNear = u + load<usize>(tap);
      const vNear = v + load<usize>(tap);
      const re = v128.load_splat<Real>(tap, REAL);
      uRe0 = addProduct(re, v128.load(uNear), uRe0);
      uRe1 = addProduct(re, v128.load(uNear, 16), uRe1);
      uIm0 = addProduct(re, v128.load(uNear, 32), uIm0);
      uIm1 = addProduct(re, v128.load(uNear, 48), uIm1);
      vRe0 = addProduct(re, v128.load(vNear), vRe0);
      vRe1 = addProduct(re, v128.load(vNear, 16), vRe1);
      vIm0 = addProduct(re, v128.load(vNear, 32), vIm0);
      vIm1 = addProduct(re, v128.load(vNear, 48), vIm1);
      // Weights are real outside the absorbing layers.
      if (load<Real>(tap, 2 * REAL) == 0) continue;
      const im = v128.load_splat<Real>(tap, 2 * REAL);
      uIm0 = addProduct(im, v128.load(uNear), uIm0);
      uIm1 = addProduct(im, v128.load(uNear, 16), uIm1);
      uRe0 = subtractProduct(im, v128.load(uNear, 32), uRe0);
      uRe1 = subtractProduct(im, v128.load(uNear, 48), uRe1);
      vIm0 = addProduct(im, v128.load(vNear), vIm0);
      vIm1 = addProduct(im, v128.load(vNear, 16), vIm1);
      vRe0 = subtractProduct(im, v128.load(vNear, 32), vRe0);
      vRe1 = subtractProduct(im, v128.load(vNear, 48), vRe1);
    }
    const uOwn = u + node * LINE;
    const vOwn = v + node * LINE;
    const re = v128.add<Real>(
      inline.always(realDot(vOwn, uRe0, uRe1, uIm0, uIm1)),
      inline.always(realDot(uOwn, vRe0, vRe1, vIm0, vIm1)),
    );
    const im = v128.add<Real>(
      inline.always(imaginaryDot(vOwn, uRe0, uRe1, uIm0, uIm1)),
      inline.always(imaginaryDot(uOwn, vRe0, vRe1, vIm0, vIm1)),
    );
    store<f64>(sums, load<f64>(sums) + inline.always(sumLanes(re)));
    store<f64>(sums, load<f64>(sums, 8) + inline.always(sumLanes(im)), 8);
  }
}

/** out = (K M + M K) u, for the diagonal K whose (re, im) pairs are at `diagonal`. */
export function scatter(out: usize, u: usize, nodes: usize, starts: usize, taps: usize, diagonal: usize): void {
  const zero = v128.splat<i32>(0);
  for (let node: usize = 0, tap = taps; node < nodes; node++) {
    const own = diagonal + node * COMPLEX;
    let re0 = zero, re1 = zero, im0 = zero, im1 = zero; // prettier-ignore
    for (const end = taps + entry(starts, node + 1) * TAP; tap < end; tap += TAP) {
      const near = u + load<usize>(tap);
      const other = diagonal + (load<usize>(tap) / LINE) * COMPLEX;
      const kRe = load<Real>(own) + load<Real>(other);
      const kIm = load<Real>(own, REAL) + load<Real>(other, REAL);
      const re = v128.splat<Real>(kRe * load<Real>(tap, REAL) - kIm * load<Real>(tap, 2 * REAL));
      const im = v128.splat<Real>(kRe * load<Real>(tap, 2 * REAL) + kIm * load<Real>(tap, REAL));
      re0 = subtractProduct(im, v128.load(near, 32), addProduct(re, v128.load(near), re0));
      re1 = subtractProduct(im, v128.load(near, 48), addProduct(re, v128.load(near, 16), re1));
      im0 = addProduct(im, v128.load(near), addProduct(re, v128.load(near, 32), im0));
      im1 = addProduct(im, v128.load(near, 16), addProduct(re, v128.load(near, 48), im1));
    }
    inline.always(storeLine(out + node * LINE, re0, re1, im0, im1));
  }
}

/** out = f conj(u), for the real f of each node at `factors`. */
export function conjugateScaled(out: usize, u: usize, nodes: usize, factors: usize): void {
  for (const end = u + nodes * LINE; u < end; u += LINE, out += LINE, factors += REAL) {
    const plus = v128.load_splat<Real>(factors);
    const minus = v128.neg<Real>(plus);
    v128.store(out, v128.mul<Real>(plus, v128.load(u)));
    v128.store(out, v128.mul<Real>(plus, v128.load(u, 16)), 16);
    v128.store(out, v128.mul<Real>(minus, v128.load(u, 32)), 32);
    v128.store(out, v128.mul<Real>(minus, v128.load(u, 48)), 48);
  }
}

/** sums[node] += sum over lanes of |u|^2, in the real part of a complex double. */
export function energy(u: usize, nodes: usize, sums: usize): void {
  for (const end = u + nodes * LINE; u < end; u += LINE, sums += 16) {
    let sum = v128.splat<i32>(0);
    for (let part: usize = 0; part < LINE; part += 16) sum = addProduct(v128.load(u + part), v128.load(u + part), sum);
    store<f64>(sums, load<f64>(sums) + inline.always(sumLanes(sum)));
  }
}

/** Writes the (re, im) pairs of one vector of real parts and one of imaginary parts, `stride` bytes apart. */
function unpackVector(to: usize, stride: usize, re: v128, im: v128): void {
  if (sizeof<Real>() == 4) {
    const low = v128.shuffle<f32>(re, im, 0, 4, 1, 5);
    const high = v128.shuffle<f32>(re, im, 2, 6, 3, 7);
    v128.store64_lane(to, low, 0);
    v128.store64_lane(to + stride, low, 1);
    v128.store64_lane(to + 2 * stride, high, 0);
    v128.store64_lane(to + 3 * stride, high, 1);
  } else {
    v128.store(to, v128.shuffle<f64>(re, im, 0, 2));
    v128.store(to + stride, v128.shuffle<f64>(re, im, 1, 3));
  }
}

/** Writes the first `lanes` fields of a plane, or more, one after another as (re, im) pairs in the grid's own order. */
export function unpack(out: usize, u: usize, nodes: usize, positions: usize, lanes: usize): void {
  const stride = nodes * COMPLEX;
  for (let node: usize = 0; node < nodes; node++, out += COMPLEX) {
    const line = u + entry(positions, node) * LINE;
    if (lanes == 1) {
      store<Real>(out, load<Real>(line));
      store<Real>(out, load<Real>(line, 32), REAL);
    } else {
      inline.always(unpackVector(out, stride, v128.load(line), v128.load(line, 32)));
      inline.always(unpackVector(out + (LANES / 2) * stride, stride, v128.load(line, 16), v128.load(line, 48)));
    }
  }
}
