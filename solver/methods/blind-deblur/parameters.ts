import * as z from 'zod';
import { field, positive } from '../../contract/schema.ts';
import { PALM_VARIANTS } from '../../imaging/blind/palm.ts';
import { REGULARISERS } from '../../imaging/blind/regularisers.ts';
import { psfParameters, regionField } from '../deblur/given-psf.ts';
import { restoreParameters } from '../deblur/parameters.ts';

export const ESTIMATORS = [
  'shake',
  'variable-projection',
  'inexact-projection',
  'elimination',
  ...PALM_VARIANTS,
  'lanczos',
  'spectral',
] as const;

const { algorithm, strength, ...rest } = restoreParameters;

export const blindParameters = z.strictObject({
  estimator: field(z.enum(ESTIMATORS).optional(), {
    title: 'Estimator',
    primary: true,
    derived: 'variable projection for a formula, mPALM for another first guess, else shake',
    help: "Camera shake, which needs no guess; three that fit a formula's numbers; four that move every pixel of a PSF; and two that correct a symmetric blur's eigenvalues, without iterating.",
  }),
  psfSizePx: field(z.int().min(3).max(401).optional(), {
    title: 'PSF size',
    unit: 'px',
    primary: true,
    derived: "a seventh of the image's shorter side, from 15 to 61; or the guess's size",
    help: 'The side of a square that holds the whole blur. Far too large does less harm than too small.',
  }),
  region: regionField(
    'Region',
    'Where the PSF is estimated. It should hold strong edges of all directions.',
    'the part with the most detail',
  ),
  algorithm,
  strength,
  ...psfParameters,
  ...rest,
  preview: rest.preview.meta({ ...rest.preview.meta(), primary: false }),
  estimatorIterations: field(z.int().min(1).max(100_000).optional(), {
    title: 'Estimator iterations',
    derived: '1000 for PALM, 250 for APG, 100 for mPALM, 20 for GPAM, 12 for a formula, and from 10 Lanczos steps',
    help: 'The most that it takes.',
  }),
  elliptical: field(z.boolean().default(false), {
    title: 'Elliptical',
    help: "Fits a formula's aspect and angle as well as its width.",
  }),
  widthRangePx: field(z.tuple([positive(), positive()]).optional(), {
    title: 'Width range',
    unit: 'px',
    help: "Bounds on a formula's width.",
    derived: 'a third of the guess to twice it',
  }),
  schedule: field(z.enum(['halving', 'harmonic', 'constant', 'tight']).default('halving'), {
    title: 'Tolerance schedule',
    help: 'How inexact projection tightens its inner solves. Only halving is proved to converge.',
  }),
  loss: field(z.enum(['squares', 'huber', 'poisson']).optional(), {
    title: 'Loss',
    derived: "the noise's",
    help: 'For elimination, which also keeps the image non-negative. Huber forgives hot pixels.',
  }),
  imageRegulariser: field(z.enum(REGULARISERS).default('hypersurface'), {
    title: 'Image regulariser',
    help: 'For the PALM family.',
  }),
  imageWeight: field(positive().optional(), {
    title: 'Image weight',
    help: "Its weight, for an image in units of its noise's deviation.",
    derived: 'by its kind',
  }),
  psfRegulariser: field(z.enum(REGULARISERS).default('size'), {
    title: 'PSF regulariser',
    help: 'For the PALM family.',
  }),
  psfWeight: field(positive().default(0.1), {
    title: 'PSF weight',
    help: "That regulariser's cost for the first guess, over the noise's own misfit. Too little narrows the PSF to a spike.",
  }),
  alpha: field(positive().optional(), {
    title: 'Alpha',
    help: 'The weight for the eigenvalue methods.',
    derived: 'by the discrepancy principle',
  }),
  trust: field(positive().default(100), {
    title: 'Trust in the guess',
    help: "For those methods: how firmly the eigenvalues are held, over the paper's rule. At 1 they move so far that the picture dims; 10,000 is Tikhonov's method.",
  }),
  towardsInput: field(z.boolean().default(false), {
    title: 'Towards the input',
    help: 'Those methods draw the result to the input instead of to zero.',
  }),
});
export type BlindParameters = z.output<typeof blindParameters>;
