// Integral equations against analytic solutions, and the figures of three papers.
import { describe, expect, it } from 'vitest';
import { tableOf } from '../../solver/contract/datasets.ts';
import { asImage } from '../../solver/methods/deblur/example.ts';
import { equationOf } from '../../solver/methods/integral/equation.ts';
import { integralParameters } from '../../solver/methods/integral/parameters.ts';
import { discretise, pose } from '../../solver/methods/integral/problem.ts';
import { filterFactors } from '../../solver/methods/linear/figures.ts';
import { erf } from '../../solver/numerics/special.ts';
import { evenlySpaced, relativeError, vectorOf } from '../../solver/numerics/vectors.ts';
import { solveLinear } from '../../solver/regularization/solve.ts';
import { withDeviation } from '../support/classic.ts';
import { EQUATIONS, JOZI, PLANE, integral } from '../support/equations.ts';
import { expectRefusal } from '../support/files.ts';
import { columnOf, expectBetween, expectNear } from '../support/near.ts';

const errorOf = async (params, inputs) => (await integral(params, inputs)).metrics.relativeError;

describe('Alqahtani, Mach and Reichel', () => {
  it.each([
    ['baart', [3.228681, 0.6313659, 0.07160021], 9, 3, 0.1663],
    ['foxgood', [0.8108444, 0.09567214, 0.006601362], 24, 2, 0.03111],
    ['gravity', [6.459196, 4.132768, 2.436592], 39, 6, 0.04006],
    ['shaw', [2.993303, 1.856734, 1.033998], 17],
    ['wing', [0.4469807, 0.03369047, 0.001108061], 7, 2, 0.60279],
  ])('%s has the singular values, the rank and the floor', async (name, values, rank, terms, error) => {
    const { outputs, metrics } = await integral({
      ...EQUATIONS[name],
      tolerance: 1e-10,
      solver: 'truncated-svd',
      terms,
    });
    expectNear(columnOf(outputs.spectrum, 'value').slice(0, 3), values, 1e-5);
    expect(Math.abs(metrics.crosses - rank)).toBeLessThanOrEqual(name === 'foxgood' ? 10 : 3);
    if (error) expect(Math.abs(metrics.relativeError - error)).toBeLessThan(2e-4);
  });

  it('meets the discrepancy by quadrature, and keeps to the bound', async () => {
    const noisy = { ...EQUATIONS.baart, addedNoise: 0.01, safety: 1.01 };
    // Between Gauss nodes the trapezoidal rule is too coarse, so the weights come from the same discretisation.
    const params = integralParameters.parse(noisy);
    const { roots } = discretise(equationOf({}, params, {}), params).axes[0].sampling;
    const residual = ({ outputs: { fit } }) =>
      Math.hypot(...columnOf(fit, 'data').map((value, at) => roots[at] * (value - columnOf(fit, 'fitted')[at])));
    const smooth = await integral(noisy);
    const cut = await integral({ ...noisy, solver: 'truncated-svd' });
    expectNear(residual(smooth), 1.01 * smooth.metrics.noiseNorm, 1e-6);
    expectBetween(
      1.01 * cut.metrics.noiseNorm,
      residual(cut),
      residual(await integral({ ...noisy, solver: 'truncated-svd', terms: cut.metrics.terms - 1 })),
    );
    expect(cut.metrics.relativeError).toBeLessThan(cut.metrics.relativeErrorBound);
  });

  it('deblurs a rectangle', async () => {
    const run = (solver, safety) => integral({ ...PLANE, addedNoise: 0.01, solver, safety, points: 21 });
    const all = [
      await run('truncated-svd', 10),
      await run('tikhonov', 10),
      await run('truncated-svd', 1.01),
      await run('tikhonov', 1.01),
    ];
    expectNear(
      [columnOf(all[0].outputs.spectrum, 'value')[0], all[0].metrics.noiseNorm],
      [0.961203 * 0.989045, 0.00304071],
      1e-4,
    );
    all.forEach(({ metrics }, at) =>
      expect(Math.abs(metrics.relativeError - [0.546, 0.504, 0.394, 0.388][at])).toBeLessThan(0.03),
    );
  });
});

