import { describe, expect, it } from 'vitest';
import { factorsOf, lanczosBasis, productBasis, symmetricBlur } from '../../solver/imaging/blind/eigenbases.ts';
import { Block } from '../../solver/imaging/blind/palm-blocks.ts';
import { iteratePalm, startPalm } from '../../solver/imaging/blind/palm.ts';
import { REGULARISERS } from '../../solver/imaging/blind/regularisers.ts';
import { correctSpectrum, solveComponent, tidied, usualT } from '../../solver/imaging/blind/spectral.ts';
import { normalised, planeOf, total } from '../../solver/imaging/plane.ts';
import { psfOf } from '../../solver/imaging/psf.ts';
import { leaves, photograph } from '../../solver/imaging/scenes.ts';
import { asImage } from '../../solver/methods/deblur/example.ts';
import { normalVector, seededRandom } from '../../solver/numerics/random.ts';
import { discrepancyWeight } from '../../solver/numerics/roots.ts';
import { addScaled, dot, multiply, norm, relativeError } from '../../solver/numerics/vectors.ts';
import { expectRefusal } from '../support/files.ts';
import { solve } from '../support/in-process.ts';
import { alignedPsnr } from '../support/levin.ts';
import { blindProblem, gaussianPsf, phantom, roundPsf, square, withNoise } from '../support/pictures.ts';

const random = seededRandom(5);

describe('correcting eigenvalues', () => {
  it("solves the paper's examples, and becomes Tikhonov's method", () => {
    const near = (y, l, digits) => ({ y: expect.closeTo(y, digits), l: expect.closeTo(l, digits) });
    expect(solveComponent(1, 0, 1, { alpha: 0.1, t: 1 })).toEqual({
      ...near(1.358737, 0.698161, 5),
      value: expect.closeTo(0.064252, 5),
    });
    expect(solveComponent(1, 0, 0, { alpha: 0.1, t: 1 })).toEqual({
      ...near(0.948683, 0.948683, 6),
      value: expect.closeTo(0.19, 6),
    });
    expect(solveComponent(1, 0.5, 0, { alpha: 0.1, t: 1e8 })).toMatchObject(near(1.428571, 0.5, 6));
  });

  it('is never worse than a dense grid', () => {
    for (let trial = 0; trial < 500; trial++) {
      const [c, l0, y0] = normalVector(3, random);
      const [alpha, t] = [0, 1].map(() => 0.01 * 1000 ** random.uniform());
      let least = Infinity;
      for (let y = -15; y < 15; y += 0.003) {
        const l = (c * y + alpha * t * l0) / (y * y + alpha * t);
        least = Math.min(least, (l * y - c) ** 2 + alpha * ((y - y0) ** 2 + t * (l - l0) ** 2));
      }
      expect(solveComponent(c, l0, y0, { alpha, t }).value).toBeLessThan(least + 1e-9);
    }
  });

  const truth = phantom(128, 255);
  const clean = symmetricBlur(truth, gaussianPsf(41, 2), 'zero')(truth.values);
  const data = withNoise(clean, 0.01);
  const noise = 0.01 * norm(clean);
  const zero = new Float64Array(clean.length);
  const errorOf = (image) => relativeError(image, truth.values);

  it('gives the known errors on the phantom, from a guess that is too wide', () => {
    const basis = lanczosBasis(symmetricBlur(truth, gaussianPsf(41, 2.6), 'zero'), data, 10);
    const [blind, firmer, tikhonov] = [1, 10, 1e12].map(
      (trust) => correctSpectrum(basis, data, zero, noise, { alpha: 1e-3, t: trust * usualT(basis, data) }).image,
    );
    [data, blind, tidied(blind, data, 255), tikhonov, firmer].forEach((image, at) =>
      expect(Math.abs(errorOf(image) - [0.524, 0.497, 0.407, 0.561, 0.41][at])).toBeLessThan(0.02),
    );
  });

  it('finds the known weight by the discrepancy principle, when the eigenvalues are perturbed', () => {
    const whole = productBasis({ ...truth, values: data }, factorsOf(gaussianPsf(41, 2)), 'zero');
    expect(relativeError(whole.expand(multiply(whole.project(truth.values), whole.values)), clean)).toBeLessThan(1e-10);
    const values = whole.values.map((value) => value + 0.01 * random.uniform());
    const basis = lanczosBasis((x) => whole.expand(multiply(whole.project(x), values)), data, 10);
    const alpha = discrepancyWeight(basis.residualAt, 1.01 * noise);
    expect(Math.abs(alpha / 8e-4 - 1)).toBeLessThan(0.3);
    expect(
      Math.abs(
        errorOf(tidied(correctSpectrum(basis, data, zero, noise, { alpha, t: usualT(basis, data) }).image, data, 255)) -
          0.404,
      ),
    ).toBeLessThan(0.02);
  });
});

