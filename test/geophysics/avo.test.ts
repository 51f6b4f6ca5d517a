import { Matrix, inverse } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { tableOf } from '../../solver/contract/datasets.ts';
import { contrastOf, reflectionOf } from '../../solver/geophysics/avo/reflection.ts';
import { difference, relativeError, vectorOf } from '../../solver/numerics/vectors.ts';
import { mean } from '../support/classic.ts';
import { MEAN_MEDIUM, incidence, wavyHorizon } from '../support/field.ts';
import { expectRefusal } from '../support/files.ts';
import { solve } from '../support/in-process.ts';
import { expectBetween, expectNear } from '../support/near.ts';

const both = (boundary, degrees, contrasts) =>
  [false, true].map((isConverted) =>
    reflectionOf({ ...MEAN_MEDIUM, ...boundary }, incidence(degrees, isConverted), ...contrasts),
  );
const mapsOf = ({ outputs }, suffix = '') =>
  ['pImpedance', 'sImpedance', 'density'].map((name) => outputs[name + suffix].values);
const errorsOf = (outcome, truth) => mapsOf(outcome).map((map, at) => mean(difference(map, truth[at]).map(Math.abs)));
const PLAIN = {
  angleMedium: 'mean',
  fluxNormalised: true,
  priorDeviations: [0.1, 0.1, 0.1],
  priorCorrelations: [0, 0, 0],
};

it("has Zoeppritz's coefficients, and series of the right order", () => {
  const media = [contrastOf(3000 * 2.2, 3600 * 2.4), contrastOf(1500 * 2.2, 2000 * 2.4), contrastOf(2.2, 2.4)];
  const upper = { ratio: 3500 / 6600, angleMedium: 'upper' };
  expectNear(
    [both(upper, 0, media)[0], ...both(upper, 30, media), both({ ...upper, fluxNormalised: false }, 30, media)[1]],
    [0.13385827, 0.07624165, -0.10849421, -0.1451089],
    1e-7,
  );
  const at = (model, share = 1) =>
    both(
      { model },
      30,
      [0.3, 0.4, 0.2].map((own) => share * own),
    );
  expectNear(
    ['linear', 'quadratic', 'exact'].flatMap((model) => at(model)),
    [0.09166667, -0.12125684, 0.10051777, -0.11310577, 0.09998065, -0.11310071],
    1e-7,
  );
  const gains = (model) =>
    [0, 1].map(
      (wave) =>
        (at(model, 1 / 8)[wave] - at('exact', 1 / 8)[wave]) / (at(model, 1 / 16)[wave] - at('exact', 1 / 16)[wave]),
    );
  expectNear(gains('linear'), [4, 4], 0.075);
  expectNear(gains('quadratic'), [8, 8], 0.125);
});

describe('the wavy horizon', () => {
  const { truth, converted, ...inputs } = wavyHorizon(32);
  const paper = {
    ...PLAIN,
    rule: 'joint',
    priorRange: 5,
    noiseRange: 5,
    periodic: true,
    tolerance: 1e-5,
    iterations: 15,
  };

  it.each([
    ['linear', false, [0, 0.0209, 0.0152], 0.00241],
    ['quadratic', false, [0, 0.0036, 0.0078], 0.00245],
    ['exact', false, [0, 0.0003, 0.0003], 0.00252],
    ['linear', true, [0.0023, 0.0225, 0.0127], 0.00969],
    ['quadratic', true, [0.001, 0.0023, 0.0062], 0.00328],
    ['exact', true, [0, 0, 0], 0.00144],
  ])(
    'has the reference errors and damping with the %s model, converted waves %s',
    async (model, hasConverted, errors, damping) => {
      const outcome = await solve(
        'avo',
        { ...inputs, ...(hasConverted && { converted }) },
        { ...paper, model },
        { resumeEvery: 2 },
      );
      errorsOf(outcome, truth).forEach((error, at) =>
        expect(Math.abs(error - errors[at])).toBeLessThan(Math.max(3e-4, 0.1 * errors[at])),
      );
      expectNear(outcome.metrics.damping, damping, 0.05);
      expect(outcome.warnings).toEqual([]);
      outcome.history
        .slice(1)
        .forEach(({ objective }, at) => expect(objective).toBeLessThanOrEqual(outcome.history[at].objective + 1e-9));
    },
  );

  it('is found by Levenberg-Marquardt steps too', async () => {
    expect(
      Math.max(
        ...errorsOf(
          await solve('avo', { ...inputs, converted }, { ...PLAIN, levenbergMarquardt: true, damping: 1e-4 }),
          truth,
        ),
      ),
    ).toBeLessThan(1e-4);
  });

  it('finds its noise from four angles, with dead cells, and beats the joint rule', async () => {
    const { amplitudes } = wavyHorizon(32, 0.01);
    for (const { values } of amplitudes.columns.slice(2)) values.fill(NaN, 100, 110);
    amplitudes.columns[5].values.fill(NaN, 300, 340);
    const [own, joint] = await Promise.all(
      ['evidence', 'joint'].map((rule) => solve('avo', { amplitudes }, { ...PLAIN, rule })),
    );
    expectNear(own.metrics.estimatedNoiseDeviation, 0.01, 0.1);
    expect([own.outputs.contrasts.columns[0].values.length, own.outputs.density.values[105]]).toEqual([1014, NaN]);
    const errors = (outcome) => mapsOf(outcome).map((map, at) => difference(map, truth[at]).filter(Number.isFinite));
    expect(Math.hypot(...errors(own)[0])).toBeLessThan(Math.hypot(...errors(joint)[0]));
    expectBetween(mean(errors(own)[0].map((error) => Math.abs(error) < 2 * own.metrics.pImpedanceDeviation)), 0.9, 1);
  });
});

