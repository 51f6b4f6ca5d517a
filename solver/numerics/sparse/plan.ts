import { dissect, type Dissection, type TreeNode } from './dissection.ts';
import { neighbourTable, nodeStep, type GridPattern } from './pattern.ts';

/** Fields of a front's record, as the class Front in kernels/assembly/tables.ts reads them. */
const FRONT_FIELDS = 15;
const [BOUNDARY, BOUNDARY_FROM, FACTOR, UPDATE, PARENT] = [2, 3, 4, 5, 6];
const [RUNS_FROM, RUNS_TO, PARENT_PIVOTS, PARENT_ROWS_FROM] = [9, 10, 11, 12];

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
  items: Int32Array;
  length = 0;

  constructor(capacity: number) {
    this.items = new Int32Array(capacity);
  }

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

/** Works through the tree, children first. */
class Planner {
  readonly boundaries: IntegerList;
  readonly parentRows: IntegerList;
  readonly runs: IntegerList;
  readonly entries: IntegerList;
  readonly fronts: Int32Array;
  readonly frontOf: Int32Array;
  readonly positions: Int32Array;
  readonly neighbours: Int32Array;
  readonly #order: Int32Array;
  /** For each offset, the difference in node numbers. */
  readonly #steps: Int32Array;
  /** By position: the latest front with it on its boundary, and its row in the front at hand. */
  readonly #seenBy: Int32Array;
  readonly #rowOf: Int32Array;

  constructor({ shape, offsets }: GridPattern, { tree, order }: Dissection) {
    [this.boundaries, this.parentRows, this.runs, this.entries] = [8, 8, 4, 3 * offsets.length].map(
      (perNode) => new IntegerList(perNode * order.length),
    );
    this.fronts = new Int32Array(tree.length * FRONT_FIELDS);
    this.frontOf = new Int32Array(order.length);
    this.positions = new Int32Array(order.length);
    for (let position = 0; position < order.length; position++) this.positions[order[position]] = position;
    this.neighbours = neighbourTable(shape, offsets);
    this.#order = order;
    this.#steps = Int32Array.from(offsets, (offset) => nodeStep(shape, offset));
    this.#seenBy = new Int32Array(order.length).fill(-1);
    this.#rowOf = new Int32Array(order.length);
  }

  /** Fills in all of a front's record but where its factor and its update lie. */
  addFront(index: number, { first, pivots, left, right }: TreeNode): void {
    const { boundaries, entries, fronts } = this;
    const record = index * FRONT_FIELDS;
    const boundaryFrom = boundaries.length;
    const entriesFrom = entries.length;
    for (let position = first; position < first + pivots; position++)
      this.#addPivot(index, position, first, first + pivots);
    if (left >= 0) {
      this.#inheritBoundary(index, left, first + pivots);
      this.#inheritBoundary(index, right, first + pivots);
    }
    // Sorted boundaries keep every update's upper triangle in its parent's.
    const boundary = boundaries.items.subarray(boundaryFrom, boundaries.length).sort();
    for (let row = 0; row < boundary.length; row++) this.#rowOf[boundary[row]] = pivots + row;
    for (let at = entriesFrom + 2; at < entries.length; at += 3) entries.items[at] = this.#rowOf[entries.items[at]];
    fronts.set(
      [
        first,
        pivots,
        boundary.length,
        boundaryFrom,
        0,
        0,
        -1,
        left,
        right,
        0,
        0,
        0,
        0,
        entriesFrom / 3,
        entries.length / 3,
      ],
      record,
    );
    if (left >= 0) {
      this.#linkChild(index, left, pivots);
      this.#linkChild(index, right, pivots);
    }
  }

  #touch(index: number, position: number, end: number): void {
    if (position < end || this.#seenBy[position] === index) return;
    this.#seenBy[position] = index;
    this.boundaries.push(position);
  }

