// Fourier transforms down the columns of complex matrices of doubles, two columns a vector. A matrix is a real and an
// imaginary plane whose rows are `stride` bytes apart. Swapping the planes, in and out, gives the inverse transform.

function storeTwiddled(re: usize, im: usize, x: v128, y: v128, cos: v128, sin: v128): void {
  v128.store(re, f64x2.sub(f64x2.mul(x, cos), f64x2.mul(y, sin)));
  v128.store(im, f64x2.add(f64x2.mul(x, sin), f64x2.mul(y, cos)));
}

/** Inputs are `from` bytes apart and outputs `to`; `step` leads from one output's twiddle to the next one's. */
function radix4(
  xr: usize,
  xi: usize,
  yr: usize,
  yi: usize,
  from: usize,
  to: usize,
  table: usize,
  step: usize,
  bytes: usize,
): void {
  const c1 = v128.load64_splat(table + step), s1 = v128.load64_splat(table + step, 8); // prettier-ignore
  const c2 = v128.load64_splat(table + 2 * step), s2 = v128.load64_splat(table + 2 * step, 8); // prettier-ignore
  const c3 = v128.load64_splat(table + 3 * step), s3 = v128.load64_splat(table + 3 * step, 8); // prettier-ignore
  for (const end = xr + bytes; xr < end; xr += 16, xi += 16, yr += 16, yi += 16) {
    let a = v128.load(xr), b = v128.load(xr + 2 * from); // prettier-ignore
    const sumR = f64x2.add(a, b), gapR = f64x2.sub(a, b); // prettier-ignore
    a = v128.load(xi);
    b = v128.load(xi + 2 * from);
    const sumI = f64x2.add(a, b), gapI = f64x2.sub(a, b); // prettier-ignore
    a = v128.load(xr + from);
    b = v128.load(xr + 3 * from);
    const oddR = f64x2.add(a, b), turnR = f64x2.sub(a, b); // prettier-ignore
    a = v128.load(xi + from);
    b = v128.load(xi + 3 * from);
    const oddI = f64x2.add(a, b), turnI = f64x2.sub(a, b); // prettier-ignore
    v128.store(yr, f64x2.add(sumR, oddR));
    v128.store(yi, f64x2.add(sumI, oddI));
    inline.always(storeTwiddled(yr + to, yi + to, f64x2.add(gapR, turnI), f64x2.sub(gapI, turnR), c1, s1));
    inline.always(storeTwiddled(yr + 2 * to, yi + 2 * to, f64x2.sub(sumR, oddR), f64x2.sub(sumI, oddI), c2, s2));
    inline.always(storeTwiddled(yr + 3 * to, yi + 3 * to, f64x2.sub(gapR, turnI), f64x2.add(gapI, turnR), c3, s3));
  }
}

function radix3(
  xr: usize,
  xi: usize,
  yr: usize,
  yi: usize,
  from: usize,
  to: usize,
  table: usize,
  step: usize,
  bytes: usize,
): void {
  const c1 = v128.load64_splat(table + step), s1 = v128.load64_splat(table + step, 8); // prettier-ignore
  const c2 = v128.load64_splat(table + 2 * step), s2 = v128.load64_splat(table + 2 * step, 8); // prettier-ignore
  const half = f64x2.splat(0.5), sine = f64x2.splat(Math.sqrt(0.75)); // prettier-ignore
  for (const end = xr + bytes; xr < end; xr += 16, xi += 16, yr += 16, yi += 16) {
    const br = v128.load(xr + from), cr = v128.load(xr + 2 * from), bi = v128.load(xi + from), ci = v128.load(xi + 2 * from); // prettier-ignore
    const sumR = f64x2.add(br, cr), sumI = f64x2.add(bi, ci), ar = v128.load(xr), ai = v128.load(xi); // prettier-ignore
    const turnR = f64x2.mul(sine, f64x2.sub(br, cr)), turnI = f64x2.mul(sine, f64x2.sub(bi, ci)); // prettier-ignore
    const restR = f64x2.sub(ar, f64x2.mul(half, sumR)), restI = f64x2.sub(ai, f64x2.mul(half, sumI)); // prettier-ignore
    v128.store(yr, f64x2.add(ar, sumR));
    v128.store(yi, f64x2.add(ai, sumI));
    inline.always(storeTwiddled(yr + to, yi + to, f64x2.add(restR, turnI), f64x2.sub(restI, turnR), c1, s1));
    inline.always(storeTwiddled(yr + 2 * to, yi + 2 * to, f64x2.sub(restR, turnI), f64x2.add(restI, turnR), c2, s2));
  }
}

function radix2(
  xr: usize,
  xi: usize,
  yr: usize,
  yi: usize,
  from: usize,
  to: usize,
  table: usize,
  step: usize,
  bytes: usize,
): void {
  const cos = v128.load64_splat(table + step), sin = v128.load64_splat(table + step, 8); // prettier-ignore
  for (const end = xr + bytes; xr < end; xr += 16, xi += 16, yr += 16, yi += 16) {
    const ar = v128.load(xr), ai = v128.load(xi), br = v128.load(xr + from), bi = v128.load(xi + from); // prettier-ignore
    v128.store(yr, f64x2.add(ar, br));
    v128.store(yi, f64x2.add(ai, bi));
    inline.always(storeTwiddled(yr + to, yi + to, f64x2.sub(ar, br), f64x2.sub(ai, bi), cos, sin));
  }
}

