import { tableOf } from '../../contract/datasets.ts';
import type { Cost } from '../../contract/results.ts';
import { seededRandom } from '../../numerics/random.ts';
import { difference, relativeError, vectorOf, type Vector } from '../../numerics/vectors.ts';
import { solveNonlinear, type Response } from '../../regularization/nonlinear.ts';
import { convolutionOperator } from '../../regularization/operator.ts';
import { isIteration } from '../../regularization/settings.ts';
import { denseWork, isDense, solveLinear, type LinearSolution } from '../../regularization/solve.ts';
import { formulaOf } from '../formula-field.ts';
import { defineMethod, previewedPlan, type Context, type Example, type Outcome } from '../method.ts';
import { vectorIn } from '../table-columns.ts';
import { MOST_POINTS, choiceFigures, fitFigures, solutionFigures } from './figures.ts';
import { linearParameters, setUp, type LinearParameters, type SetUp } from './problem.ts';
import { summaryOf } from './summary.ts';

/** A seismic trace: a few reflectors under a wavelet of 30 Hz. */
function example(): Example {
  const [random, count, step] = [seededRandom(4), 250, 0.004];
  const time = { label: 'Time', unit: 's', count: 41, origin: -0.04, step };
  const values = vectorOf(time.count, (at) =>
    at < 10 ? 0 : Math.exp(-22 * (at - 10) * step) * Math.sin(60 * Math.PI * (at - 9.5) * step),
  );
  const truth = vectorOf(count, (at) => (at < 210 && random.uniform() < 0.1 ? 0.1 * random.normal() : 0));
  const trace = convolutionOperator({ values, centre: 10 }, count)
    .apply(truth)
    .map((value) => value + 0.002 * random.normal());
  const times = vectorOf(count, (at) => (4 * at) / 1000);
  return {
    inputs: {
      data: tableOf({ time_s: times, amplitude: trace }),
      wavelet: { kind: 'series', time, values },
      truth: tableOf({ time_s: times, reflectivity: truth }),
    },
    params: {},
  };
}

function costOf({ problem, settings }: SetUp, isNonlinear: boolean): Cost {
  const { rows, columns, work } = problem.operator;
  const dense = isDense(problem, settings);
  const product = 2.5e-9 * (2 * work + 10 * (rows + columns));
  const seconds =
    (dense ? 1.5e-9 * denseWork(problem.operator) : 600 * product) + (isIteration(settings.solver) ? 300 * product : 0);
  return {
    seconds: 0.4 + seconds * (isNonlinear ? 10 : 1),
    bytes: (dense ? 40 * rows * columns + 100 * Math.min(rows, columns) ** 2 : 12 * work) + 1500 * (rows + columns),
  };
}

function responseOf(text: string, factors?: Vector): Response {
  const formula = formulaOf('response', text, ['u']);
  const slope = formula.derivative('u');
  return (linear) => {
    const [values, slopes] = [formula, slope].map(({ at }) => linear.map((u, row) => (factors?.[row] ?? 1) * at([u])));
    return { values, slopes };
  };
}

/** Equation 2.2 of Lu, Pereverzev, Shao and Tautenhahn (2010), with the solution's penalty for the true one's. */
function errorBound(
  { sourceCondition }: LinearParameters,
  { settings }: SetUp,
  { solution }: LinearSolution,
): Record<string, number> {
  const level = (settings.noiseNorm ?? 0) + (settings.operatorNoise ?? 0) * (settings.solutionBound ?? solution);
  if (!sourceCondition || level === 0) return {};
  const { smoothness: p, degree: a, size, constant } = sourceCondition;
  return { errorBound: 2 * size ** (a / (p + a)) * (level / constant) ** (p / (p + a)) };
}