  /** A matrix entry belongs to the front that eliminates the earlier of its two nodes. */
  #addPivot(index: number, position: number, first: number, end: number): void {
    const { neighbours, positions, entries } = this;
    const [node, slots] = [this.#order[position], this.#steps.length];
    this.frontOf[position] = index;
    this.#rowOf[position] = position - first;
    for (let way = 1 - slots; way < slots; way++) {
      const other = way < 0 ? node - this.#steps[-way] : neighbours[node * slots + way];
      if (other < 0 || other >= positions.length || positions[other] < position) continue;
      const value = way < 0 ? other * slots - way : node * slots + way;
      if (way < 0 && neighbours[value] !== node) continue;
      this.#touch(index, positions[other], end);
      entries.push(value);
      entries.push(position - first);
      entries.push(positions[other]);
    }
  }

  #inheritBoundary(index: number, child: number, end: number): void {
    const from = this.fronts[child * FRONT_FIELDS + BOUNDARY_FROM];
    for (let at = from; at < from + this.fronts[child * FRONT_FIELDS + BOUNDARY]; at++)
      this.#touch(index, this.boundaries.items[at], end);
  }

  /** Records how a child's boundary maps into the front at hand. */
  #linkChild(index: number, child: number, pivots: number): void {
    const { fronts, runs, parentRows } = this;
    const record = child * FRONT_FIELDS;
    const boundary = this.boundaries.items;
    const from = fronts[record + BOUNDARY_FROM];
    const count = fronts[record + BOUNDARY];
    fronts[record + PARENT] = index;
    fronts[record + RUNS_FROM] = runs.length / 2;
    fronts[record + PARENT_ROWS_FROM] = parentRows.length;
    for (let at = 0, start = 0; at < count; at++) {
      const row = this.#rowOf[boundary[from + at]];
      parentRows.push(row);
      if (row < pivots) fronts[record + PARENT_PIVOTS]++;
      if (at + 1 < count && this.#rowOf[boundary[from + at + 1]] === row + 1) continue;
      runs.push(start);
      runs.push((start = at + 1));
    }
    fronts[record + RUNS_TO] = runs.length / 2;
  }
}

/** Places each front's factor and update. Fronts at even and odd depths stack their updates apart, so that a parent's never has to move over its children's. */
function layOutStorage(
  tree: Dissection['tree'],
  fronts: Int32Array,
): Pick<EliminationPlan, 'factorSize' | 'updatesSize' | 'panelSize' | 'largestFront'> {
  const stackTop = [0, 0];
  const stackPeak = [0, 0];
  const sizes = { factorSize: 0, panelSize: 0, largestFront: 0 };
  tree.forEach(({ pivots, depth, left }, index) => {
    const boundary = fronts[index * FRONT_FIELDS + BOUNDARY];
    const side = depth % 2;
    fronts[index * FRONT_FIELDS + FACTOR] = sizes.factorSize;
    fronts[index * FRONT_FIELDS + UPDATE] = stackTop[side];
    stackTop[side] += boundary * padded(boundary) + PADDING;
    stackPeak[side] = Math.max(stackPeak[side], stackTop[side]);
    if (left >= 0) stackTop[1 - side] = fronts[left * FRONT_FIELDS + UPDATE];
    sizes.factorSize += pivots * (pivots + boundary);
    sizes.panelSize = Math.max(sizes.panelSize, pivots * (padded(pivots) + padded(boundary)));
    sizes.largestFront = Math.max(sizes.largestFront, pivots + boundary);
  });
  tree.forEach(({ depth }, index) => (fronts[index * FRONT_FIELDS + UPDATE] += (depth % 2) * stackPeak[0]));
  return { ...sizes, updatesSize: stackPeak[0] + stackPeak[1] };
}

export function planElimination(pattern: GridPattern): EliminationPlan {
  const dissection = dissect(pattern);
  const planner = new Planner(pattern, dissection);
  dissection.tree.forEach((node, index) => planner.addFront(index, node));
  const { positions, neighbours, fronts, frontOf } = planner;
  return {
    pattern,
    nodes: positions.length,
    positions,
    neighbours,
    frontCount: dissection.tree.length,
    fronts,
    frontOf,
    boundaries: planner.boundaries.finish(),
    parentRows: planner.parentRows.finish(),
    runs: planner.runs.finish(),
    entries: planner.entries.finish(),
    ...layOutStorage(dissection.tree, fronts),
  };
}
