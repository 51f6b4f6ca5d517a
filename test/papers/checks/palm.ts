import { gradientProjection, iteratePalm, startPalm } from '../../../solver/imaging/blind/palm.ts';
import { Block } from '../../../solver/imaging/blind/palm-blocks.ts';
import { crop, planeOf, resized } from '../../../solver/imaging/plane.ts';
import { psfOf } from '../../../solver/imaging/psf.ts';
import { relativeError } from '../../../solver/numerics/vectors.ts';
import { sharedPlane } from '../../support/models.ts';
import { blindProblem, gaussianPsf, phantom, roundPsf, square } from '../../support/pictures.ts';

export const title = 'Cornelio, Porta and Prato: blind deconvolution by PALM';

const surface = (weight, rounding = 0.01) => ({ kind: 'hypersurface', weight, rounding });
const size = (weight) => ({ kind: 'size', weight });

function run({ problem, pair }, variant, iterations) {
  let state = startPalm(problem, pair);
  while (state.iteration < iterations && !state.isSettled) state = iteratePalm(problem, variant, state);
  return state;
}

/** The least error on the way, with the PSF held. */
function bestWith({ problem, pair: [x] }, psf, truth) {
  const block = new Block(problem, [x, psf.values], 0);
  let point = block.at(x);
  return Math.min(
    ...Array.from({ length: 25 }, () =>
      relativeError((point = gradientProjection(block, point, 0, 8)).u, truth.values),
    ),
  );
}

export async function* checks() {
  const [truth, psf] = [phantom(256), gaussianPsf(255, 4)];
  const whole = blindProblem(truth, psf, gaussianPsf(255, 5.5), [surface(3e-4), size(500)]);
  const modified = run(whole, 'mpalm', 125);
  const plain = run(whole, 'palm', 1000);
  const extrapolated = run(whole, 'apg', 252);
  const [x, h] = [truth, psf].map((own, side) => (state) => relativeError(state.pair[side], own.values));
  const told = (state) => `${x(state).toFixed(3)}, ${h(state).toFixed(3)}; F = ${state.value.toFixed(2)}`;
  yield [
    'Phantom, errors of image and PSF: mPALM, 125 iterations',
    '0.395, 0.090',
    told(modified),
    x(modified) <= 0.42 && h(modified) <= 0.13,
  ];
  yield [
    'PALM, 1000',
    "0.453, 0.278; target the PSF's, and a higher F",
    told(plain),
    Math.abs(h(plain) - 0.28) <= 0.05 && plain.value > modified.value,
  ];
  yield [
    'APG, 252',
    "0.399, 0.097; target under 0.2 for the PSF, and F below PALM's",
    told(extrapolated),
    h(extrapolated) < 0.2 && extrapolated.value < plain.value,
  ];

  // Stand-ins, at half the size. Their weights are the phantom's, in proportion to the noise.
  const halved = (plane) => resized(plane, square(128));
  const disk = (radius) => roundPsf(31, (r) => Number(r <= radius));
  const stars = halved(crop(await sharedPlane('truth/hubble_deep_field.jpg'), [300, 300, 256, 256]));
  const cases = [
    ['Phantom', phantom(128), gaussianPsf(31, 2), gaussianPsf(31, 2.75), [surface(3e-4), size(30)]],
    [
      'Satellite',
      halved(await sharedPlane('truth/satellite.npy')),
      disk(4),
      disk(5.5),
      [surface(3e-4), surface(0.05, 1e-3)],
    ],
    [
      'Star field',
      planeOf(stars, (row, column) => stars.values[128 * row + column] / 255),
      psfOf({ shape: 'airy', widthPx: 4, angleDeg: 0, aspect: 1, obstruction: 0 }, 31),
      roundPsf(31, (r) => 1 / (1 + (r / 3) ** 2)),
      [size(1e-3), size(3)],
    ],
  ];
  for (const [name, image, real, guess, regularisers] of cases) {
    const own = blindProblem(image, real, guess, regularisers);
    const [least, most] = [real, guess].map((held) => bestWith(own, held, image));
    const errors = [run(own, 'mpalm', 125), run(own, 'gpam', 25)].map(({ pair }) =>
      relativeError(pair[0], image.values),
    );
    yield [
      `${name} at 128 x 128: error by mPALM and GPAM`,
      'between those with the true PSF and with the guess',
      `${errors.map((error) => error.toFixed(3)).join(', ')}; ${least.toFixed(3)} to ${most.toFixed(3)}`,
      errors.every((error) => error > least - 0.02 && error < most + 0.02),
    ];
  }
}
