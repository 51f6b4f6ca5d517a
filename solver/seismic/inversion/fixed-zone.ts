import type { Grid } from '../../contract/datasets.ts';

const WATER_MPS = [1400, 1560];
/** Sediment speeds up faster than this with depth, per second; a water column does not. */
const STEEPEST_WATER_GRADIENT = 0.15;

/** For each column, how many rows at the top are water. */
export function waterRows({ z, x, values }: Grid): Int32Array {
  const isWater = (at: number): boolean => values[at] >= WATER_MPS[0] && values[at] <= WATER_MPS[1];
  const rows = new Int32Array(x.count).map((_, column) => {
    let row = 1;
    for (
      let at = column + x.count;
      row < z.count && isWater(at) && Math.abs(values[at] - values[at - x.count]) <= STEEPEST_WATER_GRADIENT * z.step;
      at += x.count
    )
      row++;
    return row > 1 ? row : 0;
  });
  // A model that is all "water" is just a uniform start.
  return rows.every((count) => count === z.count) ? rows.fill(0) : rows;
}

/** One where the model may change: at `fixedAboveM` and deeper or, without it, below the water. */
export function freeNodes(start: Grid, fixedAboveM: number | undefined): Uint8Array {
  const { z, x } = start;
  const fixedRows =
    fixedAboveM === undefined
      ? waterRows(start)
      : new Int32Array(x.count).fill(Math.ceil((fixedAboveM - z.origin) / z.step - 1e-9));
  return new Uint8Array(start.values.length).map((_, at) =>
    Number(Math.floor(at / x.count) >= fixedRows[at % x.count]),
  );
}
