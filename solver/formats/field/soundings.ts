// A conductivity meter's files as one table: x and y in metres, what else is known of each position, and a column for each reading.
import { quadraturePerConductivity, readingName } from '../../contract/coils.ts';
import { tableOf, type Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import type { SoundingOptions } from '../../contract/field-options.ts';
import { counted } from '../../contract/wording.ts';
import { toMetres, type Place } from '../../numerics/geography.ts';
import { median } from '../../numerics/statistics.ts';
import type { Vector } from '../../numerics/vectors.ts';
import { columnOf } from '../arrays/text-grid.ts';
import type { ByteSource, Warn } from '../bytes.ts';
import { findLike } from '../text/columns.ts';
import { readNumericTable } from '../text/numeric-table.ts';
import { layoutOf, type Channel } from './coil-layouts.ts';
import { LATITUDE, LONGITUDE } from './offsets.ts';

const POSITIONS = {
  x: /^(x|easting|east|distance|position|station)m?$/,
  y: /^(y|northing|north)m?$/,
  longitude: LONGITUDE,
  latitude: LATITUDE,
  elevation: /^(elevation|elev|altitude|topo)m?$/,
  height: /^(height|hlaser)m?$/,
};
const RATIOS = { ppm: 1e-6, ppt: 1e-3, percent: 1e-2, ratio: 1 };

interface Soundings {
  readonly places: Partial<Record<keyof typeof POSITIONS, Vector>>;
  readonly readings: Record<string, Vector>;
}

/** To mS/m, or for the in-phase part to ppt. */
function factorOf(channel: Channel): number {
  const { unit, isInPhase, gain = 1 } = channel;
  if (unit === 'mS/m' || unit === 'S/m') return unit === 'S/m' ? 1000 : 1;
  return (1000 * gain * RATIOS[unit]) / (isInPhase ? 1 : quadraturePerConductivity(channel));
}

function readOne(source: ByteSource, options: SoundingOptions, warn: Warn): Soundings {
  const table = readNumericTable(source, options.decimalMark);
  const { name } = source;
  const { channels, columns, dummies = [] } = layoutOf({ name, table, options, warn });
  const valuesOf = (column: number): Vector =>
    columnOf(table, column).map((value) => (dummies.includes(value) ? NaN : value));
  const places: Soundings['places'] = Object.fromEntries(
    Object.entries(POSITIONS).flatMap(([role, usual]) => {
      const at = findLike(name, table, role, { ...columns, ...options.columns }, usual);
      return at < 0 || (role === 'height' && options.heightM !== undefined) ? [] : [[role, valuesOf(at)]];
    }),
  );
  if (options.heightM === undefined && !places.height && channels.some(({ heightM }) => !Number.isFinite(heightM)))
    warn(
      `${name} does not give the height of the coils, which are taken to be on the ground. Otherwise set "heightM".`,
    );
  const readings = channels.map((channel) => {
    const calibration = channel.unit.endsWith('S/m') ? (options.calibration ?? channel.calibration) : undefined;
    const part = channel.isInPhase ? 'in-phase' : (calibration ?? 'low-induction');
    const label = readingName({ ...channel, part, heightM: options.heightM ?? (channel.heightM || 0) });
    return [label, valuesOf(channel.column).map((value) => factorOf(channel) * value)] as const;
  });
  const byName = Object.fromEntries(readings);
  // A quadrature that stands beside its own apparent conductivity says nothing new, but two given columns for one coil are a slip.
  if (options.coils && Object.keys(byName).length < readings.length)
    throw new InputError('"coils" lists one coil twice.', 'Remove one.');
  return { places, readings: byName };
}

function inMetres(
  { places: { x, y, longitude, latitude }, readings }: Soundings,
  origin: Place | undefined,
  warn: Warn,
): Vector[] {
  if (longitude && latitude && origin && !x)
    return [0, 1].map((axis) =>
      longitude.map((own, row) => (own || latitude[row] ? toMetres([own, latitude[row]], origin)[axis] : NaN)),
    );
  if (!x)
    warn('The soundings have no positions, and are taken to be a metre apart. Otherwise choose them in "columns".');
  const along = x ?? Object.values(readings)[0].map((_, row) => row);
  return [along, y ?? along.map(() => 0)];
}

/** For each station, the nearest of the others that is within about two steps of it, or -1. */
function nearestRows([x, y]: readonly Vector[], [otherX, otherY]: readonly Vector[]): number[] {
  const steps = x.map((_, row) => Math.hypot(x[row] - x[row - 1], y[row] - y[row - 1]) || NaN);
  const [reach, cells] = [2 * median(steps) || 1, new Map<string, number[]>()];
  const cellAt = (east: number, north: number): number[] => {
    const key = `${Math.floor(east / reach)} ${Math.floor(north / reach)}`;
    return cells.get(key) ?? (cells.set(key, []).get(key) as number[]);
  };
  otherX.forEach((east, row) => cellAt(east, otherY[row]).push(row));
  return Array.from(x, (east, row) => {
    const near = [-reach, 0, reach].flatMap((dx) => [-reach, 0, reach].flatMap((dy) => cellAt(east + dx, y[row] + dy)));
    const apart = (other: number): number =>
      other < 0 ? reach : Math.hypot(otherX[other] - east, otherY[other] - y[row]);
    return near.reduce((best, other) => (apart(other) < apart(best) ? other : best), -1);
  });
}

/** Further files add their coils to the first one's stations. */
export function readSoundings(sources: readonly ByteSource[], options: SoundingOptions, warn: Warn): Table {
  const [first, ...others] = sources.map((source) => readOne(source, options, warn));
  const { longitude, latitude } = first.places;
  const origin = longitude && latitude && ([median(longitude), median(latitude)] as const);
  const [stations, readings] = [inMetres(first, origin, warn), { ...first.readings }];
  others.forEach((other, at) => {
    const { name } = sources[at + 1];
    const rows = nearestRows(stations, inMetres(other, origin, warn));
    const alone = rows.filter((row) => row < 0).length;
    if (alone > 0) warn(`${name} has no reading near ${counted(alone, 'station')} of ${sources[0].name}.`);
    for (const [label, values] of Object.entries(other.readings)) {
      if (label in readings)
        throw new InputError(`${name} has the same coils as a file before it.`, 'Import each line on its own.');
      readings[label] = Float64Array.from(rows, (row) => values[row] ?? NaN);
    }
  });
  return tableOf({ x: stations[0], y: stations[1], ...first.places, ...readings });
}
