// Dense linear algebra on doubles, in both builds. A matrix is row-major, `stride` bytes from row to row, and its rows
// are padded with zeros to whole vectors.

function addProduct(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return v128.relaxed_madd<f64>(a, b, c);
  return f64x2.add(c, f64x2.mul(a, b));
}

function sum(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

function addTo(at: usize, factor: f64, x: v128): void {
  store<f64>(at, load<f64>(at) + factor * inline.always(sum(x)));
}

/** c += factor a b', for `rows` rows of a and `columns` rows of b, in blocks of two by four, over `bytes` of each row. */
export function addProducts(
  c: usize,
  cStride: usize,
  a: usize,
  b: usize,
  stride: usize,
  rows: usize,
  columns: usize,
  bytes: usize,
  factor: f64,
): void {
  const zero = f64x2.splat(0);
  for (let row: usize = 0; row < rows; row += 2) {
    for (let column: usize = 0; column < columns; column += 4) {
      let s00 = zero, s01 = zero, s02 = zero, s03 = zero, s10 = zero, s11 = zero, s12 = zero, s13 = zero; // prettier-ignore
      let left = a + row * stride;
      let right = b + column * stride;
      for (const end = left + bytes; left < end; left += 16, right += 16) {
        const a0 = v128.load(left), a1 = v128.load(left + stride); // prettier-ignore
        let x = v128.load(right);
        s00 = addProduct(a0, x, s00);
        s10 = addProduct(a1, x, s10);
        x = v128.load(right + stride);
        s01 = addProduct(a0, x, s01);
        s11 = addProduct(a1, x, s11);
        x = v128.load(right + 2 * stride);
        s02 = addProduct(a0, x, s02);
        s12 = addProduct(a1, x, s12);
        x = v128.load(right + 3 * stride);
        s03 = addProduct(a0, x, s03);
        s13 = addProduct(a1, x, s13);
      }
      const upper = c + row * cStride + 8 * column;
      const lower = upper + cStride;
      inline.always(addTo(upper, factor, s00));
      inline.always(addTo(upper + 8, factor, s01));
      inline.always(addTo(upper + 16, factor, s02));
      inline.always(addTo(upper + 24, factor, s03));
      inline.always(addTo(lower, factor, s10));
      inline.always(addTo(lower + 8, factor, s11));
      inline.always(addTo(lower + 16, factor, s12));
      inline.always(addTo(lower + 24, factor, s13));
    }
  }
}

/** The sum of a conj(b) over `count` (re, im) pairs. */
function hermitianDot(a: usize, b: usize, count: usize): v128 {
  let like0 = f64x2.splat(0), like1 = like0, cross0 = like0, cross1 = like0; // prettier-ignore
  const end = a + 16 * count;
  for (; a + 16 < end; a += 32, b += 32) {
    const x = v128.load(b), y = v128.load(b, 16); // prettier-ignore
    like0 = addProduct(v128.load(a), x, like0);
    cross0 = addProduct(v128.load(a), v128.shuffle<f64>(x, x, 1, 0), cross0);
    like1 = addProduct(v128.load(a, 16), y, like1);
    cross1 = addProduct(v128.load(a, 16), v128.shuffle<f64>(y, y, 1, 0), cross1);
  }
  if (a < end) {
    const x = v128.load(b);
    like0 = addProduct(v128.load(a), x, like0);
    cross0 = addProduct(v128.load(a), v128.shuffle<f64>(x, x, 1, 0), cross0);
  }
  const cross = f64x2.add(cross0, cross1);
  return f64x2(
    inline.always(sum(f64x2.add(like0, like1))),
    f64x2.extract_lane(cross, 1) - f64x2.extract_lane(cross, 0),
  );
}

/** Replaces the first `count` pairs at `x` by y with conj(L) y = x, for a lower triangle L packed row by row. */
export function substitute(triangle: usize, x: usize, count: usize): void {
  for (let row: usize = 0; row < count; row++, triangle += 16 * row) {
    const rest = f64x2.sub(v128.load(x + 16 * row), inline.always(hermitianDot(x, triangle, row)));
    v128.store(x + 16 * row, f64x2.div(rest, v128.load64_splat(triangle + 16 * row)));
  }
}

/** Cholesky's factor of a Hermitian matrix whose lower triangle is packed row by row. No squared pivot is let below `floor`. */
export function hermitianFactor(triangle: usize, size: usize, floor: f64): void {
  for (let row: usize = 0, own = triangle; row < size; row++, own += 16 * row) {
    substitute(triangle, own, row);
    const pivot = load<f64>(own + 16 * row) - f64x2.extract_lane(hermitianDot(own, own, row), 0);
    v128.store(own + 16 * row, f64x2(Math.sqrt(max(pivot, floor)), 0));
  }
}
