// GNSS displacements, as a table of longitude and latitude or x_m and y_m; east_m, north_m and up_m; and any of their sigmas.
import { tableOf, type Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { OFFSET_COLUMNS, type OffsetOptions } from '../../contract/field-options.ts';
import { formatNumber } from '../../contract/wording.ts';
import { summarise } from '../../numerics/statistics.ts';
import { maxAbs } from '../../numerics/vectors.ts';
import { columnOf } from '../arrays/text-grid.ts';
import type { ByteSource, Warn } from '../bytes.ts';
import { findLike } from '../text/columns.ts';
import { readNumericTable, type NumericTable } from '../text/numeric-table.ts';

type Role = (typeof OFFSET_COLUMNS)[number];

export const LONGITUDE = /^(lon|long|longitude)(deg|degrees?|e|wgs84)?$/;
export const LATITUDE = /^(lat|latitude)(deg|degrees?|n|wgs84)?$/;

const [UNIT, SIGMA] = ['(m|cm|mm)?', '(s|sig|sigma|sd|std|err|error|unc)'];
const AXES = { east: 'e|east|ew|x', north: 'n|north|ns|y', up: 'u|up|v|vert|vertical|ud|z|h' };
const motion = (axis: string): RegExp =>
  new RegExp(`^((d|u|disp)(${axis})|(?![xyzh]${UNIT}$)(${axis})(disp|offset)?)${UNIT}$`);
const spread = (axis: string): RegExp => new RegExp(`^(${SIGMA}[du]?(${axis})|[du]?(${axis})${SIGMA})${UNIT}$`);
const NAMES: Record<Role, RegExp> = {
  longitude: LONGITUDE,
  latitude: LATITUDE,
  x: /^(x|easting)(k?m)?$|^(e|east)km$/,
  y: /^(y|northing)(k?m)?$|^(n|north)km$/,
  east: motion(AXES.east),
  north: motion(AXES.north),
  up: motion(AXES.up),
  sigmaEast: spread(AXES.east),
  sigmaNorth: spread(AXES.north),
  sigmaUp: spread(AXES.up),
};
const METRES = { km: 1000, m: 1, cm: 0.01, mm: 0.001 };
const [LARGEST_M, WIDEST_KM] = [60, 2000];

function placesIn(name: string, table: NumericTable, given: OffsetOptions['columns'] = {}): Record<Role, number> {
  return Object.fromEntries(
    OFFSET_COLUMNS.map((role) => [role, findLike(name, table, role, given, NAMES[role])]),
  ) as Record<Role, number>;
}

export function looksLikeOffsets(table: NumericTable): boolean {
  const { longitude, x, east, north } = placesIn('', table);
  return Math.max(longitude, x) >= 0 && Math.min(east, north) >= 0;
}

/** Without names, the usual order: the position, the two or three components, and as many sigmas. */
function usualOrder(name: string, table: NumericTable, warn: Warn): OffsetOptions['columns'] {
  const isGeographic = maxAbs(columnOf(table, 0)) <= 360 && maxAbs(columnOf(table, 1)) <= 90;
  const hasUp = table.columns === 5 || table.columns >= 8;
  const order = [
    ...(isGeographic ? ['longitude', 'latitude'] : ['x', 'y']),
    ...OFFSET_COLUMNS.slice(4).filter((role) => hasUp || !/up/i.test(role)),
  ].slice(0, table.columns);
  warn(`${name} has no header, so its columns are taken as ${order.join(', ')}. Otherwise give "columns".`);
  return Object.fromEntries(order.map((role, at) => [role, at + 1]));
}

export function readOffsets(source: ByteSource, options: OffsetOptions, warn: Warn): Table {
  const table = readNumericTable(source, options.decimalMark);
  const { name } = source;
  const at = placesIn(name, table, options.columns ?? (table.names ? {} : usualOrder(name, table, warn)));
  const isGeographic = at.longitude >= 0 && at.latitude >= 0 && !(options.columns?.x && options.columns.y);
  const lacking = [...(isGeographic ? [] : (['x', 'y'] as const)), 'east', 'north'].find(
    (role) => at[role as Role] < 0,
  );
  if (lacking)
    throw new InputError(
      `${name} has no column that is known as "${lacking}".`,
      'Give "columns": longitude and latitude or x and y; east, north and up.',
    );
  const unitOf = (role: Role): keyof typeof METRES | undefined =>
    /(?:^|[^a-z])(km|m|cm|mm)[^a-z]*$/i.exec(table.names?.[at[role]] ?? '')?.[1].toLowerCase() as
      keyof typeof METRES | undefined;
  const scaled = (role: Role, unit: keyof typeof METRES): Float64Array =>
    columnOf(table, at[role]).map((value) => METRES[unit] * value);

  const stated =
    options.unit ??
    unitOf('east') ??
    (/\b(?:in|units?:?) +(m|cm|mm)\b/.exec(table.preamble ?? '')?.[1] as OffsetOptions['unit']);
  const motions = OFFSET_COLUMNS.slice(4)
    .filter((role) => at[role] >= 0)
    .map(
      (role) =>
        [
          `${role.replace(/[A-Z]/, (own) => `_${own.toLowerCase()}`)}_m`,
          scaled(role, options.unit ?? unitOf(role) ?? stated ?? 'm'),
        ] as const,
    );
  const largest = Math.max(maxAbs(motions[0][1]), maxAbs(motions[1][1]));
  if (largest > LARGEST_M)
    throw new InputError(
      `${name} has a displacement of ${formatNumber(largest)} m.`,
      'Set "unit": "cm" or "unit": "mm".',
    );
  if (!stated) warn(`${name} names no unit, so its displacements are taken as metres. Otherwise set "unit".`);

  if (isGeographic) {
    const longitude = columnOf(table, at.longitude);
    const latitude = columnOf(table, at.latitude);
    if (maxAbs(latitude) > 90)
      throw new InputError(
        `${name} has a latitude beyond 90 degrees.`,
        'Exchange longitude and latitude in "columns".',
      );
    return tableOf({ longitude, latitude, ...Object.fromEntries(motions) });
  }
  const { min, max } = summarise(columnOf(table, at.x));
  const unit = options.positionUnit ?? unitOf('x') ?? (max - min < WIDEST_KM ? 'km' : 'm');
  return tableOf({ x_m: scaled('x', unit), y_m: scaled('y', unit), ...Object.fromEntries(motions) });
}
