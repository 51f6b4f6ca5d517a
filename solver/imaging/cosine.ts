// The orthonormal cosine transform of 8 x 8 patches.
import type { Vector } from '../numerics/vectors.ts';

export const SIDE = 8;
export const AREA = SIDE * SIDE;

const [C1, C2, C3, C4, C5, C6, C7] = [1, 2, 3, 4, 5, 6, 7].map((k) => Math.cos((k * Math.PI) / 16) / 2);

/** Eight values, `step` apart, to eight that are `outStep` apart. */
export function cosineLine(x: Vector, at: number, step: number, out: Vector, to: number, outStep: number): void {
  const s0 = x[at] + x[at + 7 * step], d0 = x[at] - x[at + 7 * step]; // prettier-ignore
  const s1 = x[at + step] + x[at + 6 * step], d1 = x[at + step] - x[at + 6 * step]; // prettier-ignore
  const s2 = x[at + 2 * step] + x[at + 5 * step], d2 = x[at + 2 * step] - x[at + 5 * step]; // prettier-ignore
  const s3 = x[at + 3 * step] + x[at + 4 * step], d3 = x[at + 3 * step] - x[at + 4 * step]; // prettier-ignore
  out[to] = C4 * (s0 + s1 + s2 + s3);
  out[to + outStep] = C1 * d0 + C3 * d1 + C5 * d2 + C7 * d3;
  out[to + 2 * outStep] = C2 * (s0 - s3) + C6 * (s1 - s2);
  out[to + 3 * outStep] = C3 * d0 - C7 * d1 - C1 * d2 - C5 * d3;
  out[to + 4 * outStep] = C4 * (s0 - s1 - s2 + s3);
  out[to + 5 * outStep] = C5 * d0 - C1 * d1 + C7 * d2 + C3 * d3;
  out[to + 6 * outStep] = C6 * (s0 - s3) - C2 * (s1 - s2);
  out[to + 7 * outStep] = C7 * d0 - C5 * d1 + C3 * d2 - C1 * d3;
}

/** Adds the inverse, times a weight. */
export function addInverseLine(
  c: Vector,
  at: number,
  step: number,
  out: Vector,
  to: number,
  outStep: number,
  weight: number,
): void {
  const c1 = weight * c[at + step], c3 = weight * c[at + 3 * step], c5 = weight * c[at + 5 * step], c7 = weight * c[at + 7 * step]; // prettier-ignore
  const outer = weight * C4 * (c[at] + c[at + 4 * step]), inner = weight * C4 * (c[at] - c[at + 4 * step]); // prettier-ignore
  const wide = weight * (C2 * c[at + 2 * step] + C6 * c[at + 6 * step]), narrow = weight * (C6 * c[at + 2 * step] - C2 * c[at + 6 * step]); // prettier-ignore
  const d0 = C1 * c1 + C3 * c3 + C5 * c5 + C7 * c7, d1 = C3 * c1 - C7 * c3 - C1 * c5 - C5 * c7; // prettier-ignore
  const d2 = C5 * c1 - C1 * c3 + C7 * c5 + C3 * c7, d3 = C7 * c1 - C5 * c3 + C3 * c5 - C1 * c7; // prettier-ignore
  out[to] += outer + wide + d0;
  out[to + outStep] += inner + narrow + d1;
  out[to + 2 * outStep] += inner - narrow + d2;
  out[to + 3 * outStep] += outer - wide + d3;
  out[to + 4 * outStep] += outer - wide - d3;
  out[to + 5 * outStep] += inner - narrow - d2;
  out[to + 6 * outStep] += inner + narrow - d1;
  out[to + 7 * outStep] += outer + wide - d0;
}

/** Of the patch whose corner is `at`, by frequency down and then across. */
export function cosinePatch(x: Vector, at: number, columns: number, out: Vector): Vector {
  for (let row = 0; row < SIDE; row++) cosineLine(x, at + row * columns, 1, out, SIDE * row, 1);
  for (let column = 0; column < SIDE; column++) cosineLine(out, column, SIDE, out, column, SIDE);
  return out;
}
