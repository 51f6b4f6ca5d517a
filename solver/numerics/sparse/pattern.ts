/**
 * The pattern of a symmetric matrix on a grid of any dimension, the last axis fastest. Each node stores one value per
 * offset. The first offset is the node itself; of each pair of opposite offsets only one is listed.
 */
export interface GridPattern {
  readonly shape: readonly number[];
  readonly offsets: readonly (readonly number[])[];
}

export function nodeCount(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}

export function nodeStep(shape: readonly number[], offset: readonly number[]): number {
  return offset.reduce((sum, delta, axis) => sum * shape[axis] + delta, 0);
}

/** Calls `visit` with the first node and the length of each row, along the last axis, of the box [low, high). */
export function forEachRow(
  shape: readonly number[],
  low: readonly number[],
  high: readonly number[],
  visit: (first: number, length: number) => void,
): void {
  const last = shape.length - 1;
  const descend = (axis: number, base: number): void => {
    if (axis === last) visit(base * shape[last] + low[last], high[last] - low[last]);
    else for (let index = low[axis]; index < high[axis]; index++) descend(axis + 1, base * shape[axis] + index);
  };
  descend(0, 0);
}

/** For each node and offset, the node at that offset, or -1 outside the grid. */
export function neighbourTable(shape: readonly number[], offsets: GridPattern['offsets']): Int32Array {
  const table = new Int32Array(nodeCount(shape) * offsets.length).fill(-1);
  offsets.forEach((offset, slot) => {
    const step = nodeStep(shape, offset);
    const low = offset.map((delta) => Math.max(0, -delta));
    const high = offset.map((delta, axis) => shape[axis] - Math.max(0, delta));
    forEachRow(shape, low, high, (first, length) => {
      for (let node = first; node < first + length; node++) table[node * offsets.length + slot] = node + step;
    });
  });
  return table;
}
