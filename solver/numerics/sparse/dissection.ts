import { forEachRow, nodeCount, type GridPattern } from './pattern.ts';

/** A separator or a leaf: `pivots` nodes, consecutive in the elimination order from `first`. */
export interface TreeNode {
  readonly first: number;
  readonly pivots: number;
  readonly depth: number;
  /** Indices of the children, or -1. */
  readonly left: number;
  readonly right: number;
}

export interface Dissection {
  /** Children before their parents. */
  readonly tree: readonly TreeNode[];
  /** The grid node eliminated at each position. */
  readonly order: Int32Array;
}

/** Smaller leaves would save a few operations, and lose more on the overhead of each front. */
const LEAF_NODES = 8;

/** Geometric nested dissection. Separators are as wide as the stencil reaches. */
export function dissect({ shape, offsets }: GridPattern): Dissection {
  const reach = Math.max(1, ...offsets.flat().map(Math.abs));
  const order = new Int32Array(nodeCount(shape));
  const tree: TreeNode[] = [];
  let next = 0;
  const append = (first: number, length: number): void => {
    for (let node = first; node < first + length; node++) order[next++] = node;
  };

  const split = (low: readonly number[], high: readonly number[], depth: number): number => {
    const lengths = high.map((end, axis) => end - low[axis]);
    const axis = lengths.indexOf(Math.max(...lengths));
    let left = -1;
    let right = -1;
    if (nodeCount(lengths) > LEAF_NODES && lengths[axis] >= reach + 2) {
      const cut = low[axis] + ((lengths[axis] - reach + 1) >> 1);
      left = split(low, high.with(axis, cut), depth + 1);
      right = split(low.with(axis, cut + reach), high, depth + 1);
      low = low.with(axis, cut);
      high = high.with(axis, cut + reach);
    }
    const first = next;
    forEachRow(shape, low, high, append);
    return tree.push({ first, pivots: next - first, depth, left, right }) - 1;
  };
  split(
    shape.map(() => 0),
    shape,
    0,
  );
  return { tree, order };
}
