// A perfectly matched layer that is matched on the grid, not just in the continuum.
//
// Along one axis, any symmetric three-point operator is a sum over cells of a difference part D = [1 -1; -1 1] and a
// midpoint part N = [1 1; 1 1] / 4. Giving a cell the complex length s, as D / s and s N, leaves its impedance exactly
// as it was. So no cell reflects, however abrupt the change, and a wave of wavenumber k crosses it with the factor
// (1 - i s t) / (1 + i s t), where t = tan(k h / 2). A few cells of growing length absorb steep and grazing waves alike.
import { fromPolar, over, times, type Complex } from '../../numerics/complex.ts';
import type { Vector } from '../../numerics/vectors.ts';
import { NINE_POINT, type StencilWeights } from './stencil.ts';

export const PML_CELLS = 5;
/** Travelling waves are best absorbed at -90 degrees, evanescent ones at zero. */
const STRETCH_ANGLE = (-65 * Math.PI) / 180;

/** The layer's cells from the inside out, for waves of the given k h that may graze it for `longestRun` cells. */
export function pmlStretches(smallestKh: number, largestKh: number, longestRun: number): Complex[] {
  const steepest = Math.tan(Math.min(largestKh, 2) / 2);
  // A share of the wavenumber across the first Fresnel zone.
  const flattest = 0.7 * Math.min(smallestKh, Math.sqrt(smallestKh / longestRun));
  return Array.from({ length: PML_CELLS }, (_, cell) =>
    fromPolar(1 / (steepest * (flattest / steepest) ** ((cell + 0.5) / PML_CELLS)), STRETCH_ANGLE),
  );
}

const UNSTRETCHED: Complex = [1, 0];

/** The length of the cell before each of an axis's nodes, and of the one after the last. */
export function cellStretches(nodes: number, layer: readonly Complex[], absorbsBefore: boolean): Complex[] {
  const before = absorbsBefore ? layer.toReversed() : [];
  return [...before, ...new Array<Complex>(nodes + 1 - before.length - layer.length).fill(UNSTRETCHED), ...layer];
}

/** A 9-point operator as `midpoint` N N + `mixed` (D N + N D) + `difference` D D. */
export interface CellForm {
  readonly midpoint: number;
  readonly mixed: number;
  readonly difference: number;
}

export function laplaceCell({ blend }: StencilWeights): CellForm {
  return { midpoint: 0, mixed: 1, difference: 0.5 - 2 * blend };
}

export function massCell({ massArm }: StencilWeights): CellForm {
  return { midpoint: 1, mixed: 0.25 - massArm, difference: 1 / 16 - massArm / 2 };
}

/** A cell's entries for a corner with itself, and with the corner beside, below and opposite it, as (re, im). */
function cellEntries({ midpoint, mixed, difference }: CellForm, z: Complex, x: Complex): number[] {
  const [area, alongZ, alongX] = [times(z, x), over(x, z), over(z, x)];
  const inverseArea = over(UNSTRETCHED, area);
  return [1, -1].flatMap((zSign) =>
    [1, -1].flatMap((xSign) =>
      [0, 1].map(
        (part) =>
          (midpoint * area[part]) / 16 +
          (mixed * (zSign * alongZ[part] + xSign * alongX[part])) / 4 +
          difference * zSign * xSign * inverseArea[part],
      ),
    ),
  );
}

/** Where a cell's entries stand in what `cellEntries` returns. */
const [OWN, BESIDE, BELOW, OPPOSITE, CELL_SIZE] = [0, 2, 4, 6, 8];

function cellRow(form: CellForm, z: Complex, stretchX: readonly Complex[]): Vector {
  const row = new Float64Array(CELL_SIZE * stretchX.length);
  const plain = cellEntries(form, z, UNSTRETCHED);
  stretchX.forEach((x, column) => row.set(x === UNSTRETCHED ? plain : cellEntries(form, z, x), CELL_SIZE * column));
  return row;
}

/** The entries of the nodes between two rows of cells. Those that lead off the grid are never read. */
function sumCells(upper: Vector, lower: Vector, out: Vector): void {
  for (let left = 0, at = 0; at < out.length; left += CELL_SIZE, at += 2 * NINE_POINT.length) {
    for (let part = 0; part < 2; part++) {
      const west = left + part;
      const east = west + CELL_SIZE;
      out[at + part] = upper[west + OWN] + upper[east + OWN] + lower[west + OWN] + lower[east + OWN];
      out[at + part + 2] = upper[east + BESIDE] + lower[east + BESIDE];
      out[at + part + 4] = lower[west + OPPOSITE];
      out[at + part + 6] = lower[west + BELOW] + lower[east + BELOW];
      out[at + part + 8] = lower[east + OPPOSITE];
    }
  }
}

/** Sums the cells, each times its `factors` entry, in the layout of NINE_POINT. Beyond the grid the field is zero. */
export function assembleCells(
  form: CellForm,
  stretchZ: readonly Complex[],
  stretchX: readonly Complex[],
  factors?: Vector,
): Vector {
  const rowSize = 2 * NINE_POINT.length * (stretchX.length - 1);
  const matrix = new Float64Array(rowSize * (stretchZ.length - 1));
  const inner = cellRow(form, UNSTRETCHED, stretchX);
  const rows = stretchZ.map((z, row) => {
    const cells = z === UNSTRETCHED ? inner : cellRow(form, z, stretchX);
    return factors
      ? cells.map((entry, at) => entry * factors[row * stretchX.length + Math.floor(at / CELL_SIZE)])
      : cells;
  });
  for (let row = 0, at = 0; at < matrix.length; row++, at += rowSize) {
    if (rows[row - 1] === rows[row] && rows[row] === rows[row + 1]) matrix.copyWithin(at, at - rowSize, at);
    else sumCells(rows[row], rows[row + 1], matrix.subarray(at, at + rowSize));
  }
  return matrix;
}
