// Eldén and Ahmadi-Asl's first test, their identities, and systems of unknown size.
import { describe, expect, it } from 'vitest';
import { tableOf } from '../../solver/contract/datasets.ts';
import { PseudoInverse, fromColumns } from '../../solver/numerics/dense/pseudo-inverse.ts';
import { normalVector, seededRandom } from '../../solver/numerics/random.ts';
import { median } from '../../solver/numerics/statistics.ts';
import {
  addScaled,
  difference,
  dot,
  joined,
  norm,
  relativeError,
  scale,
  vectorOf,
} from '../../solver/numerics/vectors.ts';
import { tensorForm, valueOf } from '../../solver/separable/bilinear/forms.ts';
import { conditionsWithout } from '../../solver/separable/bilinear/held-entry.ts';
import { linearise, quarticAlong } from '../../solver/separable/bilinear/steps.ts';
import { draws, withNoise } from '../support/classic.ts';
import { expectRefusal } from '../support/files.ts';
import { solve } from '../support/in-process.ts';
import { columnOf, expectBetween, expectNear } from '../support/near.ts';

const TRUTH = [Float64Array.of(1, 2, 5, 7, 1), Float64Array.of(0.4472, -0.8944, 0.6)];
const pairOf = ({ outputs }) => [outputs.x, outputs.y].map((table) => columnOf(table, 'value'));
const errorOf = (found, truth) => relativeError(scale(found.slice(), dot(found, truth) / dot(found, found)), truth);

async function identified([low, high], noise, solver, seed, iterations = 50) {
  const [random, u] = [seededRandom(seed), new Float64Array(103)];
  u.forEach((_, at) => (u[at] = 0.5 * (u[at - 1] ?? 0) + low + (high - low) * random.uniform()));
  const bent = u.map((value) => TRUTH[0].reduce((sum, weight, at) => sum + weight * value ** (at + 1), 0));
  const exact = vectorOf(100, (k) => TRUTH[1].reduce((sum, tap, lag) => sum + tap * bent[k + 2 - lag], 0));
  const data = tableOf({ u, y: joined([[0, 0, 0], withNoise(exact, noise * norm(exact), seed)]) });
  const params = {
    basis: ['u', 'u^2', 'u^3', 'u^4', 'u^5'],
    taps: 3,
    delay: 1,
    starts: 1,
    chooseAgain: false,
    tolerance: 0.5e-9,
    solver,
    iterations,
  };
  const own = await solve('bilinear-fit', { data }, params, { seed });
  const [xError, yError] = pairOf(own).map((found, side) => errorOf(found, TRUTH[side]));
  return {
    ...own.metrics,
    xError,
    yError,
    isStopped: Number(!/used up/.test(own.stopReason)),
    holdsY2: Number(own.metrics.yEntryHeld === 2),
    warned: own.warnings.length,
  };
}

async function medians(...given) {
  const all = await Promise.all(draws(21, (seed) => identified(...given, seed)));
  return Object.fromEntries(Object.keys(all[0]).map((key) => [key, median(all.map((own) => own[key]))]));
}

describe("the paper's Hammerstein system", () => {
  it.each(['gauss-newton', 'damped-gauss-newton', 'vpx', 'vpy', 'vpx-newton', 'newton'])(
    'is found by %s from a wide input',
    async (solver) => {
      const own = await medians([-3, 3], 0, solver);
      expect(own.iterations).toBeLessThanOrEqual(8);
      expect(Math.max(own.xError, own.yError)).toBeLessThan(1e-10);
      if (solver !== 'vpx') return;
      expect(own.holdsY2).toBe(1);
      expectBetween(own.xConditionNumber, 200, 800);
      expectBetween(own.yConditionNumber, 1.1, 1.6);
    },
  );

  it('is found from a narrow input by variable projection, but not by alternation', async () => {
    const own = await medians([2, 4], 0, 'vpx');
    expect([own.iterations <= 8, own.xError < 1e-8, own.yError < 1e-11]).toEqual([true, true, true]);
    expectBetween(own.xConditionNumber, 3e5, 3e6);
    expectBetween(own.yConditionNumber, 3, 5);
    expect((await medians([2, 4], 0, 'alternating')).isStopped).toBe(0);
  });

  it('loses its nonlinearity to noise there, and says so', async () => {
    const projected = await medians([2, 4], 0.1, 'vpx');
    // Gauss-Newton's full step runs away from some starts.
    const gap = async (seed) =>
      Math.abs(
        (await identified([2, 4], 0.1, 'gauss-newton', seed)).relativeResidual -
          (await identified([2, 4], 0.1, 'vpx', seed)).relativeResidual,
      );
    expect(median(await Promise.all(draws(21, gap)))).toBeLessThan(1e-8);
    expectBetween(projected.relativeResidual, 0.09, 0.1);
    expectBetween(projected.convergenceFactor, 0.005, 0.06);
    expect([projected.smallResidualRatio > 1, projected.warned]).toEqual([true, 1]);
  });
});

