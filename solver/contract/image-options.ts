// What a job may say about a picture's file.
import * as z from 'zod';
import { arrayOptions } from './array-options.ts';
import { field, positive } from './schema.ts';

const { format, byteOrder, dataType, skipBytes, variable, decimalMark, page } = arrayOptions.shape;

const common = {
  format,
  page,
  byteOrder,
  dataType,
  skipBytes,
  variable,
  decimalMark,
  shape: field(z.tuple([z.int().positive(), z.int().positive()]).optional(), {
    title: 'Shape',
    primary: true,
    derived: 'from the file',
    help: 'Rows and columns. A raw file needs it.',
  }),
  axisOrder: field(z.enum(['zx', 'xz']).optional(), {
    title: 'Axis order',
    help: 'xz swaps rows and columns.',
    derived: 'zx',
  }),
  missingValue: field(z.number().optional(), {
    title: 'Missing value',
    primary: true,
    derived: 'NaN, and what the file names',
    help: 'Pixels of this value hold no data.',
  }),
};

export const imageOptions = z.strictObject({
  ...common,
  saturation: field(positive().optional(), {
    title: 'Saturation',
    primary: true,
    derived: 'the highest value, if that fills the bits of the file or of a sensor',
    help: 'A pixel at this level or above only says that the light was at least so bright.',
  }),
});
export type ImageOptions = z.output<typeof imageOptions>;

export const psfOptions = z.strictObject({
  ...common,
  centre: field(z.tuple([z.number().min(0), z.number().min(0)]).optional(), {
    title: 'Centre',
    primary: true,
    derived: 'half the size, rounded down',
    help: 'The column and the row, counted from 0, at which a point stays put.',
  }),
  oversampling: field(z.number().min(1).max(100).optional(), {
    title: 'Oversampling',
    primary: true,
    derived: '1',
    help: "The number of its samples across one of the image's pixels.",
  }),
});
export type PsfOptions = z.output<typeof psfOptions>;
