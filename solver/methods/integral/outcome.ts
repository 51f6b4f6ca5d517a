import { gridOn, tableOf, type Axis, type Grid } from '../../contract/datasets.ts';
import type { Figure, ImageFigure } from '../../contract/results.ts';
import { transposed } from '../../numerics/dense/svd.ts';
import { interpolate } from '../../numerics/statistics.ts';
import { difference, evenlySpaced, joined, norm, type Vector } from '../../numerics/vectors.ts';
import type { Interval } from '../../regularization/integral/space.ts';
import type { LinearSolution } from '../../regularization/solve.ts';
import { choiceFigures, fitFigures, solutionFigures } from '../linear/figures.ts';
import { summaryOf } from '../linear/summary.ts';
import type { Context, Outcome } from '../method.ts';
import type { Equation } from './equation.ts';
import { truthCoordinates, type Discretisation, type Posed } from './problem.ts';

export interface Solved extends Posed, Discretisation {
  readonly equation: Equation;
  readonly solution: LinearSolution;
}

/** For each unknown function, a row for each point of the first axis. */
function valuesAt({ axes: [first, second], reduced }: Solved, x: Vector, points: readonly Vector[]): Vector[][] {
  const all = reduced.solutionOf(x).map((row) => (second ? second.space.valuesAt(row, points[1]) : row));
  return Array.from({ length: all.length / first.space.size }, (_, at) => {
    const columns = transposed(all.slice(at * first.space.size, (at + 1) * first.space.size));
    return transposed(columns.map((column) => first.space.valuesAt(column, points[0])));
  });
}

/** With the truncated expansion's bound on it, equation 3.6 of Alqahtani, Mach and Reichel (2022). */
function errorsOf(own: Solved): Record<string, number> {
  const { equation, axes, solution, settings, reduced } = own;
  if (equation.truth.length === 0) return {};
  const [first, second = { nodes: [0], weights: [1] }] = axes.map(({ space }) => space.quadrature);
  let [errors, squares] = [0, 0];
  valuesAt(
    own,
    solution.x,
    axes.map(({ space }) => space.quadrature.nodes),
  ).forEach((rows, unknown) =>
    rows.forEach((row, i) =>
      row.forEach((value, j) => {
        const weight = first.weights[i] * second.weights[j];
        const truth = equation.truth[unknown](first.nodes[i], second.nodes[j]);
        errors += weight * (value - truth) ** 2;
        squares += weight * truth ** 2;
      }),
    ),
  );
  const relativeError = Math.sqrt(errors / squares);
  if (settings.solver !== 'truncated-svd' || !settings.noiseNorm || !reduced.operator.diagonal || solution.amount === 0)
    return { relativeError };
  const caught = norm(reduced.unknownsOf(truthCoordinates(equation, own)).subarray(0, solution.amount));
  const noise = settings.noiseNorm / reduced.operator.diagonal[solution.amount - 1];
  return { relativeError, relativeErrorBound: Math.sqrt((noise ** 2 + Math.max(0, squares - caught ** 2)) / squares) };
}

type Shown = Pick<Outcome, 'outputs' | 'figures'>;

