// The import options that files of several kinds share.
import * as z from 'zod';
import { field } from './schema.ts';

export const FILE_FORMATS = [
  'segy',
  'su',
  'seg2',
  'npy',
  'mat',
  'hdf5',
  'rsf',
  'text',
  'raw',
  'png',
  'tiff',
  'jpeg',
  'fits',
] as const;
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

export const headerByte = z.int().min(1).max(239);
const headerPlace = z.union([headerByte, z.strictObject({ byte: headerByte, type: z.enum(RAW_TYPES) })]);

export const fileOptions = {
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

export const traceOptions = {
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

export const variable = field(z.string().optional(), {
  title: 'Variable',
  help: 'Which array of a MAT or HDF5 file.',
  derived: 'the only one of a fitting shape',
});
export const decimalMark = field(z.enum(['.', ',']).optional(), {
  title: 'Decimal mark',
  help: 'For text files.',
  derived: 'from the contents',
});

export const column = z.union([z.string().min(1), z.int().min(1)]);
export type ColumnMap = Readonly<Partial<Record<string, z.output<typeof column>>>>;
type ColumnsField = z.ZodOptional<z.ZodType<ColumnMap>>;

export function columns(names: z.ZodEnum | z.ZodString, roles: string): ColumnsField {
  return field(z.partialRecord(names as z.ZodString, column).optional(), {
    title: 'Columns',
    editor: 'columns',
    help: `For text files: ${roles}, each given by its name in the file or by its number, counted from 1.`,
    derived: 'from their names and order',
  });
}

export const roles = (names: readonly string[], what: string): ColumnsField =>
  columns(z.enum(names), `the columns of ${what} (${names.join(', ')})`);

export const POINT_COLUMNS = ['x', 'z', 'value'] as const;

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
  page: field(z.int().min(1).optional(), {
    title: 'Page',
    primary: true,
    help: 'Which image of a TIFF or FITS file, counted from 1.',
    derived: 'the first',
  }),
  variable,
  decimalMark,
  columns: roles(POINT_COLUMNS, 'a list of points'),
});
export type ArrayOptions = z.output<typeof arrayOptions>;
