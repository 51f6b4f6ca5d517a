import { gridOn, type Grid } from '../../contract/datasets.ts';
import type { Curve, CurveFigure, Figure } from '../../contract/results.ts';
import { formatNumber, spell } from '../../contract/wording.ts';
import type { Stations } from '../../geophysics/fault/geometry.ts';
import { quantile, summarise } from '../../numerics/statistics.ts';
import { maxAbs, vectorOf, type Vector } from '../../numerics/vectors.ts';
import type { Fault } from './estimate.ts';
import type { FaultSetUp } from './problem.ts';

/** The longest arrow, over the map's width; and its head, over its length. */
const [LONGEST, HEAD] = [0.2, 0.18];
const [BINS, MOST_TRACE_POINTS, FAINT_SLIP] = [40, 400, 0.1];

function arrows(name: string, { x, y }: Stations, moves: (station: number) => number[]): Curve {
  const points = Array.from(x, (own, at) => {
    const [east, north] = moves(at);
    const tip = [own + east, y[at] + north];
    const barb = (side: number): number[] => [
      tip[0] - HEAD * (east + 0.4 * side * north),
      tip[1] - HEAD * (north - 0.4 * side * east),
    ];
    return Number.isNaN(east + north) ? [] : [[own, y[at]], tip, barb(1), tip, barb(-1), [own, NaN]];
  }).flat();
  return { name, x: points.map(([east]) => east), y: points.map(([, north]) => north) };
}

/** The cells' outer corners, with the first row's edge drawn apart. */
function outline({ cells: { x, y, rows, columns } }: Fault, isPlane: boolean): Curve[] {
  const across = Math.min(1, columns.count - 1);
  const down = Math.min(1, rows.count - 1) * columns.count;
  const corners = [
    [0, 0],
    [0, 1],
    [1, 1],
    [1, 0],
    [0, 0],
  ].map(([row, column]) =>
    [x, y].map(
      (own) =>
        own[0] +
        (row * rows.count - 0.5) * (own[down] - own[0]) +
        (column * columns.count - 0.5) * (own[across] - own[0]),
    ),
  );
  const line = (name: string, points: number[][]): Curve => ({
    name,
    x: points.map(([east]) => east),
    y: points.map(([, north]) => north),
  });
  return isPlane ? [line('Fault', corners), line('Its upper edge', corners.slice(0, 2))] : [line('Region', corners)];
}

export function mapFigures({ problem: { stations, spec }, observed }: FaultSetUp, fault?: Fault): CurveFigure[] {
  const width = Math.max(...[stations.x, stations.y].map(summarise).map(({ min, max }) => max - min));
  return [false, true].flatMap((isVertical): CurveFigure[] => {
    const moves = (all: Vector, at: number): number[] =>
      isVertical ? [0, all[3 * at + 2]] : [all[3 * at], all[3 * at + 1]];
    const largest = maxAbs(stations.x.map((_, at) => Math.hypot(...moves(observed, at))));
    const drawn = (name: string, all: Vector): Curve =>
      arrows(name, stations, (at) => moves(all, at).map((own) => (own * LONGEST * width) / largest));
    if (largest === 0) return [];
    return [
      {
        kind: 'curves',
        title: `${isVertical ? 'Vertical' : 'Horizontal'} displacements`,
        caption: `The longest observed arrow is ${formatNumber(Number(largest.toPrecision(3)))} m.`,
        xLabel: 'East (km)',
        yLabel: 'North (km)',
        isMap: true,
        curves: [
          drawn('Observed', observed),
          ...(fault ? [drawn('Predicted', fault.predicted), ...outline(fault, spec.kind === 'plane')] : []),
          { name: 'Stations', ...stations, dots: true },
        ],
      },
    ];
  });
}

/** Blank above the ground. */
export function onFault({ cells: { rows, columns, area } }: Fault, values: Vector, unit: string): Grid {
  return gridOn(
    { z: rows, x: columns },
    values.map((value, at) => (area[at] > 0 ? value : NaN)),
    unit,
  );
}

/** `depthSpread` is given for a fault whose cells stay in their places on the map. */
export function slipFigures(fault: Fault, depthSpread: Vector | undefined): Figure[] {
  const least = FAINT_SLIP * maxAbs(fault.slip);
  const whereSlipping = (title: string, values: Vector): Figure => ({
    kind: 'image',
    title,
    caption: 'Blank where the fault hardly slips, since the data say nothing of it there.',
    grid: onFault(
      fault,
      values.map((value, at) => (Math.abs(fault.slip[at]) >= least ? value : NaN)),
      'km',
    ),
    palette: 'cividis',
  });
  return [
    { kind: 'image', title: 'Slip', grid: onFault(fault, fault.slip, 'm'), palette: 'sequential' },
    {
      kind: 'image',
      title: 'Deviation of the slip',
      caption: 'For this shape of the fault.',
      grid: onFault(fault, fault.slipDeviation, 'm'),
      palette: 'magma',
    },
    ...(depthSpread
      ? [whereSlipping('Depth', fault.cells.depth), whereSlipping('Two deviations of the depth', depthSpread)]
      : []),
  ];
}

export function marginalFigure(name: string, values: Vector): CurveFigure {
  const low = quantile(values, 0.002);
  const high = quantile(values, 0.998);
  const counts = new Float64Array(BINS);
  const step = (high - low) / BINS || 1;
  for (const value of values) counts[Math.floor((value - low) / step)] += 1 / values.length / step;
  const x = vectorOf(2 * BINS + 2, (at) => low + step * (at >> 1));
  const y = x.map((_, at) => counts[(at - 1) >> 1] ?? 0);
  return {
    kind: 'curves',
    title: `Marginal: ${spell(name)}`,
    xLabel: spell(name),
    yLabel: 'Density',
    curves: [{ name: 'Samples', x, y, band: { low: y.map(() => 0), high: y } }],
  };
}

export function traceFigure(name: string, chains: readonly Vector[]): CurveFigure {
  const steps = [...chains[0].keys()].filter((at) => at % Math.ceil(chains[0].length / MOST_TRACE_POINTS) === 0);
  return {
    kind: 'curves',
    title: `Chains: ${spell(name)}`,
    caption: 'They should overlap, and show no trend.',
    xLabel: 'Step of the second half',
    yLabel: spell(name),
    curves: chains.map((chain, at) => ({ name: `Chain ${at + 1}`, x: steps, y: steps.map((step) => chain[step]) })),
  };
}