function curves(own: Solved, points: number): Shown {
  const { equation, solution, settings, reduced, axes } = own;
  const t = evenlySpaced(...equation.axes[0].t, points);
  const { nodes, roots } = axes[0].sampling;
  const shown = (x: Vector): Vector[] => valuesAt(own, x, [t]).map(joined);
  const values = shown(solution.x);
  const [data, fitted] = [own.data, reduced.imageOf(solution.x)].map((rows) =>
    equation.axes[0].kernels.map((_, at) => nodes.map((__, row) => rows[at * nodes.length + row][0] / roots[row])),
  );
  const numbered = (name: string, at: number, count: number, gap: string = ''): string =>
    count > 1 ? `${name}${gap}${at + 1}` : name;
  const titled = (figures: readonly Figure[], at: number, count: number): Figure[] =>
    figures.map((figure) => ({ ...figure, title: numbered(figure.title, at, count, ' ') }));
  const columnsOf = (name: string, all: readonly Vector[]): Record<string, Vector> =>
    Object.fromEntries(all.map((column, at) => [numbered(name, at, all.length), column]));
  const solutions = values.map((_, at) => {
    const others = equation.truth
      .slice(at, at + 1)
      .map((truth) => ({ name: 'Truth', x: t, y: t.map((place) => truth(place, 0)) }));
    return titled(
      solutionFigures(solution, settings, { x: t, xLabel: 't', shown: (x) => shown(x)[at], others }),
      at,
      values.length,
    );
  });
  return {
    outputs: {
      solution: tableOf({ t, ...columnsOf('x', values) }),
      fit: tableOf({ s: nodes, ...columnsOf('data', data), ...columnsOf('fitted', fitted) }),
    },
    figures: [
      ...solutions.map(([first]) => first),
      ...data.flatMap((column, at) => titled(fitFigures(nodes, 's', column, fitted[at]), at, data.length)),
      ...solutions.flatMap((all) => all.slice(1)),
    ],
  };
}

function surfaces(own: Solved, points: number): Shown {
  const { equation, solution, reduced } = own;
  const axisOf = (label: string, [from, to]: Interval): Axis => ({
    label,
    unit: '',
    count: points,
    origin: from,
    step: (to - from) / (points - 1),
  });
  const gridOf = (name: 's' | 't', rows: readonly Vector[]): Grid =>
    gridOn(
      { z: axisOf(name, equation.axes[0][name]), x: axisOf(`${name}2`, equation.axes[1][name]) },
      joined(rows),
      '',
    );
  const [s, t] = (['s', 't'] as const).map((name) => equation.axes.map((axis) => evenlySpaced(...axis[name], points)));
  const along = (rows: readonly Vector[], axis: number): Vector[] => {
    const { nodes, roots } = own.axes[axis].sampling;
    const plain = rows.map((row) => row.map((value, at) => value / roots[at]));
    return transposed(plain.map((row) => s[axis].map((place) => interpolate(nodes, row, place))));
  };
  const picture = (title: string, grid: Grid): ImageFigure => ({ kind: 'image', title, grid, palette: 'sequential' });
  const surface = gridOf('t', valuesAt(own, solution.x, t)[0]);
  const fitted = reduced.imageOf(solution.x);
  return {
    outputs: { surface },
    figures: [
      picture('Solution', surface),
      ...equation.truth.map((truth) =>
        picture(
          'Truth',
          gridOf(
            't',
            Array.from(t[0], (a) => t[1].map((b) => truth(a, b))),
          ),
        ),
      ),
      picture('Data', gridOf('s', along(along(own.data, 1), 0))),
      picture(
        'Residual',
        gridOf(
          's',
          along(
            along(
              own.data.map((row, at) => difference(row, fitted[at])),
              1,
            ),
            0,
          ),
        ),
      ),
    ],
  };
}

export function outcomeOf(own: Solved, points: number, context: Context): Outcome {
  const { equation, solution, settings, expansions } = own;
  const summary = summaryOf(solution, settings, context);
  const shown = (own.axes.length > 1 ? surfaces : curves)(own, points);
  const [first, second] = equation.axes;
  const values = solution.spectrum.values.filter((value) => value > 0);
  return {
    stopReason: summary.stopReason,
    settings: {
      ...summary.settings,
      discretisation: own.kind,
      sRange: first.s,
      tRange: first.t,
      secondSRange: second?.s,
      secondTRange: second?.t,
    },
    metrics: {
      ...errorsOf(own),
      ...summary.metrics,
      dataNorm: norm(own.problem.data),
      ...(expansions.length > 0 && { crosses: expansions.reduce((sum, { rank }) => sum + rank, 0) }),
    },
    outputs: {
      ...shown.outputs,
      spectrum: tableOf({ value: values, coefficient: solution.spectrum.coefficients.slice(0, values.length) }),
    },
    figures: [...shown.figures, ...choiceFigures(solution, settings)],
  };
}
