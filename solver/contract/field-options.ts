// The import options of instruments' files.
import * as z from 'zod';
import { column, decimalMark, headerByte, roles } from './array-options.ts';
import { CALIBRATIONS, INSTRUMENTS, ORIENTATIONS } from './coils.ts';
import { field, positive } from './schema.ts';

export const READING_UNITS = ['mS/m', 'S/m', 'ppm', 'ppt', 'percent', 'ratio'] as const;

const coil = z.strictObject({
  column: field(column, {
    title: 'Column',
    help: 'Of the apparent conductivity or the quadrature, by name or number.',
  }),
  unit: field(z.enum(READING_UNITS).default('mS/m'), { title: 'Unit', help: 'Of that column.' }),
  inPhaseColumn: field(column.optional(), {
    title: 'In-phase column',
    help: 'In the same unit; beside a conductivity, in ppt.',
  }),
  orientation: field(z.enum(ORIENTATIONS), {
    title: 'Orientation',
    help: 'Coplanar, horizontal or vertical; perpendicular; or coaxial.',
  }),
  spacingM: field(positive(), { title: 'Spacing', unit: 'm', help: 'Between the coils.' }),
  frequencyHz: field(positive(), { title: 'Frequency', unit: 'Hz', help: 'Of the transmitter.' }),
});

export const soundingOptions = z.strictObject({
  instrument: field(z.enum(Object.keys(INSTRUMENTS) as (keyof typeof INSTRUMENTS)[]).optional(), {
    title: 'Instrument',
    primary: true,
    derived: 'from the columns',
    help: 'Gives the spacings and the frequency of numbered columns.',
  }),
  heightM: field(z.number().min(0).optional(), {
    title: 'Height',
    unit: 'm',
    primary: true,
    derived: 'from the file, else 0',
    help: 'Of the coils above the ground.',
  }),
  orientation: field(z.enum(['HCP', 'VCP']).optional(), {
    title: 'Orientation',
    primary: true,
    derived: 'VCP if the name ends in Lo, else HCP',
    help: 'Of coplanar coils, where the file does not say.',
  }),
  calibration: field(z.enum(CALIBRATIONS).optional(), {
    title: 'Calibration',
    primary: true,
    derived: 'for a CMD export the one that is nearer the height, else low-induction',
    help: "How the meter turns quadrature into apparent conductivity: by McNeill's formula, or so that it reads true over 50 mS/m from a height of 0 or 1 m.",
  }),
  coils: field(z.array(coil).min(1).optional(), {
    title: 'Coils',
    derived: 'from the columns',
    help: 'For a file whose columns are not recognised.',
  }),
  columns: roles(['x', 'y', 'longitude', 'latitude', 'elevation', 'height'], 'the positions'),
  decimalMark,
});
export type SoundingOptions = z.output<typeof soundingOptions>;

export const OFFSET_COLUMNS = [
  'longitude',
  'latitude',
  'x',
  'y',
  'east',
  'north',
  'up',
  'sigmaEast',
  'sigmaNorth',
  'sigmaUp',
] as const;

export const offsetOptions = z.strictObject({
  unit: field(z.enum(['m', 'cm', 'mm']).optional(), {
    title: 'Unit',
    primary: true,
    derived: 'from the header, else m',
    help: 'Of the displacements and their deviations.',
  }),
  positionUnit: field(z.enum(['m', 'km']).optional(), {
    title: 'Position unit',
    primary: true,
    derived: 'from the header; else km, if the stations span less than 2000',
    help: 'Of local coordinates.',
  }),
  columns: roles(OFFSET_COLUMNS, 'the stations and their displacements'),
  decimalMark,
});
export type OffsetOptions = z.output<typeof offsetOptions>;

export const SONIC_UNITS = ['m/s', 'km/s', 'ft/s', 'us/ft', 'us/m'] as const;

export const logOptions = z.strictObject({
  sonicUnit: field(z.enum(SONIC_UNITS).optional(), {
    title: 'Sonic unit',
    primary: true,
    derived: "the file's, unless the values cannot be in it",
    help: 'Of the P and S curves: a velocity or a slowness.',
  }),
  columns: roles(['depth', 'p', 's', 'density'], 'the curves'),
  decimalMark,
});
export type LogOptions = z.output<typeof logOptions>;

export const amplitudeOptions = z.strictObject({
  anglesDeg: field(z.array(z.number().min(0).lt(90)).min(1).optional(), {
    title: 'Angles',
    unit: 'degrees',
    primary: true,
    derived: "from the columns' or the files' names, else from the offset in the trace headers",
    help: 'One for each map or stack, in their order.',
  }),
  gain: field(z.number().refine(Boolean, 'is zero').optional(), {
    title: 'Gain',
    primary: true,
    derived: '1',
    help: 'It turns the amplitudes into reflection coefficients. A negative one reverses the polarity.',
  }),
  windowS: field(positive().optional(), {
    title: 'Window',
    unit: 's',
    primary: true,
    derived: 'none',
    help: "Moves the horizon to the stacks' strongest peak or trough within this time of it.",
  }),
  horizonUnit: field(z.enum(['ms', 's']).optional(), {
    title: 'Horizon unit',
    derived: 'ms, unless every time is below 20',
    help: 'Of its times.',
  }),
  inlineByte: field(headerByte.optional(), { title: 'Inline byte', derived: '189', help: 'In the trace headers.' }),
  crosslineByte: field(headerByte.optional(), {
    title: 'Crossline byte',
    derived: '193; for a horizon of two columns, the CDP number at 21',
    help: 'In the trace headers.',
  }),
  columns: roles(['inline', 'crossline', 'time'], 'a table of amplitudes, or of the horizon'),
  decimalMark,
});
export type AmplitudeOptions = z.output<typeof amplitudeOptions>;
