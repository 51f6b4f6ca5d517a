// The test pictures and problems of the imaging papers.
import { Blur } from '../../solver/imaging/blur.ts';
import { normalised, planeOf } from '../../solver/imaging/plane.ts';
import { normalVector, seededRandom } from '../../solver/numerics/random.ts';
import { addScaled, norm } from '../../solver/numerics/vectors.ts';

/** Level, half-axes, centre and angle (Shepp and Logan, 1974, with Toft's contrasts). */
const ELLIPSES = [
  [1, 0.69, 0.92, 0, 0, 0],
  [-0.8, 0.6624, 0.874, 0, -0.0184, 0],
  [-0.2, 0.11, 0.31, 0.22, 0, -18],
  [-0.2, 0.16, 0.41, -0.22, 0, 18],
  [0.1, 0.21, 0.25, 0, 0.35, 0],
  [0.1, 0.046, 0.046, 0, 0.1, 0],
  [0.1, 0.046, 0.046, 0, -0.1, 0],
  [0.1, 0.046, 0.023, -0.08, -0.605, 0],
  [0.1, 0.023, 0.023, 0, -0.606, 0],
  [0.1, 0.023, 0.046, 0.06, -0.605, 0],
];

export const square = (side) => ({ rows: side, columns: side });

export function phantom(side, white = 1) {
  return planeOf(square(side), (row, column) =>
    ELLIPSES.reduce((sum, [level, a, b, x0, y0, degrees]) => {
      const x = (2 * column) / (side - 1) - 1 - x0;
      const y = 1 - (2 * row) / (side - 1) - y0;
      const angle = (degrees * Math.PI) / 180;
      return (
        sum +
        white *
          level *
          (Math.hypot(
            (x * Math.cos(angle) + y * Math.sin(angle)) / a,
            (y * Math.cos(angle) - x * Math.sin(angle)) / b,
          ) <=
            1)
      );
    }, 0),
  );
}

export const roundPsf = (side, valueAt) =>
  normalised(planeOf(square(side), (row, column) => valueAt(Math.hypot(row - (side >> 1), column - (side >> 1)))));
export const gaussianPsf = (side, sigma) => roundPsf(side, (r) => Math.exp((-r * r) / (2 * sigma * sigma)));

/** With noise of this share of its norm. */
export function withNoise(values, share, seed = 1) {
  const noise = normalVector(values.length, seededRandom(seed));
  return addScaled(values.slice(), (share * norm(values)) / norm(noise), noise);
}

/** As `palm-blocks.ts` takes it, periodic, with its starting pair. */
export function blindProblem(truth, psf, guess, regularisers) {
  const domain = new Blur(truth, psf, 'periodic');
  const data = withNoise(domain.apply(truth.values), 0.05);
  return {
    problem: { domain, data, psf, regularisers },
    pair: [data.map((value) => Math.max(0, value)), guess.values],
  };
}

/** The plain sum, without wrapping: only where the whole PSF lies on the scene. */
export function convolveValid(scene, psf) {
  return planeOf({ rows: scene.rows - psf.rows + 1, columns: scene.columns - psf.columns + 1 }, (row, column) =>
    psf.values.reduce(
      (sum, weight, at) =>
        sum +
        weight *
          scene.values[
            (row + psf.rows - 1 - Math.floor(at / psf.columns)) * scene.columns +
              column +
              psf.columns -
              1 -
              (at % psf.columns)
          ],
      0,
    ),
  );
}

export const psnr = (found, truth, range = 1) =>
  10 * Math.log10((range ** 2 * truth.length) / truth.reduce((sum, value, at) => sum + (value - found[at]) ** 2, 0));
