import type { Image } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { cropImage } from '../../contract/image.ts';
import { estimateNoise } from '../../imaging/noise.ts';
import { greyPlane, normalised, planeOf, type Plane } from '../../imaging/plane.ts';
import { detailedWindow } from '../../imaging/tiles.ts';
import { clamp } from '../../numerics/statistics.ts';
import { blurredExample } from '../deblur/example.ts';
import { requireAlike } from '../deblur/figures.ts';
import { givenPsf, imageInputs, requireRegion } from '../deblur/given-psf.ts';
import { exposuresOf, withoutTransparent } from '../deblur/parameters.ts';
import { restoreCost, restoreOutputs } from '../deblur/run.ts';
import { defineMethod } from '../method.ts';
import { LANCZOS_STEPS } from './eigenvalues.ts';
import { palmEstimator, shakeEstimator, type Estimator, type Scene } from './estimators.ts';
import { formulaEstimator } from './formula-estimator.ts';
import { blindParameters, type BlindParameters } from './parameters.ts';
import { blindConvergence, correctsEigenvalues, startBlind, type BlindState } from './run.ts';

/** Of the window in which the PSF is estimated: without a guess, and with one. */
const [SHAKE_WINDOW, USUAL_WINDOW] = [400, 160];
const SMALLEST_IMAGE = 16;
const MOST_SPECTRAL_SIDE = 1024;

/** A hand's tremor: a curve, along which it speeds up. */
function examplePsf(): Plane {
  const path = Array.from({ length: 80 }, (_, at) => (at / 79) ** 1.4).map((t) => [
    5 * Math.sin(5 * t) - 2,
    14 * t - 6,
  ]);
  return normalised(
    planeOf({ rows: 21, columns: 21 }, (row, column) =>
      path.reduce((sum, [y, x]) => sum + Math.exp(-((row - 10 - y) ** 2 + (column - 10 - x) ** 2) / 0.6), 0),
    ),
  );
}

function sceneOf(
  image: Image,
  params: BlindParameters,
  exposure: Scene['exposure'],
  side: number,
  usualWindow: number,
): Scene {
  const shape = { rows: image.z.count, columns: image.x.count };
  const found = (): ReturnType<typeof detailedWindow> =>
    detailedWindow(
      { ...shape, values: image.planes[image.planes.length >> 1] },
      params.boundary === 'periodic' ? Infinity : Math.max(usualWindow, 5 * side),
      1,
    );
  const window = greyPlane(cropImage(image, params.region ? requireRegion(image, params.region, 'region') : found()));
  if (Math.min(window.rows, window.columns) < Math.max(SMALLEST_IMAGE, side))
    throw new InputError(
      `${window.columns} x ${window.rows} pixels are too few to estimate a PSF of ${side} x ${side} from.`,
      'Give a larger image or region, or a smaller psfSizePx.',
    );
  const noise =
    image.planes.length > 1
      ? estimateNoise(window, {
          kind: exposure.noise.gain > 0 ? 'poisson' : 'gaussian',
          deviation: params.noiseDeviation,
        })
      : exposure.noise;
  return {
    window,
    side,
    params,
    exposure: { ...exposure, noise, boundary: params.region ? 'unknown' : params.boundary },
  };
}

function ownEstimators(scene: Scene): Estimator[] {
  const { estimator } = scene.params;
  if (estimator === 'variable-projection' || estimator === 'inexact-projection' || estimator === 'elimination')
    return [formulaEstimator(scene, estimator)];
  return estimator === 'palm' || estimator === 'apg' || estimator === 'mpalm' || estimator === 'gpam'
    ? [palmEstimator(scene, estimator)]
    : [];
}