/** As a plain sum. `root` is the offset in the table of the radix's first root of one. */
function anyRadix(
  xr: usize,
  xi: usize,
  yr: usize,
  yi: usize,
  from: usize,
  to: usize,
  table: usize,
  step: usize,
  bytes: usize,
  radix: usize,
  root: usize,
): void {
  for (let out: usize = 0; out < radix; out++, yr += to, yi += to) {
    const cos = v128.load64_splat(table + out * step), sin = v128.load64_splat(table + out * step, 8); // prettier-ignore
    for (let at: usize = 0; at < bytes; at += 16) {
      let re = v128.load(xr + at), im = v128.load(xi + at); // prettier-ignore
      for (let term: usize = 1, power = out; term < radix; term++) {
        const c = v128.load64_splat(table + power * root), s = v128.load64_splat(table + power * root, 8); // prettier-ignore
        const x = v128.load(xr + at + term * from), y = v128.load(xi + at + term * from); // prettier-ignore
        re = f64x2.add(re, f64x2.sub(f64x2.mul(x, c), f64x2.mul(y, s)));
        im = f64x2.add(im, f64x2.add(f64x2.mul(x, s), f64x2.mul(y, c)));
        power += out;
        power -= power >= radix ? radix : 0;
      }
      inline.always(storeTwiddled(yr + at, yi + at, re, im, cos, sin));
    }
  }
}

/**
 * One pass of Stockham's algorithm, from x to y, over `bytes` of each row. `done` is the product of the earlier passes'
 * radices, and the table holds the cosine and sine of -2 pi k / size.
 */
export function fourierPass(
  xr: usize,
  xi: usize,
  yr: usize,
  yi: usize,
  stride: usize,
  bytes: usize,
  table: usize,
  size: usize,
  done: usize,
  radix: usize,
): void {
  const from = (size / radix) * stride, to = done * stride; // prettier-ignore
  for (let group: usize = 0; group < size / radix / done; group++) {
    for (let row: usize = 0; row < done; row++) {
      const x = group * to + row * stride, y = radix * group * to + row * stride, step = group * done * 16; // prettier-ignore
      if (radix == 4) radix4(xr + x, xi + x, yr + y, yi + y, from, to, table, step, bytes);
      else if (radix == 3) radix3(xr + x, xi + x, yr + y, yi + y, from, to, table, step, bytes);
      else if (radix == 2) radix2(xr + x, xi + x, yr + y, yi + y, from, to, table, step, bytes);
      else anyRadix(xr + x, xi + x, yr + y, yi + y, from, to, table, step, bytes, radix, (16 * size) / radix);
    }
  }
}

/**
 * The left `half` columns of a real matrix have been transformed as real parts, and the right ones as imaginary parts. This
 * parts their spectra, up to the middle frequency, and makes each a row of `out`, whose planes are `plane` bytes apart.
 */
export function partSpectra(packed: usize, rows: usize, half: usize, out: usize, stride: usize, plane: usize): void {
  const right = half * 8;
  for (let column: usize = 0; column < half; column++) {
    for (let k: usize = 0, a = out + column * stride, b = a + half * stride; k <= rows >> 1; k++, a += 8, b += 8) {
      const own = packed + 2 * right * k + 8 * column, mirror = packed + 2 * right * (k > 0 ? rows - k : 0) + 8 * column; // prettier-ignore
      const re = load<f64>(own), im = load<f64>(own + right), otherRe = load<f64>(mirror), otherIm = load<f64>(mirror + right); // prettier-ignore
      store<f64>(a, 0.5 * (re + otherRe));
      store<f64>(a + plane, 0.5 * (im - otherIm));
      store<f64>(b, 0.5 * (im + otherIm));
      store<f64>(b + plane, 0.5 * (otherRe - re));
    }
  }
}

/** The reverse, times a factor. */
export function joinSpectra(
  packed: usize,
  rows: usize,
  half: usize,
  from: usize,
  stride: usize,
  plane: usize,
  factor: f64,
): void {
  const right = half * 8;
  for (let column: usize = 0; column < half; column++) {
    for (let k: usize = 0, a = from + column * stride, b = a + half * stride; k <= rows >> 1; k++, a += 8, b += 8) {
      const own = packed + 2 * right * k + 8 * column, mirror = packed + 2 * right * (k > 0 ? rows - k : 0) + 8 * column; // prettier-ignore
      const aRe = factor * load<f64>(a), aIm = factor * load<f64>(a + plane), bRe = factor * load<f64>(b), bIm = factor * load<f64>(b + plane); // prettier-ignore
      store<f64>(mirror, aRe + bIm);
      store<f64>(mirror + right, bRe - aIm);
      store<f64>(own, aRe - bIm);
      store<f64>(own + right, aIm + bRe);
    }
  }
}
