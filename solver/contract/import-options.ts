// What a job may say about an input file, beside its path.
import * as z from 'zod';
import { arrayOptions, columns, decimalMark, fileOptions, roles, traceOptions, variable } from './array-options.ts';
import { amplitudeOptions, logOptions, offsetOptions, soundingOptions } from './field-options.ts';
import { imageOptions, psfOptions } from './image-options.ts';
import { field, positive } from './schema.ts';

export { FILE_FORMATS, HEADER_FIELDS, POINT_COLUMNS, RAW_TYPES, arrayOptions } from './array-options.ts';
export type { ArrayOptions, ColumnMap, FileFormat, HeaderField } from './array-options.ts';

const intervalS = field(positive().optional(), {
  title: 'Sample interval',
  primary: true,
  unit: 's',
  help: 'The time between samples.',
  derived: 'from the file',
});
const startTimeS = field(z.number().optional(), {
  title: 'Start time',
  unit: 's',
  help: 'The time of the first sample, counted from the shot.',
  derived: 'from the file',
});

export const FREQUENCY_COLUMNS = [
  'frequency_hz',
  'shot',
  'source_x_m',
  'source_z_m',
  'receiver_x_m',
  'receiver_z_m',
  'real',
  'imaginary',
] as const;
export const SERIES_COLUMNS = ['time', 'value'] as const;

export const shotOptions = z.strictObject({
  ...fileOptions,
  ...traceOptions,
  intervalS,
  startTimeS,
  decimalMark,
  columns: roles(FREQUENCY_COLUMNS, 'frequency data'),
  elevationScalar: field(z.number().optional(), {
    title: 'Elevation scalar',
    help: 'Replaces header bytes 69-70. Negative divides.',
    derived: 'from the headers',
  }),
  elevations: field(z.enum(['heights', 'depths', 'ignore']).optional(), {
    title: 'Elevations are',
    primary: true,
    help: 'Whether the elevation fields count upwards, as the standard says, count downwards, or are left out, which flattens the ground.',
    derived: 'heights, unless they are positive and cannot be those of one surface',
  }),
  datumM: field(z.number().optional(), {
    title: 'Datum',
    unit: 'm',
    help: 'The height at which depth is zero.',
    derived: 'the highest station, or sea level if none is above it',
  }),
  sourceDepthM: field(z.number().optional(), {
    title: 'Source depth',
    primary: true,
    unit: 'm',
    help: 'Puts every source at this depth.',
    derived: 'from the headers',
  }),
  receiverDepthM: field(z.number().optional(), {
    title: 'Receiver depth',
    primary: true,
    unit: 'm',
    help: 'Puts every receiver at this depth.',
    derived: 'from the headers',
  }),
  line: field(z.strictObject({ eastingM: z.number(), northingM: z.number(), azimuthDeg: z.number() }).optional(), {
    title: 'Line',
    help: 'The map position of x = 0, and the direction of x in degrees clockwise from north.',
    derived: 'the straight line that fits the stations best',
  }),
});
export type ShotOptions = z.output<typeof shotOptions>;

const spacing = (title: string, help: string, primary?: true): z.ZodOptional<z.ZodNumber> =>
  field(positive().optional(), { title, help, primary, unit: 'm', derived: 'from the file, where it says' });

export const gridOptions = arrayOptions.extend({
  spacingM: spacing('Spacing', 'The distance between nodes, for square cells.', true),
  spacingXM: spacing('Spacing in x', 'For cells that are not square.'),
  spacingZM: spacing('Spacing in depth', 'For cells that are not square.'),
  originXM: field(z.number().optional(), {
    title: 'First x',
    primary: true,
    unit: 'm',
    help: "The position of the first column, in the survey's coordinates.",
    derived: 'from the file, else 0',
  }),
  originZM: field(z.number().optional(), {
    title: 'First depth',
    unit: 'm',
    help: 'The depth of the first row.',
    derived: 'from the file, else 0',
  }),
});
export type GridOptions = z.output<typeof gridOptions>;

export const VELOCITY_UNITS = ['m/s', 'km/s', 'ft/s', 's2/m2', 's2/km2'] as const;
export const velocityOptions = gridOptions.extend({
  unit: field(z.enum(VELOCITY_UNITS).optional(), {
    title: 'Unit',
    primary: true,
    help: 'Velocity, or squared slowness.',
    derived: 'from the file, else m/s',
  }),
});

export const DENSITY_UNITS = ['kg/m3', 'g/cm3'] as const;
export const densityOptions = gridOptions.extend({
  unit: field(z.enum(DENSITY_UNITS).optional(), {
    title: 'Unit',
    primary: true,
    help: 'Of the density.',
    derived: 'from the file, else kg/m3',
  }),
});

export const seriesOptions = z.strictObject({
  ...fileOptions,
  intervalS,
  startTimeS,
  variable,
  decimalMark,
  columns: roles(SERIES_COLUMNS, 'a signal'),
});
export type SeriesOptions = z.output<typeof seriesOptions>;

const matrixOptions = z.strictObject({ variable, decimalMark });
export type MatrixOptions = z.output<typeof matrixOptions>;

const tableOptions = z.strictObject({
  decimalMark,
  variable,
  columns: columns(z.string().min(1), 'the columns to keep, under new names'),
});
export type TableOptions = z.output<typeof tableOptions>;

/** The kinds of input that a method can ask for. */
export const INPUT_OPTIONS = {
  shots: shotOptions,
  velocity: velocityOptions,
  density: densityOptions,
  quality: gridOptions,
  series: seriesOptions,
  table: tableOptions,
  image: imageOptions,
  psf: psfOptions,
  matrix: matrixOptions,
  soundings: soundingOptions,
  offsets: offsetOptions,
  log: logOptions,
  amplitudes: amplitudeOptions,
} as const;
export type InputKind = keyof typeof INPUT_OPTIONS;
