import { tableOf } from '../../contract/datasets.ts';
import { seededRandom } from '../../numerics/random.ts';
import { vectorOf } from '../../numerics/vectors.ts';
import { defineMethod, previewedPlan, type Example } from '../method.ts';
import { estimate } from './estimate.ts';
import { outcomeOf } from './outcome.ts';
import { fitParameters } from './parameters.ts';
import { setUpFit } from './problem.ts';

/** Two lines that overlap, on a background that decays. */
function example(): Example {
  const [random, x] = [seededRandom(2), vectorOf(121, (at) => at / 10)];
  const line = (at: number, centre: number, width: number): number => Math.exp(-(((at - centre) / width) ** 2));
  const y = x.map(
    (at) => 4 * Math.exp(-0.25 * at) + 3 * line(at, 5, 0.8) + 1.8 * line(at, 6.8, 1.1) + 0.12 * random.normal(),
  );
  return {
    inputs: { table: tableOf({ x, y }) },
    params: {
      basis: ['exp(-rate*x)', 'exp(-((x-left)/w1)^2)', 'exp(-((x-right)/w2)^2)'],
      start: { rate: 0.5, left: 4.5, w1: 1, right: 7.5, w2: 1 },
    },
  };
}

export const separableFitMethod = defineMethod({
  id: 'separable-fit',
  title: 'Fit a formula',
  runName: 'Fit',
  purpose:
    'Fits a sum of typed functions to a table, with standard errors. Only rates, widths and positions need a first guess.',
  references: [
    'Golub and Pereyra (1973), The differentiation of pseudo-inverses and nonlinear least squares problems whose variables separate',
    'Kaufman and Pereyra (1978), A method for separable nonlinear least squares problems with separable nonlinear equality constraints',
    'Shearer and Gilbert (2013), A generalization of variable elimination for separable inverse problems beyond least squares',
  ],
  inputs: {
    table: {
      kind: 'table',
      help: 'Columns x and y, by name or in that order. One named "sigma" or "weight" weights the rows.',
    },
  },
  params: fitParameters,
  outputs: {
    parameters: { kind: 'table', help: 'One row: each amplitude and parameter, and its standard error.' },
    fit: { kind: 'table', help: 'The data, the model, their difference, and the ends of its 95% confidence band.' },
    correlations: { kind: 'table', help: 'Between the unknowns. The rows are in the order of the columns.' },
    slopes: {
      kind: 'table',
      optional: true,
      help: 'For plain squares: how each amplitude follows each parameter, a row for each.',
    },
  },
  example,
  plan({ table }, params, context) {
    const own = setUpFit(table, params, context);
    const unknowns = own.amplitudes.length + own.start.length;
    const entries = own.y.length * unknowns;
    return previewedPlan(
      { seconds: 0.2 + entries * (unknowns + 20) * (params.loss === 'squares' ? 4e-7 : 2e-6), bytes: 200 * entries },
      'Use fewer rows or terms.',
      async () => outcomeOf(own, await estimate(own, params), context),
    );
  },
});
