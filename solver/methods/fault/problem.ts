// From GNSS offsets to a fault problem, with a prior that follows the network.
import type { Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { suggest } from '../../contract/schema.ts';
import { counted } from '../../contract/wording.ts';
import type { Stations } from '../../geophysics/fault/geometry.ts';
import { HINGED_PARTS, type HingedSpec } from '../../geophysics/fault/hinged.ts';
import { DIP, LENGTH, PLANE_PARTS } from '../../geophysics/fault/plane.ts';
import type { FaultProblem } from '../../geophysics/fault/posterior.ts';
import { toMetres, type Place } from '../../numerics/geography.ts';
import { median, summarise } from '../../numerics/statistics.ts';
import { dot, maxAbs, vectorOf, type Bounds, type Vector } from '../../numerics/vectors.ts';
import type { Context } from '../method.ts';
import { columnNamed, completeRows, picked } from '../table-columns.ts';
import type { FaultParameters } from './parameters.ts';

export interface FaultSetUp {
  readonly problem: FaultProblem;
  readonly names: readonly string[];
  /** East, north and up for each station, in metres. */
  readonly observed: Vector;
  readonly origin: Place | undefined;
  /** Of the weighted data, if the sigmas or the user give it. */
  readonly deviation: number | undefined;
  readonly derived: Readonly<Record<string, unknown>>;
}

const [AXES, USUAL_VERTICAL, FEWEST_DATA] = [['east', 'north', 'up'], 2.5, 8];
const rounded = (value: number): number => Number(value.toPrecision(3));

/** The stations' middle and their distance from it, where each counts by how far it moved. */
function middleOf({ x, y }: Stations, sizes: Vector): { x: number; y: number; reach: number } {
  const mean = (values: Vector): number => dot(values, sizes) / sizes.reduce((sum, own) => sum + own);
  const middle = { x: mean(x), y: mean(y) };
  const distances = x.map((own, at) => Math.hypot(own - middle.x, y[at] - middle.y));
  return { ...middle, reach: Math.max(mean(distances), distances.toSorted()[2]) };
}

function stationsOf(
  table: Table,
  rows: readonly number[],
  sizes: Vector,
  given: Place | undefined,
): { stations: Stations; origin?: Place } {
  const [first, second] = table.columns.slice(0, 2).map(({ values }) => picked(values, rows));
  if (table.columns[0].name !== 'longitude')
    return { stations: { x: first.map((own) => own / 1000), y: second.map((own) => own / 1000) } };
  const unwrapped = first.map((own) => own - 360 * Math.round((own - first[0]) / 360));
  const middle = middleOf({ x: unwrapped, y: second }, sizes);
  const origin = given ?? [
    Number((middle.x - 360 * Math.round(middle.x / 360)).toFixed(3)),
    Number(middle.y.toFixed(3)),
  ];
  const [x, y] = [0, 1].map((axis) => first.map((own, at) => toMetres([own, second[at]], origin)[axis] / 1000));
  return { stations: { x, y }, origin };
}

function usualBounds(
  { geometry, regionKm }: FaultParameters,
  stations: Stations,
  sizes: Vector,
): { bounds: Bounds[]; region: HingedSpec['region'] } {
  const [[west, east], [south, north]] = [stations.x, stations.y]
    .map(summarise)
    .map(({ min, max }) => [min - (max - min) / 4, max + (max - min) / 4]);
  const region = regionKm ?? [west, east, south, north];
  const depth = (2 / 3) * Math.max(region[1] - region[0], region[3] - region[2]);
  const inset = 1e-3 * (region[3] - region[2]);
  const [height, hinge]: Bounds[] = [
    [-depth, depth],
    [region[2] + inset, region[3] - inset],
  ];
  if (geometry === 'hinged') return { region, bounds: [height, hinge, height, hinge, height, height] };
  const { x, y, reach } = middleOf(stations, sizes);
  const about = (middle: number): Bounds => [middle - rounded(3 * reach), middle + rounded(3 * reach)];
  const least = rounded(reach / 4);
  const times = (factor: number): number => rounded(factor * reach);
  return {
    region,
    bounds: [about(x), about(y), [0, times(2)], [0, 360], [1, 179], [-90, 90], [least, times(10)], [least, times(5)]],
  };
}

function boundsOf(
  usual: readonly Bounds[],
  names: readonly string[],
  { bounds = {}, geometry }: FaultParameters,
): Bounds[] {
  const unknown = Object.keys(bounds).find((name) => !names.includes(name));
  if (unknown)
    throw new InputError(
      `params.bounds has "${unknown}", which the geometry "${geometry}" has not.`,
      suggest(unknown, names),
    );
  return names.map((name, at) => {
    const own = bounds[name] as Bounds | undefined;
    const [least, most] = /^(length|width|dip)/.test(name)
      ? [1e-6, at === DIP ? 179.99 : Infinity]
      : name === 'topDepthKm'
        ? [0, Infinity]
        : name.endsWith('YKm')
          ? usual[at]
          : [-Infinity, Infinity];
    if (own && (own[0] < least || own[1] > most))
      throw new InputError(
        `params.bounds.${name} is impossible.`,
        `Keep it above ${rounded(Math.max(least, -1e9))}${most < Infinity ? ` and below ${rounded(most)}` : ''}.`,
      );
    return own ?? usual[at];
  });
}

export function setUpFault(table: Table, params: FaultParameters, { warn }: Pick<Context, 'warn'>): FaultSetUp {
  const rows = completeRows(
    table.columns.slice(0, 2).map(({ values }) => values),
    'offsets',
    warn,
  );
  const [observed, sigmas] = ['', 'sigma_'].map((stem) => {
    const columns = AXES.map((axis) => columnNamed(table, new RegExp(`^${stem}${axis}_m$`))?.values);
    return vectorOf(3 * rows.length, (at) => columns[at % 3]?.[rows[Math.floor(at / 3)]] ?? NaN);
  });
  const known = new Int32Array(observed.length)
    .map((_, at) => at)
    .filter((at) => Number.isFinite(observed[at]) && (params.components === 'all' || at % 3 < 2));
  if (known.length < FEWEST_DATA || maxAbs(observed) === 0)
    throw new InputError(
      `"offsets" has ${counted(known.filter((at) => observed[at] !== 0).length, 'displacement')}, which are too few for a fault.`,
      `Give ${FEWEST_DATA} at least.`,
    );
  const { geometry } = params;
  const {
    verticalFactor = geometry === 'plane' ? USUAL_VERTICAL : 1,
    smoothing = geometry === 'plane' ? 'gradient' : 'curvature',
    cells = geometry === 'plane' ? [10, 6] : [20, 20],
  } = params;
  const usualSigma = median(sigmas.filter((own, at) => own > 0 && at % 3 < 2));
  const errors = Float64Array.from(known, (at) =>
    sigmas[at] > 0 ? sigmas[at] : (usualSigma || 1) * (at % 3 < 2 ? 1 : verticalFactor),
  );
  const least = summarise(errors).min;
  const weights = errors.map((own) => least / own);
  const sizes = vectorOf(rows.length, (at) =>
    Math.hypot(observed[3 * at] || 0, observed[3 * at + 1] || 0, observed[3 * at + 2] || 0),
  );
  const { stations, origin } = stationsOf(table, rows, sizes, params.origin);
  const spanned = [stations.x, stations.y].map(summarise).filter(({ min, max }) => max > min).length;
  if (spanned < (geometry === 'hinged' && !params.regionKm ? 2 : 1))
    throw new InputError('The stations of "offsets" do not span an area.', 'Check their positions.');
  const names = geometry === 'plane' ? PLANE_PARTS : HINGED_PARTS;
  const { bounds: usual, region } = usualBounds(params, stations, sizes);
  const bounds = boundsOf(usual, names, params);
  const shape = { columns: cells[0], rows: cells[1] };
  return {
    problem: {
      spec:
        geometry === 'plane'
          ? {
              kind: 'plane',
              ...shape,
              isOblong: !params.bounds?.lengthKm && !params.bounds?.widthKm,
              bounds: bounds.map(([low, high], at) => (at < LENGTH ? [low, high] : [Math.log(low), Math.log(high)])),
            }
          : { kind: 'hinged', ...shape, bounds, region },
      poissonRatio: params.poissonRatio,
      smoothing,
      stations,
      known,
      weights,
      data: weights.map((weight, at) => weight * observed[known[at]]),
      logWeightBounds: params.logWeight ?? [-8, 4],
      isRelative: !params.logWeight,
    },
    names,
    observed,
    origin,
    deviation: params.noiseDeviationM ?? (usualSigma ? least : undefined),
    derived: {
      cells,
      smoothing,
      origin,
      bounds: Object.fromEntries(names.map((name, at) => [name, bounds[at]])),
      regionKm: geometry === 'hinged' ? region : undefined,
      verticalFactor: usualSigma ? undefined : verticalFactor,
    },
  };
}
