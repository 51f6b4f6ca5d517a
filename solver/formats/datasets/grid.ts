// Gives a stored array its axes and its unit.
import { gridOn, sectionAxes, type Grid, type GridAxes } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import type { GridOptions } from '../../contract/import-options.ts';
import { summarise } from '../../numerics/statistics.ts';
import { reverseAxes, type StoredArray, type StoredAxis } from '../arrays/stored-array.ts';
import { METRES_PER_FOOT } from '../traces/trace-file.ts';
import type { Warn } from '../bytes.ts';

export interface ImportContext {
  readonly warn: Warn;
  /** For a grid of which neither the file nor the options give the axes. */
  readonly usualAxes?: GridAxes;
}

export interface Quantity {
  readonly name: string;
  /** The first is the SI unit. */
  readonly units: Readonly<Record<string, (value: number) => number>>;
  /** What any ground stays within, in SI. */
  readonly plausible: readonly [number, number];
}

export const QUANTITIES = {
  velocity: {
    name: 'velocity',
    units: {
      'm/s': (v) => v,
      'km/s': (v) => 1000 * v,
      'ft/s': (v) => METRES_PER_FOOT * v,
      's2/m2': (m) => 1 / Math.sqrt(m),
      's2/km2': (m) => 1000 / Math.sqrt(m),
    },
    plausible: [30, 14000],
  },
  density: { name: 'density', units: { 'kg/m3': (rho) => rho, 'g/cm3': (rho) => 1000 * rho }, plausible: [30, 25000] },
  quality: { name: 'Q', units: { '': (q) => q }, plausible: [2, Infinity] },
} as const satisfies Record<string, Quantity>;

const brief = (value: number): number => Number(value.toPrecision(4));

export interface Section {
  readonly shape: readonly number[];
  readonly values: Float64Array;
  readonly axes: readonly StoredAxis[];
}

/** The array as `[z, x]`. */
export function orientSection(
  name: string,
  stored: StoredArray,
  options: Pick<GridOptions, 'shape' | 'axisOrder'>,
): Section {
  const long = stored.shape.flatMap((length, axis) => (length > 1 ? [axis] : []));
  const listed =
    long.length === 1 && options.shape && options.shape[0] * options.shape[1] === stored.values.length
      ? options.shape
      : undefined;
  if (!listed && (long.length !== 2 || stored.values.length === 0)) {
    const cure =
      long.length === 1
        ? 'If it lists a section value by value, give its "shape" as [nz, nx].'
        : 'Save one section, as a matrix.';
    throw new InputError(`${name} holds an array of shape [${stored.shape.join(', ')}], not a 2-D section.`, cure);
  }
  const depthFirst = (options.axisOrder ?? (listed ? 'xz' : stored.axisOrder)) === 'zx';
  const inFile = listed ? (depthFirst ? listed : listed.toReversed()) : long.map((axis) => stored.shape[axis]);
  const axes = [0, 1].map((axis) => (listed ? undefined : stored.axes?.[long[axis]]) ?? {});
  const section = depthFirst
    ? { shape: inFile, values: stored.values, axes }
    : { shape: inFile.toReversed(), values: reverseAxes(stored.values, inFile), axes: axes.toReversed() };
  if (options.shape && String(options.shape) !== String(section.shape)) {
    throw new InputError(
      `${name} has ${section.shape.join(' x ')} nodes in depth and x, but "shape" says ${options.shape.join(' x ')}.`,
      'Leave "shape" out, or change "axisOrder".',
    );
  }
  return section;
}

function toSi(name: string, section: Section, quantity: Quantity, given: string | undefined): Float64Array {
  const { values, shape } = section;
  const faulty = values.findIndex((value) => !(value > 0 && value < Infinity));
  if (faulty >= 0) {
    const place = `row ${Math.floor(faulty / shape[1]) + 1}, column ${(faulty % shape[1]) + 1}`;
    throw new InputError(
      `${name} holds ${values[faulty]} in ${place}, but a ${quantity.name} must be a positive number.`,
      'Fill the gaps in the model, or check its import options.',
    );
  }
  const { min, max } = summarise(values);
  const fits = (unit: string): boolean =>
    [min, max]
      .map(quantity.units[unit])
      .every((value) => value >= quantity.plausible[0] && value <= quantity.plausible[1]);
  const units = Object.keys(quantity.units);
  const unit = given ?? units[0];
  if (fits(unit)) return values.map(quantity.units[unit]);

  const offers = units.filter(fits).map((other) => {
    const ends = [min, max].map(quantity.units[other]).sort((a, b) => a - b);
    return `"unit": "${other}" (which gives ${ends.map(brief).join(' to ')} ${units[0]})`;
  });
  throw new InputError(
    `${name} runs from ${brief(min)} to ${brief(max)}, which is not a plausible ${quantity.name}${unit && ` in ${unit}`}.`,
    offers.length > 0
      ? `Import it with ${offers.join(' or ')}.`
      : 'Check that it is the right file, and its byte order and data type.',
  );
}

/** Ground changes with depth far more than sideways: the mean change between the two halves along an axis. */
function trend({ shape: [nz, nx], values }: Section, axis: 0 | 1): number {
  let sum = 0;
  for (let row = 0, at = 0; row < nz; row++) {
    for (let column = 0; column < nx; column++)
      sum += values[at++] * Math.sign(axis ? column - (nx - 1) / 2 : row - (nz - 1) / 2);
  }
  return (2 * sum) / values.length;
}

export function toGrid(
  name: string,
  stored: StoredArray,
  quantity: Quantity,
  options: GridOptions & { unit?: string },
  { warn, usualAxes }: ImportContext,
): Grid {
  const section = orientSection(name, stored, options);
  const [z, x] = section.axes;
  const steps = [
    options.spacingZM ?? options.spacingM ?? z.step ?? usualAxes?.z.step ?? NaN,
    options.spacingXM ?? options.spacingM ?? x.step ?? usualAxes?.x.step ?? NaN,
  ];
  const statedUnit = stored.unit?.toLowerCase().replace(/[\s^]/g, '');
  const values = toSi(
    name,
    section,
    quantity,
    options.unit ?? Object.keys(quantity.units).find((unit) => unit === statedUnit),
  );
  if (!steps.every((step) => step > 0)) {
    throw new InputError(
      `${name} does not say how far apart its nodes are.`,
      'Set the import option "spacingM", or "spacingXM" and "spacingZM".',
    );
  }
  const down = trend({ ...section, values }, 0);
  const across = trend({ ...section, values }, 1);
  if (
    options.axisOrder === undefined &&
    quantity === QUANTITIES.velocity &&
    across > 0.05 * values[0] &&
    across > 4 * Math.abs(down)
  ) {
    warn(
      `${name} grows along x rather than with depth. If it is transposed, set "axisOrder": "${stored.axisOrder === 'zx' ? 'xz' : 'zx'}".`,
    );
  }
  const origins = [
    options.originZM ?? z.origin ?? usualAxes?.z.origin ?? 0,
    options.originXM ?? x.origin ?? usualAxes?.x.origin ?? 0,
  ];
  return gridOn(sectionAxes(section.shape, steps, origins), values, Object.keys(quantity.units)[0]);
}
