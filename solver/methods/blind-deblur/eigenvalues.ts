// The two methods that correct a symmetric blur's eigenvalues. What they find is no convolution, so they give the image themselves.
import { tableOf, type Image } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import {
  factorsOf,
  lanczosBasis,
  productBasis,
  symmetricBlur,
  type Eigenbasis,
} from '../../imaging/blind/eigenbases.ts';
import { correctSpectrum, tidied, usualT } from '../../imaging/blind/spectral.ts';
import { filledIn, type Plane } from '../../imaging/plane.ts';
import { radialAverage } from '../../imaging/psf.ts';
import { discrepancyWeight } from '../../numerics/roots.ts';
import { relativeError } from '../../numerics/vectors.ts';
import { asImage } from '../deblur/example.ts';
import { beforeAndAfter, partShown, psfFigure, scoresOf } from '../deblur/figures.ts';
import type { Restoration } from '../deblur/run.ts';
import type { Context, Outcome } from '../method.ts';
import type { BlindParameters } from './parameters.ts';

export const LANCZOS_STEPS = [10, 20, 40];
/** The residual is to be this many times the noise; and where no weight gives that, the weight. */
const [DISCREPANCY, FALLBACK_ALPHA] = [1.01, 1e-3];
const MOST_SHOWN = 200;

function symmetric(psf: Plane, { warn }: Context): Plane {
  const mirrored = psf.values.map((_, at) => psf.values[at + psf.columns - 1 - 2 * (at % psf.columns)]);
  if (Math.max(relativeError(mirrored, psf.values), relativeError(psf.values.toReversed(), psf.values)) < 1e-5)
    return psf;
  warn('The first guess is not symmetric about both axes, so its average round its centre is used.');
  return radialAverage(psf);
}

export function correctEigenvalues(
  { image, truth, exposures, psf: guess }: Restoration,
  params: BlindParameters,
  context: Context,
): Outcome {
  const psf = symmetric(guess, context);
  const factors = factorsOf(psf);
  if (params.estimator === 'spectral' && !factors)
    throw new InputError(
      'The estimator "spectral" needs a PSF that is a product of one along each axis, such as a Gaussian.',
      'Choose "lanczos".',
    );
  const channels = image.planes.map((plane, channel) => {
    const shape = { rows: image.z.count, columns: image.x.count };
    const data = filledIn({ ...shape, values: Float64Array.from(plane) });
    const noiseNorm = exposures[channel].noise.deviation * Math.sqrt(data.length);
    const weightFor = (basis: Eigenbasis): number | undefined =>
      params.alpha ?? discrepancyWeight((weight) => basis.residualAt(weight), DISCREPANCY * noiseNorm);
    const [first, ...more] = params.estimatorIterations ? [params.estimatorIterations] : LANCZOS_STEPS;
    const ritz = (steps: number): Eigenbasis => lanczosBasis(symmetricBlur(shape, psf, 'mirror'), data, steps);
    let basis =
      params.estimator === 'spectral' && factors
        ? productBasis({ ...shape, values: data }, factors, 'mirror')
        : ritz(first);
    for (const steps of params.estimator === 'spectral' ? [] : more)
      if (weightFor(basis) === undefined) basis = ritz(steps);
    const alpha = weightFor(basis);
    if (alpha === undefined)
      context.warn(
        `No weight fits the data to their noise, so ${FALLBACK_ALPHA} is used. The first guess may be too wide.`,
      );
    const weights = { alpha: alpha ?? FALLBACK_ALPHA, t: params.trust * usualT(basis, data) || 1 };
    const corrected = correctSpectrum(
      basis,
      data,
      params.towardsInput ? data : new Float64Array(data.length),
      noiseNorm,
      weights,
    );
    const values = exposures[channel].isNonNegative ? tidied(corrected.image, data, image.white) : corrected.image;
    return {
      plane: Float32Array.from(values),
      guessed: basis.values,
      corrected: corrected.values,
      alpha: weights.alpha,
    };
  });
  const [result, part]: [Image, (whole: Image) => Image] = [
    { ...image, planes: channels.map(({ plane }) => plane), saturation: undefined },
    partShown(image),
  ];
  const { guessed, corrected, alpha } = channels[channels.length >> 1];
  const order = [...guessed.keys()].sort((a, b) => guessed[b] - guessed[a]).slice(0, MOST_SHOWN);
  const [before, after] = [guessed, corrected].map((values) => order.map((at) => values[at]));
  const x = order.map((_, at) => at + 1);
  return {
    stopReason: 'Every eigenvalue is corrected.',
    outputs: { image: result, psf: asImage(psf), eigenvalues: tableOf({ guessed: before, corrected: after }) },
    settings: { alpha, ...(params.estimator === 'lanczos' && { estimatorIterations: guessed.length }) },
    metrics: scoresOf(truth, result, image),
    figures: [
      ...beforeAndAfter('Result', part(result), part(image)),
      psfFigure(psf, 'First guess'),
      {
        kind: 'curves',
        title: 'Eigenvalues',
        xLabel: 'Number',
        yLabel: 'Eigenvalue',
        curves: [
          { name: 'Guessed', x, y: before },
          { name: 'Corrected', x, y: after, dots: true },
        ],
      },
    ],
  };
}