it('reaches a stationary point of noisy fits from one start, where undamped steps go round', async () => {
  for (let seed = 36; seed <= 40; seed++) {
    const random = seededRandom(seed);
    const tensor = { kind: 'matrix', rows: 50, columns: 400, lastAxis: 20, values: normalVector(20000, random) };
    const exact = valueOf(
      tensorForm(tensor.values, 20, 20),
      [0, 1].map(() => vectorOf(20, random.uniform)),
    );
    const data = tableOf({ b: withNoise(exact, 0.1 * norm(exact), 1) });
    const { figures } = await solve('bilinear-fit', { tensor, data }, { starts: 1, iterations: 300 });
    expect(figures.at(-1).curves[1].y.at(-1)).toBeLessThan(1e-4);
  }
});

describe('a random tensor', () => {
  const random = seededRandom(5);
  const [values, x, y, dx, dy] = [60 * 4 * 5, 4, 5, 4, 5].map((length) => normalVector(length, random));
  const form = tensorForm(values, 4, 5);
  const tensor = { kind: 'matrix', rows: 60, columns: 20, lastAxis: 5, values };
  const exact = vectorOf(60, (k) =>
    vectorOf(20, (at) => values[20 * k + at] * x[Math.floor(at / 5)] * y[at % 5]).reduce((sum, own) => sum + own),
  );
  const fit = (b, params) => solve('bilinear-fit', { tensor, data: tableOf({ b }) }, params);

  it('obeys the identities', () => {
    const columns = [...form.columns(0, y), ...form.columns(1, x)];
    expect(
      norm(
        fromColumns(columns)
          .mmul(fromColumns([joined([x, y.map((own) => -own)])]))
          .to1DArray(),
      ),
    ).toBeLessThan(1e-12);
    const data = exact.map(Math.sin);
    const quartic = quarticAlong(form, linearise({ form, data }, [x, y], { side: 0, index: 0 }), [dx, dy]);
    expectNear(
      quartic.reduce((sum, own) => 0.7 * sum + own),
      norm(difference(valueOf(form, [addScaled(x.slice(), 0.7, dx), addScaled(y.slice(), 0.7, dy)]), data)) ** 2,
      1e-10,
    );
    const direct = columns
      .map((_, at) => new PseudoInverse(fromColumns(columns.toSpliced(at, 1))).values)
      .map((own) => own[0] / own.at(-1));
    expectNear(conditionsWithout(columns), direct, 1e-8);
  });

  it("has the oblique projectors' condition numbers, and errors within the bounds", async () => {
    const clean = await fit(exact, { noiseNorm: 1e-4 });
    const noisy = await fit(withNoise(exact, 1e-4, 1));
    const pair = pairOf(clean);
    const { metrics } = clean;
    expect(Math.max(errorOf(pair[0], x), errorOf(pair[1], y))).toBeLessThan(1e-12);
    const held = { side: metrics.xEntryHeld ? 0 : 1, index: (metrics.xEntryHeld ?? metrics.yEntryHeld) - 1 };
    const [own, other] = linearise({ form, data: exact }, pair, held).columns.map(fromColumns);
    const left = own.clone().sub(other.mmul(new PseudoInverse(other).matrix.mmul(own)));
    expectNear(
      metrics.xConditionNumber,
      new PseudoInverse(own).values[0] / new PseudoInverse(left).values.at(-1),
      1e-10,
    );
    const moved = pairOf(noisy).map((side, at) => norm(difference(side, pair[at])));
    [moved[0], moved[1], Math.hypot(...moved)].forEach((size, at) =>
      expectBetween(metrics[['xBound', 'yBound', 'solutionBound'][at]], size, 30 * size),
    );
  });

  it('is refused with too few axes or data', async () => {
    await expectRefusal(
      solve('bilinear-fit', { tensor: { ...tensor, lastAxis: undefined }, data: tableOf({ exact }) }),
      /two axes/,
    );
    await expectRefusal(fit(exact.slice(1)), /60 are needed/);
  });
});

it.each([1, 1000])(
  'finds the degree, the offset and the length of a system whose input has a size of %d',
  async (unit) => {
    const u = normalVector(800, seededRandom(1));
    const taps = Float64Array.of(0, 1, -0.6, 0.4, 0.3);
    const exact = u.map((_, at) =>
      taps.reduce((sum, tap, lag) => sum + tap * (2 + u[at - lag] - 0.3 * u[at - lag] ** 3 || 0), 0),
    );
    const own = await solve('bilinear-fit', {
      data: tableOf({ Time: [...u.keys()], Input: scale(u.slice(), unit), Output: withNoise(exact, 2, 2) }),
    });
    expect([own.settings.basis, own.settings.taps, own.warnings]).toEqual([['1', 'u', 'u^2', 'u^3'], 5, []]);
    expect(errorOf(pairOf(own)[1], taps)).toBeLessThan(0.01);
  },
);