describe('the PALM family', () => {
  it("starts from the paper's errors", () => {
    expect(Math.abs(relativeError(gaussianPsf(255, 5.5).values, gaussianPsf(255, 4).values) - 0.381)).toBeLessThan(
      0.002,
    );
    expect(
      Math.abs(relativeError(...[5.5, 4].map((radius) => roundPsf(21, (r) => Number(r <= radius)).values)) - 0.704),
    ).toBeLessThan(0.002);
  });

  it.each(REGULARISERS)('has both gradients with the regulariser %s', (kind) => {
    const { problem, pair } = blindProblem(
      phantom(24),
      gaussianPsf(7, 1),
      gaussianPsf(7, 2),
      [0.1, 3].map((weight) => ({ kind, weight, rounding: 0.05 })),
    );
    problem.data[50] = NaN;
    for (const side of [0, 1]) {
      const block = new Block(problem, pair, side);
      const direction = normalVector(pair[side].length, random);
      const [up, down] = [1e-6, -1e-6].map((step) => block.at(addScaled(pair[side].slice(), step, direction)).value);
      expect((up - down) / 2e-6 / dot(direction, block.at(pair[side]).gradient())).toBeCloseTo(1, 5);
    }
  });

  it('keeps its bounds and never rises, and is slowest in its plain form', () => {
    const psf = gaussianPsf(21, 1.5);
    const { problem, pair } = blindProblem(phantom(64), psf, gaussianPsf(21, 2.1), [
      { kind: 'hypersurface', weight: 3e-4, rounding: 0.01 },
      { kind: 'size', weight: 4 },
    ]);
    const [palm, ...others] = Object.entries({ palm: 150, mpalm: 60, gpam: 8, apg: 150 }).map(
      ([variant, iterations]) => {
        let state = startPalm(problem, pair);
        for (let done = 0; done < iterations; done++) {
          const before = state.value;
          state = iteratePalm(problem, variant, state);
          const [x, h] = state.pair;
          expect([
            variant === 'apg' || state.value <= before + 1e-10,
            Math.min(...x, ...h) >= 0,
            Math.abs(total(h) - 1) < 1e-12,
          ]).toEqual([true, true, true]);
        }
        return state;
      },
    );
    for (const { value } of others) expect(value).toBeLessThan(palm.value);
    expect(relativeError(others[0].pair[1], psf.values)).toBeLessThan(0.6 * relativeError(pair[1], psf.values));
  });
});

describe('blind-deblur', () => {
  const formula = (shape, widthPx, angleDeg = 0) =>
    psfOf({ shape, widthPx, angleDeg, aspect: 1, beta: 2.5, obstruction: 0 });
  function taken(psf, side, deviation = 0.01) {
    const { blurred, sharp } = photograph(leaves(side + psf.rows - 1, side + psf.columns - 1, 4), psf, deviation, 1);
    return { image: asImage(blurred), truth: asImage(sharp) };
  }
  const gainOf = ({ metrics }) => metrics.psnrDb - metrics.inputPsnrDb;

  it.each([
    [0.003, 1],
    [0.03, 40_000],
  ])('finds a hooked shake by itself, at a noise of %d and a scale of %d', async (deviation, factor) => {
    const psf = normalised(
      planeOf(square(15), (row, column) =>
        Number((row === 4 && column > 1 && column < 12) || (column === 11 && row > 4 && row < 12)),
      ),
    );
    const { image, truth } = taken(psf, 150, deviation);
    const { outputs } = await solve('blind-deblur', {
      image: { ...image, planes: [image.planes[0].map((value) => factor * value)] },
    });
    const score = (values) => alignedPsnr(values, truth.planes[0], 150);
    expect(score(outputs.image.planes[0].map((value) => value / factor)) - score(image.planes[0])).toBeGreaterThan(4);
  });

  it('leaves a sharp picture nearly as it is', async () => {
    expect(
      (
        await solve(
          'blind-deblur',
          taken(
            roundPsf(1, () => 1),
            120,
          ),
        )
      ).metrics.psnrDb,
    ).toBeGreaterThan(35);
  });

  it.each([
    ['variable-projection', {}],
    ['inexact-projection', {}],
    ['elimination', { loss: 'huber' }],
    ['elimination', { loss: 'poisson' }],
  ])("fits a disk's width by %s with %o", async (estimator, params) => {
    const result = await solve('blind-deblur', taken(formula('disk', 7), 64), {
      estimator,
      psfShape: 'disk',
      psfWidthPx: 5.5,
      ...params,
    });
    expect(Math.abs(result.metrics.widthPx / 7 - 1)).toBeLessThan(0.1);
    expect(gainOf(result)).toBeGreaterThan(3);
  });

  it("finds a motion's length and angle without a guess, and keeps a width within its bounds", async () => {
    const inputs = taken(formula('motion', 9, 120), 90);
    const { metrics } = await solve('blind-deblur', inputs, { psfShape: 'motion' });
    expect([metrics.widthPx / 9, ((metrics.angleDeg + 360) % 180) / 120]).toEqual([
      expect.closeTo(1, 0.7),
      expect.closeTo(1, 1),
    ]);
    const bounded = {
      psfShape: 'motion',
      psfWidthPx: 7.5,
      psfAngleDeg: 115,
      widthRangePx: [5, 8],
      estimator: 'elimination',
    };
    expect((await solve('blind-deblur', inputs, bounded)).metrics.widthPx).toBe(8);
  });

  it.each([
    [undefined, 5.2, 2],
    ['lanczos', 4.2, 1.5],
    ['spectral', 4, 0.5],
  ])('gains from a rough guess by %s', async (estimator, widthPx, gain) => {
    const result = await solve(
      'blind-deblur',
      { ...taken(formula('gaussian', 4), 70), psf: asImage(formula('gaussian', widthPx)) },
      { estimator },
    );
    expect(gainOf(result)).toBeGreaterThan(gain);
  });

  it.each([
    [{ estimator: 'shake', psfWidthPx: 3 }, /takes no first guess/],
    [{ estimator: 'mpalm', loss: 'huber' }, /needs the estimator "elimination"/],
    [{ psfSizePx: 99 }, /too few/],
    [{ estimator: 'spectral', psfShape: 'disk', psfWidthPx: 5 }, /a product/],
  ])('refuses %o', (params, message) =>
    expectRefusal(solve('blind-deblur', taken(formula('disk', 3), 40), params), message),
  );
});
