// One job with every combination of some settings: a folder for each run, and a table of their metrics.
import { join } from 'node:path';
import { InputError } from '../contract/errors.ts';
import { jobSchema, type Job } from '../contract/job.ts';
import type { RunResult } from '../contract/results.ts';
import { parse } from '../contract/schema.ts';
import { MOST_SWEPT_RUNS, combinationCount, combinations } from '../contract/combinations.ts';
import { csvOf } from '../formats/text/csv-writer.ts';
import { OpenJob } from '../runtime/job-runner.ts';
import { writeAtomically } from './files.ts';
import { runIntoFolder, type FolderRunOptions } from './run-folder.ts';

export const SWEEP_FILE = 'sweep.csv';

/** By parameter, which may be a path such as balancing.constant; by "seed"; or by inputs.NAME and inputs.NAME.OPTION. */
export type Variations = Readonly<Record<string, readonly unknown[]>>;

export interface SweptRun {
  /** Of its folder. */
  readonly name: string;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly result?: RunResult;
  /** Why there is none. */
  readonly failure?: string;
}

export interface SweepOptions extends FolderRunOptions {
  /** Once every combination has passed its checks. */
  readonly onChecked?: (runs: number, seconds: number) => void;
  readonly onRun?: (run: SweptRun) => void;
}

function withValue(within: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  // An input may be a bare path.
  const own = (typeof within === 'string' || Array.isArray(within) ? { path: within } : within) as
    Record<string, unknown> | undefined;
  return { ...own, [key]: rest.length > 0 ? withValue(own?.[key], rest, value) : value };
}

function varied(job: Job, settings: SweptRun['settings']): unknown {
  const pathOf = (key: string): string[] => (/^(seed$|inputs\.|params\.)/.test(key) ? key : `params.${key}`).split('.');
  return Object.entries(settings).reduce<unknown>((own, [key, value]) => withValue(own, pathOf(key), value), job);
}

const settingText = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));

export function sweepTable(runs: readonly SweptRun[]): (string | number)[][] {
  const metrics = [...new Set(runs.flatMap(({ result }) => Object.keys(result?.metrics ?? {})))];
  return [
    ['run', ...Object.keys(runs[0].settings), ...metrics, 'seconds', 'notes'],
    ...runs.map(({ name, settings, result, failure }) => [
      name,
      ...Object.values(settings).map((value) => (typeof value === 'number' ? value : settingText(value))),
      ...metrics.map((key) => result?.metrics[key] ?? ''),
      result?.timings.totalS ?? '',
      failure ?? result?.warnings.join(' ') ?? '',
    ]),
  ];
}

/** Nothing runs unless every combination passes its checks. One that is refused only in mid-run is noted, and the others go on. */
export async function sweepIntoFolder(
  value: unknown,
  variations: Variations,
  options: SweepOptions,
): Promise<SweptRun[]> {
  const job = parse(jobSchema, value, '');
  const keys = Object.keys(variations);
  const count = combinationCount(Object.values(variations));
  if (count === 0 || count > MOST_SWEPT_RUNS)
    throw new InputError(`The sweep has ${count} runs.`, `Give from 1 to ${MOST_SWEPT_RUNS}.`);
  const planned = combinations(Object.values(variations)).map((values, at) => ({
    name: `run-${String(at + 1).padStart(String(count).length, '0')}`,
    settings: Object.fromEntries(keys.map((key, index) => [key, values[index]])),
  }));
  let seconds = 0;
  for (const { settings } of planned) {
    const open = await OpenJob.open(varied(job, settings), { folder: options.folder, threads: options.threads }).catch(
      (error: unknown) => {
        const which = keys.map((key) => `${key} = ${settingText(settings[key])}`).join(', ');
        throw error instanceof InputError ? new InputError(`With ${which}: ${error.problem}`, error.cure) : error;
      },
    );
    seconds += open.plan.cost.seconds;
    await open.close();
  }
  options.onChecked?.(count, seconds);

  const runs: SweptRun[] = [];
  for (const run of planned) {
    let hasStarted = false;
    const ended = await runIntoFolder(varied(job, run.settings), {
      ...options,
      out: join(options.out, run.name),
      onStart: () => (hasStarted = true),
    }).then(
      (result): SweptRun => ({ ...run, result }),
      (error: unknown): SweptRun => {
        if (!hasStarted || !(error instanceof InputError)) throw error;
        return { ...run, failure: error.message };
      },
    );
    runs.push(ended);
    options.onRun?.(ended);
    await writeAtomically(join(options.out, SWEEP_FILE), csvOf(sweepTable(runs)));
  }
  return runs;
}
