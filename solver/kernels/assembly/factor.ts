// Multifrontal block LDL^T. A front [A B; B^T C] keeps D = A, factored, and -L^T = -A^-1 B, and hands its parent the upper
// triangle of C - B^T A^-1 B. Panels and updates hold each row as its real parts, then its imaginary parts.
import { COMPLEX, LANES, LINE, REAL, entry, interleave, storeLine, zeroVectors } from './line';
import { factorBlock, solveBlock } from './pivot-block';
import { product } from './product';
import { Front, Tables, frontAt } from './tables';

function wholeLines(count: usize): usize {
  return (count + LANES - 1) & ~(LANES - 1);
}

/** Adds rows [from, to) of a child's update to `target`, whose first row and column are the parent's `shift`-th. */
function extendAdd(
  tables: Tables,
  child: Front,
  from: usize,
  to: usize,
  target: usize,
  half: usize,
  shift: usize,
): void {
  const source = tables.updates + child.update * COMPLEX;
  const sourceHalf = wholeLines(child.boundary) * REAL;
  const parentRows = tables.parentRows + (child.parentRowsFrom << 2);
  const byteOfWord = i32x4(0, 4, 8, 12);
  for (let run = child.runsFrom; run < child.runsTo; run++) {
    const start = entry(tables.runs, 2 * run);
    const end = entry(tables.runs, 2 * run + 1);
    const columnShift = entry(parentRows, start) - start - shift;
    for (let row = from, last = min(to, end); row < last; row++) {
      const column = max(start, row);
      let input = source + row * 2 * sourceHalf + column * REAL;
      let output = target + (entry(parentRows, row) - shift) * 2 * half + (column + columnShift) * REAL;
      let bytes = <i32>((end - column) * REAL);
      for (; bytes > 16; bytes -= 16, input += 16, output += 16) {
        v128.store(output, v128.add<Real>(v128.load(output), v128.load(input)));
        v128.store(output + half, v128.add<Real>(v128.load(output + half), v128.load(input + sourceHalf)));
      }
      const mask = i32x4.lt_s(byteOfWord, i32x4.splat(bytes));
      v128.store(output, v128.add<Real>(v128.load(output), v128.and(v128.load(input), mask)));
      v128.store(
        output + half,
        v128.add<Real>(v128.load(output + half), v128.and(v128.load(input + sourceHalf), mask)),
      );
    }
  }
}

/** Sums the matrix's entries and the children's updates into the pivot rows [A B]. */
function assemblePanel(tables: Tables, front: Front, half: usize): void {
  const panel = tables.panel;
  zeroVectors(panel, front.pivots * 2 * half);
  for (
    let at = tables.entries + front.entriesFrom * 12, end = tables.entries + front.entriesTo * 12;
    at < end;
    at += 12
  ) {
    const value = tables.values + load<usize>(at) * COMPLEX;
    const target = panel + load<usize>(at, 4) * 2 * half + load<usize>(at, 8) * REAL;
    store<Real>(target, load<Real>(value));
    store<Real>(target + half, load<Real>(value, REAL));
  }
  for (let side = 0; side < 2; side++) {
    const index = side ? front.right : front.left;
    if (index >= 0) extendAdd(tables, frontAt(tables, index), 0, frontAt(tables, index).parentPivots, panel, half, 0);
  }
}

/** Copies one line's width of the panel, times `sign`, into `tables.lines`. */
function packLines(tables: Tables, rows: usize, half: usize, column: usize, sign: Real): void {
  const factor = v128.splat<Real>(sign);
  let source = tables.panel + column * REAL;
  for (let line = tables.lines, end = line + rows * LINE; line < end; line += LINE, source += 2 * half) {
    const re0 = v128.mul<Real>(factor, v128.load(source));
    const re1 = v128.mul<Real>(factor, v128.load(source, 16));
    const im0 = v128.mul<Real>(factor, v128.load(source + half));
    const im1 = v128.mul<Real>(factor, v128.load(source + half, 16));
    inline.always(storeLine(line, re0, re1, im0, im1));
  }
}

function factorFront(tables: Tables, front: Front): void {
  const pivots = front.pivots;
  const boundary = front.boundary;
  const consecutive = tables.consecutiveLines;
  const half = wholeLines(pivots + wholeLines(boundary)) * REAL;
  const block = tables.factor + front.factor * COMPLEX;
  const order = tables.rowOrder + (front.first << 2);
  assemblePanel(tables, front, half);
  factorBlock(tables, pivots, half, block, order);

  for (let column: usize = 0, plane = tables.solved; column < boundary; column += LANES, plane += pivots * LINE) {
    packLines(tables, pivots, half, pivots + column, -1);
    solveBlock(block, pivots, order, tables.lines, plane);
  }
  const coupling = block + pivots * pivots * COMPLEX;
  interleave(coupling, tables.solved, pivots, boundary);

  const update = tables.updates + front.update * COMPLEX;
  const updateHalf = wholeLines(boundary) * REAL;
  for (let row: usize = 0; row < boundary; row++) store<usize>(tables.rowOffsets + (row << 2), row * 2 * updateHalf);
  for (let column: usize = 0; column < boundary; column += LANES) {
    packLines(tables, pivots, half, pivots + column, 1);
    const rows = min(boundary, column + LANES);
    product(rows, pivots, coupling, COMPLEX, boundary * COMPLEX, tables.lines, consecutive, update + column * REAL, tables.rowOffsets, updateHalf, false); // prettier-ignore
  }
  for (let side = 0; side < 2; side++) {
    const index = side ? front.right : front.left;
    if (index < 0) continue;
    const child = frontAt(tables, index);
    extendAdd(tables, child, child.parentPivots, child.boundary, update, updateHalf, pivots);
  }
}

export function factor(address: usize): void {
  const tables = changetype<Tables>(address);
  for (let index: usize = 0; index < tables.frontCount; index++) factorFront(tables, frontAt(tables, index));
}
