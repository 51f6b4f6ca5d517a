// Runs a job into a folder: outputs, report and result.json, with a checkpoint for as long as it is unfinished.
import { readFile, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { Dataset } from '../contract/datasets.ts';
import { InputError } from '../contract/errors.ts';
import { RESULT_FILE, RESULT_FORMAT_VERSION, type OutputRecord, type RunResult } from '../contract/results.ts';
import { parse } from '../contract/schema.ts';
import { resultSchema } from '../contract/stored-result.ts';
import { encodeDataset, extensionsFor } from '../formats/export.ts';
import { readJson } from '../formats/text/json.ts';
import { outputFile } from '../methods/describe.ts';
import { withFiles } from '../runtime/file-source.ts';
import { relocated } from '../runtime/inputs.ts';
import {
  OpenJob,
  type Checkpoint,
  type FinishedRun,
  type OpenOptions,
  type RunOptions,
} from '../runtime/job-runner.ts';
import { readCheckpoint, writeCheckpoint } from './checkpoint.ts';
import { FIGURES_FILE, writeFigures } from './figures-file.ts';
import { makeWritableFolder, writeAtomically, writeJson } from './files.ts';
import { lockFolder } from './lock.ts';
import { renderReport } from './report/report.ts';
import { FATHOM_VERSION } from './version.ts';

export const REPORT_FILE = 'report.html';
export const CHECKPOINT_FILE = 'checkpoint.bin';

export interface FolderRunOptions extends OpenOptions, Pick<RunOptions, 'signal' | 'onProgress' | 'onStep'> {
  readonly out: string;
  /** Continues from the folder's checkpoint, if it has one. A finished run of the same job is left as it is. */
  readonly resume?: boolean;
  /** The folder lies in a project, which has the lock. */
  readonly isLocked?: boolean;
  /** Called once the job has passed its checks. */
  readonly onStart?: (open: OpenJob, resumed: boolean, from: Checkpoint | undefined) => void;
  /** Saves what has to be on the disk before a checkpoint is. */
  readonly beforeCheckpoint?: () => Promise<void>;
}

/** Writes a dataset in its usual format, and returns what that format cannot say of it. */
export async function writeDataset(folder: string, name: string, dataset: Dataset): Promise<OutputRecord> {
  const { kind } = dataset;
  const file = outputFile(name, dataset);
  await writeAtomically(join(folder, file), encodeDataset(dataset, extensionsFor(kind)[0]));
  return {
    file,
    kind,
    ...('unit' in dataset && { unit: dataset.unit }),
    ...(kind === 'image' && { white: dataset.white }),
    ...('x' in dataset && { z: dataset.z, x: dataset.x }),
    ...(kind === 'wavefields' && { frequenciesHz: dataset.frequenciesHz, shots: dataset.shots }),
  };
}

/** Undefined unless the folder holds a readable result. */
async function finishedResult(out: string): Promise<RunResult | undefined> {
  const result = await readFile(join(out, RESULT_FILE), 'utf8')
    .then((text) => JSON.parse(text) as RunResult | undefined)
    .catch(() => undefined);
  if (result && result.formatVersion > RESULT_FORMAT_VERSION)
    throw new InputError(
      `${out} holds a result of a newer Fathom.`,
      'Choose another folder, or run without --resume to replace it.',
    );
  return result;
}

/** The folder's result, checked. */
export async function readResult(folder: string): Promise<RunResult> {
  const value = await withFiles((files) => readJson(files.open(join(folder, RESULT_FILE))));
  return parse(resultSchema, value, join(folder, RESULT_FILE));
}

function requireInputsSafe({ method, inputs }: OpenJob, out: string): void {
  const written = Object.entries(method.outputs).map(([name, output]) => resolve(out, outputFile(name, output)));
  const clash = inputs.find(({ paths }) => paths.some((path) => written.includes(path)));
  if (clash)
    throw new InputError(
      `The run would overwrite its own input "${clash.name}" in ${out}.`,
      'Choose another folder for the results.',
    );
}

async function writeResults(
  open: OpenJob,
  { outcome, history, elapsedS }: FinishedRun,
  out: string,
): Promise<RunResult> {
  const written = await Promise.all(
    Object.entries(open.method.outputs).map(async ([name, declared]) => {
      const dataset = outcome.outputs[name];
      if (dataset) return [[name, await writeDataset(out, name, dataset)] as const];
      await rm(join(out, outputFile(name, declared)), { force: true });
      return [];
    }),
  );
  const outputs = Object.fromEntries(written.flat());
  const result: RunResult = {
    formatVersion: RESULT_FORMAT_VERSION,
    fathomVersion: FATHOM_VERSION,
    status: 'done',
    method: open.method.id,
    stopReason: outcome.stopReason,
    metrics: outcome.metrics,
    warnings: [...open.warnings],
    outputs,
    inputs: open.job.inputs,
    job: { ...open.job, inputs: relocated(open.inputs, out) },
    settings: { ...open.params, ...outcome.settings },
    seed: open.job.seed,
    timings: {
      totalS: elapsedS,
      prepareS: open.prepareS,
      estimatedS: open.plan.cost.seconds,
      threads: open.threads,
      peakMemoryMb: Math.round(open.peakBytes / 2 ** 20),
    },
    fingerprint: open.fingerprint,
    history,
  };
  await writeAtomically(join(out, REPORT_FILE), renderReport(open.method, result, outcome.figures));
  await writeFigures(join(out, FIGURES_FILE), outcome.figures);
  // Last, since it marks the folder as complete.
  await writeJson(join(out, RESULT_FILE), result);
  return result;
}

export async function runIntoFolder(job: unknown, options: FolderRunOptions): Promise<RunResult> {
  const { out, resume } = options;
  const checkpointPath = join(out, CHECKPOINT_FILE);
  const open = await OpenJob.open(job, options);
  let unlock: (() => void) | undefined;
  try {
    requireInputsSafe(open, out);
    await makeWritableFolder(out);
    unlock = options.isLocked ? undefined : lockFolder(out, 'run');
    const from = resume ? await readCheckpoint(checkpointPath) : undefined;
    const finished = resume && !from ? await finishedResult(out) : undefined;
    if ((from ?? finished ?? open).fingerprint !== open.fingerprint) {
      throw new InputError(
        `${out} holds the run of another job: the parameters or the input files have changed.`,
        'Restore them, or run without --resume to start again.',
      );
    }
    if (finished) return finished;

    await rm(join(out, RESULT_FILE), { force: true });
    if (!from) await rm(checkpointPath, { force: true });
    options.onStart?.(open, from !== undefined, from);
    const run = await open.run({
      ...options,
      from,
      async saveCheckpoint(checkpoint) {
        await options.beforeCheckpoint?.();
        await writeCheckpoint(checkpointPath, checkpoint);
      },
    });
    const result = await writeResults(open, run, out);
    await rm(checkpointPath, { force: true });
    return result;
  } finally {
    unlock?.();
    await open.close();
  }
}
