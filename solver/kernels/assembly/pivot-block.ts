// A front's pivot block A, factored with row pivoting and applied by substitution. An explicit inverse would be as
// fast, but squares the error wherever a subdomain is near a resonance, as those in a uniform layer often are.
//
// For P A = L D U with unit triangles, the stored rows of (re, im) pairs hold -L, then 1 / D, then -U.
import { COMPLEX, LANES, LINE, REAL, addProduct, copyLines, entry, storeLine, subtractProduct } from './line';
import { rowProduct } from './product';
import { Tables } from './tables';

/** Rows are swapped only where the diagonal is this much smaller than its column's best, in squared magnitude. */
const PIVOT_THRESHOLD: Real = 0.25;

function squaredMagnitude(at: usize): Real {
  return load<Real>(at) * load<Real>(at) + load<Real>(at, 32) * load<Real>(at, 32);
}

function choosePivot(column: usize, diagonal: usize, size: usize): usize {
  let best = diagonal;
  let largest = squaredMagnitude(column + diagonal * LINE) / PIVOT_THRESHOLD;
  for (let row = diagonal + 1; row < size; row++) {
    const magnitude = inline.always(squaredMagnitude(column + row * LINE));
    if (magnitude > largest) {
      largest = magnitude;
      best = row;
    }
  }
  return best;
}

function swapWords(one: usize, other: usize, bytes: usize): void {
  for (const end = one + bytes; one < end; one += 4, other += 4) {
    const kept = load<u32>(one);
    store<u32>(one, load<u32>(other));
    store<u32>(other, kept);
  }
}

/** One step of Gaussian elimination within a plane. The eliminated lane takes the negated multipliers. */
function eliminate(plane: usize, size: usize, pivotRow: usize, lane: usize): void {
  const laneOfWord = sizeof<Real>() == 4 ? i32x4(0, 1, 2, 3) : i32x4(0, 0, 1, 1);
  const lane0 = i32x4.splat(<i32>lane);
  const lane1 = i32x4.splat(<i32>(lane - LANES / 2));
  const keep0 = i32x4.ne(laneOfWord, lane0);
  const keep1 = i32x4.ne(laneOfWord, lane1);
  const one = v128.splat<Real>(1);

  const pivotLine = plane + pivotRow * LINE;
  const pivot = pivotLine + lane * REAL;
  const scale = <Real>1 / squaredMagnitude(pivot);
  const inverseRe = v128.splat<Real>(load<Real>(pivot) * scale);
  const inverseIm = v128.splat<Real>(-load<Real>(pivot, 32) * scale);
  const oldRe0 = v128.bitselect(v128.and(v128.load(pivotLine), i32x4.gt_s(laneOfWord, lane0)), one, keep0);
  const oldRe1 = v128.bitselect(v128.and(v128.load(pivotLine, 16), i32x4.gt_s(laneOfWord, lane1)), one, keep1);
  const oldIm0 = v128.and(v128.load(pivotLine, 32), i32x4.gt_s(laneOfWord, lane0));
  const oldIm1 = v128.and(v128.load(pivotLine, 48), i32x4.gt_s(laneOfWord, lane1));
  const re0 = subtractProduct(inverseIm, oldIm0, v128.mul<Real>(inverseRe, oldRe0));
  const re1 = subtractProduct(inverseIm, oldIm1, v128.mul<Real>(inverseRe, oldRe1));
  const im0 = addProduct(inverseIm, oldRe0, v128.mul<Real>(inverseRe, oldIm0));
  const im1 = addProduct(inverseIm, oldRe1, v128.mul<Real>(inverseRe, oldIm1));

  for (let line = pivotLine + LINE, end = plane + size * LINE; line < end; line += LINE) {
    const re = v128.load_splat<Real>(line + lane * REAL);
    const im = v128.load_splat<Real>(line + lane * REAL, 32);
    const newRe0 = addProduct(im, im0, subtractProduct(re, re0, v128.and(v128.load(line), keep0)));
    const newRe1 = addProduct(im, im1, subtractProduct(re, re1, v128.and(v128.load(line, 16), keep1)));
    const newIm0 = subtractProduct(im, re0, subtractProduct(re, im0, v128.and(v128.load(line, 32), keep0)));
    const newIm1 = subtractProduct(im, re1, subtractProduct(re, im1, v128.and(v128.load(line, 48), keep1)));
    inline.always(storeLine(line, newRe0, newRe1, newIm0, newIm1));
  }
}

