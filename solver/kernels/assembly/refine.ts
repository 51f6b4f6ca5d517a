// The two halves of a step of iterative refinement, around a solve.
import { COMPLEX, LINE, REAL, addProduct, entry, subtractProduct } from './line';
import { Tables, frontAt } from './tables';

function subtractMultiple(out: usize, value: usize, line: usize): void {
  const re = v128.load_splat<Real>(value);
  const im = v128.load_splat<Real>(value, REAL);
  for (const end = out + 32; out < end; out += 16, line += 16) {
    v128.store(out, addProduct(im, v128.load(line, 32), subtractProduct(re, v128.load(line), v128.load(out))));
    v128.store(
      out,
      subtractProduct(im, v128.load(line), subtractProduct(re, v128.load(line, 32), v128.load(out, 32))),
      32,
    );
  }
}

/** out -= A u, for one plane. */
export function subtractMatrixProduct(address: usize, out: usize, u: usize): void {
  const tables = changetype<Tables>(address);
  for (let index: usize = 0; index < tables.frontCount; index++) {
    const front = frontAt(tables, index);
    for (let at = 3 * front.entriesFrom; at < 3 * front.entriesTo; at += 3) {
      const value = tables.values + entry(tables.entries, at) * COMPLEX;
      const row = (front.first + entry(tables.entries, at + 1)) * LINE;
      const inFront = entry(tables.entries, at + 2);
      const column =
        inFront < front.pivots
          ? (front.first + inFront) * LINE
          : entry(tables.boundaryLines, front.boundaryFrom + inFront - front.pivots);
      inline.always(subtractMultiple(out + row, value, u + column));
      if (row != column) inline.always(subtractMultiple(out + column, value, u + row));
    }
  }
}

export function addFields(out: usize, correction: usize, bytes: usize): void {
  for (const end = out + bytes; out < end; out += 16, correction += 16) {
    v128.store(out, v128.add<Real>(v128.load(out), v128.load(correction)));
  }
}
