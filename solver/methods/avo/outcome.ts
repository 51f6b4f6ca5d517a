import { gridOn, tableOf, type Dataset } from '../../contract/datasets.ts';
import { probedAt } from '../../contract/probe.ts';
import type { CurveFigure, HistoryRow, ImageFigure } from '../../contract/results.ts';
import type { AvoState } from '../../geophysics/avo/inversion.ts';
import { contrastsOf, predicted } from '../../geophysics/avo/model.ts';
import { deviationsOf } from '../../geophysics/avo/posterior.ts';
import { transposed } from '../../numerics/dense/svd.ts';
import { Qr } from '../../numerics/dense/qr.ts';
import { median, summarise } from '../../numerics/statistics.ts';
import { joined, type Vector } from '../../numerics/vectors.ts';
import type { Outcome } from '../method.ts';
import { picked } from '../table-columns.ts';
import { cellAt } from './maps.ts';
import type { AvoParameters } from './parameters.ts';
import type { AvoSetUp } from './problem.ts';

const CONTRASTS = [
  { key: 'pImpedance', column: 'p_impedance', title: 'P impedance' },
  { key: 'sImpedance', column: 's_impedance', title: 'S impedance' },
  { key: 'density', column: 'density', title: 'Density' },
];
const MOST_DOTS = 3000;

export function dampingFigure(history: readonly HistoryRow[]): CurveFigure {
  const curve = (name: string, key: string): CurveFigure['curves'][0] => ({
    name,
    x: history.map((row) => row.iteration),
    y: history.map((row) => row[key]),
  });
  return {
    kind: 'curves',
    title: 'Damping',
    xLabel: 'Iteration',
    yLabel: 'Value',
    logY: true,
    curves: [curve('Damping', 'damping'), curve('Relative step', 'change')],
  };
}

function probeOf(
  { problem: { incidences }, anglesDeg }: AvoSetUp,
  data: readonly Vector[],
  fitted: readonly Vector[],
): NonNullable<ImageFigure['probe']> {
  const curves = ['PP', 'PS'].flatMap((name, colour) => {
    const maps = [...anglesDeg.keys()]
      .filter((at) => Number(incidences[at].isConverted) === colour)
      .sort((a, b) => anglesDeg[a] - anglesDeg[b]);
    const x = maps.map((at) => anglesDeg[at]);
    const byCell = (all: readonly Vector[]): Vector => joined(transposed(maps.map((at) => all[at])));
    return maps.length > 0
      ? [
          { name, colour, x, y: byCell(data), dots: true },
          { name, colour, x, y: byCell(fitted) },
        ]
      : [];
  });
  return { xLabel: 'Angle (degrees)', yLabel: 'Reflection coefficient', curves };
}

/** Of a straight line through the PP amplitudes against the squared sine. */
function interceptAndGradient({ problem: { incidences } }: AvoSetUp, data: readonly Vector[]): Vector[] {
  const sines = Float64Array.from(
    incidences.filter(({ isConverted }) => !isConverted),
    ({ sine }) => sine * sine,
  );
  const qr = new Qr([sines.map(() => 1), sines]);
  return transposed(transposed(data.slice(0, sines.length)).map((cell) => qr.solve(cell)));
}

export function outcomeOf(
  own: AvoSetUp,
  state: AvoState,
  history: readonly HistoryRow[],
  params: AvoParameters,
): Omit<Outcome, 'stopReason'> {
  const { problem, axes, cropped } = own;
  const all = contrastsOf(problem, state.unknowns);
  const deviations = cropped(deviationsOf(problem, state.unknowns, state.damping, state.noiseVariance));
  const contrasts = cropped(all).map((map) =>
    map.map((value, cell) => (Number.isNaN(deviations[0][cell]) ? NaN : value)),
  );
  const [data, fitted] = [cropped(problem.data), cropped(predicted(problem, all))];
  const live = [...contrasts[0].keys()].filter((cell) => !Number.isNaN(contrasts[0][cell]));
  const placeOf = (cell: number): number[] => [
    axes.z.origin + axes.z.step * Math.floor(cell / axes.x.count),
    axes.x.origin + axes.x.step * (cell % axes.x.count),
  ];
  const [intercept, gradient] = interceptAndGradient(own, data);
  const probe = probeOf(own, data, fitted);
  const asked = params.cell ? cellAt(axes, ...params.cell) : -1;
  const cell =
    asked >= 0
      ? asked
      : live.reduce((best, at) => (Math.abs(gradient[at]) > (Math.abs(gradient[best]) || 0) ? at : best));
  const some = live.filter((_, at) => at % Math.ceil(live.length / MOST_DOTS) === 0);
  const crossplot = (title: string, xLabel: string, yLabel: string, x: Vector, y: Vector): CurveFigure => ({
    kind: 'curves',
    title,
    xLabel,
    yLabel,
    curves: [{ name: 'Cells', x: picked(x, some), y: picked(y, some), dots: true }],
  });
  const residuals = joined(data.map((map, at) => map.map((value, index) => (value - fitted[at][index]) ** 2)));
  const grids = CONTRASTS.flatMap(({ key }, at): [string, Dataset][] => [
    [key, gridOn(axes, contrasts[at], '')],
    [`${key}Deviation`, gridOn(axes, deviations[at], '')],
  ]);
  return {
    settings: { ...own.derived, cell: placeOf(cell) },
    metrics: {
      damping: state.damping,
      residualDeviation: Math.sqrt(summarise(residuals).mean),
      ...(params.rule === 'evidence' && {
        estimatedNoiseDeviation: Math.sqrt(state.noiseVariance) / problem.whitener[0][0],
      }),
      ...Object.fromEntries(CONTRASTS.map(({ key }, at) => [`${key}Deviation`, median(deviations[at])])),
      iterations: history.length,
    },
    outputs: {
      contrasts: tableOf({
        inline: live.map((at) => placeOf(at)[0]),
        crossline: live.map((at) => placeOf(at)[1]),
        ...Object.fromEntries(CONTRASTS.map(({ column }, at) => [column, picked(contrasts[at], live)])),
        ...Object.fromEntries(CONTRASTS.map(({ column }, at) => [`${column}_deviation`, picked(deviations[at], live)])),
      }),
      ...Object.fromEntries(grids),
    },
    figures: [
      ...CONTRASTS.map(({ title }, at): ImageFigure => ({
        kind: 'image',
        title: `${title} contrast`,
        grid: gridOn(axes, contrasts[at], ''),
        palette: 'sequential',
        probe: at === 0 ? probe : undefined,
      })),
      ...CONTRASTS.map(({ title }, at): ImageFigure => ({
        kind: 'image',
        title: `${title}: deviation`,
        grid: gridOn(axes, deviations[at], ''),
        palette: 'magma',
      })),
      {
        ...probedAt(probe, cell, 'Amplitude against angle'),
        caption: `At inline ${placeOf(cell).join(', crossline ')}. Dots are amplitudes, and lines the fit.`,
      },
      crossplot(
        'Crossplot of the contrasts',
        'P impedance contrast',
        'S impedance contrast',
        contrasts[0],
        contrasts[1],
      ),
      crossplot('Intercept and gradient', 'Intercept', 'Gradient', intercept, gradient),
      dampingFigure(history),
    ],
  };
}
