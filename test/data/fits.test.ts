// Separable fits against NIST's certified values, and the figures of Golub, Kaufman and Pereyra.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { tableOf } from '../../solver/contract/datasets.ts';
import { fitParameters } from '../../solver/methods/separable-fit/parameters.ts';
import { setUpFit } from '../../solver/methods/separable-fit/problem.ts';
import { dot, dotEach } from '../../solver/numerics/vectors.ts';
import { fitSquares } from '../../solver/separable/fit/least-squares.ts';
import { projection } from '../../solver/separable/fit/projection.ts';
import { SHARED, runJob, scratchFolder } from '../support/cli.ts';
import { solve } from '../support/in-process.ts';
import { expectNear } from '../support/near.ts';
import { NIST_MODELS, certified, nistPath, nistTable } from '../support/nist.ts';

const [folder, remove] = scratchFolder();
afterAll(remove);

const fit = async (table, params) => (await solve('separable-fit', { table }, params)).metrics;
const named = (values) => Object.fromEntries(values.map((value, at) => [`p${at + 1}`, value]));
const all = (metrics, stem, count) => Array.from({ length: count }, (_, at) => metrics[`${stem}${at + 1}`]);

async function searched(table, given) {
  const params = fitParameters.parse(given);
  const { problem, start, bounds } = setUpFit(table, params, {});
  const { history } = await fitSquares(problem, start, bounds.p, params);
  const first = projection(problem, params.jacobian === 'exact')(start);
  return {
    history,
    gradient: dotEach(first.jacobian(), first.values).map((own) => 2 * own),
    squares: dot(first.values, first.values),
    costOf: (target) => history.find(({ value }) => value <= target)?.evaluations,
  };
}

it.each(
  Object.keys(NIST_MODELS).flatMap((name) => [
    [name, 1],
    [name, 2],
  ]),
)('certifies %s from start %d', async (name, which) => {
  const [basis, linear] = NIST_MODELS[name];
  const { squares, unknowns } = certified(name);
  const amplitudes = linear.map((number) => `b${number}`);
  const start = Object.fromEntries(
    unknowns.filter(({ key }) => !amplitudes.includes(key)).map(({ key, starts }) => [key, starts[which - 1]]),
  );
  const { metrics, warnings } = await runJob(folder, name + which, {
    method: 'separable-fit',
    inputs: { table: nistPath(name) },
    params: { basis, start, amplitudes },
  });
  expect(warnings).toEqual([]);
  expectNear(metrics.residualSumOfSquares, squares, 1e-8);
  // Terms of one shape may change places.
  const sorted = (pairs) => pairs.toSorted((a, b) => a[0] - b[0]).flat();
  expectNear(
    sorted(unknowns.map(({ key }) => [metrics[key], metrics[`${key}StandardError`]])),
    sorted(unknowns.map(({ value, deviation }) => [value, deviation])),
    1e-5,
  );
});

