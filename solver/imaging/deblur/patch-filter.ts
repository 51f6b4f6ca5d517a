// Shrinks the cosine coefficients of overlapping patches, each by how strong it is in a pilot image.
import type { Vector } from '../../numerics/vectors.ts';
import { AREA, SIDE, addInverseLine, cosineLine } from '../cosine.ts';
import type { Shape } from '../plane.ts';

const STRIDE = 2;

/** Each patch's corner along a side. The last is flush with the end. */
function cornersAlong(count: number, shift: number): number[] {
  const inner = Array.from({ length: Math.ceil((count - SIDE) / STRIDE) }, (_, at) => STRIDE * at + shift);
  return [...new Set([0, ...inner.filter((corner) => corner < count - SIDE), count - SIDE])];
}

/**
 * In place, by Wiener's gains for noise of this variance. A patch counts the more, the fewer coefficients it keeps.
 * `turn` shifts the patches, so that over several calls all positions are used.
 */
export function filterPatches(
  { rows, columns }: Shape,
  x: Vector,
  pilot: Vector,
  variance: number,
  turn: number,
): void {
  if (rows < SIDE || columns < SIDE) return;
  const [sums, weights] = [0, 1].map(() => new Float64Array(x.length));
  // A row of patches shares the transforms down its columns.
  const [band, pilotBand, back] = [0, 1, 2].map(() => new Float64Array(SIDE * columns));
  const own = new Float64Array(AREA);
  const guide = new Float64Array(AREA);
  const spread = new Float64Array(columns);
  const lefts = cornersAlong(columns, turn % STRIDE);
  for (const top of cornersAlong(rows, Math.floor(turn / STRIDE) % STRIDE)) {
    for (let column = 0, at = top * columns; column < columns; column++, at++) {
      cosineLine(x, at, columns, band, column, columns);
      cosineLine(pilot, at, columns, pilotBand, column, columns);
    }
    back.fill(0);
    spread.fill(0);
    for (const left of lefts) {
      for (let row = 0, at = left; row < SIDE; row++, at += columns) {
        cosineLine(band, at, 1, own, SIDE * row, 1);
        cosineLine(pilotBand, at, 1, guide, SIDE * row, 1);
      }
      let kept = 1;
      for (let at = 1; at < AREA; at++) {
        const gain = (guide[at] * guide[at]) / (guide[at] * guide[at] + variance);
        own[at] *= gain;
        kept += gain * gain;
      }
      for (let row = 0; row < SIDE; row++) {
        addInverseLine(own, SIDE * row, 1, back, left + row * columns, 1, 1 / kept);
        spread[left + row] += 1 / kept;
      }
    }
    for (let column = 0, at = top * columns; column < columns; column++, at++) {
      addInverseLine(back, column, columns, sums, at, columns, 1);
      for (let row = 0; row < SIDE; row++) weights[at + row * columns] += spread[column];
    }
  }
  for (let at = 0; at < x.length; at++) x[at] = sums[at] / weights[at];
}
