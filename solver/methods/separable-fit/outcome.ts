import { gridOn, tableOf, type Table } from '../../contract/datasets.ts';
import type { Curve, Figure } from '../../contract/results.ts';
import { formatNumber } from '../../contract/wording.ts';
import { PseudoInverse, fromColumns } from '../../numerics/dense/pseudo-inverse.ts';
import { studentFactor } from '../../numerics/special.ts';
import { summarise } from '../../numerics/statistics.ts';
import { addScaled, difference, dot, evenlySpaced, joined, norm, scale, type Vector } from '../../numerics/vectors.ts';
import { covarianceMatrix, deviationsOf, gradientsOf } from '../../separable/fit/covariance.ts';
import { basisTerms } from '../../separable/fit/formula-terms.ts';
import { sumOf, type Terms } from '../../separable/fit/projection.ts';
import { fitFigures } from '../linear/figures.ts';
import type { Context, Outcome } from '../method.ts';
import type { Estimate } from './estimate.ts';
import type { FitSetUp } from './problem.ts';

const CURVE_POINTS = 500;

interface Band {
  readonly y: Vector;
  readonly band: { readonly low: Vector; readonly high: Vector };
}

/** The model, and its 95% confidence band. */
function bandOf(terms: Terms, { amplitudes, p, covariance, deviation, freedom, isKnown }: Estimate): Band {
  const y = sumOf(terms, amplitudes);
  const spread = deviationsOf(covariance, gradientsOf(terms, amplitudes, p));
  const reach = deviation * studentFactor(isKnown ? 1e9 : Math.max(1, freedom));
  return { y, band: { low: addScaled(y.slice(), -reach, spread), high: addScaled(y.slice(), reach, spread) } };
}

function curveFigures(own: FitSetUp, fit: Estimate, fitted: Vector, caption: string): Figure[] {
  const [plain, residual] = fitFigures(own.predictors[0], own.labels.x, own.y, fitted);
  const first = { ...plain, caption, yLabel: own.labels.y };
  if (!own.isCurve) return [first, residual];
  const { min, max } = summarise(own.predictors[0]);
  const x = evenlySpaced(min, max, CURVE_POINTS);
  const terms = basisTerms(
    own.model,
    own.predictors.map(() => x),
  )(fit.p);
  const parts = terms.columns.map((column, at): Curve => ({
    name: own.amplitudes[at],
    x,
    y: scale(column.slice(), fit.amplitudes[at]),
  }));
  return [
    { ...first, curves: [plain.curves[0], { name: 'Fitted, with its 95% band', x, ...bandOf(terms, fit) }] },
    residual,
    {
      ...plain,
      title: 'Terms',
      yLabel: own.labels.y,
      caption: 'Each function of the basis times its amplitude.',
      curves: parts,
    },
  ];
}

/** How the best amplitudes follow each parameter, and how much an error in the basis can move them. For plain squares. */
function sensitivities(
  { problem, amplitudes }: FitSetUp,
  fit: Estimate,
): { slopes?: Table; amplitudeSensitivity?: number } {
  if (problem.constraints || fit.huberThreshold || fit.held.length > 0 || Number.isNaN(fit.history[0].evaluations))
    return {};
  const terms = problem.basis(fit.p);
  const inverse = new PseudoInverse(fromColumns(terms.columns));
  const rest = difference(problem.data, terms.offset);
  const slopes = Array.from(fit.p, (_, parameter) => {
    const { columns, offset } = terms.slopes(parameter);
    const moved = inverse.derivative(fromColumns(columns.map((column) => column ?? rest.map(() => 0))));
    const own = Float64Array.from(moved.mmul(fromColumns([rest])).getColumn(0));
    return offset ? difference(own, inverse.times(offset)) : own;
  });
  return {
    amplitudeSensitivity: inverse.sensitivity(norm(fit.amplitudes), norm(fit.residual)) / norm(fit.amplitudes),
    slopes:
      slopes.length > 0
        ? tableOf(Object.fromEntries(amplitudes.map((name, at) => [name, slopes.map((row) => row[at])])))
        : undefined,
  };
}