function checked(given: BlindParameters, image: Image, guess: Plane | undefined): BlindParameters {
  const isFormula = given.psfShape !== undefined || given.psfWidthPx !== undefined;
  const {
    estimator = given.loss && given.loss !== 'squares'
      ? 'elimination'
      : isFormula
        ? 'variable-projection'
        : guess
          ? 'mpalm'
          : 'shake',
    widthRangePx,
  } = given;
  if (estimator === 'shake' && guess)
    throw new InputError(
      'The estimator "shake" takes no first guess.',
      'Remove the guess, or choose another estimator.',
    );
  if (given.loss !== undefined && given.loss !== 'squares' && estimator !== 'elimination')
    throw new InputError(`The loss "${given.loss}" needs the estimator "elimination".`, 'Choose that.');
  if (widthRangePx && widthRangePx[0] > widthRangePx[1])
    throw new InputError('widthRangePx begins above its end.', 'Give the lower one first.');
  if (estimator === 'spectral' && Math.max(image.z.count, image.x.count) > MOST_SPECTRAL_SIDE)
    throw new InputError(
      `The estimator "spectral" takes sides of up to ${MOST_SPECTRAL_SIDE} pixels.`,
      'Choose "lanczos".',
    );
  return { ...given, estimator, noise: given.loss === 'poisson' ? 'poisson' : given.noise };
}

export const blindDeblurMethod = defineMethod({
  id: 'blind-deblur',
  title: 'Blind deblurring',
  runName: 'Blind deblurred',
  purpose:
    'Finds the blur from the picture itself, such as camera shake, or corrects a rough guess of it; then removes it.',
  references: [
    'Xu, Zheng and Jia (2013), Unnatural L0 sparse representation for natural image deblurring',
    'Español and Jeronimo (2025), Convergence analysis of a variable projection method for regularized separable nonlinear inverse problems',
    'Shearer and Gilbert (2013), A generalization of variable elimination for separable inverse problems beyond least squares',
    'Cornelio, Porta and Prato (2015), A convergent least-squares regularized blind deconvolution approach',
    'Dykes, Ramlau, Reichel, Soodhalter and Wagner (2021), Lanczos-based fast blind deconvolution methods',
  ],
  inputs: { ...imageInputs, psf: { ...imageInputs.psf, title: 'First guess', help: 'A rough PSF. None is needed.' } },
  params: blindParameters,
  outputs: {
    ...restoreOutputs,
    eigenvalues: {
      kind: 'table',
      optional: true,
      help: "From the eigenvalue methods: the blur's largest, as guessed and as corrected.",
    },
  },
  convergence: blindConvergence,
  example: () => ({ inputs: { image: blurredExample(examplePsf(), 0.005).image }, params: {} }),
  plan(inputs, given, context) {
    const image = withoutTransparent(inputs.image);
    const guess = givenPsf(inputs, given, context);
    const params = checked(given, image, guess);
    requireAlike(inputs.truth, image);
    const exposures = exposuresOf(image, params);
    const shorter = Math.min(image.z.count, image.x.count);
    const side =
      (params.psfSizePx ??
        Math.min(
          shorter >> 1,
          guess ? Math.max(guess.rows, guess.columns) + 4 : clamp(Math.round(shorter / 7), 15, 61),
        )) | 1;
    const scene = (usualWindow: number): Scene =>
      sceneOf(image, params, exposures[exposures.length >> 1], side, usualWindow);
    const estimators = [
      ...(guess ? [] : [shakeEstimator(scene(SHAKE_WINDOW), context.warn)]),
      ...ownEstimators(scene(USUAL_WINDOW)),
    ];
    const cost = restoreCost(image, { rows: side, columns: side }, params, context.workers.size);
    const settings = { estimator: params.estimator, psfSizePx: side };
    const plan = {
      params,
      estimators,
      settings,
      restoreSeconds: cost.seconds,
      restoration: { image, params, exposures, truth: inputs.truth },
      guess: guess && { psf: guess, steps: 0, isDone: false },
    };
    const vectors = correctsEigenvalues(params) ? 20 + (params.estimatorIterations ?? Math.max(...LANCZOS_STEPS)) : 2;
    return {
      cost: {
        seconds: estimators.reduce((sum, own) => sum + own.seconds, cost.seconds),
        bytes: cost.bytes + 8 * vectors * image.planes[0].length + 600 * scene(SHAKE_WINDOW).window.values.length,
      },
      toShrink: 'Crop the image, or give a smaller region.',
      settings,
      start: (saved: BlindState | undefined) => startBlind(plan, context, saved),
    };
  },
});
