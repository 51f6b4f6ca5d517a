import { gridOn, tableOf, type Axis, type Grid, axisValues } from '../../contract/datasets.ts';
import type { Curve, CurveFigure, Figure } from '../../contract/results.ts';
import { formatNumber, withUnit } from '../../contract/wording.ts';
import type { SectionState } from '../../geophysics/fdem/inversion.ts';
import { depthOfInvestigation, scatterOf } from '../../geophysics/fdem/quality.ts';
import type { SoundingPool } from '../../geophysics/fdem/service.ts';
import { interpolate, median, quantile } from '../../numerics/statistics.ts';
import { maxAbs, norm, vectorOf, type Vector } from '../../numerics/vectors.ts';
import type { Context, Outcome } from '../method.ts';
import type { Channel, Line } from './line.ts';
import type { SectionSetUp } from './setup.ts';

/** A column without readings is shown if there are some within `BRIDGED` columns on both sides. */
const [ROWS, BRIDGED] = [120, 2];
/** A residual of more than this share of a coil's readings draws a warning. */
const POOR_FIT = 0.15;

const middlesOf = (edges: Vector): Vector => edges.slice(1).map((bottom, at) => (edges[at] + bottom) / 2);

/** On even depths, in mS/m, and blank below each column's `reaches`. */
function sectionGrid({ line: { along }, edges }: SectionSetUp, section: Vector, reaches?: Vector): Grid {
  const [middles, step] = [middlesOf(edges), edges[edges.length - 1] / ROWS];
  const z: Axis = { label: 'Depth', unit: 'm', count: ROWS, origin: step / 2, step };
  const values = vectorOf(ROWS * along.count, (at) => {
    const column = at % along.count;
    const depth = z.origin + step * Math.floor(at / along.count);
    return reaches && depth > reaches[column]
      ? NaN
      : 1000 * interpolate(middles, section.subarray(column * middles.length), depth);
  });
  return gridOn({ z, x: along }, values, 'mS/m');
}

async function reachesOf({ line, edges }: SectionSetUp, section: Vector, pool: SoundingPool): Promise<Vector> {
  const { jacobian } = await pool.linearise(section);
  const layers = edges.length - 1;
  const rows = 2 * line.coils.length;
  const reaches = line.heights.map((_, at) => {
    const own = section.subarray(at * layers, (at + 1) * layers);
    // A layer at zero would be seen if it were like the rest.
    const usual = own.reduce((sum, value) => sum + value) / layers;
    const sensitivities = own.map((value, layer) =>
      vectorOf(rows, (row) => Math.abs(jacobian[(at * rows + row) * layers + layer])).reduce(
        (sum, slope) => sum + (slope * Math.max(value, usual)) / line.deviation,
        0,
      ),
    );
    return depthOfInvestigation(sensitivities, edges);
  });
  const nearest = (from: number, to: number): number => maxAbs(reaches.subarray(Math.max(0, from), to));
  return reaches.map((own, at) => own || Math.min(nearest(at - BRIDGED, at), nearest(at, at + BRIDGED + 1)));
}

/** The readings, and their fitted values if there are any: a figure for each orientation and part. */
export function readingFigures({ along, channels }: Line, fitted?: ReadonlyMap<Channel, Vector>): CurveFigure[] {
  const x = axisValues(along);
  const titleOf = ({ orientation, part }: Channel): string => orientation + (part === 'in-phase' ? ' in-phase' : '');
  const hasBands = new Set(channels.map(({ frequencyHz }) => frequencyHz)).size > 1;
  return [...new Set(channels.map(titleOf))].map((title) => {
    const members = channels.filter((own) => titleOf(own) === title);
    const curves = members.flatMap((channel, colour): Curve[] => {
      const name = hasBands ? `${formatNumber(channel.frequencyHz)} Hz` : `${channel.spacingM} m`;
      const y = fitted?.get(channel);
      return [{ name, colour, x, y: channel.values, dots: true }, ...(y ? [{ name, colour, x, y }] : [])];
    });
    const flagged = members.flatMap(({ flagged: all }) =>
      [...all.entries()].filter(([, value]) => Number.isFinite(value)),
    );
    if (flagged.length > 0)
      curves.push({
        name: 'Flagged',
        colour: members.length,
        x: flagged.map(([at]) => x[at]),
        y: flagged.map(([, value]) => value),
        dots: true,
      });
    return {
      kind: 'curves',
      title: `${fitted ? 'Fit' : 'Readings'}: ${title}`,
      caption: fitted && 'Dots are readings, and lines what the section gives.',
      xLabel: withUnit(along),
      yLabel: members[0].part === 'in-phase' ? 'In-phase (ppt)' : 'Apparent conductivity (mS/m)',
      curves,
    };
  });
}

