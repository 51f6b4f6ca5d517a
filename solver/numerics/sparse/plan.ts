import { dissect } from './dissection.ts';
import { neighbourTable, type GridPattern } from './pattern.ts';

/** Fields of a front's record, as the class Front in kernels/assembly/tables.ts reads them. */
const FRONT_FIELDS = 15;
const UPDATE = 5;
const PARENT = 6;
const RUNS_FROM = 9;

/** Rows are padded to whole lines of the widest kernel. */
const PADDING = 8;
const padded = (count: number): number => Math.ceil(count / PADDING) * PADDING;

/** Fronts and index maps of a multifrontal factorization. They depend on the pattern alone. */
export interface EliminationPlan {
  readonly pattern: GridPattern;
  readonly nodes: number;
  /** Each grid node's place in the elimination order. */
  readonly positions: Int32Array;
  readonly neighbours: Int32Array;
  readonly frontCount: number;
  /** These are described in kernels/assembly/tables.ts. `boundaries` holds positions. */
  readonly fronts: Int32Array;
  readonly boundaries: Int32Array;
  readonly parentRows: Int32Array;
  readonly runs: Int32Array;
  readonly entries: Int32Array;
  readonly frontOf: Int32Array;
  /** In complex numbers. */
  readonly factorSize: number;
  readonly updatesSize: number;
  readonly panelSize: number;
  readonly largestFront: number;
}

/** A list of integers that grows without boxing them. */
class IntegerList {
  items = new Int32Array(1024);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = value;
  }

  finish(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}

export function planElimination(pattern: GridPattern): EliminationPlan {
  const { tree, order } = dissect(pattern);
  const nodes = order.length;
  const slots = pattern.offsets.length;
  const positions = new Int32Array(nodes);
  for (let position = 0; position < nodes; position++) positions[order[position]] = position;
  const ahead = neighbourTable(pattern.shape, pattern.offsets);
  const behind = neighbourTable(
    pattern.shape,
    pattern.offsets.map((offset) => offset.map((delta) => -delta)),
  );

  const fronts = new Int32Array(tree.length * FRONT_FIELDS);
  const frontOf = new Int32Array(nodes);
  const [boundaries, parentRows, runs, entries] = Array.from({ length: 4 }, () => new IntegerList());
  const boundaryFrom = new Int32Array(tree.length + 1);
  const seenBy = new Int32Array(nodes).fill(-1);
  const rowOf = new Int32Array(nodes);
  // Fronts at even and odd depths stack their updates apart, so a parent's never has to move over its children's.
  const stackTop = [0, 0];
  const stackPeak = [0, 0];
  const updateAt = new Int32Array(tree.length);
  let factorSize = 0;
  let panelSize = 0;
  let largestFront = 0;

  /** Records how a child's boundary maps into the front whose rows `rowOf` holds. */
  const linkChild = (child: number, parent: number): void => {
    const [runsFrom, rowsFrom] = [runs.length / 2, parentRows.length];
    const count = boundaryFrom[child + 1] - boundaryFrom[child];
    let parentPivots = 0;
    for (let index = 0, start = 0; index < count; index++) {
      const row = rowOf[boundaries.items[boundaryFrom[child] + index]];
      parentRows.push(row);
      if (row < tree[parent].pivots) parentPivots++;
      if (index + 1 < count && rowOf[boundaries.items[boundaryFrom[child] + index + 1]] === row + 1) continue;
      runs.push(start);
      runs.push((start = index + 1));
    }
    fronts[child * FRONT_FIELDS + PARENT] = parent;
    fronts.set([runsFrom, runs.length / 2, parentPivots, rowsFrom], child * FRONT_FIELDS + RUNS_FROM);
  };

  tree.forEach(({ first, pivots, depth, left, right }, index) => {
    const end = first + pivots;
    const children = left < 0 ? [] : [left, right];
    const entriesFrom = entries.length;
    const touch = (position: number): void => {
      if (position < end || seenBy[position] === index) return;
      seenBy[position] = index;
      boundaries.push(position);
    };
    const assemble = (value: number, position: number, other: number): void => {
      if (other < 0 || positions[other] < position) return;
      touch(positions[other]);
      entries.push(value);
      entries.push(position - first);
      entries.push(positions[other]);
    };
    for (let position = first; position < end; position++) {
      const own = order[position] * slots;
      frontOf[position] = index;
      rowOf[position] = position - first;
      for (let slot = 0; slot < slots; slot++) {
        assemble(own + slot, position, ahead[own + slot]);
        if (slot > 0) assemble(behind[own + slot] * slots + slot, position, behind[own + slot]);
      }
    }
    for (const child of children) {
      for (let at = boundaryFrom[child]; at < boundaryFrom[child + 1]; at++) touch(boundaries.items[at]);
    }
    boundaryFrom[index + 1] = boundaries.length;
    // Sorted boundaries keep every update's upper triangle in its parent's.
    const boundary = boundaries.items.subarray(boundaryFrom[index], boundaries.length).sort();
    for (let row = 0; row < boundary.length; row++) rowOf[boundary[row]] = pivots + row;
    for (let at = entriesFrom + 2; at < entries.length; at += 3) entries.items[at] = rowOf[entries.items[at]];
    for (const child of children) linkChild(child, index);

    const side = depth % 2;
    updateAt[index] = stackTop[side];
    stackTop[side] += boundary.length * padded(boundary.length) + PADDING;
    stackPeak[side] = Math.max(stackPeak[side], stackTop[side]);
    if (left >= 0) stackTop[1 - side] = updateAt[left];

    const record = [first, pivots, boundary.length, boundaryFrom[index], factorSize, updateAt[index], -1, left, right];
    fronts.set([...record, 0, 0, 0, 0, entriesFrom / 3, entries.length / 3], index * FRONT_FIELDS);
    factorSize += pivots * (pivots + boundary.length);
    panelSize = Math.max(panelSize, pivots * (padded(pivots) + padded(boundary.length)));
    largestFront = Math.max(largestFront, pivots + boundary.length);
  });
  tree.forEach(({ depth }, index) => (fronts[index * FRONT_FIELDS + UPDATE] += (depth % 2) * stackPeak[0]));

  return {
    pattern,
    nodes,
    positions,
    neighbours: ahead,
    frontCount: tree.length,
    fronts,
    boundaries: boundaries.finish(),
    parentRows: parentRows.finish(),
    runs: runs.finish(),
    entries: entries.finish(),
    frontOf,
    factorSize,
    updatesSize: stackPeak[0] + stackPeak[1],
    panelSize,
    largestFront,
  };
}