function warnOf({ bounds }: FitSetUp, fit: Estimate, names: readonly string[], warn: Context['warn']): void {
  const all = [...bounds.amplitudes, ...bounds.p];
  const pressed = fit.held.filter((at) => all[at][0] < all[at][1]).map((at) => names[at]);
  if (pressed.length > 0) warn(`On a bound, and so without a standard error: ${pressed.join(', ')}.`);
  if (fit.covariance.open > 0)
    warn(
      'The data do not fix every unknown: two terms have merged, or one has vanished. The standard errors leave that out. Try another start, or fewer terms.',
    );
  if (Number.isNaN(fit.deviation)) warn('There are no more data than unknowns, so there are no standard errors.');
  if (!fit.isConverged && fit.history.length > 1)
    warn('The fit had not converged. Raise "iterations", or try another start.');
}

export function outcomeOf(own: FitSetUp, fit: Estimate, { warn }: Context): Outcome {
  const names = [...own.amplitudes, ...own.model.parameters];
  const values = joined([fit.amplitudes, fit.p]);
  const covariance = covarianceMatrix(fit.covariance, names.length);
  const spreads = covariance.map((row, at) => Math.sqrt(row[at]));
  const correlations = covariance.map((row, i) =>
    row.map((value, j) => (i === j ? 1 : value / spreads[i] / spreads[j] || 0)),
  );
  const results = names.flatMap((name, at) => [
    [name, values[at]] as const,
    [`${name}StandardError`, fit.deviation * spreads[at]] as const,
  ]);
  const { y: fitted, band } = bandOf(basisTerms(own.model, own.predictors)(fit.p), fit);
  const { slopes, amplitudeSensitivity } = sensitivities(own, fit);
  const { history } = fit;
  const axis = { label: 'Unknown', unit: '', count: names.length, origin: 1, step: 1 };
  const caption = names.map(
    (name, at) =>
      `${name} = ${formatNumber(values[at])}${spreads[at] * fit.deviation > 0 ? ` ± ${formatNumber(Number((fit.deviation * spreads[at]).toPrecision(2)))}` : ''}`,
  );
  const metrics = {
    residualSumOfSquares: dot(fit.residual, fit.residual),
    residualDeviation: Math.sqrt(dot(fit.residual, fit.residual) / fit.freedom),
    degreesOfFreedom: fit.freedom,
    iterations: history.length - 1,
    evaluations: history[history.length - 1].evaluations,
    amplitudeSensitivity: amplitudeSensitivity ?? NaN,
  };
  warnOf(own, fit, names, warn);
  return {
    stopReason: fit.isConverged ? 'No step improves the fit any further.' : 'The iterations were used up.',
    settings: { solver: fit.solver, amplitudes: own.amplitudes, huberThreshold: fit.huberThreshold },
    metrics: Object.fromEntries(
      [...Object.entries(metrics), ...results.filter(([name]) => !(name in metrics))].filter(([, value]) =>
        Number.isFinite(value),
      ),
    ),
    outputs: {
      parameters: tableOf(Object.fromEntries(results.map(([name, value]) => [name, [value]]))),
      fit: tableOf({ x: own.predictors[0], y: own.y, fitted, residual: difference(own.y, fitted), ...band }),
      correlations: tableOf(Object.fromEntries(names.map((name, at) => [name, correlations[at]]))),
      slopes,
    },
    figures: [
      ...curveFigures(own, fit, fitted, `${caption.join('; ')}.`),
      {
        kind: 'image',
        title: 'Correlations',
        caption: `In the order ${names.join(', ')}. Near 1 or -1, the data hardly tell two apart.`,
        grid: gridOn({ z: axis, x: axis }, joined(correlations), ''),
        palette: 'diverging',
        range: [-1, 1],
      },
      {
        kind: 'curves',
        title: 'Convergence',
        xLabel: 'Iteration',
        yLabel: 'Loss',
        logY: true,
        curves: [{ name: 'Loss', x: [...history.keys()], y: history.map(({ value }) => value) }],
      },
    ],
  };
}