describe("Osborne's problems", () => {
  const first = { basis: ['1', 'exp(-p1*x)', 'exp(-p2*x)'], start: named([0.01, 0.02]) };
  const peaks = (...pairs) => ['exp(-p1*x)', ...pairs.map(([width, centre]) => `exp(-p${width}*(x-p${centre})^2)`)];
  const second = { basis: peaks([2, 5], [3, 6], [4, 7]), start: named([0.6, 3, 5, 7, 2, 4.5, 5.5]) };

  it('take few evaluations with elimination, and many without', async () => {
    const run = async (params) => searched(await nistTable('MGH17'), { ...first, ...params });
    const damped = await run({ solver: 'marquardt' });
    const halved = await run({ solver: 'gauss-newton' });
    const whole = await run({ solver: 'marquardt', eliminate: false });
    expectNear([damped.squares, ...damped.gradient], [4.917861e-3, -2.515011, -1.069518], 1e-6);
    expect(Math.max(damped.costOf(5.465e-5), halved.costOf(5.465e-5))).toBeLessThanOrEqual(7);
    expect(whole.costOf(5.465e-5)).toBeGreaterThanOrEqual(3 * damped.costOf(5.465e-5));
    const { squares, costOf } = await searched(await nistTable('Osborne2'), { ...second, solver: 'marquardt' });
    expectNear(squares, 1.289293, 1e-6);
    expect(costOf(0.040138)).toBeLessThanOrEqual(15);
  });

  it.each(['marquardt', 'scaled-marquardt', 'gauss-newton', 'variable-metric', 'principal-axis'])(
    'are solved by %s',
    async (solver) => {
      expectNear((await fit(await nistTable('MGH17'), { ...first, solver })).residualSumOfSquares, 5.4648947e-5, 1e-6);
      const metrics = await fit(await nistTable('Osborne2'), { ...second, solver });
      expectNear(metrics.residualSumOfSquares, 0.04013774, 2e-6);
      expectNear(
        [...all(metrics, 'a', 4), ...all(metrics, 'p', 7)],
        [1.309977, 0.431554, 0.633662, 0.599431, 0.754183, 0.904289, 1.365812, 4.823699, 2.398685, 4.568875, 5.675341],
        1e-4,
      );
    },
  );

  it('are solved under constraints', async () => {
    const table = await nistTable('Osborne2');
    const constraints = ['a1 + 2*a2 + 3*a3 + 4*a4 = 6.27006284', 'a1 + a3 = 1.74158318'];
    const params = {
      basis: peaks([2, 3], [4, 5], [6, 7]),
      start: named([0.6, 5, 4.5, 3, 2, 7, 5.5]),
      constraints,
      jacobian: 'kaufman',
      solver: 'marquardt',
    };
    const metrics = await fit(table, params);
    expect((await searched(table, params)).costOf(0.04013776)).toBeLessThanOrEqual(15);
    expectNear(all(metrics, 'a', 4), [1.309995, 0.633676, 0.431589, 0.599488], 1e-4);
    expectNear(metrics.a1 + metrics.a3, 1.74158318, 1e-12);
    const moving = await searched(table, {
      ...second,
      jacobian: 'kaufman',
      iterations: 0,
      constraints: 'a1 + p1*a2 + p2*a3 + a4 = 2 + p1^2',
    });
    expectNear([moving.squares, moving.gradient[0]], [3.818246, 7.621333], 1e-6);
  });
});

describe('the positron spectrum', () => {
  const text = readFileSync(join(SHARED, 'papers/kaufman-pereyra-constrained-varpro.txt'), 'utf8');
  const rows = text.split('\n').filter((line) => /^[\s|\d,]+$/.test(line) && line.match(/[\d,]+/g)?.length > 3);
  const counts = rows
    .flatMap((line) => line.match(/[\d,]+/g).reverse())
    .map((cell) => Number(cell.replace(',', '')))
    .slice(20);
  const table = tableOf({
    x: counts.map((_, at) => at + 122),
    y: counts.map((count) => count - 85),
    sigma: counts.map(Math.sqrt),
  });
  const spread = (rate, x, shift, width) => {
    const [u, s] = [`(${x}-p4-${shift})`, width / (0.14 * Math.sqrt(Math.LN2))];
    return `(exp(-${rate}*(${u}-${rate}*${s}^2/4))*erfc(${rate}*${s}/2-${u}/${s})-erf(${u}/${s}))`;
  };
  const basis = ['p1', 'p2', 'p3', 0.07 / 1.7].map((rate) =>
    [
      [0.6, 25 / 70, 0.38],
      [0.4, 0, 0.485],
    ]
      .map(([weight, ...shape]) => `${weight}*(${spread(rate, 'x', ...shape)}-${spread(rate, 'x+1', ...shape)})`)
      .join('+'),
  );
  const params = {
    basis,
    constraints: '0.54*a1 + 0.54*a2 - 0.46*a3 + 0.54*a4 = 0',
    jacobian: 'kaufman',
    solver: 'marquardt',
  };

  it("has the paper's amplitudes at its parameters, and goes a little further", async () => {
    expect([counts.length, counts.reduce((sum, count) => sum + count)]).toEqual([379, 433089]);
    const theirs = await fit(table, {
      ...params,
      iterations: 0,
      start: named([0.53777671, 0.211172, 0.073373458, 126.92371]),
    });
    expectNear(
      [theirs.residualSumOfSquares, ...all(theirs, 'a', 4)],
      [359.072, 32783.984, 52140.2229, 108630.17, 7612.5942],
      2e-6,
    );
    const start = named([0.54, 0.2, 0.07, 127.4]);
    expect((await fit(table, { ...params, start, iterations: 8 })).residualSumOfSquares).toBeLessThan(359.08);
    const ours = await fit(table, { ...params, start });
    expectNear(ours.residualSumOfSquares, 359.0717, 2e-6);
    expectNear(all(ours, 'p', 4), [0.53626, 0.210938, 0.0733744, 126.9233], 1e-3);
  });
});