function choiceFigures({ settings }: SectionSetUp, { rungs, amount, misfit }: SectionState): Figure[] {
  const isCount = settings.solver === 'separate';
  const size = (squares: number): number => Math.sqrt(squares / settings.noise);
  const place = (own: number): number => (isCount ? own : Math.log10(own));
  if (rungs.length < 2) return [];
  return [
    {
      kind: 'curves',
      title: 'Choice of the weight',
      xLabel: isCount ? 'Terms' : 'log10 of the weight',
      yLabel: 'Residual over the noise',
      logY: true,
      curves: [
        { name: 'Tried', x: rungs.map((rung) => place(rung.amount)), y: rungs.map((rung) => size(rung.misfit)) },
        { name: 'Used', x: [place(amount ?? NaN)], y: [size(misfit)], dots: true },
      ],
    },
  ];
}

export async function outcomeOf(
  own: SectionSetUp,
  state: SectionState,
  pool: SoundingPool,
  { warn }: Context,
): Promise<Outcome> {
  const { line, edges, settings } = own;
  const { section, amount } = state;
  const predicted = await pool.predict(section);
  const reaches = await reachesOf(own, section, pool);
  const width = 2 * line.coils.length;
  const fitted = new Map(
    line.channels.map((channel) => [
      channel,
      channel.values.map((_, at) => predicted[at * width + channel.row] / channel.unit),
    ]),
  );
  const fits = [...fitted].map(([{ name, values }, model]) => {
    const live = (all: Vector): Vector => all.filter((_, at) => Number.isFinite(values[at] + model[at]));
    const residual = norm(live(values.map((value, at) => value - model[at])));
    const own = live(values);
    return { name, share: residual / norm(own), isNoise: residual < 2 * scatterOf(own) * Math.sqrt(own.length) };
  });
  const poor = fits.filter(({ share, isNoise }) => share > POOR_FIT && !isNoise).map(({ name }) => name);
  if (poor.length > 0)
    warn(
      `No layered ground was found that fits ${poor.join(', ')} to within ${100 * POOR_FIT}%. Check the height, the instrument and its calibration, and look for metal nearby.`,
    );
  const grid = sectionGrid(own, section, reaches);
  const middles = middlesOf(edges);
  const key = settings.solver === 'separate' ? 'terms' : 'weight';
  const distance = axisValues(line.along);
  const layers = Array.from(
    middles,
    (depth, layer) =>
      [
        `d${Number(depth.toPrecision(5))}`,
        distance.map((_, at) => 1000 * section[at * middles.length + layer]),
      ] as const,
  );
  const isReached = state.misfit < 1.3 * settings.noise;
  return {
    stopReason:
      state.rungs.length === 0
        ? `The ${key} ${key === 'weight' ? 'was' : 'were'} given.`
        : isReached
          ? 'The data are fitted to their noise.'
          : 'A rougher section would fit the data little better.',
    settings: {
      ...own.derived,
      ...(settings.strength === 1 && { [key]: amount }),
      ...(settings.solver === 'alternating' && { coupling: settings.coupling ?? state.curvature }),
    },
    metrics: {
      residualOverNoise: Math.sqrt(state.misfit / settings.noise),
      relativeResidual: median(fits.map(({ share }) => share)),
      [key]: amount ?? NaN,
      depthOfInvestigationM: median(reaches.filter(Boolean)) || 0,
      flaggedReadings: line.channels.reduce((sum, { flags }) => sum + flags, 0),
    },
    outputs: {
      section: grid,
      layers: tableOf({ distance, ...line.places, depth_of_investigation: reaches, ...Object.fromEntries(layers) }),
      fit: tableOf({
        distance,
        ...line.places,
        ...Object.fromEntries(
          [...fitted].flatMap(([{ name, values }, model]) => [
            [name, values],
            [`${name}_fitted`, model],
          ]),
        ),
      }),
    },
    figures: [
      {
        kind: 'image',
        title: 'Conductivity',
        caption: 'Blank below the depth of investigation, and where there are no readings.',
        grid,
        palette: 'sequential',
        range: [quantile(grid.values, 0.002) || 0, quantile(grid.values, 0.995) || 1],
      },
      ...readingFigures(line, fitted),
      ...choiceFigures(own, state),
    ],
  };
}
