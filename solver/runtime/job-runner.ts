// Runs any method: checks, plan, steps, progress, checkpoints and cancellation.
import { availableParallelism, totalmem } from 'node:os';
import { isMainThread } from 'node:worker_threads';
import { InputError } from '../contract/errors.ts';
import { jobSchema, type Job } from '../contract/job.ts';
import type { HistoryRow, Progress } from '../contract/results.ts';
import { parse } from '../contract/schema.ts';
import type { Warn } from '../formats/bytes.ts';
import { findMethod } from '../methods/catalogue.ts';
import type { Method, Outcome, Plan, Step } from '../methods/method.ts';
import { FileOpener } from './file-source.ts';
import { fingerprintOf, loadInputs, resolveInputs, type ResolvedInput } from './inputs.ts';
import { machinePace } from './pace.ts';
import { WorkerPool } from './worker-pool.ts';

export interface Checkpoint {
  readonly fingerprint: string;
  readonly state: unknown;
  readonly history: readonly HistoryRow[];
  readonly warnings: readonly string[];
  readonly fraction: number;
  readonly elapsedS: number;
}

export interface OpenOptions {
  /** The job's paths count from here. */
  readonly folder: string;
  readonly threads?: number;
  readonly onWarning?: Warn;
}

export interface RunOptions {
  readonly from?: Checkpoint;
  /** Stops the workers at once. The last whole step is saved, and the run fails with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** The run waits for it. */
  readonly onStep?: (step: Step, history: readonly HistoryRow[]) => Promise<void>;
  readonly saveCheckpoint?: (checkpoint: Checkpoint) => Promise<void>;
}

export interface FinishedRun {
  readonly outcome: Outcome;
  readonly history: readonly HistoryRow[];
  /** Since the job was opened, with the time before a resume. */
  readonly elapsedS: number;
}

/** Checkpoints are this far apart, or as far as keeps them to a small share of the time. */
const CHECKPOINT_SECONDS = 3;
const CHECKPOINT_SHARE = 0.002;
/** More threads than this would only repeat each other's factorizations. */
const MOST_DEFAULT_THREADS = 16;
const PROCESS_BYTES = 120e6;
const THREAD_BYTES = 40e6;

const now = (): number => performance.now() / 1000;

export function defaultThreads(): number {
  return Math.min(availableParallelism(), MOST_DEFAULT_THREADS);
}

function requireMemory({ cost, toShrink }: Plan<unknown>): void {
  const needed = cost.bytes;
  const available = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  if (needed <= 0.9 * available) return;
  throw new InputError(
    `This job needs about ${(needed / 1e9).toPrecision(3)} GB of memory, and the machine has ${(available / 1e9).toPrecision(3)} GB.`,
    toShrink,
  );
}

/** A job that has passed every check. It holds threads and files until it is closed. */
export class OpenJob {
  readonly job: Job;
  readonly method: Method;
  /** With their fixed defaults. */
  readonly params: Record<string, unknown>;
  readonly inputs: readonly ResolvedInput[];
  readonly fingerprint: string;
  readonly warnings = new Set<string>();
  readonly threads: number;
  plan!: Plan<unknown>;
  prepareS = 0;
  #peakBytes = 0;
  readonly #openedAt = now();
  readonly #files: FileOpener;
  readonly #pool: WorkerPool;

  private constructor(value: unknown, files: FileOpener, { folder, threads = defaultThreads() }: OpenOptions) {
    this.job = parse(jobSchema, value, '');
    this.method = findMethod(this.job.method);
    this.params = parse(this.method.params, this.job.params, 'params');
    this.inputs = resolveInputs(this.method, this.job.inputs, folder);
    this.fingerprint = fingerprintOf([this.method.id, this.params, this.job.seed], this.inputs, files);
    this.threads = threads;
    this.#files = files;
    this.#pool = new WorkerPool(threads);
  }

  static async open(value: unknown, options: OpenOptions): Promise<OpenJob> {
    const files = new FileOpener();
    let open: OpenJob | undefined;
    try {
      open = new OpenJob(value, files, options);
      await open.#prepare(options.onWarning);
      return open;
    } catch (error) {
      files.close();
      await open?.close();
      throw error;
    }
  }

  async run({ from, signal, onProgress, onStep, saveCheckpoint }: RunOptions = {}): Promise<FinishedRun> {
    const run = this.plan.start(from?.state);
    const history = [...(from?.history ?? [])];
    for (const warning of from?.warnings ?? []) this.warnings.add(warning);
    const elapsedS = (): number => (from?.elapsedS ?? 0) + now() - this.#openedAt;
    const [startedAt, firstFraction] = [now(), from?.fraction ?? 0];
    let fraction = firstFraction;
    let dueAt = startedAt + CHECKPOINT_SECONDS;
    // A checkpoint is written while the workers go on. If that fails, so does the next one, or the end of the run.
    let saving = Promise.resolve();
    const save = async (): Promise<void> => {
      await saving;
      const began = now();
      const checkpoint = {
        fingerprint: this.fingerprint,
        state: run.save(),
        history: [...history],
        warnings: [...this.warnings],
        fraction,
        elapsedS: elapsedS(),
      };
      saving = saveCheckpoint?.(checkpoint) ?? saving;
      saving.catch(() => undefined);
      dueAt = now() + Math.max(CHECKPOINT_SECONDS, (now() - began) / CHECKPOINT_SHARE);
    };
    const cancel = (): void => void this.#pool.close(signal?.reason as Error);
    signal?.addEventListener('abort', cancel);

    try {
      for (signal?.throwIfAborted(); ; signal?.throwIfAborted()) {
        const step = await run.step();
        if (!step) break;
        fraction = step.fraction;
        history.push(...(step.rows ?? []));
        this.#peakBytes = Math.max(this.#peakBytes, process.memoryUsage.rss());
        await onStep?.(step, history);
        // The plan's estimate counts as a tenth of a run's worth of evidence on the pace.
        const pace = (now() - startedAt + 0.1 * this.plan.cost.seconds) / (fraction - firstFraction + 0.1);
        onProgress?.({ fraction, label: step.label, remainingS: pace * (1 - fraction) });
        if (now() >= dueAt) await save();
      }
      await saving;
      return { outcome: await run.finish(history), history, elapsedS: elapsedS() };
    } catch (error) {
      // The first failure is the one to report, even if the disk is then too full to save.
      if (fraction > firstFraction)
        await save()
          .then(() => saving)
          .catch(() => undefined);
      throw error;
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  /** The process's own peak is this job's only where the job has the process to itself; otherwise it is sampled. */
  get peakBytes(): number {
    return isMainThread ? 1024 * process.resourceUsage().maxRSS : Math.max(this.#peakBytes, process.memoryUsage.rss());
  }

  async close(): Promise<void> {
    this.#files.close();
    await this.#pool.close();
  }

  async #prepare(onWarning: Warn | undefined): Promise<void> {
    const warn: Warn = (message) => {
      if (!this.warnings.has(message)) onWarning?.(message);
      this.warnings.add(message);
    };
    const datasets = await loadInputs(this.method, this.inputs, this.#files, warn);
    const plan = this.method.plan(datasets, this.params, { workers: this.#pool, seed: this.job.seed, warn });
    this.plan = {
      ...plan,
      cost: {
        seconds: plan.cost.seconds * machinePace(),
        bytes: plan.cost.bytes + PROCESS_BYTES + this.threads * THREAD_BYTES,
      },
    };
    requireMemory(this.plan);
    this.prepareS = now() - this.#openedAt;
  }
}