describe('Jozi, Karimi and Khojasteh Salkuyeh', () => {
  const simpson = (example, params) =>
    errorOf({ ...JOZI[example], discretisation: 'simpson', solver: 'lsqr', ...params });

  it('finds the solution of least norm in three steps, and stays there', async () => {
    for (const iterations of [3, 16]) expect(await simpson(2, { iterations })).toBeLessThan(1e-12);
    expect(await simpson(3, { iterations: 3, intervals: 200 })).toBeLessThan(1e-12);
    expect(await errorOf(JOZI[2])).toBeLessThan(1e-11);
  });

  it("has the paper's errors, and its baseline's saw-tooth", async () => {
    expectNear([await simpson(1, { iterations: 6 }), await simpson(1, { iterations: 16 })], [1.978e-2, 6.284e-4], 0.02);
    expect(await simpson(1, { iterations: 8, reorthogonalise: false })).toBeLessThan(0.03);
    expect(await simpson(1, { iterations: 120, reorthogonalise: false })).toBeLessThan(1e-3);
    for (const example of [1, 2]) {
      const plain = { ...JOZI[example], discretisation: 'simpson-unweighted', solver: 'truncated-svd' };
      const terms = columnOf((await integral(plain)).outputs.spectrum, 'value').filter((value) => value > 1e-6).length;
      expect(Math.abs((await errorOf({ ...plain, terms })) - 0.289)).toBeLessThan(0.002);
    }
  });

  it("has the Ritz values' filter factors, and a residual that never grows", () => {
    const solved = (iterations) => {
      const params = integralParameters.parse({ ...JOZI[1], discretisation: 'simpson', solver: 'lsqr', iterations });
      const equation = equationOf({}, params, {});
      const { problem, settings } = pose(equation, discretise(equation, params), params, { seed: 1 });
      return solveLinear(problem, settings, { seed: 1, warn() {} });
    };
    [1, 1, 1.3417, 0.0269, 0.0037].forEach((factor, at) => expect(filterFactors(solved(3))[at]).toBeCloseTo(factor, 3));
    const residuals = solved(16).sweep.map(({ residual }) => residual);
    expect(residuals).toEqual(residuals.toSorted((a, b) => b - a));
  });

  it('solves a complex equation', async () => {
    // The integral of exp(i s t) (1 + i t) over [0, 1].
    const data = ['sin(s)/s + cos(s)/s - sin(s)/s^2', '(1 - cos(s))/s + sin(s)/s + (cos(s) - 1)/s^2'];
    expect(
      await errorOf({
        kernel: 'cos(s*t)',
        imaginaryKernel: 'sin(s*t)',
        data,
        truth: ['1', 't'],
        sRange: [1, 20],
        tRange: [0, 1],
      }),
    ).toBeLessThan(1e-4);
  });
});

describe('George and Jidesh', () => {
  const twice = { kernel: 's-t', volterra: true, intervals: 128, safety: 1 };
  const first = (delta) => ({ ...twice, data: `(6*s^2 - 4*s^3 + s^4)/24 - ${delta}`, truth: '(t-1)^2/2' });
  const second = { ...twice, tRange: [0, Math.PI], data: 's - sin(s) - 0.0667', truth: 'sin(t)' };
  const balanced = async (equation, noiseNorm, ratio, size) => {
    const { metrics } = await integral({
      ...equation,
      rule: 'balancing',
      noiseNorm,
      balancing: { constant: 1, ratio, normalise: false },
    });
    return [
      Math.round(Math.log(Math.sqrt(metrics.weight) / noiseNorm) / Math.log(ratio)),
      size * metrics.relativeError,
    ];
  };

  it('has the reference errors on either mesh', async () => {
    const norms = await Promise.all(
      [first(0), second].map(async (own) => columnOf((await integral(own)).outputs.spectrum, 'value')[0]),
    );
    expectNear(norms, [0.2844, 2.807], 0.005);
    for (const [step, error] of [0.1879, 0.1126, 0.072, 0.0564, 0.0832].entries())
      expectNear(0.2236 * (await errorOf({ ...first(0.0096), weight: (0.0096 * 2.06 ** step) ** 2 })), error, 0.02);
    for (const intervals of [32, 128]) {
      expectNear(await balanced({ ...first(0.0096), intervals }, 0.0096, 2.06, 0.2236), [4, 0.0832], 0.01);
      expectNear(await balanced({ ...second, intervals }, 0.0667, 1.5, 1.2533), [8, 0.9076], 0.01);
    }
  });

  it('converges as the noise falls', async () => {
    for (const [at, delta] of [1e-3, 1e-4, 1e-5, 1e-6].entries()) {
      const [index, error] = await balanced(first(delta), delta, 2.06, 0.2236);
      expect(Math.abs(index - [7, 9, 10, 12][at])).toBeLessThanOrEqual(1);
      expect(error).toBeLessThan(3 * Math.sqrt(delta));
    }
  });
});

