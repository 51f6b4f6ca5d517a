import * as z from 'zod';
import { field, positive, velocity } from '../../contract/schema.ts';

const metres = <Schema extends z.ZodType>(schema: Schema, title: string, help: string, derived?: string): Schema =>
  field(schema, { title, help, unit: 'm', derived });
const speed = (help: string): z.ZodNumber => field(velocity(), { title: 'Velocity', unit: 'm/s', help });
const MOST_FEATURES = 1000;

const layer = z.strictObject({
  topM: metres(z.number(), 'Top', "The depth of its top, in the model's middle."),
  velocityMps: speed('At its top.'),
  gradientPerS: field(z.number().optional(), {
    title: 'Gradient',
    unit: '1/s',
    help: 'The gain in m/s for each metre below its top.',
  }),
  dipDeg: field(z.number().gt(-90).lt(90).optional(), {
    title: 'Dip',
    unit: 'degrees',
    help: 'Positive deepens towards larger x.',
  }),
});

const fold = z.strictObject({
  crestXM: metres(z.number(), 'Crest', 'The x of a crest.'),
  wavelengthM: metres(positive(), 'Wavelength', 'From crest to crest.'),
  amplitudeM: metres(z.number(), 'Amplitude', 'How far a crest is lifted.'),
});

const fault = z.strictObject({
  xM: metres(z.number(), 'Position', 'Where it meets depth zero.'),
  dipDeg: field(z.number().min(1).max(179), {
    title: 'Dip',
    unit: 'degrees',
    help: 'Below 90 it dips towards larger x.',
  }),
  throwM: metres(z.number(), 'Throw', 'How far the block above it has sunk; negative for a thrust.'),
});

const bodyVelocity = field(velocity().default(4500), {
  title: 'Velocity',
  unit: 'm/s',
  help: 'That of salt unless given.',
});
const body = z.union([
  z.strictObject({
    xM: metres(z.number(), 'x', "Of the ellipse's centre."),
    zM: metres(z.number(), 'Depth', "Of the ellipse's centre."),
    widthM: metres(positive(), 'Width', 'Of the ellipse.'),
    heightM: metres(positive(), 'Height', 'Of the ellipse.'),
    velocityMps: bodyVelocity,
  }),
  z.strictObject({
    outlineM: metres(
      z
        .array(z.tuple([z.number(), z.number()]))
        .min(3)
        .max(MOST_FEATURES),
      'Outline',
      'The corners of a polygon, as [x, z].',
    ),
    velocityMps: bodyVelocity,
  }),
]);

const limit = (title: string): z.ZodOptional<z.ZodNumber> =>
  metres(z.number().optional(), title, 'Nodes beyond it are dropped.', "the model's edge");

export const builderParameters = z.strictObject({
  widthM: field(positive().optional(), {
    title: 'Width',
    unit: 'm',
    primary: true,
    help: 'Of a new model.',
    derived: "4000, or the shots' extent",
  }),
  depthM: field(positive().optional(), {
    title: 'Depth',
    unit: 'm',
    primary: true,
    help: 'Of a new model.',
    derived: "a third of the width, or 0.3 of the shots' longest offset",
  }),
  originXM: metres(z.number().optional(), 'First x', 'Of a new model.', '0, or just before the first station'),
  spacingM: field(positive().optional(), {
    title: 'Spacing',
    unit: 'm',
    primary: true,
    help: 'Between the nodes of the result. A given model is resampled to it.',
    derived: "the given model's, a quarter of the shots' shortest wavelength, or a two-hundredth of the width",
  }),
  spacingZM: metres(positive().optional(), 'Spacing in depth', 'For cells that are not square.', 'spacingM'),
  layers: field(z.array(layer).min(1).max(MOST_FEATURES).optional(), {
    title: 'Layers',
    primary: true,
    help: 'Of a new model, from the top down.',
    derived: "a gradient fitted to the shots' first arrivals, or one from 1800 to 3600 m/s",
  }),
  folds: field(z.array(fold).max(MOST_FEATURES).default([]), {
    title: 'Folds',
    help: 'Sinusoidal folds of the layers, or of the given model.',
  }),
  faults: field(z.array(fault).max(MOST_FEATURES).default([]), {
    title: 'Faults',
    help: 'Plane faults that cut the folds, oldest first.',
  }),
  bodies: field(z.array(body).max(MOST_FEATURES).default([]), {
    title: 'Bodies',
    help: 'Salt, gas or other uniform bodies: ellipses or polygons.',
  }),
  waterDepthM: field(z.number().nonnegative().default(0), {
    title: 'Water depth',
    unit: 'm',
    primary: true,
    help: "Shallower nodes become water, at 1500 m/s. If it is zero, the shots' first arrivals may show water.",
  }),
  crop: field(
    z
      .strictObject({
        fromXM: limit('From x'),
        toXM: limit('To x'),
        fromZM: limit('From depth'),
        toZM: limit('To depth'),
      })
      .optional(),
    { title: 'Crop', help: 'The part to keep.', derived: 'all' },
  ),
  depthOnly: field(z.boolean().default(false), {
    title: 'Vary with depth only',
    help: 'Averages the slowness along x, below the water.',
  }),
  smoothingM: field(z.number().nonnegative().default(0), {
    title: 'Smoothing',
    unit: 'm',
    primary: true,
    help: 'The standard deviation of a Gaussian that smooths the slowness, below the water.',
  }),
  smoothingZM: metres(
    z.number().nonnegative().optional(),
    'Smoothing in depth',
    'If it differs from that along x.',
    'smoothingM',
  ),
});

export type BuilderParameters = z.output<typeof builderParameters>;
