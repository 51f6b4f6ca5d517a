// Checks of a result.json that comes from a disk or a bundle.
import * as z from 'zod';
import { jobSchema } from './job.ts';
import { RESULT_FORMAT_VERSION, type OutputRecord, type RunResult } from './results.ts';

/** Of an input, an output or an output's file. It cannot lead out of a folder. */
export const plainName = z.string().regex(/^[a-z][\w-]{0,63}(\.[a-z0-9]{1,8})?$/i);

export const axisSchema = z.object({
  label: z.string(),
  unit: z.string(),
  count: z.int().positive(),
  origin: z.number(),
  step: z.number().positive(),
});

export const outputRecordSchema: z.ZodType<OutputRecord> = z.object({
  file: plainName,
  kind: z.enum(['grid', 'image', 'ensemble', 'wavefields', 'gathers', 'frequency-data', 'table', 'series']),
  unit: z.string().optional(),
  white: z.number().optional(),
  z: axisSchema.optional(),
  x: axisSchema.optional(),
  frequenciesHz: z.array(z.number()).optional(),
  shots: z.array(z.int()).optional(),
});

/** JSON holds null for a number that is not finite. */
const figures = z.record(
  z.string(),
  z.preprocess((value) => value ?? NaN, z.union([z.number(), z.nan()])),
);

export const historySchema = z.array(figures);

export const resultSchema: z.ZodType<RunResult> = z.object({
  formatVersion: z.int().max(RESULT_FORMAT_VERSION, 'is that of a newer Fathom, which you need for this result'),
  fathomVersion: z.string(),
  status: z.literal('done'),
  method: z.string(),
  stopReason: z.string(),
  inputs: z.record(z.string(), z.unknown()),
  job: jobSchema.optional(),
  settings: z.record(z.string(), z.unknown()),
  seed: z.number(),
  metrics: figures,
  warnings: z.array(z.string()),
  history: historySchema,
  outputs: z.record(plainName, outputRecordSchema),
  timings: z.object({
    totalS: z.number(),
    prepareS: z.number(),
    estimatedS: z.number(),
    threads: z.number(),
    peakMemoryMb: z.number(),
  }),
  fingerprint: z.string(),
  bundled: z.boolean().optional(),
});
