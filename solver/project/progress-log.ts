// What a run in a project keeps of its way: snapshots of the result, and a log that lists them with the history.
import { join } from 'node:path';
import * as z from 'zod';
import { iterationsIn, type HistoryRow, type OutputRecord } from '../contract/results.ts';
import { historySchema, outputRecordSchema } from '../contract/stored-result.ts';
import { encodeNpy } from '../formats/arrays/npy.ts';
import { readJson } from '../formats/text/json.ts';
import type { Step } from '../methods/method.ts';
import { withFiles } from '../runtime/file-source.ts';
import type { Checkpoint } from '../runtime/job-runner.ts';
import { makeWritableFolder, writeAtomically } from './files.ts';

const LOG_FILE = 'progress.json';
const SNAPSHOT_FOLDER = 'iterations';
/** Snapshots are thinned to about this much a run, but to no fewer than this many. */
const SNAPSHOT_BYTES = 128e6;
const FEWEST_SNAPSHOTS = 25;

const logSchema = z.object({
  fraction: z.number(),
  label: z.string(),
  history: historySchema,
  warnings: z.array(z.string()),
  /** The axes and the unit of every snapshot. */
  grid: outputRecordSchema.optional(),
  snapshots: z.array(
    z.object({
      iteration: z.int(),
      fraction: z.number(),
      label: z.string(),
      params: z.record(z.string(), z.unknown()),
    }),
  ),
});
export type ProgressLog = z.output<typeof logSchema>;

const EMPTY_LOG: ProgressLog = { fraction: 0, label: '', history: [], warnings: [], snapshots: [] };

export function snapshotPath(folder: string, iteration: number): string {
  return join(folder, SNAPSHOT_FOLDER, `${String(iteration).padStart(4, '0')}.npy`);
}

/** A run can do without its log, so one that is missing or damaged counts as empty. */
export function readProgressLog(folder: string): Promise<ProgressLog> {
  return withFiles((files) => logSchema.parse(readJson(files.open(join(folder, LOG_FILE))))).catch(() => EMPTY_LOG);
}

export class ProgressRecorder {
  log: ProgressLog;
  readonly #folder: string;
  #saving: Promise<unknown> = Promise.resolve();

  constructor(folder: string, earlier: ProgressLog) {
    this.#folder = folder;
    this.log = earlier;
  }

  /** Forgets what came after the checkpoint, which the run is about to repeat. */
  rewind(from: Checkpoint | undefined): void {
    if (!from) {
      this.log = { ...EMPTY_LOG, warnings: this.log.warnings };
      return;
    }
    const { fraction, history } = from;
    const snapshots = this.log.snapshots.filter(({ iteration }) => iteration <= iterationsIn(history));
    this.log = { ...this.log, fraction, history: [...history], snapshots };
  }

  warn(message: string): void {
    this.log = { ...this.log, warnings: [...new Set([...this.log.warnings, message])] };
  }

  async record({ fraction, label, snapshot }: Step, history: readonly HistoryRow[]): Promise<void> {
    this.log = { ...this.log, fraction, label, history: [...history] };
    if (!snapshot) return;
    const { z, x, unit, values } = snapshot.grid;
    const [iteration, last] = [iterationsIn(history), this.log.snapshots.at(-1)];
    const gap = Math.min((4 * values.length) / SNAPSHOT_BYTES, 1 / FEWEST_SNAPSHOTS);
    if (last && (iteration === last.iteration || fraction - last.fraction < gap)) return;

    await makeWritableFolder(join(this.#folder, SNAPSHOT_FOLDER));
    await writeAtomically(
      snapshotPath(this.#folder, iteration),
      encodeNpy(Float32Array.from(values), [z.count, x.count]),
    );
    const grid: OutputRecord = { file: SNAPSHOT_FOLDER, kind: 'grid', unit, z, x };
    const snapshots = [...this.log.snapshots, { iteration, fraction, label, params: snapshot.params }];
    this.log = { ...this.log, grid, snapshots };
  }

  save(): Promise<void> {
    const saved = this.#saving.then(() => writeAtomically(join(this.#folder, LOG_FILE), JSON.stringify(this.log)));
    this.#saving = saved.catch(() => undefined);
    return saved;
  }
}