it('has the mean and the deviations of a dense posterior', async () => {
  const side = 6;
  const { amplitudes } = wavyHorizon(6, 0.01);
  const damping = 0.7;
  const settings = {
    ...PLAIN,
    model: 'linear',
    priorContrasts: [0.3, 0.3, 0.3],
    priorDeviations: [0.1, 0.2, 0.05],
    priorCorrelations: [0.5, 0, -0.2],
    priorRange: 2,
    noiseRange: 1,
    noiseCorrelation: 0.3,
    periodic: true,
    damping,
    tolerance: 1e-8,
  };
  const outcome = await solve('avo', { amplitudes }, settings);
  const apart = (a, b) => Math.min(Math.abs(a - b), side - Math.abs(a - b));
  const square = (size, entry) =>
    new Matrix(Array.from({ length: size }, (_, i) => vectorOf(size, (j) => entry(i, j))));
  const spatial = (range) =>
    square(36, (i, j) =>
      Math.exp((-3 * Math.hypot(apart(i % side, j % side), apart(Math.floor(i / side), Math.floor(j / side)))) / range),
    );
  const design = new Matrix(
    [0, 15, 30, 45].map((angle) =>
      [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ].map((unit) => both({ model: 'linear' }, angle, unit)[0]),
    ),
  ).kroneckerProduct(Matrix.eye(36));
  const noise = inverse(square(4, (i, j) => (i === j ? 1e-4 : 3e-5)).kroneckerProduct(spatial(1)));
  const prior = inverse(
    new Matrix([
      [0.01, 0.01, 0],
      [0.01, 0.04, -0.002],
      [0, -0.002, 0.0025],
    ]).kroneckerProduct(spatial(2)),
  );
  const covariance = inverse(design.transpose().mmul(noise).mmul(design).add(prior.mul(damping)));
  const rest = Matrix.columnVector(amplitudes.columns.slice(2).flatMap(({ values }) => [...values])).sub(
    design.mmul(Matrix.ones(108, 1).mul(0.3)),
  );
  expect(
    relativeError(
      mapsOf(outcome).flatMap((map) => [...map]),
      covariance.mmul(design.transpose().mmul(noise).mmul(rest)).add(0.3).getColumn(0),
    ),
  ).toBeLessThan(1e-6);
  expectNear(
    mapsOf(outcome, 'Deviation').flatMap((map) => [...map]),
    covariance.diag().map((own) => (Math.sqrt(own) * outcome.metrics.estimatedNoiseDeviation) / 0.01),
    1e-3,
  );
});

it("takes its background and its prior from a well, and models that well's curves", async () => {
  const depth_m = vectorOf(400, (at) => 1000 + at / 4);
  const step = (upper, lower) => depth_m.map((depth) => (depth < 1060 ? upper : lower));
  const well = tableOf({
    depth_m,
    vp_mps: step(3000, 3600),
    vs_mps: step(1500, 2000),
    density_kgm3: step(2200, 2400).fill(NaN, 230, 235),
  });
  const { outputs, metrics, settings } = await solve('avo', { well });
  expectNear(
    [metrics.wellDepthM, settings.velocityRatio, outputs.modelled.columns[1].values[30]],
    [1060, 3500 / 6600, 0.07624165],
    1e-7,
  );
  const tied = await solve('avo', { well, amplitudes: wavyHorizon(8).amplitudes }, { horizonDepthM: 1060 });
  expectNear(tied.settings.priorContrasts[2], 0.2 / 2.3, 1e-9);
  await expectRefusal(solve('avo', { well }, { horizonDepthM: 900 }), /lacks Vp, Vs or density/);
});

it('refuses amplitudes that are no coefficients, and an angle beyond the critical one', async () => {
  const { amplitudes } = wavyHorizon(8);
  const loud = {
    ...amplitudes,
    columns: amplitudes.columns.map((own, at) =>
      at < 2 ? own : { ...own, values: own.values.map((value) => 3000 * value) },
    ),
  };
  await expectRefusal(solve('avo', { amplitudes: loud }), /no reflection coefficient/);
  await expectRefusal(
    solve('avo', { amplitudes }, { priorContrasts: [0.6, 0, 0] }),
    /45 degrees is beyond the critical/,
  );
});
