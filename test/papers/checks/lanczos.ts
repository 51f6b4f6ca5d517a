import { factorsOf, lanczosBasis, productBasis, symmetricBlur } from '../../../solver/imaging/blind/eigenbases.ts';
import { correctSpectrum, tidied, usualT } from '../../../solver/imaging/blind/spectral.ts';
import { normalised, planeOf } from '../../../solver/imaging/plane.ts';
import { psfOf, radialAverage } from '../../../solver/imaging/psf.ts';
import { Blur } from '../../../solver/imaging/blur.ts';
import { Fourier2d } from '../../../solver/numerics/fourier-2d.ts';
import { normalVector, seededRandom } from '../../../solver/numerics/random.ts';
import { discrepancyWeight } from '../../../solver/numerics/roots.ts';
import { deviationOf } from '../../../solver/numerics/statistics.ts';
import { addScaled, dot, multiply, norm, relativeError, scale } from '../../../solver/numerics/vectors.ts';
import { sharedPlane } from '../../support/models.ts';
import { gaussianPsf, phantom, square, withNoise } from '../../support/pictures.ts';
import { mean } from '../../support/scores.ts';

export const title = 'Dykes, Ramlau, Reichel, Soodhalter and Wagner: Lanczos blind deconvolution';

const random = seededRandom(1);

/** (5.1): the corrected operator on other data, over the best Tikhonov solution with the guess. Pseudo-inverses end at 0.02. */
function operatorQuality(distance) {
  const truth = phantom(32, 255);
  const clean = symmetricBlur(truth, gaussianPsf(15, 1.5), 'zero')(truth.values);
  const data = withNoise(clean, 0.01);
  const exact = productBasis({ ...truth, values: data }, factorsOf(gaussianPsf(15, 1.5)), 'zero');
  const guess = { ...exact, values: exact.values.map((value) => value + 0.01 * random.uniform()) };
  const alpha = discrepancyWeight(exact.residualAt, 0.0101 * norm(clean));
  const { values } = correctSpectrum(guess, data, new Float64Array(1024), 0.01 * norm(clean), {
    alpha,
    t: usualT(guess, data),
  });
  const divided = (shares, by) => shares.map((share, at) => (exact.values[at] > 0.02 ? share / by[at] : 0));
  const ratios = Array.from({ length: 200 }, (_, seed) => {
    const change = multiply(normalVector(1024, random), exact.values);
    const other = addScaled(exact.project(clean), (distance * norm(clean)) / norm(change), change);
    const [wanted, noisy] = [divided(other, exact.values), withNoise(other, 0.01, seed)];
    const tikhonov = [1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2].map((weight) =>
      relativeError(
        noisy.map((share, at) => (share * guess.values[at]) / (guess.values[at] ** 2 + weight)),
        wanted,
      ),
    );
    return relativeError(divided(noisy, values), wanted) / Math.min(...tikhonov);
  });
  return mean(ratios);
}

/** |FT(P exp(i phase))|^2 of an annular pupil, averaged over smooth phases of this deviation. */
function exposure(radians) {
  const [SIDE, RADIUS] = [64, 8];
  const fourier = new Fourier2d(SIDE, SIDE);
  const sums = new Float64Array(31 * 31);
  const smoothing = new Blur(square(SIDE), gaussianPsf(15, 2), 'periodic');
  const pupil = planeOf(square(SIDE), (row, column) =>
    Number(Math.abs(Math.hypot(row - 32, column - 32) / RADIUS - 0.65) <= 0.35),
  ).values;
  const [down, across] = [fourier.byFrequency((own) => own), fourier.byFrequency((_, own) => own)].map((all) =>
    all.map((own) => Math.round((own * SIDE) / 2 / Math.PI)),
  );
  for (let frame = 0; frame < 200; frame++) {
    const phase = smoothing.apply(normalVector(SIDE * SIDE, random));
    scale(phase, radians / deviationOf(phase));
    const [a, b] = [Math.cos, Math.sin].map((part) => fourier.forward(multiply(phase.map(part), pupil)));
    down.forEach((row, bin) => {
      const [column, imaginary] = [across[bin], bin + fourier.bins];
      for (const sign of row > 15 || Math.abs(column) > 15 ? [] : row > 0 ? [1, -1] : [1])
        sums[(15 + sign * row) * 31 + 15 + sign * column] +=
          (a[bin] - sign * b[imaginary]) ** 2 + (sign * a[imaginary] + b[bin]) ** 2;
    });
  }
  return normalised({ ...square(31), values: sums });
}

export async function* checks() {
  const distances = [0.01, 0.1, 1];
  yield [
    `The corrected operator's error over Tikhonov's, on data at a distance of ${distances.join(', ')}`,
    'a figure only',
    distances.map((own) => operatorQuality(own).toFixed(2)).join(', '),
  ];

  const [ideal, real] = [exposure(0), exposure(0.8)];
  const formula = psfOf({ shape: 'airy', widthPx: 4.116, angleDeg: 0, aspect: 1, obstruction: 0.3 }, 31);
  yield [
    "Adaptive optics: the annular pupil's PSF against the formula",
    '',
    relativeError(ideal.values, formula.values).toFixed(3),
  ];
  const satellite = await sharedPlane('truth/satellite.npy');
  const data = withNoise(symmetricBlur(satellite, real, 'zero')(satellite.values), 0.01);
  const errors = [ideal, real].map((guess) => {
    const basis = lanczosBasis(symmetricBlur(satellite, radialAverage(guess), 'zero'), data, 10);
    const { image } = correctSpectrum(basis, data, new Float64Array(data.length), 0.01 * norm(data), {
      alpha: 1e-3,
      t: usualT(basis, data),
    });
    return tidied(image, data);
  });
  yield [
    "The satellite's error: blurred, from the ideal PSF, and from the measured one averaged",
    'pictures only',
    [data, ...errors].map((own) => relativeError(own, satellite.values).toFixed(3)).join(', '),
  ];
  const [first, second] = [ideal, real].map((psf) =>
    lanczosBasis(symmetricBlur(square(32), radialAverage(psf), 'zero'), new Float64Array(1024).fill(1), 30),
  );
  const leading = (basis) => basis.expand(new Float64Array(basis.values.length).fill(1, 0, 1));
  yield [
    'Those two PSFs on 32 x 32: largest eigenvalues, and the cosine of their eigenvectors',
    'alike in the vectors',
    `${first.values[0].toFixed(2)}, ${second.values[0].toFixed(2)}; ${Math.abs(dot(leading(first), leading(second))).toFixed(4)}`,
  ];
}
