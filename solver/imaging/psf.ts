// Point-spread functions from formulas and from stars, and what they measure.
import { interpolate, median, summarise } from '../numerics/statistics.ts';
import { filledIn, normalised, planeOf, total, type Plane } from './plane.ts';

export const PSF_SHAPES = ['gaussian', 'disk', 'motion', 'moffat', 'airy'] as const;

export interface PsfFormula {
  readonly shape: (typeof PSF_SHAPES)[number];
  /** The full width at half the height: a disk's diameter, and a motion's length. */
  readonly widthPx: number;
  /** Of the width, anticlockwise from the rows as the image is shown. */
  readonly angleDeg: number;
  /** The width across that direction, over the width along it. */
  readonly aspect: number;
  /** Moffat's exponent. */
  readonly beta: number;
  /** The diameter of an Airy pupil's central obstruction, over the pupil's. */
  readonly obstruction: number;
}

/** Where a full pupil's pattern has half its height. */
const AIRY_HALF = 1.61634;

/** 2 J1(x) / x, by the trapezoidal rule on its integral over the pupil, which converges geometrically. */
function pupilField(x: number): number {
  const steps = 12 + Math.ceil(x);
  let sum = 0;
  for (let step = 1; step < steps; step++)
    sum += Math.sin((Math.PI * step) / steps) ** 2 * Math.cos(x * Math.cos((Math.PI * step) / steps));
  return (2 * sum) / steps;
}

/** The side that holds nearly all of its light. */
export function usualSide({ shape, widthPx, aspect }: PsfFormula): number {
  const reach = { gaussian: 1.6, disk: 0.5, motion: 0.5, moffat: 4, airy: 6 }[shape];
  return 2 * Math.ceil(reach * widthPx * Math.max(1, aspect) + 0.5) + 1;
}

/** Smooth shapes are sampled at the pixels' centres. Hard rims are a pixel wide, so that it changes smoothly with the width. */
export function psfOf(formula: PsfFormula, side: number = usualSide(formula)): Plane {
  const { shape, widthPx, angleDeg, aspect, beta, obstruction } = formula;
  const [cos, sin] = [Math.cos, Math.sin].map((part) => part((angleDeg * Math.PI) / 180));
  const within = (distance: number): number => Math.max(0, Math.min(1, widthPx / 2 + 0.5 - distance));
  return normalised(
    planeOf({ rows: side, columns: side }, (row, column) => {
      const [x, y] = [column - (side >> 1), (side >> 1) - row];
      const [along, across] = [x * cos + y * sin, y * cos - x * sin];
      const radius = Math.hypot(along, across / aspect) / (widthPx / 2);
      if (shape === 'motion') return within(Math.abs(along)) * Math.max(0, 1 - Math.abs(across));
      if (shape === 'disk') return within((radius * widthPx) / 2);
      if (shape === 'gaussian') return 2 ** -(radius ** 2);
      if (shape === 'moffat') return (1 + (2 ** (1 / beta) - 1) * radius ** 2) ** -beta;
      return (pupilField(AIRY_HALF * radius) - obstruction ** 2 * pupilField(AIRY_HALF * radius * obstruction)) ** 2;
    }),
  );
}

export function centroidOf({ columns, values }: Plane): [row: number, column: number] {
  const moment = (place: (at: number) => number): number =>
    total(values.map((value, at) => value * place(at))) / total(values);
  return [moment((at) => Math.floor(at / columns)), moment((at) => at % columns)];
}

/** The root mean square of its light's distance from the centroid. */
export function radiusOf(psf: Plane): number {
  const [row, column] = centroidOf(psf);
  return Math.sqrt(
    total(
      planeOf(
        psf,
        (down, across) => psf.values[down * psf.columns + across] * ((down - row) ** 2 + (across - column) ** 2),
      ).values,
    ),
  );
}

/** Cut or padded to this shape about a pixel. */
export function centredOn(plane: Plane, [row, column]: readonly number[], rows: number, columns: number): Plane {
  return planeOf({ rows, columns }, (down, across) => {
    const [i, j] = [row + down - (rows >> 1), column + across - (columns >> 1)];
    return i >= 0 && i < plane.rows && j >= 0 && j < plane.columns ? plane.values[i * plane.columns + j] : 0;
  });
}

/**
 * A window about a star, less the sky at its rim, and centred on the star. Away from the star, what does not rise above the
 * sky's noise is dropped, since there is so much of it. Undefined if nothing does.
 */
export function psfOfStar(window: Plane): Plane | undefined {
  const { rows, columns } = window;
  const values = filledIn(window);
  const rim = values.filter((_, at) => at < columns || at >= (rows - 1) * columns || (at + 1) % columns < 2);
  const sky = median(rim);
  const noise = 1.483 * median(rim.map((value) => Math.abs(value - sky)));
  const star = { rows, columns, values: values.map((value) => value - sky) };
  const { max } = summarise(star.values);
  if (!(max > 5 * noise)) return undefined;
  const centre = centroidOf({ ...star, values: star.values.map((value) => Math.max(0, value - max / 2)) }).map(
    Math.round,
  );
  const psf = centredOn(star, centre, rows | 1, columns | 1);
  const smooth = radialAverage(psf).values;
  const kept = psf.values.map((value, at) => Math.max(0, smooth[at] > 2 * noise ? value : smooth[at]));
  return normalised({ ...psf, values: kept });
}

export function psfOfProfile(radii: ArrayLike<number>, profile: ArrayLike<number>, reach: number): Plane {
  return planeOf({ rows: 2 * reach + 1, columns: 2 * reach + 1 }, (row, column) =>
    interpolate(radii, profile, Math.hypot(row - reach, column - reach)),
  );
}

/** Each pixel takes the mean of those at its distance from the middle, to half a pixel. */
export function radialAverage(psf: Plane): Plane {
  const rings = planeOf(psf, (row, column) =>
    Math.round(2.01 * Math.hypot(row - (psf.rows >> 1), column - (psf.columns >> 1))),
  ).values;
  const [sums, counts] = [0, 1].map(() => new Float64Array(2 * (psf.rows + psf.columns)));
  rings.forEach((ring, at) => ([sums[ring], counts[ring]] = [sums[ring] + psf.values[at], counts[ring] + 1]));
  return { ...psf, values: rings.map((ring) => sums[ring] / counts[ring]) };
}

/** That of a disk with the area in which it is above half its height. */
export function halfWidthOf({ values }: Plane): number {
  const { max } = summarise(values);
  return 2 * Math.sqrt(values.filter((value) => value >= max / 2).length / Math.PI);
}
