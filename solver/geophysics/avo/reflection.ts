// Plane waves' reflection coefficients at a boundary between two elastic media, from its three contrasts (Rabben and Ursin, 2007).

export const REFLECTION_MODELS = ['exact', 'quadratic', 'linear'] as const;

export interface Incidence {
  readonly sine: number;
  /** A P wave that comes back as an S wave. */
  readonly isConverted: boolean;
}

export interface Boundary {
  readonly model: (typeof REFLECTION_MODELS)[number];
  /** The mean S velocity over the mean P velocity. */
  readonly ratio: number;
  /** The medium in which the angles are measured. */
  readonly angleMedium: 'upper' | 'mean';
  /** Whether a converted wave's coefficient is that of the root of the energy flux, rather than of the displacement. */
  readonly fluxNormalised: boolean;
}

/** From a contrast, (lower - upper) / mean, to lower over upper. */
const quotient = (contrast: number): number => (2 + contrast) / (2 - contrast);

export const contrastOf = (upper: number, lower: number): number => (2 * (lower - upper)) / (lower + upper);

/** The mean P velocity is one, so `p`, the sine in the mean medium, is the ray parameter. Converted waves are flux normalised. */
function series(
  a: number,
  b: number,
  r: number,
  g: number,
  p: number,
  isConverted: boolean,
  isQuadratic: boolean,
): number {
  const [square, cosP, cosS] = [p * p, Math.sqrt(1 - p * p), Math.sqrt(1 - g * g * p * p)];
  const [tanP, tanS, sinS2, g2] = [p / cosP, (g * p) / cosS, g * g * square, g * g];
  if (!isConverted) {
    const linear = a / (2 * cosP * cosP) - 4 * sinS2 * b - (tanP * tanP * (1 - 4 * g2 * cosP * cosP) * r) / 2;
    const second =
      4 * g2 * (1 - (1 + g2) * square) * b * b -
      4 * g2 * (1 - (1.5 + g2) * square) * b * r +
      (g2 * (1 - (2 + g2) * square) - 0.25) * r * r;
    return isQuadratic ? linear + tanP * tanS * second : linear;
  }
  const x = (1 - cosS * (cosS + g * cosP)) * (2 * b - r) - r / 2;
  const y = (1 - cosS * (cosS - g * cosP)) * (2 * b - r) - r / 2;
  const z =
    a / (2 * cosP * cosP) + (1 / (2 * cosS * cosS) - 8 * sinS2) * b + (4 * sinS2 - (tanP * tanP + tanS * tanS) / 2) * r;
  return Math.sqrt(tanP * tanS) * (isQuadratic ? x + (y * z) / 2 : x);
}

/** From the contrasts of P impedance, S impedance and density. NaN beyond a critical angle. */
export function reflectionOf(
  boundary: Boundary,
  { sine, isConverted }: Incidence,
  a: number,
  b: number,
  r: number,
): number {
  const density = quotient(r);
  const vp1 = 2 / (1 + quotient(a) / density);
  const vs1 = (2 * boundary.ratio) / (1 + quotient(b) / density);
  const vp2 = 2 - vp1;
  const vs2 = 2 * boundary.ratio - vs1;
  const p = boundary.angleMedium === 'upper' ? sine / vp1 : sine;
  if (!(Math.abs(a) < 2 && Math.abs(b) < 2 && Math.abs(r) < 2)) return NaN;
  const p1 = Math.sqrt(1 / (vp1 * vp1) - p * p);
  const s1 = Math.sqrt(1 / (vs1 * vs1) - p * p);
  const flux = (vs1 / vp1) * Math.sqrt(s1 / p1);
  if (boundary.model !== 'exact') {
    const value = series(a, b, r, boundary.ratio, p, isConverted, boundary.model === 'quadratic');
    return isConverted && !boundary.fluxNormalised ? value / flux : value;
  }
  // Zoeppritz's equations in the closed form of Aki and Richards (1980), for an upper density of one.
  const p2 = Math.sqrt(1 / (vp2 * vp2) - p * p);
  const s2 = Math.sqrt(1 / (vs2 * vs2) - p * p);
  const shear = 2 * (density * vs2 * vs2 - vs1 * vs1);
  const lower = density - shear * p * p;
  const upper = 1 + shear * p * p;
  const gap = lower - 1;
  const f = lower * s1 + upper * s2;
  const h = (gap - shear * p2 * s1) * p * p;
  const determinant = (lower * p1 + upper * p2) * f + (gap - shear * p1 * s2) * h;
  if (!isConverted) return ((lower * p1 - upper * p2) * f - (gap + shear * p1 * s2) * h) / determinant;
  const displacement = (-2 * p1 * (gap * lower + upper * shear * p2 * s2) * p * vp1) / (vs1 * determinant);
  return boundary.fluxNormalised ? flux * displacement : displacement;
}
