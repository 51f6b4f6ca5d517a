// From a reference within a project to its files, and from a draft to a job.
import { join } from 'node:path';
import { InputError } from '../contract/errors.ts';
import type { InputKind } from '../contract/import-options.ts';
import { JOB_FORMAT_VERSION, jobSchema, type Job } from '../contract/job.ts';
import type { DataRef, Draft } from '../contract/project.ts';
import type { OutputRecord } from '../contract/results.ts';
import { parse } from '../contract/schema.ts';
import { readJson } from '../formats/text/json.ts';
import { findMethod } from '../methods/catalogue.ts';
import { withFiles } from '../runtime/file-source.ts';
import { referenceTo, relativePath, resolveInput, type ResolvedInput } from '../runtime/inputs.ts';
import { snapshotPath, type ProgressLog } from './progress-log.ts';
import type { Project } from './project.ts';
import { axesOptions } from './stored-input.ts';

export const JOB_FILE = 'job.json';

/** Files that are read as a job's input is, or one that a run wrote. */
export type Located = { readonly input: ResolvedInput } | { readonly path: string; readonly output: OutputRecord };

/** The log of a run, which for one under way is newer than its file. */
export type LogReader = (run: string) => Promise<ProgressLog>;

export async function readJob(folder: string): Promise<Job> {
  const path = join(folder, JOB_FILE);
  return parse(jobSchema, await withFiles((files) => readJson(files.open(path))), path);
}

function missing(what: string): InputError {
  return new InputError(`The run has no ${what}.`, 'Choose another.');
}

export async function locate(project: Project, ref: DataRef, readLog: LogReader): Promise<Located> {
  if ('dataset' in ref) {
    const { kind, paths, options } = project.dataset(ref.dataset);
    return { input: resolveInput('data', kind, referenceTo(paths, options), project.folder) };
  }
  const { outputs } = project.run(ref.run);
  const folder = project.folderOf(ref.run);
  if ('output' in ref) {
    if (!Object.hasOwn(outputs, ref.output)) throw missing(`output "${ref.output}"`);
    return { path: join(folder, outputs[ref.output].file), output: outputs[ref.output] };
  }
  if ('iteration' in ref) {
    const { grid, snapshots } = await readLog(ref.run);
    if (!grid || !snapshots.some(({ iteration }) => iteration === ref.iteration))
      throw missing(`snapshot of iteration ${ref.iteration}`);
    return { path: snapshotPath(folder, ref.iteration), output: grid };
  }
  const { method, inputs } = await readJob(folder);
  if (!Object.hasOwn(inputs, ref.input)) throw missing(`input "${ref.input}"`);
  return { input: resolveInput(ref.input, findMethod(method).inputs[ref.input].kind, inputs[ref.input], folder) };
}

export function pathsOf(located: Located): readonly string[] {
  return 'input' in located ? located.input.paths : [located.path];
}

/** The file of an output, as an input of that kind. */
export function outputAsInput(path: string, { z, x, kind: stored }: OutputRecord, kind: InputKind): ResolvedInput {
  const options = z && x && stored === 'grid' ? { ...axesOptions({ z, x }), axisOrder: 'zx' as const } : {};
  return { name: 'data', kind, paths: [path], options };
}

/** Paths are alike from the folder of any run. */
export function anyRunFolder(project: Project): string {
  return project.folderOf('r0');
}

/** The job as it stands in a run's folder. Files within the project are named so that it can move. */
export async function jobOf(project: Project, draft: Draft, readLog: LogReader): Promise<object> {
  const declared = findMethod(draft.method).inputs;
  const inputs: Job['inputs'] = {};
  for (const [name, ref] of Object.entries(draft.inputs)) {
    const located = await locate(project, ref, readLog);
    const { paths, options } =
      'input' in located ? located.input : outputAsInput(located.path, located.output, declared[name]?.kind);
    const isInside = (path: string): boolean => /^(data|runs)\//.test(relativePath(project.folder, path));
    inputs[name] = referenceTo(
      paths.map((path) => (isInside(path) ? relativePath(anyRunFolder(project), path) : path)),
      options,
    );
  }
  return { formatVersion: JOB_FORMAT_VERSION, method: draft.method, inputs, params: draft.params, seed: draft.seed };
}
