// From a table of soundings to evenly spaced columns of weighted field ratios.
import { quadraturePerConductivity, readingNamed, type Reading } from '../../contract/coils.ts';
import type { Axis, Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { counted } from '../../contract/wording.ts';
import { LayeredEarth, type PlacedCoil } from '../../geophysics/fdem/layered-earth.ts';
import { outliersOf, scatterOf } from '../../geophysics/fdem/quality.ts';
import { median, summarise } from '../../numerics/statistics.ts';
import { joined, norm, type Vector } from '../../numerics/vectors.ts';
import type { Context } from '../method.ts';
import { columnNamed, completeRows, picked } from '../table-columns.ts';
import type { FdemParameters } from './parameters.ts';

export interface Channel extends Reading {
  readonly name: string;
  /** Its place in a sounding's data, and the field ratio of one of the column's units. */
  readonly row: number;
  readonly unit: number;
  /** In that unit, for each column of the section: the mean of the readings that count, and of those that were flagged. */
  readonly values: Vector;
  readonly flagged: Vector;
  readonly flags: number;
}

export interface Line {
  readonly along: Axis;
  /** For each column of the section, what the table has of x, y, longitude, latitude and elevation. */
  readonly places: Readonly<Record<string, Vector>>;
  readonly coils: readonly PlacedCoil[];
  readonly channels: readonly Channel[];
  readonly heights: Vector;
  readonly data: Vector;
  /** Their root mean square is one. A weighted datum has this deviation. */
  readonly weights: Vector;
  readonly deviation: number;
  /** The sum of the squared shares that the scatter has in the data's deviations. */
  readonly scatter: number;
  readonly inPhase: boolean;
}

const [MOST_USUAL_COLUMNS, MOST_COLUMNS] = [1000, 50_000];
/** The maker calibrates over this ground, in S/m. */
const CALIBRATED = 0.05;
/** At a higher induction number, the quadrature may truly be negative. */
const LOW_INDUCTION = 0.1;
const LEAST_ACCURACY = 1e-4;

function unitOf(reading: Reading): number {
  if (reading.part === 'in-phase') return 1e-3;
  if (reading.part === 'low-induction') return 1e-3 * quadraturePerConductivity(reading);
  const earth = new LayeredEarth([{ ...reading, heightM: reading.part === 'F-1m' ? 1 : 0 }], new Float64Array(0));
  return (1e-3 * earth.respond(Float64Array.of(CALIBRATED))[1]) / CALIBRATED;
}

/** Each sounding's column, by its distance along the path. */
function columnsAlong(x: Vector, y: Vector, given: number | undefined): { along: Axis; columns: number[] } {
  const steps = x.map((_, row) => (row === 0 ? 0 : Math.hypot(x[row] - x[row - 1], y[row] - y[row - 1])));
  const distances = steps.slice();
  for (let row = 1; row < x.length; row++) distances[row] += distances[row - 1];
  const length = distances[x.length - 1];
  const step = given ?? (Math.max(median(steps.filter(Boolean)), length / (MOST_USUAL_COLUMNS - 1)) || 1);
  const count = Math.round(length / step) + 1;
  if (count > MOST_COLUMNS)
    throw new InputError(`params.spacingM gives ${count} columns.`, `Widen it, for ${MOST_COLUMNS} at most.`);
  // A straight line along x keeps its own coordinate.
  const isAlongX = Math.abs(x[x.length - 1] - x[0] - length) <= 1e-6 * length;
  return {
    along: { label: isAlongX ? 'x' : 'Distance', unit: 'm', count, step, origin: isAlongX ? x[0] : 0 },
    columns: Array.from(distances, (distance) => Math.round(distance / step)),
  };
}

export function lineOf(table: Table, params: FdemParameters, { warn }: Pick<Context, 'warn'>): Line {
  const all = table.columns.flatMap(({ name, values }) =>
    [readingNamed(name)].flatMap((reading) => (reading ? [{ ...reading, name, values }] : [])),
  );
  const inPhase = params.inPhase ?? new Set(all.map(({ frequencyHz }) => frequencyHz)).size > 1;
  const readings = all.filter(({ part }) => inPhase || part !== 'in-phase');
  const [x, y] = table.columns.map(({ values }) => values);
  const rows = completeRows([x, y], 'soundings', warn);
  const { along, columns } = columnsAlong(picked(x, rows), picked(y, rows), params.spacingM);
  const binned = (values: Vector): Vector => {
    const [sums, counts] = [0, 1].map(() => new Float64Array(along.count));
    values.forEach((value, at) => {
      if (Number.isFinite(value))
        [sums[columns[at]], counts[columns[at]]] = [sums[columns[at]] + value, counts[columns[at]] + 1];
    });
    return sums.map((sum, at) => sum / counts[at]);
  };
  const heightColumn = columnNamed(table, /^height$/);
  const heights = heightColumn ? binned(picked(heightColumn.values, rows)) : new Float64Array(along.count).fill(NaN);
  const keyOf = ({ orientation, spacingM, frequencyHz, heightM }: PlacedCoil): string =>
    [orientation, spacingM, frequencyHz, heightM].join();
  const keys = [...new Set(readings.map(keyOf))];
  const coils = keys.map((key): PlacedCoil => {
    const { orientation, spacingM, frequencyHz, heightM } = readings.find((own) => keyOf(own) === key) as Reading;
    return { orientation, spacingM, frequencyHz, heightM: median(heights) || heightM };
  });
  const typical = Math.max(0, ...readings.map((own) => (own.part === 'in-phase' ? 0 : 1e-3 * median(own.values) || 0)));

  const channels = readings.map((reading): Channel => {
    const values = picked(reading.values, rows);
    const isPositive = reading.part !== 'in-phase' && typical * quadraturePerConductivity(reading) < LOW_INDUCTION;
    const flags = new Set([...outliersOf(values), ...[...values.keys()].filter((at) => isPositive && values[at] < 0)]);
    return {
      ...reading,
      row: 2 * keys.indexOf(keyOf(reading)) + Number(reading.part !== 'in-phase'),
      unit: unitOf(reading),
      values: binned(values.map((value, at) => (flags.has(at) && !params.keepFlagged ? NaN : value))),
      flagged: binned(values.map((value, at) => (flags.has(at) ? value : NaN))),
      flags: flags.size,
    };
  });
  const flagged = channels
    .filter(({ flags }) => flags > 0)
    .map(({ name, flags }) => `${counted(flags, 'reading')} of ${name}`);
  if (flagged.length > 0)
    warn(`Flagged as outliers or as negative, and ${params.keepFlagged ? 'kept' : 'left out'}: ${flagged.join(', ')}.`);

  const width = 2 * coils.length;
  const [data, weights] = [0, 1].map(() => new Float64Array(along.count * width));
  const ratios = joined(
    channels.map(({ values, unit }) => values.filter(Number.isFinite).map((value) => unit * value)),
  );
  if (!(norm(ratios) > 0))
    throw new InputError(
      '"soundings" has no reading that can be used.',
      'Check its columns, or set "keepFlagged": true.',
    );
  let scatter = 0;
  for (const channel of channels) {
    const { values, unit, row } = channel;
    // Both parts of a coil's ratio share its calibration and its phase.
    const size = Math.hypot(
      ...channels
        .filter((other) => other.row >> 1 === row >> 1)
        .map((other) => other.unit * median(other.values.map(Math.abs)) || 0),
    );
    const own = params.relativeNoise
      ? (params.relativeNoise * norm(ratios)) / Math.sqrt(ratios.length)
      : unit * scatterOf(values.filter(Number.isFinite)) || 0;
    const deviation = params.relativeNoise ? own : Math.hypot(own, Math.max(LEAST_ACCURACY, params.accuracy) * size);
    values.forEach((value, at) => {
      if (!Number.isFinite(value) || deviation === 0 || (heightColumn && !(heights[at] >= 0))) return;
      [data[at * width + row], weights[at * width + row]] = [unit * value, 1 / deviation];
      scatter += (own / deviation) ** 2;
    });
  }
  const deviation = summarise(weights.filter(Boolean).map((weight) => weight * weight)).mean ** -0.5;
  const places = table.columns.filter(({ name }) => /^(x|y|longitude|latitude|elevation)$/.test(name));
  return {
    along,
    coils,
    channels,
    heights,
    data,
    deviation,
    scatter,
    inPhase,
    weights: weights.map((weight) => weight * deviation),
    places: Object.fromEntries(places.map(({ name, values }) => [name, binned(picked(values, rows))])),
  };
}
