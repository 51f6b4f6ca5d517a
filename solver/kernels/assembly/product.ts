import { COMPLEX, LINE, REAL, addProduct, entry, subtractProduct } from './line';

/**
 * WebAssembly has no flush-to-zero, and subnormals are slow on many processors. Sums start from this bias and lose it in
 * the end, which rounds tiny values to multiples of 2^-62 (in single precision): no product of two is then subnormal.
 * Callers keep matrices and right-hand sides near one. As a constant, V8 would rebuild the vector at every use.
 */
// eslint-disable-next-line prefer-const
export let flushBias: Real = <Real>(sizeof<Real>() == 4 ? 3.637978807091713e-12 : 3.8725919148493183e-121);

function storeRow(
  to: usize,
  imaginary: usize,
  add: bool,
  bias: v128,
  re0: v128,
  re1: v128,
  im0: v128,
  im1: v128,
): void {
  re0 = v128.sub<Real>(re0, bias);
  re1 = v128.sub<Real>(re1, bias);
  im0 = v128.sub<Real>(im0, bias);
  im1 = v128.sub<Real>(im1, bias);
  if (add) {
    re0 = v128.add<Real>(re0, v128.load(to));
    re1 = v128.add<Real>(re1, v128.load(to, 16));
    im0 = v128.add<Real>(im0, v128.load(to + imaginary));
    im1 = v128.add<Real>(im1, v128.load(to + imaginary, 16));
  }
  v128.store(to, re0);
  v128.store(to, re1, 16);
  v128.store(to + imaginary, im0);
  v128.store(to + imaginary, im1, 16);
}

/**
 * The one dense kernel: C = A B, or C += A B, for an A of `rows` x `depth` and a B one line wide.
 *
 * A holds (re, im) pairs `aRow` and `aColumn` bytes apart, so a transpose costs nothing. The rows of B and C are
 * found through tables of byte offsets, so fronts are never gathered or scattered. A row of C has its imaginary parts
 * `cImaginary` bytes after its real parts. Two rows at a time fill the registers: eight sums, four vectors of B.
 */
export function product(
  rows: usize,
  depth: usize,
  a: usize,
  aRow: usize,
  aColumn: usize,
  b: usize,
  bRows: usize,
  c: usize,
  cRows: usize,
  cImaginary: usize,
  add: bool,
): void {
  const bEnd = bRows + (depth << 2);
  const bias = v128.splat<Real>(flushBias);
  let row: usize = 0;
  for (; row + 1 < rows; row += 2, a += 2 * aRow) {
    let upRe0 = bias, upRe1 = bias, upIm0 = bias, upIm1 = bias; // prettier-ignore
    let lowRe0 = bias, lowRe1 = bias, lowIm0 = bias, lowIm1 = bias; // prettier-ignore
    let up = a;
    let next = bRows;
    do {
      const line = b + load<usize>(next);
      const upRe = v128.load_splat<Real>(up);
      const lowRe = v128.load_splat<Real>(up + aRow);
      const re0 = v128.load(line);
      const re1 = v128.load(line, 16);
      const im0 = v128.load(line, 32);
      const im1 = v128.load(line, 48);
      upRe0 = addProduct(upRe, re0, upRe0);
      upRe1 = addProduct(upRe, re1, upRe1);
      upIm0 = addProduct(upRe, im0, upIm0);
      upIm1 = addProduct(upRe, im1, upIm1);
      lowRe0 = addProduct(lowRe, re0, lowRe0);
      lowRe1 = addProduct(lowRe, re1, lowRe1);
      lowIm0 = addProduct(lowRe, im0, lowIm0);
      lowIm1 = addProduct(lowRe, im1, lowIm1);
      const upIm = v128.load_splat<Real>(up, REAL);
      upRe0 = subtractProduct(upIm, im0, upRe0);
      upRe1 = subtractProduct(upIm, im1, upRe1);
      upIm0 = addProduct(upIm, re0, upIm0);
      upIm1 = addProduct(upIm, re1, upIm1);
      const lowIm = v128.load_splat<Real>(up + aRow, REAL);
      lowRe0 = subtractProduct(lowIm, im0, lowRe0);
      lowRe1 = subtractProduct(lowIm, im1, lowRe1);
      lowIm0 = addProduct(lowIm, re0, lowIm0);
      lowIm1 = addProduct(lowIm, re1, lowIm1);
      up += aColumn;
      next += 4;
    } while (next != bEnd);
    inline.always(storeRow(c + entry(cRows, row), cImaginary, add, bias, upRe0, upRe1, upIm0, upIm1));
    inline.always(storeRow(c + entry(cRows, row + 1), cImaginary, add, bias, lowRe0, lowRe1, lowIm0, lowIm1));
  }
  if (row < rows) inline.always(singleRow(depth, a, aColumn, b, bRows, c + entry(cRows, row), cImaginary, add));
}

/** One row of the product. Without a table, B's lines are consecutive. */
function singleRow(
  depth: usize,
  a: usize,
  aColumn: usize,
  b: usize,
  bRows: usize,
  c: usize,
  cImaginary: usize,
  add: bool,
): void {
  const zero = v128.splat<i32>(0);
  const bias = v128.splat<Real>(flushBias);
  let re0 = bias, re1 = bias, im0 = bias, im1 = bias; // prettier-ignore
  let crossRe0 = zero, crossRe1 = zero, crossIm0 = zero, crossIm1 = zero; // prettier-ignore
  for (let k: usize = 0; k < depth; k++, a += aColumn) {
    const line = b + (bRows ? entry(bRows, k) : k * LINE);
    const re = v128.load_splat<Real>(a);
    const im = v128.load_splat<Real>(a, REAL);
    const bRe0 = v128.load(line);
    const bRe1 = v128.load(line, 16);
    const bIm0 = v128.load(line, 32);
    const bIm1 = v128.load(line, 48);
    re0 = addProduct(re, bRe0, re0);
    re1 = addProduct(re, bRe1, re1);
    im0 = addProduct(re, bIm0, im0);
    im1 = addProduct(re, bIm1, im1);
    crossIm0 = addProduct(im, bRe0, crossIm0);
    crossIm1 = addProduct(im, bRe1, crossIm1);
    crossRe0 = addProduct(im, bIm0, crossRe0);
    crossRe1 = addProduct(im, bIm1, crossRe1);
  }
  re0 = v128.sub<Real>(re0, crossRe0);
  re1 = v128.sub<Real>(re1, crossRe1);
  im0 = v128.add<Real>(im0, crossIm0);
  im1 = v128.add<Real>(im1, crossIm1);
  inline.always(storeRow(c, cImaginary, add, bias, re0, re1, im0, im1));
}

/** The line `c` takes, or gains, a row of (re, im) pairs times consecutive lines. It may be one of them. */
export function rowProduct(depth: usize, a: usize, b: usize, c: usize, add: bool): void {
  inline.always(singleRow(depth, a, COMPLEX, b, 0, c, 32, add));
}
