// A grid at coarser spacings. A frame is drawn from the one with about a node a pixel, whatever the grid's size.
import type { GridAxes } from '../../solver/contract/datasets.ts';

export interface Level {
  readonly columns: number;
  readonly rows: number;
  readonly values: Float64Array | Float32Array;
}

const levels = new WeakMap<object, Map<string, Level>>();

/** Means of pairs, which keep fine detail from shimmering. A missing value yields to its neighbour. */
function halved({ columns, rows, values }: Level, across: boolean, averaged: boolean): Level {
  const [width, height] = across ? [Math.ceil(columns / 2), rows] : [columns, Math.ceil(rows / 2)];
  const out = new Float64Array(width * height);
  const step = across ? 2 : 1;
  for (let row = 0, at = 0; row < height; row++) {
    const start = (across ? row : 2 * row) * columns;
    const below = across || 2 * row + 1 === rows ? 0 : columns;
    for (let column = 0; column < columns; column += step) {
      const a = values[start + column];
      const b = values[start + column + below + (across && column + 1 < columns ? 1 : 0)];
      out[at++] = a !== a ? b : averaged && b === b ? (a + b) / 2 : a;
    }
  }
  return { columns: width, rows: height, values: out };
}

/** The strides are powers of two. Angles cannot be `averaged`, and are thinned instead. */
export function levelOf(
  grid: GridAxes & Pick<Level, 'values'>,
  strideX: number,
  strideZ: number,
  averaged: boolean,
): Level {
  if (strideX === 1 && strideZ === 1) return { columns: grid.x.count, rows: grid.z.count, values: grid.values };
  const known = levels.get(grid.values) ?? new Map<string, Level>();
  const key = `${strideX} ${strideZ} ${averaged}`;
  const across = strideX >= strideZ;
  const level =
    known.get(key) ??
    halved(levelOf(grid, across ? strideX / 2 : strideX, across ? strideZ : strideZ / 2, averaged), across, averaged);
  levels.set(grid.values, known.set(key, level));
  return level;
}
