// What a well log says of a horizon.
import { tableOf, type Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import type { CurveFigure } from '../../contract/results.ts';
import { formatNumber } from '../../contract/wording.ts';
import { REFLECTION_MODELS, contrastOf, reflectionOf, type Boundary } from '../../geophysics/avo/reflection.ts';
import { RADIANS } from '../../numerics/geography.ts';
import { median } from '../../numerics/statistics.ts';
import { vectorOf, type Vector } from '../../numerics/vectors.ts';
import { bisectLeft } from 'd3-array';
import { picked } from '../table-columns.ts';
import type { AvoParameters } from './parameters.ts';

export interface Well {
  readonly depthM: number;
  readonly contrasts: readonly [number, number, number];
  /** Vs over Vp: at that depth, and in the whole log. */
  readonly ratio: number;
  readonly usualRatio: number;
  readonly figure: CurveFigure;
}

/** Of the samples that a window should hold. */
const LEAST_FILLED = 0.5;

export function wellOf({ columns }: Table, { horizonDepthM, windowM }: AvoParameters): Well {
  const rows = Array.from(columns[0].values, (_, row) => row)
    .filter((row) => columns.every(({ values }) => Number.isFinite(values[row])))
    .sort((a, b) => columns[0].values[a] - columns[0].values[b]);
  const [depths, vp, vs, density] = columns.map(({ values }) => picked(values, rows));
  const step = median(depths.map((depth, at) => depth - depths[at - 1]));
  const sums = [vp, vs, density].map((curve) => {
    const running = new Float64Array(curve.length + 1);
    curve.forEach((value, at) => (running[at + 1] = running[at] + value));
    return running;
  });
  const meansOver = (top: number): number[] => {
    const [from, to] = [bisectLeft(depths, top), bisectLeft(depths, top + windowM)];
    return sums.map((running) =>
      (to - from) * step >= LEAST_FILLED * windowM ? (running[to] - running[from]) / (to - from) : NaN,
    );
  };
  const at = (depthM: number): Omit<Well, 'figure' | 'usualRatio'> => {
    const [p1, s1, r1] = meansOver(depthM - windowM);
    const [p2, s2, r2] = meansOver(depthM);
    return {
      depthM,
      ratio: (s1 + s2) / (p1 + p2),
      contrasts: [contrastOf(p1 * r1, p2 * r2), contrastOf(s1 * r1, s2 * r2), contrastOf(r1, r2)],
    };
  };
  const strength = ({ contrasts }: ReturnType<typeof at>): number => Math.abs(contrasts[0]) || 0;
  const own =
    horizonDepthM === undefined
      ? Array.from(depths, at).reduce((a, b) => (strength(b) >= strength(a) ? b : a), at(NaN))
      : at(horizonDepthM);
  if (Number.isNaN(own.ratio))
    throw new InputError(
      `"well" lacks Vp, Vs or density within ${windowM} m of ${horizonDepthM === undefined ? 'any depth' : `${horizonDepthM} m`}.`,
      rows.length > 0
        ? `It has all three from ${formatNumber(depths[0])} to ${formatNumber(depths[rows.length - 1])} m. Check horizonDepthM and windowM.`
        : 'Check its "columns".',
    );
  const near = [...depths.keys()].filter((row) => Math.abs(depths[row] - own.depthM) < 10 * windowM);
  const [x, top] = [picked(depths, near), Math.max(...picked(vp, near))];
  const curves = Object.entries({ 'Vp (m/s)': vp, 'Vs (m/s)': vs, 'Density (kg/m3)': density }).map(
    ([name, curve]) => ({ name, x, y: picked(curve, near) }),
  );
  return {
    ...own,
    usualRatio: median(vs.map((value, row) => value / vp[row])),
    figure: {
      kind: 'curves',
      title: 'Well log',
      xLabel: 'Depth (m)',
      yLabel: 'Value',
      curves: [...curves, { name: 'Horizon', x: [own.depthM, own.depthM], y: [0, top] }],
    },
  };
}

/** Each reflection model's curves at the well, as far as the critical angle. */
export function modelledCurves(well: Well, boundary: Boundary): { table: Table; figure: CurveFigure } {
  const x = vectorOf(51, (at) => at);
  const curves = [false, true].flatMap((isConverted) =>
    REFLECTION_MODELS.map((model): { name: string; x: Vector; y: Vector } => ({
      name: `${isConverted ? 'PS' : 'PP'} ${model}`,
      x,
      y: x.map((angle) =>
        reflectionOf(
          { ...boundary, model, ratio: well.ratio },
          { sine: Math.sin(angle * RADIANS), isConverted },
          ...well.contrasts,
        ),
      ),
    })),
  );
  return {
    table: tableOf({
      angle_deg: x,
      ...Object.fromEntries(curves.map(({ name, y }) => [name.toLowerCase().replace(' ', '_'), y])),
    }),
    figure: {
      kind: 'curves',
      title: 'Modelled at the well',
      caption: `At ${formatNumber(well.depthM)} m.`,
      xLabel: 'Angle (degrees)',
      yLabel: 'Reflection coefficient',
      curves,
    },
  };
}
