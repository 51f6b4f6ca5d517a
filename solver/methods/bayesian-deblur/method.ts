import * as z from 'zod';
import { InputError } from '../../contract/errors.ts';
import { field, positive } from '../../contract/schema.ts';
import { greyPlane } from '../../imaging/plane.ts';
import { psfOf } from '../../imaging/psf.ts';
import { summarise } from '../../numerics/statistics.ts';
import { asImage, blurredExample } from '../deblur/example.ts';
import { requireAlike } from '../deblur/figures.ts';
import { imageInputs, psfParameters, requiredPsf } from '../deblur/given-psf.ts';
import { boundary, withoutTransparent } from '../deblur/parameters.ts';
import { defineMethod } from '../method.ts';
import { SAMPLERS, startBayes, type BayesState } from './run.ts';

const MOST_VALUES = 200e6;
/** The paper's rate, which is for a range of 255. */
const USUAL_RATE = 1e-4 / 255 ** 2;
/** For each pixel: a solve with a border, one image without, and one step of the chain on the marginal. */
const [SOLVE_SECONDS, DRAW_SECONDS, STEP_SECONDS] = [6e-6, 1.5e-7, 1e-9];
const SOLVES_TO_MODE = 60;

const params = z.strictObject({
  ...psfParameters,
  boundary: boundary.meta({
    ...boundary.meta(),
    primary: true,
    description:
      'Unknown, as for any camera; or the image repeats, which suits a dark rim and is a hundred times faster.',
  }),
  samples: field(z.int().min(1).max(10_000).default(30), {
    title: 'Samples',
    primary: true,
    help: 'Images that are drawn. With an unknown border, the deviation comes from them.',
  }),
  sampler: field(z.enum(SAMPLERS).default('mtc'), {
    title: 'Sampler',
    help: "Marginal then conditional, with an exact draw of the precisions' size or as a plain random walk; or, for a periodic image, two older and slower ones.",
  }),
  steps: field(z.int().min(10).max(1e6).default(2000), {
    title: 'Steps',
    help: 'Of the chain on the two precisions, after its burn-in.',
  }),
  hyperpriorShape: field(z.number().min(0.01).default(1), {
    title: 'Hyperprior shape',
    help: "Of the Gamma prior on the noise's precision and on the image's.",
  }),
  hyperpriorRate: field(positive().optional(), {
    title: 'Hyperprior rate',
    help: "Its rate, in the image's unit squared.",
    derived: '1e-4 for a range of 255, and in proportion',
  }),
});

export const bayesianDeblurMethod = defineMethod({
  id: 'bayesian-deblur',
  title: 'Bayesian deblurring',
  runName: 'Posterior',
  purpose:
    'Deblurs with error bars: the mean image, its deviation and samples, with the noise and the weight found from the picture.',
  references: ['Fox and Norton (2016), Fast sampling in a linear-Gaussian inverse problem'],
  inputs: imageInputs,
  params,
  outputs: {
    image: { kind: 'image', help: 'The posterior mean, in grey.' },
    deviation: { kind: 'image', help: "Each pixel's standard deviation." },
    samples: { kind: 'ensemble', help: 'Independent images, [sample, row, column].' },
    psf: { kind: 'image', help: 'The PSF, with its centre in the middle and a sum of one.' },
    chain: { kind: 'table', help: "The noise's precision gamma, the prior's delta, and lambda = delta / gamma." },
  },
  example() {
    const psf = psfOf({ shape: 'moffat', widthPx: 3, angleDeg: 0, aspect: 1, beta: 2.5, obstruction: 0 }, 13);
    return { inputs: { ...blurredExample(psf, 0.01, 80, 128), psf: asImage(psf) }, params: {} };
  },
  plan(inputs, given, context) {
    const image = withoutTransparent(inputs.image);
    const psf = requiredPsf(inputs, given, context);
    requireAlike(inputs.truth, image);
    if (image.planes.length > 1) context.warn('The picture is in colour, and its luminance is used.');
    const grey = greyPlane(image);
    const frame = {
      ...grey,
      values: grey.values.map((value, at) =>
        image.planes.every((plane) => plane[at] < (image.saturation ?? Infinity)) ? value : NaN,
      ),
    };
    const { min, max, finite } = summarise(frame.values);
    const pixels = frame.values.length;
    const threads = context.workers.size;
    if (!(max > min))
      throw new InputError('The image is uniform or missing, so it tells nothing of its noise.', 'Choose another.');
    const isSpectral = given.boundary === 'periodic' && finite === pixels;
    const drawsImages = given.sampler === 'gibbs' || given.sampler === 'one-block';
    if (drawsImages && !isSpectral)
      throw new InputError(
        `The sampler "${given.sampler}" needs a periodic boundary, and no pixel missing or saturated.`,
        'Choose "mtc".',
      );
    if (given.samples * pixels > MOST_VALUES)
      throw new InputError(
        `${given.samples} samples of ${pixels} pixels are too many to keep.`,
        'Lower "samples", or crop the image.',
      );
    const prior = { shape: given.hyperpriorShape, rate: given.hyperpriorRate ?? USUAL_RATE * (max - min) ** 2 };
    const plan = {
      ...given,
      frame,
      psf,
      isSpectral,
      prior,
      input: { ...asImage(grey), white: image.white },
      truth: inputs.truth && asImage(greyPlane(inputs.truth)),
    };
    const seconds = isSpectral
      ? given.samples * DRAW_SECONDS + given.steps * (drawsImages ? DRAW_SECONDS : STEP_SECONDS)
      : (SOLVE_SECONDS * (SOLVES_TO_MODE + given.samples)) / threads;
    return {
      cost: { seconds: 0.5 + pixels * seconds, bytes: pixels * (8 * given.samples + 600 + 300 * threads) },
      toShrink: 'Crop the image, or draw fewer samples.',
      settings: { hyperpriorRate: prior.rate },
      start: (saved: BayesState | undefined) => startBayes(plan, context, saved),
    };
  },
});
