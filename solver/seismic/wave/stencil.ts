// The 9-point stencil, in units of the grid step. With X = 1 - cos(kx) and Z = 1 - cos(kz), its symbol is
//   2 X + 2 Z - 8 blend X Z - kh^2 (1 - 2 massArm (X + Z)).
// This is the family of Jo, Shin and Suh (1996), whose corner mass is all but zero.

export interface StencilWeights {
  /** The share of each second difference that is taken on either neighbouring line. */
  readonly blend: number;
  /** The share of the mass term on each of the four nearest neighbours. */
  readonly massArm: number;
}

/** (dz, dx) of the entries that each node stores. */
export const NINE_POINT = [[0, 0], [0, 1], [1, -1], [1, 0], [1, 1]] as const; // prettier-ignore

const SAMPLES = 8;

/** The weights with the least squared phase error per metre, over all directions and the given range of k h. */
export function fitStencil(smallestKh: number, largestKh: number): StencilWeights {
  let [aa, ab, bb, ay, by] = [0, 0, 0, 0, 0];
  for (let i = 0; i < SAMPLES; i++) {
    // Below this floor the fit is lost in rounding, and the weights have reached their limit.
    const kh = Math.max(0.05, smallestKh + ((largestKh - smallestKh) * i) / (SAMPLES - 1));
    for (let j = 0; j < SAMPLES; j++) {
      const angle = ((j + 0.5) / SAMPLES) * (Math.PI / 4);
      const [x, z] = [1 - Math.cos(kh * Math.cos(angle)), 1 - Math.cos(kh * Math.sin(angle))];
      const [a, b, y] = [(8 * x * z) / kh, -2 * kh * (x + z), (2 * (x + z)) / kh - kh];
      [aa, ab, bb, ay, by] = [aa + a * a, ab + a * b, bb + b * b, ay + a * y, by + b * y];
    }
  }
  const determinant = aa * bb - ab * ab;
  return { blend: (ay * bb - by * ab) / determinant, massArm: (by * aa - ay * ab) / determinant };
}

const [COS, SIN] = [Math.cos(Math.PI / 8), Math.sin(Math.PI / 8)];

/**
 * The stencil's far field is too strong by the ratio of the true symbol's slope to its own. Scaling both the source
 * and the receiver by this root of the ratio mends that, and keeps reciprocity.
 */
export function amplitudeCorrection({ blend, massArm }: StencilWeights, kh: number): number {
  const [x, z] = [1 - Math.cos(kh * COS), 1 - Math.cos(kh * SIN)];
  const [dx, dz] = [COS * Math.sin(kh * COS), SIN * Math.sin(kh * SIN)];
  const slope = 2 * (dx + dz) * (1 + kh * kh * massArm) - 8 * blend * (dx * z + x * dz);
  return Math.sqrt(Math.max(0.1, slope / (2 * kh)));
}
