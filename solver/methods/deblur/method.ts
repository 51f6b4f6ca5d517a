import * as z from 'zod';
import { psfOf } from '../../imaging/psf.ts';
import { defineMethod } from '../method.ts';
import { asImage, blurredExample } from './example.ts';
import { requireAlike } from './figures.ts';
import { imageInputs, psfParameters, requireRegion, requiredPsf } from './given-psf.ts';
import { exposuresOf, restoreParameters, withoutTransparent } from './parameters.ts';
import { previewRestoration, restoreCost, restoreOutputs, startRestoration, type RestoreState } from './run.ts';

export const deblurMethod = defineMethod({
  id: 'deblur',
  title: 'Deblurring',
  runName: 'Deblurred',
  purpose:
    'Sharpens a picture whose blur is known, from a file, a formula or a star. It finds the noise and the weight itself.',
  references: [
    'Almeida and Figueiredo (2013), Deconvolving images with unknown boundaries using the alternating direction method of multipliers',
    'Richardson (1972), Bayesian-based iterative method of image restoration',
    'Lucy (1974), An iterative technique for the rectification of observed distributions',
  ],
  inputs: imageInputs,
  params: z.strictObject({ ...psfParameters, ...restoreParameters }),
  outputs: restoreOutputs,
  example() {
    const psf = psfOf({ shape: 'disk', widthPx: 9, angleDeg: 0, aspect: 1, beta: 1, obstruction: 0 });
    return { inputs: { ...blurredExample(psf, 0.01), psf: asImage(psf) }, params: {} };
  },
  plan(inputs, params, context) {
    const image = withoutTransparent(inputs.image);
    const psf = requiredPsf(inputs, params, context);
    requireAlike(inputs.truth, image);
    if (params.preview) requireRegion(image, params.preview, 'preview');
    const restoration = { image, psf, params, truth: inputs.truth, exposures: exposuresOf(image, params) };
    return {
      cost: restoreCost(image, psf, params, context.workers.size),
      toShrink: 'Crop the image or the PSF, or use fewer threads.',
      trial: () => previewRestoration(restoration, context),
      start: (saved: RestoreState | undefined) => startRestoration(restoration, context, saved),
    };
  },
});
