// The two sweeps of numerics/smoothing.ts, on doubles in both builds. Two rows go through the recurrence along x at a
// time, one in each lane.

function sweepX(upper: usize, lower: usize, bytes: usize, pivots: usize, coupling: f64): void {
  let carried = f64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += 8) {
    const pivot = v128.load64_splat(pivots + at);
    const value = v128.load64_lane(lower + at, v128.load64_zero(upper + at), 1);
    carried = f64x2.add(f64x2.mul(value, pivot), f64x2.mul(f64x2.mul(f64x2.splat(coupling), pivot), carried));
    v128.store64_lane(upper + at, carried, 0);
    v128.store64_lane(lower + at, carried, 1);
  }
  carried = f64x2.splat(0);
  for (let at = bytes; at > 0;) {
    at -= 8;
    const value = v128.load64_lane(lower + at, v128.load64_zero(upper + at), 1);
    carried = f64x2.add(value, f64x2.mul(f64x2.splat(coupling * load<f64>(pivots + at)), carried));
    v128.store64_lane(upper + at, carried, 0);
    v128.store64_lane(lower + at, carried, 1);
  }
}

/** row = own row + other neighbour */
function mixRows(row: usize, own: f64, neighbour: usize, other: f64, bytes: usize): void {
  const first = f64x2.splat(own);
  const second = f64x2.splat(other);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16)
    v128.store(
      row + at,
      f64x2.add(f64x2.mul(first, v128.load(row + at)), f64x2.mul(second, v128.load(neighbour + at))),
    );
  if (at < bytes) store<f64>(row + at, own * load<f64>(row + at) + other * load<f64>(neighbour + at));
}

/** `down` and `across` hold the reciprocal pivots of each axis. */
export function smooth(
  values: usize,
  height: usize,
  width: usize,
  down: usize,
  across: usize,
  couplingZ: f64,
  couplingX: f64,
): void {
  const bytes = width << 3;
  for (let row: usize = 0; row < height; row++) {
    const at = values + row * bytes;
    const pivot = load<f64>(down + (row << 3));
    if (row % 2 == 0) sweepX(at, row + 1 < height ? at + bytes : at, bytes, across, couplingX);
    mixRows(at, pivot, row ? at - bytes : at, row ? couplingZ * pivot : 0, bytes);
  }
  for (let row = height - 1; row-- > 0;)
    mixRows(values + row * bytes, 1, values + (row + 1) * bytes, couplingZ * load<f64>(down + (row << 3)), bytes);
}

/** x *= y, entry by entry, for whole vectors of two. */
export function multiply(x: usize, y: usize, bytes: usize): void {
  for (const end = x + bytes; x < end; x += 16, y += 16) v128.store(x, f64x2.mul(v128.load(x), v128.load(y)));
}
