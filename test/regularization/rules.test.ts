// The parameter rules against their papers' tables.
import { Matrix, solve as denseSolve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { transposed } from '../../solver/numerics/dense/svd.ts';
import { rootBetween } from '../../solver/numerics/roots.ts';
import { median } from '../../solver/numerics/statistics.ts';
import { addScaled, dot, dotEach, joined, norm, relativeError, vectorOf } from '../../solver/numerics/vectors.ts';
import { amplitudesOf, cutoffAt, filterFor, normsAt } from '../../solver/regularization/filters.ts';
import { newtonWeights } from '../../solver/regularization/newton.ts';
import { hilbertPenalty } from '../../solver/regularization/penalty.ts';
import {
  PROBLEMS,
  draws,
  inverted,
  matrixOf,
  mean,
  noiseOfNorm,
  normalised,
  solved,
  withNoise,
  withNorm,
} from '../support/classic.ts';
import { expectBetween, expectNear } from '../support/near.ts';
import { HAMARIK_RULES, errorsByWeight, ruleRatios } from '../support/rule-ratios.ts';

describe('Noschese and Reichel', () => {
  const problems = Object.fromEntries(
    ['deriv2', 'phillips'].map((name) => [
      name,
      { ...PROBLEMS[name](500), rows: withNorm(PROBLEMS[name](500).rows, 0.5) },
    ]),
  );
  const solver = 'fractional-lavrentiev';

  /** With the weight on the paper's grid. */
  function errors(name, level, exponent, rule, seed) {
    const own = problems[name];
    const exact = dotEach(own.rows, own.x);
    const data = withNoise(exact, level * norm(exact), seed);
    const { amount, spectrum } = solved(own, data, { solver, exponent, ...rule(level * norm(exact), norm(data)) });
    const weight = Math.round(1e4 * amount) / 1e4;
    const error = (modification) => {
      const filter = filterFor({ solver, exponent, modification }, 0.5);
      return relativeError(spectrum.solutions([amplitudesOf(spectrum, filter, cutoffAt(filter, weight))])[0], own.x);
    };
    return [weight, ...['none', 'first', 'second'].map(error)];
  }
  const medians = (...given) => transposed(draws(3, (seed) => Float64Array.from(errors(...given, seed)))).map(median);
  const arcangeli = (noiseNorm) => ({ rule: 'arcangeli', noiseNorm });

  it('reproduces the tables', () => {
    expectNear(medians('deriv2', 1e-3, 0.5, arcangeli), [3.4e-3, 0.3228, 0.2881, 0.2121], 0.015);
    expectNear(medians('deriv2', 1e-2, 0.5, arcangeli)[3], 0.3153, 0.015);
    // The paper raises the noise norm itself to the power, and Fathom its ratio to the data.
    const power = (noise, size) => ({ rule: 'power-discrepancy', discrepancyPower: 0.5, noiseNorm: noise / size });
    expectNear(medians('deriv2', 1e-3, 0, power).slice(1, 3), [0.3467, 0.2855], 0.01);
    medians('phillips', 1e-3, 0.5, arcangeli).forEach((value, at) =>
      expectNear(value, [4.3e-3, 0.0334, 0.0196, 0.0086][at], [1e-9, 0.03, 0.06, 0.35][at]),
    );
  });

  it("orders the filters, and ends at Lavrentiev's and Tikhonov's equations", () => {
    for (const exponent of [0, 0.4, 1])
      for (const value of [1e-4, 0.01, 0.05, 0.4]) {
        const [plain, first, second] = ['none', 'first', 'second'].map((modification) =>
          filterFor({ solver, exponent, modification }, 0.5).remainder(value, 0.1),
        );
        expect(Math.max(second - first, first - plain, exponent ? 0 : Math.abs(second - first))).toBeLessThan(1e-15);
      }
    const [indefinite, definite] = ['phillips', 'deriv2'].map((name) => withNorm(PROBLEMS[name](40).rows, 0.5));
    const [b, a] = [vectorOf(40, Math.cos), new Matrix(indefinite)];
    const shifted = (matrix, side) => denseSolve(Matrix.eye(40, 40, 0.01).add(matrix), side).getColumn(0);
    const fractional = solved({ rows: indefinite }, b, { solver, exponent: 1, modification: 'none', weight: 0.01 });
    expect(relativeError(fractional.x, shifted(a.mmul(a), a.mmul(Matrix.columnVector(b))))).toBeLessThan(1e-8);
    for (const route of ['svd', 'krylov'])
      expect(
        relativeError(
          solved({ rows: definite }, b, { solver: 'lavrentiev', weight: 0.01, route }).x,
          shifted(definite, Matrix.columnVector(b)),
        ),
      ).toBeLessThan(1e-6);
  });
});

describe('Hämarik and others', () => {
  const heat = normalised(PROBLEMS.heat(100));
  const means = (problem, scale) => {
    const all = draws(10, (seed) => ruleRatios(problem, 1e-4, seed, HAMARIK_RULES, scale));
    return [
      mean(all.map(({ least }) => least)),
      HAMARIK_RULES.map((_, at) => mean(all.map(({ ratios }) => ratios[at]))),
    ];
  };

  it('reproduces table 2', () => {
    const [least, plain] = means(heat, 0);
    const [smoothLeast, smooth] = means(normalised(PROBLEMS.heat(100), true), 0);
    const [, scaled] = means(heat, 0.5);
    expectNear(least, 3.34e-2, 0.1);
    plain.forEach((ratio, at) => expect(Math.abs(ratio - [1, 1.26, 1.14, 1.01][at])).toBeLessThan(0.06));
    expectNear([smoothLeast, ...smooth], [1.15e-3, 2.5, 1.4, 1.18, 1.04], 0.15);
    expect(smooth).toEqual(smooth.toSorted((a, b) => b - a));
    scaled.forEach((ratio, at) => expect(Math.abs(ratio - [0.95, 1.18, 1.08, 0.9][at])).toBeLessThan(0.08));
  });

  it('lowers the error all the way to the monotone-error weight', () => {
    for (const [seed, noise] of [0.1, 1e-2, 1e-3, 1e-4, 1e-5].entries()) {
      const { data, results } = ruleRatios(heat, noise, seed, HAMARIK_RULES);
      const [plain, geometric, monotone] = results.map(({ amount }) => amount);
      expectBetween(monotone, plain, geometric);
      const errors = errorsByWeight(heat, data).filter((_, at) => 0.9 ** at >= monotone);
      expect(errors).toEqual(errors.toSorted((a, b) => b - a));
    }
  });

  it.each([
    ['landweber', 1815, 0.135],
    ['implicit', 16.5, 0.136],
    ['steepest-descent', 549, 0.135],
    ['minimal-error', 171, 0.228],
    ['cgls', 11, 0.142],
    ['cgme', 7, 0.225],
    ['brakhage', 58.5, 0.142],
    ['nemirovskii-polyak', 22, 0.232],
  ])('stops %s after about %d steps, none of which raises the error', (solver, steps, error) => {
    const runs = draws(10, (seed) =>
      solved(heat, withNoise(heat.y, 0.01, seed), { solver, rule: 'monotone-error', noiseNorm: 0.01 }, false),
    );
    expectNear([median(runs.map(({ amount }) => amount)), median(runs.map((own) => own.error))], [steps, error], 0.25);
    for (const { sweep, amount, byRule } of runs) {
      const errors = sweep.filter((own) => own.amount <= amount).map(({ x }) => relativeError(x, heat.x));
      expect(errors).toEqual(errors.toSorted((a, b) => b - a));
      if (/landweber|implicit/.test(solver)) expectBetween(byRule.get('discrepancy').amount - amount, 0, 1);
    }
  });

  it('gains by handing over, and extrapolates as the weighted sum does', () => {
    const data = withNoise(heat.y, 0.01, 1);
    const settings = { solver: 'cgme', rule: 'monotone-error', noiseNorm: 0.01 };
    expect(solved(heat, data, { ...settings, handOver: true }).error).toBeLessThan(
      0.9 * solved(heat, data, settings).error,
    );
    const weights = [1e-3 / 0.5, 1e-3, 1e-3 * 0.5];
    const share = (own) => weights.reduce((all, other) => (other === own ? all : (all * other) / (other - own)), 1);
    const sum = weights.reduce(
      (all, weight) => addScaled(all, share(weight), solved(heat, data, { weight }).x),
      new Float64Array(100),
    );
    expect(
      relativeError(
        solved(heat, data, { solver: 'extrapolated-tikhonov', order: 3, meshRatio: 0.5, weight: 1e-3 }).x,
        sum,
      ),
    ).toBeLessThan(1e-9);
  });
});

describe('Lu and others', () => {
  const [parabola, line] = [(t) => 4 * t * (1 - t), (t) => t];

  function example(n, solution, operatorShare, dataShare = 0, factor = undefined, seed = 1) {
    const at = (i) => (i + 0.5) / n;
    const exact = matrixOf(n, n, (i, j) => (at(Math.min(i, j)) * (1 - at(Math.max(i, j)))) / n);
    const x = vectorOf(n, (i) => solution(at(i)) / Math.sqrt(n));
    const operatorNoise = operatorShare * norm(joined(exact));
    const [y, error] = [dotEach(exact, x), noiseOfNorm(n * n, operatorNoise, seed)];
    const rows = exact.map((row, i) => addScaled(row, 1, error.subarray(i * n)));
    const noise = dataShare * norm(y);
    const own = solved({ rows, x, penalty: hilbertPenalty(n, 1, factor) }, withNoise(y, noise, 7), {
      noiseNorm: noise,
      operatorNoise,
    });
    return { ...own, rows, y, levels: { noise, operatorNoise }, error: own.error * norm(x) };
  }

  it.each([
    [parabola, 1e-2, 1.01e-4, 0.0243],
    [parabola, 1e-3, 4.32e-6, 0.0077],
    [line, 1e-2, 4.71e-6, 0.2198],
    [line, 1e-4, 5.59e-10, 0.1],
  ])('reproduces tables 3 and 4, row %#', (solution, share, weight, error) => {
    const own = example(400, solution, share);
    expectNear([own.amount, own.error], [weight, error], 0.02);
  });

  it("reproduces the noise levels, the scale's effect and Newton's step counts", () => {
    expectNear(Object.values(example(100, parabola, 0.03, 0.03).levels), [0.00222, 0.00316], 0.005);
    expectNear(
      [4, undefined].map((factor) => mean(draws(20, (seed) => example(100, parabola, 0.03, 0, factor, seed).error))),
      [0.0124, 0.0299],
      0.1,
    );
    const { spectrum, levels, amount } = example(200, parabola, 0.03);
    const steps = (mu, nu) =>
      newtonWeights(spectrum, levels, amount * (nu > 0 ? 0.01 : 100), [mu, nu], 1e-3).length - 1;
    for (const [mu, nu, paper] of [
      [2, 0.5, 5],
      [-2, 0.5, 13],
      [2, 0.05, 22],
      [2, -0.5, 14],
    ])
      expectBetween(steps(mu, nu), paper - 2, paper + 2);
    expect(steps(-2, -0.5)).toBeLessThanOrEqual(11);
  });

  it.each([
    [0.03, 0],
    [0, 0.03],
  ])('converges from any start in one direction, with noise of %d and %d', (operatorShare, dataShare) => {
    const { spectrum, filter, levels } = example(200, parabola, operatorShare, dataShare);
    const excess = (log) => {
      const { residual, solution } = normsAt(spectrum, filter, 10 ** (log / 2));
      return residual - levels.noise - levels.operatorNoise * solution;
    };
    for (const start of [1e-12, 1e-8, 1, 100]) {
      const weights = newtonWeights(spectrum, levels, start, undefined, 1e-3);
      expectNear(weights.at(-1), 10 ** rootBetween(excess, -12, 2), 1e-4);
      expect(weights).toEqual(weights.toSorted((a, b) => (start < 1 ? a - b : b - a)));
    }
  });

  it('keeps to the bound on the error', async () => {
    const { rows, y, levels, error } = example(100, parabola, 1e-3);
    const sourceCondition = { smoothness: 2, degree: 2, size: 8 / Math.PI ** 2, constant: 1 / Math.PI ** 2 };
    const { metrics } = await inverted(rows, y, {
      penalty: 'hilbert-scale',
      operatorNoise: levels.operatorNoise,
      sourceCondition,
    });
    expectBetween(metrics.errorBound, error, 1.6 * Math.sqrt(1e-3));
  });
});

describe('with no noise level', () => {
  it.each(Object.keys(PROBLEMS))('the default is near the best weight on %s, whatever the scale', async (name) => {
    const own = normalised(PROBLEMS[name](100));
    const ratios = [0.1, 1e-2, 1e-4].flatMap((noise) =>
      draws(5, (seed) => {
        const data = withNoise(own.y, noise, seed);
        return (solved(own, data, {}).error * Math.sqrt(dot(own.x, own.x))) / Math.min(...errorsByWeight(own, data));
      }),
    );
    expect(median(ratios)).toBeLessThan(1.5);
    expect(Math.max(...ratios)).toBeLessThan(6);
    const data = withNoise(own.y, 0.01, 1);
    const { x } = await inverted(
      own.rows.map((row) => row.map((value) => 1e-7 * value)),
      data.map((value) => 1e9 * value),
    );
    expect(
      relativeError(
        x.map((value) => 1e-16 * value),
        solved(own, data, {}).x,
      ),
    ).toBeLessThan(1e-4);
  });

  it.each([0, 0.1, 0.4])('a well-conditioned matrix with neighbours of %d is hardly damped', (beside) => {
    const rows = matrixOf(60, 60, (i, j) => [1, beside][Math.abs(i - j)] ?? 0);
    const [rough, smooth] = [noiseOfNorm(60, 1, 1), vectorOf(60, (at) => Math.sin(at / 9))];
    expect(solved({ rows, x: rough }, dotEach(rows, rough), {}).error).toBeLessThan(1e-6);
    expect(solved({ rows, x: smooth }, dotEach(rows, smooth), {}).error).toBeLessThan(0.02);
  });

  it.each(['heat', 'phillips', 'shaw'])('a Krylov space does as well as the singular vectors on %s', (name) => {
    const own = normalised(PROBLEMS[name](300));
    const [dense, krylov] = ['svd', 'krylov'].map((route) => solved(own, withNoise(own.y, 0.01, 1), { route }));
    expect(krylov.error).toBeLessThan(1.15 * dense.error);
  });
});
