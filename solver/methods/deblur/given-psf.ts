// The three ways in which an imaging method is told its PSF.
import * as z from 'zod';
import type { Image } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { cropImage, type Region } from '../../contract/image.ts';
import { field, positive } from '../../contract/schema.ts';
import { greyPlane, normalised, type Plane } from '../../imaging/plane.ts';
import { PSF_SHAPES, psfOf, psfOfStar, usualSide, type PsfFormula } from '../../imaging/psf.ts';
import { summarise } from '../../numerics/statistics.ts';
import type { Context } from '../method.ts';

export const imageInputs = {
  image: { kind: 'image', help: 'The blurred picture, grey or in colour.' },
  psf: {
    kind: 'psf',
    title: 'PSF',
    optional: true,
    primary: true,
    help: 'The point-spread function, unless a formula or a star gives it.',
  },
  truth: {
    kind: 'image',
    title: 'True image',
    optional: true,
    help: 'A known answer, used for the score and nothing else.',
  },
} as const;

export function regionField(title: string, help: string, derived: string): z.ZodOptional<z.ZodType<Region>> {
  const [corner, side] = [z.int().min(0), z.int().min(3)];
  return field(z.tuple([corner, corner, side, side]).optional(), {
    title,
    derived,
    unit: 'px',
    primary: true,
    editor: 'region',
    help: `${help} As left, top, width and height, counted from 0.`,
  });
}

export function requireRegion({ z: down, x: across }: Image, region: Region, name: string): Region {
  if (region[0] + region[2] > across.count || region[1] + region[3] > down.count)
    throw new InputError(
      `${name} reaches beyond the image, which has ${across.count} columns and ${down.count} rows.`,
      'Give its left, top, width and height.',
    );
  return region;
}

export const psfParameters = {
  psfShape: field(z.enum(PSF_SHAPES).optional(), {
    title: 'PSF formula',
    primary: true,
    help: 'Instead of a file or a star.',
    derived: 'Gaussian, if a width is given',
  }),
  psfWidthPx: field(positive().max(2000).optional(), {
    title: 'PSF width',
    unit: 'px',
    primary: true,
    derived: 'none',
    help: "The formula's full width at half its height: 2.355 sigma for a Gaussian, a disk's diameter, a motion's length.",
  }),
  star: regionField('Star', 'A window about one star or bead, which is taken as the PSF.', 'none'),
  psfAngleDeg: field(z.number().default(0), {
    title: 'PSF angle',
    unit: 'degrees',
    help: "Of the formula's width, anticlockwise from the rows.",
  }),
  psfAspect: field(positive().max(100).default(1), {
    title: 'PSF aspect',
    help: 'The width across that direction, over the width along it.',
  }),
  moffatBeta: field(z.number().min(1).default(2.5), { title: 'Moffat exponent', help: 'Less gives heavier wings.' }),
  airyObstruction: field(z.number().min(0).max(0.95).default(0), {
    title: 'Airy obstruction',
    help: "The diameter of the pupil's central obstruction, over its own. The width is that without it.",
  }),
};
type PsfParameters = z.output<z.ZodObject<typeof psfParameters>>;

export function formulaOf(params: PsfParameters, widthPx: number): PsfFormula {
  const {
    psfShape: shape = 'gaussian',
    psfAngleDeg: angleDeg,
    psfAspect: aspect,
    moffatBeta: beta,
    airyObstruction: obstruction,
  } = params;
  return { shape, widthPx, angleDeg, aspect, beta, obstruction };
}

function starPsf(image: Image, region: Region, { warn }: Context): Plane {
  const window = cropImage(image, requireRegion(image, region, 'star'));
  const psf = psfOfStar(greyPlane(window));
  if (!psf)
    throw new InputError(
      'The window "star" holds nothing that rises above the sky at its rim.',
      'Draw it about one bright star.',
    );
  if (window.planes.some((plane) => summarise(plane).max >= (image.saturation ?? Infinity)))
    warn('The star is saturated, so the PSF is too wide. Choose a fainter one.');
  return psf;
}

/** Undefined if none is given. */
export function givenPsf(
  { image, psf }: { image: Image; psf: Image | undefined },
  params: PsfParameters,
  context: Context,
): Plane | undefined {
  const { star, psfWidthPx } = params;
  if ([psf, star, psfWidthPx].filter((way) => way !== undefined).length > 1)
    throw new InputError('More than one of inputs.psf, star and psfWidthPx is given.', 'Keep one of them.');
  if (psf) return normalised(greyPlane(psf));
  if (star) return starPsf(image, star, context);
  const formula = psfWidthPx === undefined ? undefined : formulaOf(params, psfWidthPx);
  return formula && psfOf(formula, Math.min(usualSide(formula), Math.max(image.z.count, image.x.count) | 1));
}

export function requiredPsf(...given: Parameters<typeof givenPsf>): Plane {
  const psf = givenPsf(...given);
  if (!psf)
    throw new InputError(
      'No PSF is given.',
      'Give inputs.psf, psfWidthPx or star; or use "blind-deblur", which finds it.',
    );
  return psf;
}
