// One channel of an image, or a point-spread function, and what is done to them pixel by pixel.
import type { Image } from '../contract/datasets.ts';
import { luminance, type Region } from '../contract/image.ts';
import { resampling } from '../numerics/separable.ts';
import { scale, type Vector } from '../numerics/vectors.ts';

export interface Shape {
  readonly rows: number;
  readonly columns: number;
}

/** NaN marks a missing pixel. A PSF has odd sides, and its centre in the middle. */
export interface Plane extends Shape {
  readonly values: Vector;
}

export function planeOf({ rows, columns }: Shape, valueAt: (row: number, column: number) => number): Plane {
  const values = new Float64Array(rows * columns);
  for (let row = 0, at = 0; row < rows; row++)
    for (let column = 0; column < columns; column++) values[at++] = valueAt(row, column);
  return { rows, columns, values };
}

export function greyPlane(image: Image): Plane {
  return { rows: image.z.count, columns: image.x.count, values: luminance(image).values };
}

export function crop(
  { columns, values }: Pick<Plane, 'columns'> & { values: Vector | Float32Array },
  [left, top, width, height]: Region,
): Plane {
  const part = new Float64Array(width * height);
  for (let row = 0, from = top * columns + left; row < height; row++, from += columns)
    part.set(values.subarray(from, from + width), row * width);
  return { rows: height, columns: width, values: part };
}

export function total(values: Vector): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum;
}

export function normalised(psf: Plane): Plane {
  return { ...psf, values: scale(psf.values.slice(), 1 / total(psf.values)) };
}

/** With the same middle, and `zoom` of the new pixels to an old one. It averages where it shrinks. */
export function resized(
  plane: Plane,
  { rows, columns }: Shape,
  zoom: readonly number[] = [rows / plane.rows, columns / plane.columns],
): Plane {
  const axis = (count: number, step: number): { count: number; step: number; origin: number } => ({
    count,
    step,
    origin: (-step * (count - 1)) / 2,
  });
  const from = { z: axis(plane.rows, 1), x: axis(plane.columns, 1) };
  const to = { z: axis(rows, 1 / zoom[0]), x: axis(columns, 1 / zoom[1]) };
  return { rows, columns, values: resampling(from, to, 'linear').apply(plane.values) };
}

/** Fills each line's missing pixels by straight lines between the known ones, round its ends too. */
function bridge(values: Vector, lines: number, lineStep: number, length: number, step: number): void {
  for (let line = 0, start = 0; line < lines; line++, start += lineStep) {
    let first = 0;
    while (first < length && Number.isNaN(values[start + first * step])) first++;
    for (let known = first, at = first + 1; first < length && at <= first + length; at++) {
      const value = values[start + (at % length) * step];
      if (Number.isNaN(value)) continue;
      for (let gap = known + 1, from = values[start + (known % length) * step]; gap < at; gap++)
        values[start + (gap % length) * step] = from + ((value - from) * (gap - known)) / (at - known);
      known = at;
    }
  }
}

/** A copy without missing pixels, which is continuous when it is repeated. */
export function filledIn({ rows, columns, values }: Plane): Vector {
  const filled = values.slice();
  bridge(filled, rows, columns, columns, 1);
  bridge(filled, columns, 1, rows, columns);
  return Number.isNaN(filled[0]) ? filled.fill(0) : filled;
}

/** Forward differences, down and across, round the ends. */
export function differences({ rows, columns }: Shape, x: Vector, down: Vector, across: Vector): void {
  for (let row = 0, at = 0; row < rows; row++) {
    const below = row + 1 < rows ? columns : -row * columns;
    for (let column = 0; column < columns; column++, at++) {
      down[at] = x[at + below] - x[at];
      across[at] = x[column + 1 < columns ? at + 1 : at - column] - x[at];
    }
  }
}

/** out += factor times their adjoint. */
export function addDifferencesAdjoint(
  { rows, columns }: Shape,
  out: Vector,
  factor: number,
  down: Vector,
  across: Vector,
): Vector {
  for (let row = 0, at = 0; row < rows; row++) {
    const above = row > 0 ? -columns : (rows - 1) * columns;
    for (let column = 0; column < columns; column++, at++)
      out[at] += factor * (down[at + above] - down[at] + across[column > 0 ? at - 1 : at + columns - 1] - across[at]);
  }
  return out;
}
