// Solves in place, on planes of one line per node in elimination order. `loaded` and `wanted` prune the two sweeps.
import { COMPLEX, LINE, copyLines, entry, zeroVectors } from './line';
import { solveBlock } from './pivot-block';
import { product } from './product';
import { Tables, frontAt } from './tables';

/** Extends each front's marks to its ancestors. */
export function markAncestors(address: usize, marks: usize): void {
  const tables = changetype<Tables>(address);
  for (let index: usize = 0; index < tables.frontCount; index++) {
    const parent = frontAt(tables, index).parent;
    if (parent >= 0) store<usize>(marks + (parent << 2), entry(marks, parent) | entry(marks, index));
  }
}

/** Zeroes the loaded fronts' lines. The others are never read before the backward sweep writes them. */
export function clearLoaded(address: usize, fields: usize, planeBytes: usize): void {
  const tables = changetype<Tables>(address);
  for (let index: usize = 0; index < tables.frontCount; index++) {
    const front = frontAt(tables, index);
    for (let planes = entry(tables.loaded, index); planes; planes &= planes - 1) {
      zeroVectors(fields + ctz(planes) * planeBytes + front.first * LINE, front.pivots * LINE);
    }
  }
}

function sweepForward(tables: Tables, index: usize, fields: usize, planeBytes: usize): void {
  const front = frontAt(tables, index);
  const pivots = front.pivots;
  const consecutive = tables.consecutiveLines;
  const block = tables.factor + front.factor * COMPLEX;
  const coupling = block + pivots * pivots * COMPLEX;
  const boundaryLines = tables.boundaryLines + (front.boundaryFrom << 2);
  for (let planes = entry(tables.loaded, index); planes; planes &= planes - 1) {
    const plane = fields + ctz(planes) * planeBytes;
    const own = plane + front.first * LINE;
    copyLines(tables.lines, own, pivots);
    product(front.boundary, pivots, coupling, COMPLEX, front.boundary * COMPLEX, tables.lines, consecutive, plane, boundaryLines, 32, true); // prettier-ignore
    solveBlock(block, pivots, tables.rowOrder + (front.first << 2), tables.lines, own);
  }
}

function sweepBackward(tables: Tables, index: usize, fields: usize, planeBytes: usize): void {
  const front = frontAt(tables, index);
  const pivots = front.pivots;
  const coupling = tables.factor + (front.factor + pivots * pivots) * COMPLEX;
  const boundaryLines = tables.boundaryLines + (front.boundaryFrom << 2);
  for (let planes = entry(tables.wanted, index); planes; planes &= planes - 1) {
    const plane = fields + ctz(planes) * planeBytes;
    const own = plane + front.first * LINE;
    const loaded = ((entry(tables.loaded, index) >> ctz(planes)) & 1) != 0;
    if (front.boundary) {
      product(pivots, front.boundary, coupling, front.boundary * COMPLEX, COMPLEX, plane, boundaryLines, own, tables.consecutiveLines, 32, loaded); // prettier-ignore
    } else if (!loaded) zeroVectors(own, pivots * LINE);
  }
}

export function solve(address: usize, fields: usize, planeBytes: usize): void {
  const tables = changetype<Tables>(address);
  for (let index: usize = 0; index < tables.frontCount; index++) {
    if (entry(tables.loaded, index)) sweepForward(tables, index, fields, planeBytes);
  }
  for (let index = tables.frontCount; index-- > 0;) {
    if (entry(tables.wanted, index)) sweepBackward(tables, index, fields, planeBytes);
  }
}
