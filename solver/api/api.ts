// What the package exports. A fault in a job or a file is an InputError.
import { join } from 'node:path';
import { InputError } from '../contract/errors.ts';
import { suggest } from '../contract/schema.ts';
import { readNpy } from '../formats/arrays/npy.ts';
import type { ByteSource } from '../formats/bytes.ts';
import { readTable } from '../formats/datasets/table.ts';
import { METHODS } from '../methods/catalogue.ts';
import { describeMethod } from '../methods/describe.ts';
import { readResult, runIntoFolder } from '../project/run-folder.ts';
import { sweepIntoFolder } from '../project/sweep.ts';
import { withFiles } from '../runtime/file-source.ts';
import { OpenJob } from '../runtime/job-runner.ts';
import type { Estimate, Job, JobOptions, MethodSummary, NumberArray, Result, RunOptions, SweptRun } from './types.ts';

export { InputError } from '../contract/errors.ts';
export type * from './types.ts';

function checked<Options extends JobOptions>(options: Options): Options & { folder: string } {
  const { folder = '.', threads = 1 } = options;
  if (!Number.isInteger(threads) || threads < 1)
    throw new InputError(`"threads" is ${threads}.`, 'Give a whole number from 1.');
  return { ...options, folder };
}

export function listMethods(): MethodSummary[] {
  return METHODS.map(describeMethod);
}

/** Checks the job and its files, without running it. */
export async function estimateJob(job: Job, options: JobOptions = {}): Promise<Estimate> {
  const open = await OpenJob.open(job, checked(options));
  await open.close();
  return { ...open.plan.cost, settings: { ...open.params, ...open.plan.settings }, warnings: [...open.warnings] };
}

export async function runJob(job: Job, options: RunOptions): Promise<Result> {
  return runIntoFolder(job, checked(options));
}

/** With every combination of the values. A key is a parameter, "seed", inputs.NAME or inputs.NAME.OPTION. */
export async function sweepJob(
  job: Job,
  values: Readonly<Record<string, readonly unknown[]>>,
  options: RunOptions,
): Promise<SweptRun[]> {
  return sweepIntoFolder(job, values, checked(options));
}

async function readOutput<Value>(
  out: string,
  name: string,
  extension: string,
  read: (source: ByteSource) => Value | Promise<Value>,
): Promise<Value> {
  const { outputs } = await readResult(out);
  const names = Object.keys(outputs).filter((own) => outputs[own].file.endsWith(extension));
  if (!names.includes(name))
    throw new InputError(`The run in ${out} has no ${extension} output "${name}".`, suggest(name, names));
  return withFiles((files) => read(files.open(join(out, outputs[name].file))));
}

/** A finished run's grid, image or samples. */
export async function readArray(out: string, name: string): Promise<NumberArray> {
  const { shape, values } = await readOutput(out, name, '.npy', readNpy);
  return { shape, values };
}

/** A finished run's table, column by column. */
export async function readColumns(out: string, name: string): Promise<Record<string, Float64Array>> {
  const { columns } = await readOutput(out, name, '.csv', (source) => readTable(source, {}, () => undefined));
  return Object.fromEntries(columns.map((column) => [column.name, Float64Array.from(column.values)]));
}
