import * as z from 'zod';
import type { Image } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { field, positive } from '../../contract/schema.ts';
import { BOUNDARIES } from '../../imaging/blur.ts';
import type { Exposure } from '../../imaging/deblur/observation.ts';
import { ALGORITHMS, SPLIT_ITERATIONS } from '../../imaging/deblur/restore.ts';
import { estimateNoise } from '../../imaging/noise.ts';
import { quantile } from '../../numerics/statistics.ts';
import { regionField } from './given-psf.ts';

export const boundary = field(z.enum(BOUNDARIES).default('unknown'), {
  title: 'Outside the frame',
  help: 'Unknown, as for any camera; or the image repeats, as in some synthetic tests.',
});

export const restoreParameters = {
  algorithm: field(z.enum(ALGORITHMS).default('patches'), {
    title: 'Algorithm',
    primary: true,
    help: 'TV refined by a prior on patches; TV alone; Tikhonov on the gradient; least squares stopped early; or Richardson-Lucy.',
  }),
  strength: field(z.number().min(0.01).max(100).default(1), {
    title: 'Strength',
    primary: true,
    editor: 'slider',
    help: 'More is sharper and noisier. It divides the chosen weight, or multiplies the chosen number of iterations.',
  }),
  preview: regionField('Preview', 'The part that the app restores while you set the run up.', 'a part with detail'),
  noise: field(z.enum(['gaussian', 'poisson']).optional(), {
    title: 'Noise',
    derived: 'Poisson if the variance grows with the level, along a line',
    help: 'The same at every level, or that of counted photons.',
  }),
  noiseDeviation: field(positive().optional(), {
    title: 'Noise deviation',
    derived: 'from the finest detail of the flattest patches',
    help: "In the image's own unit. With Poisson noise, that at a level of zero.",
  }),
  noiseGain: field(positive().optional(), {
    title: 'Gain',
    help: "For Poisson noise: one photon in the image's unit.",
    derived: "the variance's slope with the level",
  }),
  weight: field(positive().optional(), {
    title: 'Weight',
    derived: 'that which best predicts pixels that are held out',
    help: "Of TV or of Tikhonov's penalty, for an image in units of its noise's deviation.",
  }),
  iterations: field(z.int().min(1).max(100_000).optional(), {
    title: 'Iterations',
    derived: `likewise for the algorithms that stop early; otherwise ${SPLIT_ITERATIONS}`,
    help: 'For each tile.',
  }),
  nonNegative: field(z.boolean().optional(), {
    title: 'Non-negative',
    derived: 'yes, unless the image is negative beyond its noise',
    help: 'Keeps the result at the background or above.',
  }),
  background: field(z.number().optional(), {
    title: 'Background',
    derived: 'the darkest level of a star field or the like; otherwise zero',
    help: 'The level without any of the subject. Holding the result above it prevents dark rings round bright points.',
  }),
  boundary,
};
export type RestoreParameters = z.output<z.ZodObject<typeof restoreParameters>>;

/** Transparent pixels are missing. */
export function withoutTransparent(image: Image): Image {
  const { alpha } = image;
  return alpha?.includes(0)
    ? { ...image, planes: image.planes.map((plane) => plane.map((value, at) => (alpha[at] === 0 ? NaN : value))) }
    : image;
}

/** A picture is a few bright things on a dark field if its median is within this share of its range from the darkest level, which the noise puts some deviations lower. */
const DARK_FIELD = 0.02;
const DARKEST_DEVIATIONS = 3;

/** For each channel, all but the PSF. */
export function exposuresOf(
  { z: down, x: across, planes, saturation }: Image,
  params: RestoreParameters,
): Omit<Exposure, 'psf'>[] {
  if (planes.some((plane) => plane.every(Number.isNaN)))
    throw new InputError('Every pixel of the image is missing.', 'Check its "missingValue".');
  if (params.noise === 'gaussian' && params.noiseGain !== undefined)
    throw new InputError('noiseGain is for Poisson noise, but noise is "gaussian".', 'Remove one of them.');
  const noisesOf = (kind: RestoreParameters['noise']): Exposure['noise'][] =>
    planes.map((plane) =>
      estimateNoise(
        { rows: down.count, columns: across.count, values: Float64Array.from(plane) },
        { kind, saturation, deviation: params.noiseDeviation, gain: params.noiseGain },
      ),
    );
  const own = noisesOf(params.noise);
  const noises = own.every(({ gain }) => gain > 0 === own[0].gain > 0) ? own : noisesOf('gaussian');
  const every = Math.ceil(planes[0].length / 1e5);
  const levels = planes.map((plane) => {
    const some = new Float64Array(Math.ceil(plane.length / every)).map((_, at) => plane[at * every]);
    return [0.002, 0.5, 0.9995].map((share) => quantile(some, share));
  });
  const backgrounds = levels.map(
    ([low, middle, high], channel) =>
      params.background ??
      (middle - low < DARK_FIELD * (high - low) + DARKEST_DEVIATIONS * noises[channel].deviation
        ? Math.max(0, low)
        : 0),
  );
  const {
    nonNegative: isNonNegative = levels.every(
      ([low], channel) => !(low < backgrounds[channel] - 4 * noises[channel].deviation),
    ),
  } = params;
  if (params.algorithm === 'richardson-lucy' && !isNonNegative)
    throw new InputError(
      'Richardson-Lucy cannot give negative values, which this image needs.',
      'Choose another algorithm, or set nonNegative.',
    );
  return noises.map((noise, channel) => ({
    noise,
    saturation,
    background: backgrounds[channel],
    isNonNegative,
    boundary: params.boundary,
  }));
}
