// What a job may say about an input file, beside its path.
import * as z from 'zod';
import { field, positive } from './schema.ts';

export const FILE_FORMATS = ['segy', 'su', 'seg2', 'npy', 'mat', 'hdf5', 'rsf', 'text', 'raw'] as const;
export type FileFormat = (typeof FILE_FORMATS)[number];

export const RAW_TYPES = [
  'float32',
  'float64',
  'ibm32',
  'int8',
  'uint8',
  'int16',
  'uint16',
  'int32',
  'uint32',
] as const;

export const HEADER_FIELDS = [
  'record',
  'sourceX',
  'sourceY',
  'sourceElevation',
  'sourceDepth',
  'receiverX',
  'receiverY',
  'receiverElevation',
  'offset',
  'cdpX',
  'cdpY',
] as const;
export type HeaderField = (typeof HEADER_FIELDS)[number];

const headerByte = z.int().min(1).max(239);
const headerPlace = z.union([headerByte, z.strictObject({ byte: headerByte, type: z.enum(RAW_TYPES) })]);

const fileOptions = {
  format: field(z.enum(FILE_FORMATS).optional(), {
    title: 'Format',
    help: 'The file format.',
    derived: 'from the contents',
  }),
  byteOrder: field(z.enum(['little', 'big']).optional(), {
    title: 'Byte order',
    primary: true,
    help: 'For SEG-Y, SU and raw files.',
    derived: 'from the contents',
  }),
};

const traceOptions = {
  completeTracesOnly: field(z.boolean().optional(), {
    title: 'Complete traces only',
    help: 'Read the complete traces of a file that is cut off.',
  }),
  coordinateScalar: field(z.number().optional(), {
    title: 'Coordinate scalar',
    primary: true,
    help: 'Replaces header bytes 71-72. Negative divides.',
    derived: 'from the headers',
  }),
  lengthUnit: field(z.enum(['m', 'ft']).optional(), {
    title: 'Length unit',
    primary: true,
    help: 'Of the positions in the headers.',
    derived: 'from the file header, else metres',
  }),
  headerBytes: field(z.partialRecord(z.enum(HEADER_FIELDS), headerPlace).optional(), {
    title: 'Header bytes',
    editor: 'headers',
    help: `Where the trace headers hold a field, if not in its standard place: its first byte, counted from 1, for a 4-byte integer, or {byte, type}. Fields: ${HEADER_FIELDS.join(', ')}.`,
  }),
};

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
const variable = field(z.string().optional(), {
  title: 'Variable',
  help: 'Which array of a MAT or HDF5 file.',
  derived: 'the only one of a fitting shape',
});
const decimalMark = field(z.enum(['.', ',']).optional(), {
  title: 'Decimal mark',
  help: 'For text files.',
  derived: 'from the contents',
});

const column = z.union([z.string().min(1), z.int().min(1)]);
export type ColumnMap = Readonly<Partial<Record<string, z.output<typeof column>>>>;
type ColumnsField = z.ZodOptional<z.ZodType<ColumnMap>>;

function columns(names: z.ZodEnum | z.ZodString, roles: string): ColumnsField {
  return field(z.partialRecord(names as z.ZodString, column).optional(), {
    title: 'Columns',
    editor: 'columns',
    help: `For text files: ${roles}, each given by its name in the file or by its number, counted from 1.`,
    derived: 'from their names and order',
  });
}

const roles = (names: readonly string[], what: string): ColumnsField =>
  columns(z.enum(names), `the columns of ${what} (${names.join(', ')})`);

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
export const POINT_COLUMNS = ['x', 'z', 'value'] as const;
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

export const arrayOptions = z.strictObject({
  ...fileOptions,
  ...traceOptions,
  shape: field(z.tuple([z.int().positive(), z.int().positive()]).optional(), {
    title: 'Shape',
    primary: true,
    help: 'Nodes in depth and in x, as [nz, nx]. A raw file needs it.',
    derived: 'from the file',
  }),
  axisOrder: field(z.enum(['zx', 'xz']).optional(), {
    title: 'Axis order',
    primary: true,
    help: 'zx: each row is one depth. xz: each row is one position, so depth varies fastest.',
    derived: 'xz for raw, RSF, SEG-Y and SU files, zx for the others',
  }),
  dataType: field(z.enum(RAW_TYPES).optional(), {
    title: 'Data type',
    help: "Of a raw file's values.",
    derived: 'float32, or float64 where the size says so',
  }),
  skipBytes: field(z.int().nonnegative().optional(), {
    title: 'Header size',
    unit: 'bytes',
    help: 'Bytes to pass over at the start of a raw file.',
  }),
  variable,
  decimalMark,
  columns: roles(POINT_COLUMNS, 'a list of points'),
});
export type ArrayOptions = z.output<typeof arrayOptions>;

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

export const tableOptions = z.strictObject({
  decimalMark,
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
} as const;
export type InputKind = keyof typeof INPUT_OPTIONS;