function outcomeOf(own: SetUp, params: LinearParameters, truth: Vector | undefined, context: Context): Outcome {
  const { problem, settings, operator, data, along } = own;
  const solution = params.response
    ? solveNonlinear(problem, responseOf(params.response, own.factors), settings, context)
    : solveLinear(problem, settings, context);
  const linear = operator.apply(solution.x);
  const predicted = params.response ? responseOf(params.response)(linear).values : linear;
  const place = operator.wavelet ? along : { name: 'Unknown', values: solution.x.map((_, at) => at + 1) };
  const shown = (values: Vector): Vector => values.slice(0, MOST_POINTS);
  const x = shown(place.values);
  const [first, ...comparison] = solutionFigures(solution, settings, {
    x,
    shown,
    xLabel: place.name,
    others: truth ? [{ name: 'Truth', x, y: shown(truth) }] : [],
  });
  const summary = summaryOf(solution, settings, context);
  return {
    ...summary,
    settings: { ...summary.settings, waveletCentre: own.waveletCentre },
    metrics: {
      ...(truth && { relativeError: relativeError(solution.x, truth) }),
      ...summary.metrics,
      ...errorBound(params, own, solution),
    },
    outputs: {
      solution: tableOf({ x: place.values, value: solution.x }),
      fit: tableOf({ x: along.values, data, fitted: predicted, residual: difference(data, predicted) }),
    },
    figures: [
      { ...first, caption: x.length < solution.x.length ? `The first ${x.length} unknowns.` : undefined },
      ...fitFigures(along.values, along.name, data, predicted),
      ...choiceFigures(solution, settings),
      ...comparison,
    ],
  };
}

export const linearMethod = defineMethod({
  id: 'linear-inverse',
  title: 'Linear inverse problem',
  runName: 'Linear solution',
  purpose:
    'Solves A x = y for your own matrix, or deconvolves a trace. It chooses how much to regularise, with or without a noise level.',
  references: [
    'Kaipio and Somersalo (2005), Statistical and Computational Inverse Problems, chapter 2',
    'Noschese and Reichel (2015), Lavrentiev-type regularization methods for Hermitian problems',
    'Hämarik, Kangro, Palm, Raus and Tautenhahn (2014), Monotonicity of error of regularized solution and its use for parameter choice',
    'Lu, Pereverzev, Shao and Tautenhahn (2010), On the generalized discrepancy principle for Tikhonov regularization in Hilbert scales',
    'George and Jidesh (2011), Reconstruction of signals by standard Tikhonov method',
  ],
  inputs: {
    data: {
      kind: 'table',
      help: 'One column, or x and y. A column "sigma" has their deviations, and one named "noise" an estimate to take off.',
    },
    matrix: { kind: 'matrix', optional: true, primary: true, help: 'Dense or sparse, with a row for each datum.' },
    wavelet: { kind: 'series', optional: true, primary: true, help: 'Instead: what the solution is convolved with.' },
    penalty: { kind: 'matrix', title: 'Penalty matrix', optional: true, help: 'Your own L, for a penalty on |L x|.' },
    prior: { kind: 'table', optional: true, help: 'The penalty is on the departure from this solution.' },
    noise: {
      kind: 'table',
      title: 'Noise records',
      optional: true,
      help: 'Columns of noise alone, which give its level.',
    },
    truth: {
      kind: 'table',
      title: 'True solution',
      optional: true,
      help: 'A known answer, used for the score and nothing else.',
    },
  },
  params: linearParameters,
  outputs: {
    solution: { kind: 'table', help: "Each unknown's number, or its time under a wavelet, and its value." },
    fit: { kind: 'table', help: 'The data, the fitted values and their difference.' },
  },
  example,
  plan(inputs, params, context) {
    const own = setUp(inputs, params, context);
    const truth = inputs.truth && vectorIn(inputs.truth, 'truth', own.operator.columns);
    return previewedPlan(
      costOf(own, params.response !== undefined),
      'Set "route": "krylov", or use fewer unknowns.',
      () => outcomeOf(own, params, truth, context),
    );
  },
});
