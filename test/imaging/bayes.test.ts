import { Matrix, inverse } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { BorderedModel, determinantDerivatives, misfitDerivatives } from '../../solver/imaging/bayes/bordered.ts';
import { blockGibbs, oneBlock, sizeAndRatio, walkOnMarginal } from '../../solver/imaging/bayes/chains.ts';
import { fastMarginal } from '../../solver/imaging/bayes/fast-terms.ts';
import { logMarginal, modeOf, spreadAt } from '../../solver/imaging/bayes/marginal.ts';
import { PeriodicModel } from '../../solver/imaging/bayes/periodic.ts';
import { quarticTerms } from '../../solver/imaging/bayes/quartics.ts';
import { Blur } from '../../solver/imaging/blur.ts';
import { planeOf } from '../../solver/imaging/plane.ts';
import { leaves, photograph } from '../../solver/imaging/scenes.ts';
import { asImage } from '../../solver/methods/deblur/example.ts';
import { filterSpectrum } from '../../solver/numerics/fourier-2d.ts';
import { normalVector, seededRandom } from '../../solver/numerics/random.ts';
import { autocorrelationTime, gewekeScore, twoSidedP } from '../../solver/numerics/sampling/diagnostics.ts';
import { deviationOf } from '../../solver/numerics/statistics.ts';
import { addScaled, relativeError } from '../../solver/numerics/vectors.ts';
import { solve } from '../support/in-process.ts';
import { convolveValid, gaussianPsf, roundPsf, square } from '../support/pictures.ts';
import { mean } from '../support/scores.ts';

const PRIOR = { shape: 1, rate: 1e-4 };

/** A draw from the prior with delta = 1e-3, seen with gamma = 0.25. */
function largeFixture(side) {
  const psf = roundPsf(side - 1, (d) => (1 + (d * d) / 4) ** -2);
  const random = seededRandom(1);
  const blur = new Blur(square(side), psf, 'periodic');
  const gains = blur.laplacian.map((value) => (value > 1e-12 ? (1e-3 * value) ** -0.5 : 0));
  const x = blur.fourier.inverse(filterSpectrum(blur.fourier.forward(normalVector(side * side, random)), gains));
  return [{ ...square(side), values: blur.apply(x).map((value) => 100 + value + 2 * random.normal()) }, psf];
}

function run(chain, at, steps, seed = 1) {
  const random = seededRandom(seed);
  const all = Array.from({ length: steps }, () => (at = chain(at, random)));
  return [0, 1].map((part) => Float64Array.from(all, (own) => own[part]));
}

/** The means of gamma and delta. */
function quadrature(marginal, prior, mode, [first, second]) {
  const points = Array.from({ length: 41 * 41 }, (_, at) => [
    mode[0] * Math.exp((first * (Math.floor(at / 41) - 20)) / 4),
    mode[1] * Math.exp((second * ((at % 41) - 20)) / 4),
  ]);
  const weights = points.map(
    (at) => at[0] * at[1] * Math.exp(logMarginal(marginal, prior, at) - logMarginal(marginal, prior, mode)),
  );
  return [0, 1].map((part) => mean(points.map((at, index) => at[part] * weights[index])) / mean(weights));
}

describe('the small fixture', () => {
  const image = planeOf(square(4), (row, column) => (4 * row + column) ** 2 % 7);
  const psf = { ...square(3), values: Float64Array.of(0, 0.1, 0, 0.1, 0.6, 0.1, 0, 0.1, 0) };
  const model = new PeriodicModel(image, psf);

  it('has the known f and g', () =>
    expect(model.termsAt(0.1)).toEqual([expect.closeTo(20.63909774436, 9), expect.closeTo(-3.61613539274, 9)]));

  it('has their known derivatives by matrix-free solves, and quartics that predict them', async () => {
    const bordered = new BorderedModel(image, psf, 'periodic', 1e-12);
    const [f, g] = [await misfitDerivatives(bordered, 0.1), new Float64Array(4)];
    for (let at = 0; at < 16; at++)
      addScaled(g, 1, await determinantDerivatives(bordered, 0.1, new Float64Array(16).fill(1, at, at + 1)));
    const known = [
      20.63909774436, 63.255884, -775.33435, 15494.409, -435484.24, 82.205514, -528.89115, 7521.6149, -170988.86,
    ];
    [...f, ...g].forEach((value, at) => expect(Math.abs(value / known[at] - 1)).toBeLessThan(1e-6));
    quarticTerms({ lambda: 0.1, f, g: [-3.61613539274, ...g] }, 0.11).forEach((value, at) =>
      expect(Math.abs(value - model.termsAt(0.11)[at])).toBeLessThan(2e-5),
    );
  });
});

it('recovers both precisions of a large image, and sums f and g quickly to their tolerance', () => {
  const model = new PeriodicModel(...largeFixture(256));
  const [gamma, delta] = modeOf(model, PRIOR, 1);
  const fast = fastMarginal(model);
  expect([Math.abs(gamma / 0.25 - 1) < 0.03, Math.abs(delta / 1e-3 - 1) < 0.05]).toEqual([true, true]);
  for (const lambda of [4e-3, 1e-7, 30])
    fast.termsAt(lambda).forEach((value, at) => expect(Math.abs(value - model.termsAt(lambda)[at])).toBeLessThan(1e-3));
});

