// A well's velocities and density, as the table depth_m, vp_mps, vs_mps, density_kgm3. What is missing or impossible is NaN.
import { tableOf, type Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { SONIC_UNITS, type LogOptions } from '../../contract/field-options.ts';
import { counted, formatNumber } from '../../contract/wording.ts';
import { median } from '../../numerics/statistics.ts';
import { columnOf } from '../arrays/text-grid.ts';
import type { ByteSource, Warn } from '../bytes.ts';
import { findLike } from '../text/columns.ts';
import { readColumns } from '../text/las.ts';
import { METRES_PER_FOOT } from '../traces/trace-file.ts';

type SonicUnit = (typeof SONIC_UNITS)[number];

const NAMES = {
  depth: /^(dept|depth|md|tvd|tvdss|z)(m|f|ft)?$/,
  p: /^(vp|pvel|velp|vel|dt|dtc|dtco|dtp|dt4p|ac|sonic)(mps)?$/,
  s: /^(vs|svel|vels|dts|dtsm|dtsh|dt4s|acs|shear)(mps)?$/,
  density: /^(rhob|rhoz|rho|den|dens|density|zden)(kgm3|gcc|gcm3)?$/,
};
const TO_VELOCITY: Record<SonicUnit, (value: number) => number> = {
  'm/s': (value) => value,
  'km/s': (value) => 1000 * value,
  'ft/s': (value) => METRES_PER_FOOT * value,
  'us/ft': (value) => (1e6 * METRES_PER_FOOT) / value,
  'us/m': (value) => 1e6 / value,
};
/** A well's median velocity lies between these, in m/s. */
const PLAUSIBLE = { p: [1400, 8000], s: [300, 4800] };

const unitIn = (label: string): string => /[([](.*)[)\]]/.exec(label)?.[1].toLowerCase() ?? '';

function sonicUnitOf(label: string): SonicUnit | undefined {
  const unit = unitIn(label)
    .replace(/[µμ]/, 'u')
    .replace('sec', 's')
    .replace(/\bf\b|feet/, 'ft');
  return SONIC_UNITS.find((known) => known === unit);
}

export function readLog(source: ByteSource, { sonicUnit, columns = {}, decimalMark }: LogOptions, warn: Warn): Table {
  const table = readColumns(source, decimalMark);
  const { name } = source;
  const bare = { ...table, names: table.names?.map((label) => label.replace(/\s*[([].*/, '')) };
  const [depth, p, s, density] = Object.entries(NAMES).map(([role, usual], order) => {
    const at =
      table.names || role in columns ? findLike(name, bare, role, columns, usual) : order < table.columns ? order : -1;
    if (at < 0 && order < 2)
      throw new InputError(`${name} has no curve that is known as "${role}".`, 'Choose one in "columns".');
    return at < 0 ? undefined : { label: table.names?.[at] ?? `column ${at + 1}`, values: columnOf(table, at) };
  });
  let usedUnit: SonicUnit | undefined;
  const [vp, vs] = [p, s].map((curve, wave) => {
    if (!curve) return undefined;
    const [least, most] = PLAUSIBLE[wave ? 's' : 'p'];
    const stated = sonicUnitOf(curve.label);
    const typical = median(curve.values);
    const isPlausible = (unit: SonicUnit | undefined): boolean =>
      unit !== undefined && TO_VELOCITY[unit](typical) > least && TO_VELOCITY[unit](typical) < most;
    const unit = sonicUnit ?? (Number.isNaN(typical) ? 'm/s' : [stated, usedUnit, ...SONIC_UNITS].find(isPlausible));
    if (!unit)
      throw new InputError(
        `The curve ${curve.label} of ${name} is about ${formatNumber(typical)}, which is no rock's in any unit.`,
        'Check "columns", or give "sonicUnit".',
      );
    if (stated && unit !== stated && !sonicUnit && !Number.isNaN(typical))
      warn(
        `The curve ${curve.label} of ${name} is about ${formatNumber(typical)}, which cannot be ${stated}. It is read as ${unit}; "sonicUnit" sets another unit.`,
      );
    usedUnit = unit;
    return curve.values.map((value) => (value > 0 ? TO_VELOCITY[unit](value) : NaN));
  });
  const none = new Float64Array(table.rows).fill(NaN);
  if (!vs || !density)
    warn(
      `${name} has no curve that is known as ${vs ? 'density' : 'an S wave'}. Choose one in "columns", if it has one.`,
    );
  // With a higher ratio, the bulk modulus would be negative.
  const impossible = [...none.keys()].filter((row) => (vs?.[row] ?? 0) > Math.sqrt(0.75) * (vp?.[row] ?? NaN));
  for (const row of impossible) for (const curve of [vp, vs]) curve?.fill(NaN, row, row + 1);
  if (impossible.length > 0)
    warn(`Left out of ${name}, since its S wave is too fast for its P wave: ${counted(impossible.length, 'row')}.`);
  const metres = /^f/.test(unitIn(depth?.label ?? '')) ? METRES_PER_FOOT : 1;
  const kilograms = median(density?.values ?? none) < 10 ? 1000 : 1;
  return tableOf({
    depth_m: depth?.values.map((value) => metres * value) ?? none,
    vp_mps: vp ?? none,
    vs_mps: vs ?? none,
    density_kgm3: density?.values.map((value) => (value > 0 ? kilograms * value : NaN)) ?? none,
  });
}
