// How a regularised solution, and the choice behind it, are shown.
import type { Curve, CurveFigure } from '../../contract/results.ts';
import { formatNumber, spell } from '../../contract/wording.ts';
import { maxAbs, vectorOf, type Vector } from '../../numerics/vectors.ts';
import { gcvScore } from '../../regularization/blind-rules.ts';
import { cutoffsFor, normsAt, weightAt } from '../../regularization/filters.ts';
import { isIteration, type LinearSettings } from '../../regularization/settings.ts';
import type { Candidate, LinearSolution } from '../../regularization/solve.ts';

/** A curve shows no more points than this. */
export const MOST_POINTS = 2000;

/** A rule's solution that is so many times larger than the chosen one would flatten all the others. */
const MOST_SHOWN = 10;

export function amountKey({ solver }: LinearSettings): 'iterations' | 'terms' | 'weight' {
  return isIteration(solver)
    ? 'iterations'
    : solver === 'truncated-svd' || solver === 'minimum-norm'
      ? 'terms'
      : 'weight';
}

const thinned = (count: number): number[] =>
  Array.from({ length: Math.min(count, MOST_POINTS) }, (_, at) => Math.floor(at * Math.max(1, count / MOST_POINTS)));

/** `shown` turns a solution into the values to draw at `x`. */
export function solutionFigures(
  solution: LinearSolution,
  settings: LinearSettings,
  {
    x,
    xLabel,
    shown,
    others,
  }: { x: Vector; xLabel: string; shown: (solution: Vector) => Vector; others: readonly Curve[] },
): [solution: CurveFigure, ...comparison: CurveFigure[]] {
  const label = spell(amountKey(settings));
  const axes = { kind: 'curves', xLabel, yLabel: 'Value' } as const;
  const members = [
    ...solution.sweep.filter(({ amount }) => Math.abs(amount / solution.amount - 1) > 1e-6),
    solution,
  ].sort((a, b) => a.amount - b.amount);
  const family = {
    label,
    texts: members.map(({ amount }) => formatNumber(amount)),
    ys: members.map((own) => shown(own.x)),
    start: members.indexOf(solution),
  };
  const byRule = [...solution.byRule].map(([rule, own]) => ({ name: rule, x, y: shown(own.x) }));
  const most = MOST_SHOWN * maxAbs(shown(solution.x));
  const wild = byRule.filter(({ y }) => most > 0 && maxAbs(y) > most).map(({ name }) => name);
  const curves = byRule.filter(({ name }) => !wild.includes(name));
  return [
    { ...axes, title: 'Solution', curves: [{ name: 'Solution', x, y: shown(solution.x) }, ...others], family },
    ...(byRule.length > 1
      ? [
          {
            ...axes,
            title: 'Rules',
            caption: `The solution that each rule would choose.${wild.length > 0 ? ` Far off the scale: ${wild.join(', ')}.` : ''}`,
            curves: [...curves, ...others],
          },
        ]
      : []),
  ];
}

export function fitFigures(x: Vector, xLabel: string, data: Vector, predicted: Vector): CurveFigure[] {
  const rows = thinned(x.length).sort((a, b) => x[a] - x[b]);
  const [along, y, fitted] = [x, data, predicted].map((own) => Float64Array.from(rows, (row) => own[row]));
  return [
    {
      kind: 'curves',
      title: 'Fit',
      xLabel,
      yLabel: 'Value',
      curves: [
        { name: 'Data', x: along, y, dots: true },
        { name: 'Fitted', x: along, y: fitted },
      ],
    },
    {
      kind: 'curves',
      title: 'Residual',
      xLabel,
      yLabel: 'Data less fitted',
      caption: 'It should look like noise.',
      curves: [{ name: 'Residual', x: along, y: y.map((value, at) => value - fitted[at]), dots: true }],
    },
  ];
}

