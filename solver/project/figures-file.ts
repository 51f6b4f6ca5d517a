// A run's figures as data, from which the app and a bundle draw them.
import { existsSync } from 'node:fs';
import * as z from 'zod';
import { InputError } from '../contract/errors.ts';
import { PALETTES } from '../contract/palettes.ts';
import type { Figure } from '../contract/results.ts';
import { axisSchema } from '../contract/stored-result.ts';
import { readPacked, writePacked } from './packed.ts';

export const FIGURES_FILE = 'figures.bin';
const FORMAT_VERSION = 1;

const number = z.custom<number>((value) => typeof value === 'number');
const doubles = z.custom<Float64Array>((value) => value instanceof Float64Array);
const numbers = z.union([doubles, z.array(number)]);
const positions = z.object({ x: doubles, z: doubles }).optional();
const heading = { title: z.string(), caption: z.string().optional() };

const picture = {
  title: z.string(),
  grid: z
    .object({ kind: z.literal('grid'), unit: z.string(), z: axisSchema, x: axisSchema, values: doubles })
    .refine(({ z, x, values }) => z.count * x.count === values.length),
  colours: z
    .array(z.custom<Float32Array>((value) => value instanceof Float32Array))
    .length(3)
    .optional(),
};

const curves = z.array(
  z.object({
    name: z.string(),
    x: numbers,
    y: numbers,
    dots: z.boolean().optional(),
    colour: z.int().min(0).optional(),
    band: z.object({ low: numbers, high: numbers }).optional(),
  }),
);

const figure: z.ZodType<Figure> = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('image'),
    ...heading,
    ...picture,
    sources: positions,
    receivers: positions,
    other: z.object(picture).optional(),
    probe: z.object({ xLabel: z.string(), yLabel: z.string(), curves }).optional(),
    palette: z.enum(PALETTES),
    range: z.tuple([number, number]).optional(),
  }),
  z.object({
    kind: z.literal('curves'),
    ...heading,
    xLabel: z.string(),
    yLabel: z.string(),
    logY: z.boolean().optional(),
    isMap: z.boolean().optional(),
    family: z
      .object({ label: z.string(), texts: z.array(z.string()), ys: z.array(numbers), start: z.int() })
      .optional(),
    curves,
  }),
]);
const fileSchema = z.object({ formatVersion: z.literal(FORMAT_VERSION), figures: z.array(figure) });

export function writeFigures(path: string, figures: readonly Figure[]): Promise<void> {
  return writePacked(path, { formatVersion: FORMAT_VERSION, figures });
}

/** None for a result of version 0.1.0, which has them in its report only. */
export async function readFigures(path: string): Promise<Figure[]> {
  if (!existsSync(path)) return [];
  try {
    return fileSchema.parse(await readPacked(path)).figures;
  } catch {
    throw new InputError(`${path} is damaged, or of a newer Fathom.`, 'The report still has the figures.');
  }
}