describe('chains of 10,000 steps on 64 x 64', () => {
  const model = new PeriodicModel(...largeFixture(64));
  const mode = modeOf(model, PRIOR, 1);
  const expected = quadrature(model, PRIOR, mode, spreadAt(model, PRIOR, mode));

  it.each([
    ['Gibbs', () => blockGibbs(model, PRIOR)],
    ['a walk', () => walkOnMarginal(model, PRIOR, mode)],
    ['radius and angle', () => sizeAndRatio(fastMarginal(model), PRIOR, mode, false)],
    ['gamma and lambda', () => sizeAndRatio(model, PRIOR, mode, true)],
  ])('match a quadrature by %s', (_, chain) => {
    const [gamma, delta] = run(chain(), mode, 10_000).map((own, part) => Math.abs(mean(own) / expected[part] - 1));
    expect([gamma < 0.005, delta < 0.015]).toEqual([true, true]);
  });

  it('accept a third of the walk, which one-block follows step for step', () => {
    const [gamma, delta] = run(walkOnMarginal(model, PRIOR, mode), mode, 10_000);
    expect(Math.abs(new Set(gamma).size / 10_000 - 0.33)).toBeLessThan(0.05);
    for (const time of [gamma, delta].map(autocorrelationTime)) expect([time > 5, time < 12]).toEqual([true, true]);
    expect(run(oneBlock(model, PRIOR, mode, seededRandom(9)), mode, 500)[0]).toEqual(gamma.slice(0, 500));
  });
});

it('draws images that lie above the L-curve, and scatter as the deviation says', async () => {
  const [image, psf] = largeFixture(48).map(asImage);
  const { outputs, figures } = await solve('bayesian-deblur', { image, psf }, { boundary: 'periodic' });
  const [curve, , samples] = figures.find(({ title }) => title === 'L-curve').curves;
  samples.x.forEach((x, at) => expect(samples.y[at]).toBeGreaterThan(curve.y[curve.x.findLastIndex((own) => own < x)]));
  const departures = Float64Array.from(
    outputs.samples.values,
    (value, at) => value - outputs.image.planes[0][at % 48 ** 2],
  );
  expect(deviationOf(departures) / mean(outputs.deviation.planes[0])).toBeCloseTo(1, 1);
});

it('has the mean and the deviation of dense algebra, with a border and a missing pixel', async () => {
  const psf = { rows: 3, columns: 3, values: gaussianPsf(3, 1).values.map((value, at) => value * (1 + (at - 4) / 9)) };
  const { blurred } = photograph(leaves(20, 22, 2), psf, 0.02, 1);
  blurred.values[77] = NaN;
  const { outputs, metrics, warnings } = await solve(
    'bayesian-deblur',
    { image: asImage(blurred), psf: asImage(psf) },
    { samples: 300 },
  );
  const units = Matrix.eye(440).to2DArray();
  const a = new Matrix(
    units.map((unit) => [...convolveValid({ rows: 20, columns: 22, values: unit }, psf).values].toSpliced(77, 1)),
  ).transpose();
  const l = new Matrix(
    units.map((row, i) =>
      row.map((_, j) =>
        i === j ? 4 : -(Math.abs(Math.floor(i / 22) - Math.floor(j / 22)) + Math.abs((i % 22) - (j % 22)) === 1),
      ),
    ),
  );
  const y = [...blurred.values].toSpliced(77, 1);
  const b = inverse(a.transpose().mmul(a).add(l.mul(metrics.lambda)));
  const inFrame = (all) => all.filter((_, at) => at > 22 && at < 418 && (at + 1) % 22 > 1);
  const x = b.mmul(a.transpose().mmul(Matrix.columnVector(y).sub(mean(y)))).add(mean(y));
  expect(relativeError(outputs.image.planes[0], inFrame(x.to1DArray()))).toBeLessThan(2e-3);
  expect(
    relativeError(outputs.deviation.planes[0], inFrame(b.diag().map((value) => Math.sqrt(value / metrics.gamma)))),
  ).toBeLessThan(0.07);
  expect(warnings).toEqual([]);
});

it('measures the autocorrelation time of an AR(1) process, and tells a drift', () => {
  let value = 0;
  const chain = normalVector(40_000, seededRandom(3)).map((white) => (value = 0.8 * value + white));
  expect(autocorrelationTime(chain) / 9).toBeCloseTo(1, 0.6);
  expect(Math.abs(gewekeScore(chain))).toBeLessThan(3);
  expect(gewekeScore(chain.map((own, at) => own + (at < 4000)))).toBeGreaterThan(6);
  expect([0, 1.959964, 9].map(twoSidedP)).toEqual([1, expect.closeTo(0.05, 7), expect.closeTo(0, 12)]);
});