/** An iteration's are read off its solution. For LSQR they are those that its Ritz values give. */
export function filterFactors({
  spectrum: { values, coefficients, svd },
  filter,
  cutoff = 0,
  z,
}: LinearSolution): Vector | undefined {
  const kept = values.filter((value) => value > 0);
  if (filter) return kept.map((value) => 1 - filter.remainder(value, cutoff));
  const amplitudes = svd?.right.into(z);
  return amplitudes && kept.map((value, at) => (value * amplitudes[at]) / coefficients[at]);
}

function spectrumFigures(solution: LinearSolution): CurveFigure[] {
  const { values, coefficients, steps } = solution.spectrum;
  const rows = thinned(values.filter((value) => value > 0).length);
  const curve = (name: string, valueAt: (row: number) => number, dots: boolean = true): Curve => ({
    name,
    dots,
    x: rows.map((row) => row + 1),
    y: rows.map(valueAt),
  });
  const factors = filterFactors(solution);
  const xLabel = steps ? 'Ritz value' : 'Singular value';
  const picard: CurveFigure = {
    kind: 'curves',
    title: 'Picard plot',
    xLabel: `${xLabel}'s number`,
    yLabel: 'Size',
    logY: true,
    caption:
      "The data's coefficients level off at the noise. From there on, their ratios to the singular values mean nothing.",
    curves: [
      curve(`${xLabel}s`, (row) => values[row], false),
      curve('Coefficients', (row) => Math.abs(coefficients[row])),
      curve('Ratios', (row) => Math.abs(coefficients[row]) / values[row]),
      ...(steps ? [] : [curve('Estimated noise', () => solution.noise.deviation, false)]),
    ],
  };
  if (!factors) return [picard];
  const filtered = {
    name: 'Factor',
    x: rows.map((row) => Math.log10(values[row])),
    y: rows.map((row) => factors[row]),
    dots: true,
  };
  return [
    picard,
    {
      kind: 'curves',
      title: 'Filter factors',
      xLabel: `log10 of the ${xLabel.toLowerCase()}`,
      yLabel: 'Share kept',
      curves: [filtered],
    },
  ];
}

/** Curves further than this factor from the chosen solution's size are left off. */
const WIDEST = 1e4;

export function choiceFigures(solution: LinearSolution, settings: LinearSettings): CurveFigure[] {
  const { spectrum, filter, byRule, rule } = solution;
  const marked = [
    ...(rule && settings.strength === 1 && byRule.has(rule) ? [] : [['Used', solution] as const]),
    ...byRule,
  ];
  const marks = (place: (own: Candidate) => number[]): Curve[] =>
    marked.map(([name, own]) => ({ name, x: [place(own)[0]], y: [place(own)[1]], dots: true }));
  const path = filter
    ? cutoffsFor(spectrum, settings)
        .map((cutoff) => ({ cutoff, ...normsAt(spectrum, filter, cutoff) }))
        .filter((own) => own.solution < WIDEST * solution.solution && own.residual > solution.residual / WIDEST)
    : solution.sweep;
  const lCurve: CurveFigure = {
    kind: 'curves',
    title: 'L-curve',
    xLabel: 'log10 of the residual',
    yLabel: 'Penalty',
    logY: true,
    curves: [
      { name: 'Solutions', x: path.map((own) => Math.log10(own.residual)), y: path.map((own) => own.solution) },
      ...marks((own) => [Math.log10(own.residual), own.solution]),
    ],
  };
  if (!filter) return [...spectrumFigures(solution), lCurve];
  const place = ({ cutoff = 0 }: { cutoff?: number }): number[] => [
    Math.log10(weightAt(filter, cutoff)),
    gcvScore(spectrum, filter, cutoff),
  ];
  const [x, y] = [0, 1].map((axis) => vectorOf(path.length, (at) => place(path[at])[axis]));
  const xLabel = `log10 of the ${amountKey(settings) === 'terms' ? 'last singular value' : 'weight'}`;
  return [
    ...spectrumFigures(solution),
    lCurve,
    {
      kind: 'curves',
      title: 'GCV',
      xLabel,
      yLabel: 'Score',
      logY: true,
      curves: [{ name: 'Score', x, y }, ...marks(place)],
    },
  ];
}
