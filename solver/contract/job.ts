import * as z from 'zod';

export const JOB_FORMAT_VERSION = 1;

const paths = z.union([z.string().min(1), z.array(z.string().min(1)).min(1)]);

/** The method checks its own inputs' options and its own parameters. */
export const jobSchema = z.strictObject({
  formatVersion: z
    .int()
    .min(1)
    .max(JOB_FORMAT_VERSION, 'is that of a newer Fathom, which you need for this job')
    .optional(),
  method: z.string(),
  inputs: z.record(z.string(), z.union([paths, z.looseObject({ path: paths })])).default({}),
  params: z.record(z.string(), z.unknown()).default({}),
  seed: z.int32().default(1),
});

export type Job = z.output<typeof jobSchema>;
export type InputReference = Job['inputs'][string];
