import { Matrix, inverse, solve as denseSolve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { tableOf } from '../../solver/contract/datasets.ts';
import { fitParameters } from '../../solver/methods/separable-fit/parameters.ts';
import { setUpFit } from '../../solver/methods/separable-fit/problem.ts';
import { PseudoInverse, fromColumns } from '../../solver/numerics/dense/pseudo-inverse.ts';
import { nelderMead } from '../../solver/numerics/optimise/nelder-mead.ts';
import { seededRandom } from '../../solver/numerics/random.ts';
import { deviationOf } from '../../solver/numerics/statistics.ts';
import {
  addScaled,
  difference,
  evenlySpaced,
  norm,
  relativeError,
  scale,
  unitVector,
} from '../../solver/numerics/vectors.ts';
import { projection } from '../../solver/separable/fit/projection.ts';
import { draws, mean, withDeviation } from '../support/classic.ts';
import { expectRefusal, load } from '../support/files.ts';
import { solve } from '../support/in-process.ts';
import { columnOf, expectBetween, expectNear } from '../support/near.ts';

const x = evenlySpaced(0, 6, 60);
const exact = x.map((at) => 0.5 + 3 * Math.exp(-1.2 * at) + 2 * Math.exp(-((at - 3) ** 2)));
const y = withDeviation(exact, 0.05, 1);
const MODEL = { basis: ['1', 'exp(-k*x)', 'exp(-(x-c)^2)'], start: { k: 0.7, c: 3.5 } };
const fit = (params, columns = { x, y }) =>
  solve('separable-fit', { table: tableOf(columns) }, { ...MODEL, ...params });
const unknownsOf = ({ metrics: { a1, a2, a3, k, c } }) => [a1, a2, a3, k, c];
const modelAt = ([a1, a2, a3, k, c]) => x.map((at) => a1 + a2 * Math.exp(-k * at) + a3 * Math.exp(-((at - c) ** 2)));
const searched = (costOf, from) => [0.05, 1e-3].reduce((at, size) => nelderMead(costOf, at, size, 1e-10), from);

it.each([
  [{}],
  [{ offset: 'sin(k*x)' }],
  [{ basis: [...MODEL.basis, '2*exp(-k*x)'] }],
  [{ constraints: ['a1 + k*a2 = c^2', 'a3*exp(c-k) = 5 - a1'], offset: 'c*x/9' }],
])("has the residual's exact Jacobian with %o, which Kaufman's is not", (params) => {
  const { problem, start } = setUpFit(tableOf({ x, y }), fitParameters.parse({ ...MODEL, ...params }), {});
  const at = (p, isExact = true) => projection(problem, isExact)(p);
  at(start)
    .jacobian()
    .forEach((column, axis) => {
      const [after, before] = [1e-6, -1e-6].map(
        (step) => at(addScaled(start.slice(), step, unitVector(2, axis))).values,
      );
      expect(relativeError(column, scale(difference(after, before), 5e5))).toBeLessThan(1e-7);
    });
  expect(relativeError(at(start, false).jacobian()[1], at(start).jacobian()[1])).toBeGreaterThan(1e-4);
});

it("differentiates a pseudo-inverse of deficient rank, and bounds its solution's change", () => {
  const { normal: random } = seededRandom(1);
  const [u0, u1, v0, v1] = [
    [6, 2],
    [6, 2],
    [2, 4],
    [2, 4],
  ].map((shape) => Matrix.rand(...shape, { random }));
  const at = (t) => Matrix.mul(u1, t).add(u0).mmul(Matrix.mul(v1, t).add(v0));
  const [own, change] = [new PseudoInverse(at(0)), u1.mmul(v0).add(u0.mmul(v1))];
  const slope = new PseudoInverse(at(1e-5)).matrix.sub(new PseudoInverse(at(-1e-5)).matrix).div(2e-5);
  expect(relativeError(own.derivative(change).to1DArray(), slope.to1DArray())).toBeLessThan(1e-6);
  const b = Matrix.rand(6, 1, { random });
  const solution = own.matrix.mmul(b);
  const bound = own.sensitivity(solution.norm(), at(0).mmul(solution).sub(b).norm());
  expectBetween((slope.mmul(b).norm() * own.values[0]) / new PseudoInverse(change).values[0], bound / 100, bound);
});

it("has the textbook's errors and band for a weighted straight line", async () => {
  const sigma = x.map((at) => 0.1 + at / 10);
  const design = fromColumns([sigma.map((own) => 1 / own), x.map((at, row) => at / sigma[row])]);
  const covariance = inverse(design.transpose().mmul(design));
  const line = { basis: ['1', 'x'], start: {} };
  const known = await fit({ ...line, absoluteDeviations: true }, { x, y, sigma });
  const relative = await fit(line, { x, y, weight: sigma.map((own) => own ** -2) });
  expectNear([known.metrics.a1StandardError, known.metrics.a2StandardError], covariance.diag().map(Math.sqrt), 1e-10);
  expectNear(
    columnOf(known.outputs.correlations, 'a1')[1],
    covariance.get(0, 1) / Math.sqrt(covariance.get(0, 0) * covariance.get(1, 1)),
    1e-10,
  );
  // Student's t for 58 degrees of freedom.
  const reach = 2.00172 * Math.sqrt((relative.metrics.residualSumOfSquares / 58) * covariance.get(0, 0));
  expectNear(columnOf(relative.outputs.fit, 'high')[0] - relative.metrics.a1, reach, 1e-5);
});

it.each([[{}], [{ constraints: 'a2 = 1.5*a3' }], [{ loss: 'huber' }]])(
  'has errors as wide as the scatter of repeated fits, with %o',
  async (params) => {
    const fits = await Promise.all(
      draws(100, (seed) => fit({ ...params, solver: 'marquardt' }, { x, y: withDeviation(exact, 0.05, seed) })),
    );
    for (const name of ['a1', 'a2', 'a3', 'k', 'c'])
      expectNear(
        mean(fits.map(({ metrics }) => metrics[`${name}StandardError`])),
        deviationOf(Float64Array.from(fits, ({ metrics }) => metrics[name])),
        0.2,
      );
  },
);

it("has the bordered system's amplitudes, and their slopes", async () => {
  const design = fromColumns([0, 1, 2].map((at) => modelAt([...unitVector(3, at), 0.7, 3.5])));
  const bordered = design.transpose().mmul(design).addColumn([1, 2, -1]).addRow([1, 2, -1, 0]);
  const wanted = denseSolve(bordered, design.transpose().mmul(Matrix.columnVector(y)).addRow([4])).getColumn(0);
  expectNear(
    unknownsOf(await fit({ iterations: 0, constraints: 'a1 + 2*a2 - a3 = 4' })).slice(0, 3),
    wanted.slice(0, 3),
    1e-9,
  );
  const [here, there] = await Promise.all([0.7, 0.700001].map((k) => fit({ iterations: 0, start: { k, c: 3.5 } })));
  expectNear(columnOf(here.outputs.slopes, 'a2')[0], 1e6 * (there.metrics.a2 - here.metrics.a2), 1e-4);
});

describe('ends where a search without derivatives does', () => {
  const sum = (values) => values.reduce((all, value) => all + value);
  const squaresAt = (unknowns) => norm(difference(modelAt(unknowns), y)) ** 2;

  it.each([1, 1e-8, 1e8])('under a Huber loss with outliers, at a scale of %d', async (unit) => {
    const wild = y.map((value, at) => value + (at % 9 === 4) * 3);
    const own = await fit({ loss: 'huber' }, { x, y: wild.map((value) => unit * value) });
    const threshold = own.settings.huberThreshold / unit;
    const found = unknownsOf(own).map((value, at) => value / (at < 3 ? unit : 1));
    const cost = (unknowns) =>
      sum(
        difference(modelAt(unknowns), wild)
          .map(Math.abs)
          .map((error) => (error < threshold ? error ** 2 / 2 : threshold * (error - threshold / 2))),
      );
    expectNear(found, searched(cost, found), 1e-5);
    expect(relativeError(modelAt(found), exact)).toBeLessThan(
      0.2 * relativeError(modelAt(unknownsOf(await fit({}, { x, y: wild }))), exact),
    );
  });

  it('for counts', async () => {
    const counts = withDeviation(
      exact.map((value) => Math.sqrt(2 * value)),
      0.5,
      2,
    ).map((root) => Math.round(root * root));
    const found = unknownsOf(await fit({ loss: 'poisson' }, { x, y: counts }));
    expectNear(
      found,
      searched((unknowns) => sum(modelAt(unknowns).map((own, at) => own - counts[at] * Math.log(own))), found),
      1e-5,
    );
  });

  it('on a bound of a parameter, of an amplitude, or of one with a constraint', async () => {
    const slow = await fit({ bounds: { k: [0, 1] } });
    const low = await fit({ bounds: { a3: [0, 1.5] } });
    expectNear(
      unknownsOf(slow),
      searched((own) => squaresAt(own.toSpliced(3, 0, 1)), [0.5, 3, 2, 3]).toSpliced(3, 0, 1),
      1e-5,
    );
    expectNear(
      unknownsOf(low),
      searched((own) => squaresAt(own.toSpliced(2, 0, 1.5)), [0.5, 3, 1, 3]).toSpliced(2, 0, 1.5),
      1e-5,
    );
    expect([low.metrics.a3StandardError, low.warnings.join()]).toEqual([0, expect.stringMatching(/On a bound.*a3/)]);
    const whole = ([a1, k, c]) => [a1, 4 * k - a1, 1.5, k, c];
    const both = await fit({ bounds: { a3: [0, 1.5] }, constraints: 'a1 + a2 = 4*k' });
    expectNear(unknownsOf(both), whole(searched((own) => squaresAt(whole(own)), [0.5, 1, 3])), 1e-5);
    expect((await fit({ nonNegative: true }, { x, y: y.map((value) => value - 1) })).metrics.a1).toBe(0);
  });
});

it('separates the two doublets and the line of a Mössbauer spectrum', async () => {
  const t = evenlySpaced(1, 188, 188);
  const line = (centre, width) => `1/(1+((${centre}-x)/${width})^2)`;
  const doublet = (centre, split, width) =>
    `${line(`${centre}+${split}/2`, width)}+${line(`${centre}-${split}/2`, width)}`;
  const peak = (at, centre, width) => 1 / (1 + ((centre - at) / width) ** 2);
  const counts = t.map(
    (at) =>
      1e5 +
      9 * at -
      0.05 * at * at -
      9e3 * (peak(at, 57, 5.3) + peak(at, 108, 5.3)) -
      5e3 * (peak(at, 67, 9) + peak(at, 90, 9)) -
      3e3 * peak(at, 97, 4.2),
  );
  const basis = ['1', 'x', 'x^2', doublet('p1', 'p2', 'p3'), doublet('p4', 'p5', 'p6'), line('p7', 'p8')];
  const { metrics } = await fit(
    { basis, start: { p1: 80, p2: 49, p3: 5, p4: 81, p5: 24, p6: 9.5, p7: 100, p8: 4 } },
    { x: t, y: counts },
  );
  expectNear(
    [1, 2, 3, 4, 5, 6, 7, 8].map((at) => metrics[`p${at}`]),
    [82.5, 51, 5.3, 78.5, 23, 9, 97, 4.2],
    1e-8,
  );
});

it('shares an amplitude between terms that are alike, and says so', async () => {
  const { metrics, warnings } = await fit({ basis: [...MODEL.basis, '1'] });
  expectNear([metrics.a1, metrics.a4], new Array(2).fill((await fit({})).metrics.a1 / 2), 1e-6);
  expect(warnings.join()).toMatch(/do not fix every unknown/);
});

it('uses other columns by name, and gives one result however the table was saved', async () => {
  const rows = [...x].map((at, row) => [at, y[row]]);
  const text = (separator, mark = '.') => rows.map((row) => row.join(separator).replaceAll('.', mark)).join('\r\n');
  const files = [
    text(','),
    `\ufeffX;Y\r\n;\r\n${text(';', ',')}`,
    Buffer.from(`\ufeffA title\n\nTime (s)\tSignal (mV)\n${text('\t')}`, 'utf16le'),
    Buffer.from(`# Température\nData:  y  x\n${rows.map((row) => row.toReversed().join('  ')).join('\n')}`, 'latin1'),
  ];
  for (const file of files)
    expect((await solve('separable-fit', { table: await load('table', { file }) }, MODEL)).metrics).toEqual(
      (await fit({})).metrics,
    );
  const heat = x.map(Math.cos);
  expectNear(
    (await fit({ basis: [...MODEL.basis, 'heat'] }, { x, heat, y: addScaled(exact.slice(), 7, heat) })).metrics.a4,
    7,
    1e-8,
  );
});

it.each([
  [{ basis: ['exp(-k*x)', 'sin(w*x+c)'] }, /basis\[1\] has an unknown name "w" at character 5/],
  [{ basis: 'exp(-k*x)' }, /"c", which no formula uses/],
  [{ basis: ['log(x-k)', 'c'] }, /not finite at x = 0/],
  [{ constraints: 'a1/a2 = 2' }, /not linear/],
  [{ constraints: ['a1 = 2', '2*a1 = 3'] }, /contradict/],
  [{ bounds: { kk: [0, 1] } }, /unknown name "kk"/],
])('refuses %o', (params, message) => expectRefusal(fit(params), message));