/** Turns the rows of D U into 1 / D and -U. */
function normaliseRows(block: usize, size: usize): void {
  for (let row: usize = 0; row < size; row++) {
    const diagonal = block + row * (size + 1) * COMPLEX;
    const scale =
      <Real>1 / (load<Real>(diagonal) * load<Real>(diagonal) + load<Real>(diagonal, REAL) * load<Real>(diagonal, REAL));
    const re = load<Real>(diagonal) * scale;
    const im = -load<Real>(diagonal, REAL) * scale;
    store<Real>(diagonal, re);
    store<Real>(diagonal, im, REAL);
    for (let at = diagonal + COMPLEX, end = block + (row + 1) * size * COMPLEX; at < end; at += COMPLEX) {
      const old = load<Real>(at);
      store<Real>(at, im * load<Real>(at, REAL) - re * old);
      store<Real>(at, -im * old - re * load<Real>(at, REAL), REAL);
    }
  }
}

/** Applies the first `columns` columns of L^-1 to a plane. */
function substituteForward(block: usize, size: usize, columns: usize, plane: usize): void {
  for (let row: usize = 1; row < size; row++) {
    inline.always(rowProduct(min(row, columns), block + row * size * COMPLEX, plane, plane + row * LINE, true));
  }
}

/** Copies columns of A, of which the panel holds the upper triangle, into a plane, with its rows in `order`. */
function packColumns(tables: Tables, size: usize, half: usize, first: usize, width: usize, order: usize): void {
  const zero = v128.splat<i32>(0);
  for (let row: usize = 0, line = tables.lines; row < size; row++, line += LINE) {
    const source = entry(order, row);
    inline.always(storeLine(line, zero, zero, zero, zero));
    for (let lane: usize = 0; lane < width; lane++) {
      const from = tables.panel + min(source, first + lane) * 2 * half + max(source, first + lane) * REAL;
      store<Real>(line + lane * REAL, load<Real>(from));
      store<Real>(line + lane * REAL, load<Real>(from + half), 32);
    }
  }
}

/** Factors the panel's first `size` columns into `block`, a line's width at a time, and lists the rows in `order`. */
export function factorBlock(tables: Tables, size: usize, half: usize, block: usize, order: usize): void {
  const plane = tables.lines;
  for (let row: usize = 0; row < size; row++) store<usize>(order + (row << 2), row);
  for (let first: usize = 0; first < size; first += LANES) {
    const width = min(LANES, size - first);
    packColumns(tables, size, half, first, width, order);
    if (first) substituteForward(block, size, first, plane);
    for (let lane: usize = 0, diagonal = first; lane < width; lane++, diagonal++) {
      const row = choosePivot(plane + lane * REAL, diagonal, size);
      if (row != diagonal) {
        swapWords(order + (row << 2), order + (diagonal << 2), 4);
        swapWords(plane + row * LINE, plane + diagonal * LINE, LINE);
        swapWords(block + row * size * COMPLEX, block + diagonal * size * COMPLEX, first * COMPLEX);
      }
      eliminate(plane, size, diagonal, lane);
    }
    for (let row: usize = 0; row < size; row++) {
      for (let lane: usize = 0, to = block + (row * size + first) * COMPLEX; lane < width; lane++, to += COMPLEX) {
        store<Real>(to, load<Real>(plane + row * LINE + lane * REAL));
        store<Real>(to, load<Real>(plane + row * LINE + lane * REAL, 32), REAL);
      }
    }
  }
  normaliseRows(block, size);
}

/** plane = A^-1 lines */
export function solveBlock(block: usize, size: usize, order: usize, lines: usize, plane: usize): void {
  for (let row: usize = 0; row < size; row++)
    inline.always(copyLines(plane + row * LINE, lines + entry(order, row) * LINE, 1));
  substituteForward(block, size, size, plane);
  for (let row = size; row-- > 0;) {
    inline.always(
      rowProduct(size - row, block + row * (size + 1) * COMPLEX, plane + row * LINE, plane + row * LINE, false),
    );
  }
}