describe("a user's own equation", () => {
  it.each([
    ['a smooth kernel', EQUATIONS.gravity, 'chebyshev', 1e-4],
    ['a kink', { kernel: 'min(s,t) - s*t', data: 'sin(pi*s)/pi^2', truth: 'sin(pi*t)' }, 'splines', 1e-3],
    [
      "Abel's kernel",
      { kernel: '1/sqrt(s-t)', volterra: true, data: '2*sqrt(s) + 4/3*s^1.5', truth: '1+t' },
      'splines',
      1e-3,
    ],
    ['a logarithm', { kernel: 'log(abs(s-t))', data: 's*log(s) + (1-s)*log(1-s) - 1', truth: '1' }, 'splines', 1e-3],
  ])('with %s needs no setting', async (_, params, discretisation, error) => {
    const { settings, metrics, warnings } = await integral(params);
    expect([settings.discretisation, warnings]).toEqual([discretisation, []]);
    expect(metrics.relativeError).toBeLessThan(error);
  });

  it('takes noisy samples, in any order, and finds their noise', async () => {
    const s = evenlySpaced(3, 0.05, 80);
    const g = withDeviation(
      s.map((own) => (2 * Math.sinh(own)) / own),
      0.003,
      1,
    );
    const { metrics } = await integral(
      { kernel: 'exp(s*cos(t))', tRange: [0, Math.PI], truth: 'sin(t)' },
      { samples: tableOf({ s, g }) },
    );
    expectNear(metrics.estimatedNoiseDeviation, 0.003, 0.25);
    expect(metrics.relativeError).toBeLessThan(0.17);
  });

  it('takes an image, with its rows along the first axis', async () => {
    // A Gaussian of width a under one of width 0.1, each with a peak of one.
    const blurred = (s, centre, a) => {
      const both = Math.hypot(1 / a, 10);
      const middle = (centre / a ** 2 + 100 * s) / (1 / a ** 2 + 100);
      return (
        (Math.exp(-((s - centre) ** 2) / (a * a + 0.01)) *
          Math.sqrt(Math.PI) *
          (erf(both * (1 - middle)) + erf(both * middle))) /
        (2 * both)
      );
    };
    const values = vectorOf(
      40 * 50,
      (at) => blurred((Math.floor(at / 50) + 0.5) / 40, 0.3, 0.1) * blurred(((at % 50) + 0.5) / 50, 0.6, 0.15),
    );
    const kernel = 'exp(-100*(s-t)^2)';
    const { outputs } = await integral(
      { kernel, secondKernel: kernel, points: 11 },
      { image: asImage({ rows: 40, columns: 50, values }) },
    );
    const truth = vectorOf(121, (at) => Math.exp(-((Math.floor(at / 11) - 3) ** 2) - (((at % 11) - 6) / 1.5) ** 2));
    expect(relativeError(outputs.surface.values, truth)).toBeLessThan(0.01);
  });

  it.each([
    [{ kernel: 'abs(s-t)', data: 's', discretisation: 'chebyshev' }, /not of low rank/],
    [{ kernel: 'sqrt(s-t)', data: 's' }, /kernel is not finite at s = /],
    [{ kernel: ['s', 't', '1'], data: ['s', '1'] }, /3 formulas/],
    [{ kernel: '0', data: 's' }, /kernel is zero/],
    [{ kernel: 's' }, /Exactly one/],
  ])('is refused with %o', (params, message) => expectRefusal(integral(params), message));
});
