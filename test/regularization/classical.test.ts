// Kaipio and Somersalo's chapter 2, and every route against a dense solve.
import { Matrix, solve as denseSolve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { tableOf } from '../../solver/contract/datasets.ts';
import { denseMatrix } from '../../solver/contract/matrix.ts';
import { svdOf } from '../../solver/numerics/dense/svd.ts';
import { median } from '../../solver/numerics/statistics.ts';
import { difference, dotEach, maxAbs, norm, relativeError, vectorOf } from '../../solver/numerics/vectors.ts';
import { convolutionOperator, denseRows } from '../../solver/regularization/operator.ts';
import { RULES, SOLVERS, conflictOf } from '../../solver/regularization/settings.ts';
import {
  PROBLEMS,
  deconvolutionExample,
  draws,
  inverted,
  laplaceExample,
  matrixOf,
  normalised,
  solved,
  withDeviation,
  withNoise,
} from '../support/classic.ts';
import { expectRefusal } from '../support/files.ts';
import { expectBetween, expectNear } from '../support/near.ts';

describe('Laplace inversion', () => {
  const laplace = laplaceExample();
  const errorAt = (settings) =>
    median(draws(61, (seed) => solved(laplace, withDeviation(laplace.y, 0.01315, seed), settings).error));

  it("has the chapter's singular values", () => {
    const { values } = svdOf(laplace.rows);
    expect(values.filter((value) => value > 0.01315)).toHaveLength(5);
    expectBetween(values.filter((value) => value > 2.2e-16).length, 21, 23);
    expectNear(values.slice(0, 6), [2.1976, 0.51843, 0.17737, 0.062328, 0.020101, 0.0059485], 1e-3);
  });

  it('gains from terms and steps until the noise takes over', () => {
    expectNear(
      [5, 10].map((terms) => solved(laplace, laplace.y, { solver: 'truncated-svd', terms }).error),
      [0.1154, 0.0403],
      0.01,
    );
    expect(errorAt({ solver: 'truncated-svd', terms: 6 })).toBeGreaterThan(
      2 * errorAt({ solver: 'truncated-svd', terms: 4 }),
    );
    const errors = [1, 2, 3, 4, 5, 6, 9].map((iterations) => errorAt({ solver: 'cgls', iterations }));
    expectBetween(errors.indexOf(Math.min(...errors)) + 1, 3, 4);
    expectNear(Math.min(...errors), 0.19, 0.15);
    expect(errors.at(-1)).toBeGreaterThan(1);
  });
});

it("stops Landweber's iteration where the minimum-norm solution is all noise", () => {
  const own = deconvolutionExample();
  const sigma = 0.05 * maxAbs(own.y);
  const runs = (settings) => draws(41, (seed) => solved(own, withDeviation(own.y, sigma, seed), settings));
  const { values } = svdOf(own.rows);
  expectNear(values[0] / values[80], 110, 0.02);
  expect(median(runs({ solver: 'minimum-norm' }).map(({ error }) => error))).toBeGreaterThan(2);
  const stopped = runs({ solver: 'landweber', relaxation: 0.2, noiseNorm: Math.sqrt(101) * sigma, safety: 1.1 });
  expectBetween(median(stopped.map(({ amount }) => amount)), 13, 18);
  expect(median(stopped.map(({ error }) => error))).toBeLessThan(0.07);
});

it('turns a deviation, or records of the noise, into a norm', async () => {
  const { rows, y } = normalised(PROBLEMS.gravity(100));
  const normOf = async (params, inputs) => (await inverted(rows, y, params, inputs)).metrics.noiseNorm;
  expectNear(
    [await normOf({ noiseDeviation: 1e-3 }), await normOf({ noiseDeviation: 1e-3, noiseMeasure: 'mean' })],
    [0.01, 0.009975],
    1e-5,
  );
  const records = draws(3000, (seed) => withDeviation(new Float64Array(100), 1, seed));
  expectNear(records.filter((own) => Math.abs(norm(own) - 10) <= 1).length / 3000, 0.84, 0.02);
  expectNear(await normOf({ noiseMeasure: 'mean' }, { noise: tableOf({ ...records }) }), 9.975, 0.003);
});

it.each([{}, { blockRows: 2 }, { relaxation: 1.5 }])(
  'takes Kaczmarz to the minimum-norm solution with %o',
  async (params) => {
    const { x } = await inverted(
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
      [1, 1],
      { solver: 'kaczmarz', iterations: 1000, ...params },
    );
    expect(norm(difference(x, [-0.5, 0, 0.5]))).toBeLessThan(1e-10);
  },
);

describe("Tikhonov's solution equals that of the stacked problem", () => {
  const own = normalised(PROBLEMS.shaw(40));
  const y = withNoise(own.y, 0.01, 1);
  const weight = 1e-4;
  const prior = vectorOf(40, (at) => 0.1 + at / 400);
  const stacked = (rows, data, penalty, from = new Float64Array(penalty[0].length)) =>
    denseSolve(
      [...rows, ...penalty.map((row) => row.map((value) => value * weight ** 0.5))],
      Matrix.columnVector([...data, ...dotEach(penalty, from).map((value) => value * weight ** 0.5)]),
    ).getColumn(0);
  const band = (height, taps, width = 40) => matrixOf(height, width, (i, j) => taps[j - i] ?? 0);

  it.each(['svd', 'krylov', 'normal-equations', 'stacked'])('by the route %s', async (route) => {
    expect(
      relativeError((await inverted(own.rows, y, { weight, route })).x, stacked(own.rows, y, band(40, [1]))),
    ).toBeLessThan(1e-7);
  });

  it.each([
    [{ penalty: 'first-difference' }, band(39, [-1, 1])],
    [{ penalty: 'second-difference', route: 'krylov' }, band(38, [1, -2, 1])],
    [{ penalty: 'hilbert-scale', scaleFactor: 1 }, matrixOf(41, 40, (i, j) => (i === j) - (i === j + 1))],
    [{}, band(37, [1, 3, -1, 2])],
  ])('with the penalty %o and a prior', async (params, penalty) => {
    const inputs = { prior: tableOf({ prior }), penalty: params.penalty ? undefined : denseMatrix(penalty) };
    expect(
      relativeError(
        (await inverted(own.rows, y, { weight, ...params }, inputs)).x,
        stacked(own.rows, y, penalty, prior),
      ),
    ).toBeLessThan(1e-7);
  });

  it('with deviations, a missing datum and an estimate of the noise', async () => {
    const [sigma, noise] = [vectorOf(40, (at) => 1 + (at % 3)), vectorOf(40, Math.sin)];
    const data = tableOf({ y: y.map((value, at) => (at === 7 ? NaN : value + noise[at])), sigma, noise });
    const { x, warnings } = await inverted(own.rows, y, { weight }, { data });
    const rows = own.rows.map((row, at) => row.map((value) => value / sigma[at])).toSpliced(7, 1);
    expect(
      relativeError(x, stacked(rows, [...y.map((value, at) => value / sigma[at])].toSpliced(7, 1), band(40, [1]))),
    ).toBeLessThan(1e-8);
    expect(warnings.join()).toMatch(/1 row/);
  });

  it.each(['svd', 'fourier'])('for a wavelet by the route %s', async (route) => {
    const values = Float64Array.of(0.3, 1, -0.4, 0.1);
    const time = { origin: -1, step: 1, count: 4 };
    const rows = matrixOf(120, 120, (i, j) => values[i - j + 1] ?? 0);
    expect(
      relativeError(
        denseRows(convolutionOperator({ values, centre: 1 }, 120)).flatMap((row) => [...row]),
        rows.flatMap((row) => [...row]),
      ),
    ).toBe(0);
    const trace = dotEach(
      rows,
      vectorOf(120, (at) => (at === 55) - 2 * (at === 63)),
    );
    const { x } = await inverted(undefined, trace, { weight, route }, { wavelet: { kind: 'series', time, values } });
    expect(relativeError(x, stacked(rows, trace, band(120, [1], 120)))).toBeLessThan(1e-8);
  });
});

it('makes the gradient of a nonlinear objective vanish', async () => {
  const own = normalised(PROBLEMS.gravity(30));
  const y = withNoise(
    own.y.map((u) => Math.exp(-8 * u)),
    1e-3,
    1,
  );
  const { x } = await inverted(own.rows, y, { response: 'exp(-8*u)', weight: 1e-3 });
  const pulls = dotEach(own.rows, x).map((u, at) => 8 * Math.exp(-8 * u) * (Math.exp(-8 * u) - y[at]));
  expect(
    relativeError(
      vectorOf(30, (j) => own.rows.reduce((sum, row, i) => sum + row[j] * pulls[i], 0) / 1e-3),
      x,
    ),
  ).toBeLessThan(1e-4);
  expect(relativeError((await inverted(own.rows, y, { response: 'exp(-8*u)' })).x, own.x)).toBeLessThan(0.06);
});

describe('any solver with any rule', () => {
  const own = normalised(PROBLEMS.gravity(60));
  const y = withNoise(own.y, 0.003, 2);

  it.each(SOLVERS.filter((solver) => solver !== 'minimum-norm'))(
    '%s gives a fair solution, or says why not',
    async (solver) => {
      for (const rule of RULES) {
        const run = inverted(own.rows, y, {
          solver,
          rule,
          noiseNorm: 0.0035,
          mostIterations: 3000,
          operatorNoise: /^gen/.test(rule) ? 1e-4 : undefined,
        });
        if (conflictOf({ solver }, rule)) await expectRefusal(run, /does not go with .*: \w/);
        else if (!/gcv|l-curve/.test(rule) && !/^(lavrentiev|cg|kaczmarz)$/.test(solver))
          expect(relativeError((await run).x, own.x), rule).toBeLessThan(0.25);
        else
          await run.then(
            ({ x }) => expect(x.every(Number.isFinite)).toBe(true),
            ({ message }) => expect(message).toMatch(/finds no/),
          );
      }
    },
  );

  it.each([
    [{ rule: 'discrepancy' }, /needs the noise level/],
    [{ terms: 3 }, /means nothing/],
    [{ weight: 1, rule: 'gcv' }, /nothing to choose/],
    [{ solver: 'lavrentiev', penalty: 'first-difference' }, /takes no other penalty/],
    [{ route: 'fourier' }, /for a wavelet/],
    [{ noiseNorm: 1e-9, rule: 'discrepancy' }, /No solution fits/],
  ])('refuses %o', (params, message) => expectRefusal(inverted(own.rows, y, params), message));

  it('refuses a matrix that lacks what the solver needs', async () => {
    await expectRefusal(inverted(PROBLEMS.heat(60).rows, y, { solver: 'fractional-lavrentiev' }), /symmetric/);
    await expectRefusal(inverted(PROBLEMS.phillips(60).rows, y, { solver: 'cg' }), /negative eigenvalues/);
    await expectRefusal(inverted(own.rows.slice(1), y), /59 rows/);
  });

  it('returns zero for data below their noise', async () => {
    const { x, warnings } = await inverted(own.rows, y, { noiseNorm: 2 });
    expect([maxAbs(x), warnings.join()]).toEqual([0, expect.stringMatching(/solution is zero/)]);
  });
});
