// Jobs: tried, run, and looked into afterwards.
import { join } from 'node:path';
import type { Grid } from '../../contract/datasets.ts';
import type { Slot } from '../../contract/declarations.ts';
import { InputError } from '../../contract/errors.ts';
import type { Workers } from '../../contract/parallel.ts';
import type { Progress, RunResult } from '../../contract/results.ts';
import type { Assessment, GatherFit, Wavefield } from '../../contract/views.ts';
import { findMethod } from '../../methods/catalogue.ts';
import { gatherFitOf, wavefieldOf, type WaveScene } from '../../methods/wave-views.ts';
import { outputAsInput, readJob } from '../../project/locate.ts';
import { ProgressRecorder, readProgressLog, type ProgressLog } from '../../project/progress-log.ts';
import { readResult, runIntoFolder } from '../../project/run-folder.ts';
import { withFiles } from '../../runtime/file-source.ts';
import { loadInput, resolveInputs } from '../../runtime/inputs.ts';
import { OpenJob, defaultThreads } from '../../runtime/job-runner.ts';
import { WorkerPool } from '../../runtime/worker-pool.ts';
import { problemOf } from '../problems.ts';

/** What a task tells before it is done. */
export interface Reports {
  planned(assessment: Assessment): void;
  advanced(log: ProgressLog, progress: Progress | undefined): void;
}

const REPORT_MS = 150;
/** A trial shares the machine with whatever is running, so a large job does without. */
const MOST_TRIAL_BYTES = 4e9;

export async function assessJob(job: object, method: string, folder: string, reports: Reports): Promise<Assessment> {
  let known: Assessment = { problems: [], warnings: [], derived: {}, figures: [] };
  let open: OpenJob | undefined;
  try {
    open = await OpenJob.open(job, { folder });
    const { plan } = open;
    known = { ...known, cost: plan.cost, derived: plan.settings ?? {}, warnings: [...open.warnings] };
    if (!plan.trial || plan.cost.bytes > MOST_TRIAL_BYTES) return known;
    reports.planned(known);
    const { settings, figures } = await plan.trial();
    return { ...known, figures, derived: { ...known.derived, ...settings }, warnings: [...open.warnings] };
  } catch (error) {
    return { ...known, problems: [problemOf(error, Object.keys(findMethod(method).params.shape), ['params'])] };
  } finally {
    await open?.close();
  }
}

/** Runs the folder's job into it, from its checkpoint if it has one. */
export async function runInFolder(folder: string, signal: AbortSignal, reports: Reports): Promise<RunResult> {
  const recorder = new ProgressRecorder(folder, await readProgressLog(folder));
  let reportedAt = 0;
  try {
    return await runIntoFolder(await readJob(folder), {
      folder,
      out: folder,
      resume: true,
      isLocked: true,
      signal,
      onWarning: (message) => recorder.warn(message),
      onStart(_open, _resumed, from) {
        recorder.rewind(from);
        reports.advanced(recorder.log, undefined);
      },
      onStep: (step, history) => recorder.record(step, history),
      onProgress(progress) {
        if (performance.now() - reportedAt < REPORT_MS) return;
        reportedAt = performance.now();
        reports.advanced(recorder.log, progress);
      },
      beforeCheckpoint: () => recorder.save(),
    });
  } finally {
    // The run's own outcome is the one to report.
    await recorder.save().catch(() => undefined);
  }
}

async function inScene<Result>(
  folder: string,
  use: (workers: Workers, scene: WaveScene) => Promise<Result>,
): Promise<Result> {
  const job = await readJob(folder);
  const { outputs, settings } = await readResult(folder);
  const method = findMethod(job.method);
  const { waves } = method;
  if (!waves) throw new InputError(`${method.title} gives no medium for waves.`, 'Choose another run.');
  const inputs = resolveInputs(method, job.inputs, folder);
  const workers = new WorkerPool(defaultThreads());
  try {
    return await withFiles(async (files) => {
      const load = async <Data>(slot: Slot, kind: 'velocity' | 'shots', like?: Grid): Promise<Data> => {
        const input =
          'input' in slot
            ? inputs.find(({ name }) => name === slot.input)
            : outputAsInput(join(folder, outputs[slot.output].file), outputs[slot.output], kind);
        return (input && (await loadInput(input, files, () => undefined, like))) as Data;
      };
      const velocity = await load<Grid>(waves.velocity, 'velocity');
      const shots = await load<WaveScene['shots']>(waves.shots, 'shots');
      const density = await load<Grid | undefined>({ input: 'density' }, 'velocity', velocity);
      const q = await load<Grid | undefined>({ input: 'q' }, 'velocity', velocity);
      return use(workers, { velocity, shots, density, q, settings });
    });
  } finally {
    await workers.close();
  }
}

export function modelWavefield(folder: string, shot: number, hz: number): Promise<Wavefield> {
  return inScene(folder, (workers, scene) => wavefieldOf(workers, scene, shot, hz));
}

export function predictGather(folder: string, shot: number): Promise<GatherFit> {
  return inScene(folder, (workers, scene) => gatherFitOf(workers, scene, shot));
}
