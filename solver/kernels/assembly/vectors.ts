// Level-one operations on doubles, in both builds. Lengths are in bytes, and whole lines.
import { LINE } from './line';

export function dot(a: usize, b: usize, bytes: usize): f64 {
  let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0; // prettier-ignore
  for (const end = a + bytes; a < end; a += LINE, b += LINE) {
    s0 = f64x2.add(s0, f64x2.mul(v128.load(a), v128.load(b)));
    s1 = f64x2.add(s1, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
    s2 = f64x2.add(s2, f64x2.mul(v128.load(a, 32), v128.load(b, 32)));
    s3 = f64x2.add(s3, f64x2.mul(v128.load(a, 48), v128.load(b, 48)));
  }
  const sum = f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3));
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/** out = a x + b y */
export function combine(out: usize, a: f64, x: usize, b: f64, y: usize, bytes: usize): void {
  const first = f64x2.splat(a);
  const second = f64x2.splat(b);
  for (const end = out + bytes; out < end; out += 32, x += 32, y += 32) {
    v128.store(out, f64x2.add(f64x2.mul(first, v128.load(x)), f64x2.mul(second, v128.load(y))));
    v128.store(out, f64x2.add(f64x2.mul(first, v128.load(x, 16)), f64x2.mul(second, v128.load(y, 16))), 16);
  }
}
