// From files that the user has picked to a project's datasets.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { describeDataset, viewableOf } from '../../contract/facts.ts';
import { INPUT_OPTIONS } from '../../contract/import-options.ts';
import type { Job } from '../../contract/job.ts';
import type { ImportPreview, ImportRequest, Problem } from '../../contract/views.ts';
import { guessKind } from '../../formats/guess-kind.ts';
import { previewFiles } from '../../formats/preview.ts';
import { findMethod } from '../../methods/catalogue.ts';
import { writeExample } from '../../project/example.ts';
import { readJob } from '../../project/locate.ts';
import { isKeptAsGiven, storeInput } from '../../project/stored-input.ts';
import { withFiles } from '../../runtime/file-source.ts';
import { loadInput, referenceTo, resolveInput, type ResolvedInput } from '../../runtime/inputs.ts';
import { problemOf, schemaProblems } from '../problems.ts';

export interface ImportedFiles {
  /** Names in the folder, or the absolute paths of files that stay where they are. */
  readonly paths: readonly string[];
  readonly options: Readonly<Record<string, unknown>>;
  readonly summary: string;
}

function resolveRequest({ kind, paths, options }: ImportRequest): ResolvedInput {
  return resolveInput('data', kind, referenceTo(paths, options), '.');
}

/** Shot files are one survey, as are angle stacks with their horizon, and a meter's two orientations. Any other file
 * is a dataset of its own. Models come first, for the shots to be drawn on. */
export function proposeImports(paths: readonly string[]): Promise<ImportRequest[]> {
  return withFiles(async (files) => {
    const requests: ImportRequest[] = [];
    for (const path of paths.toSorted(new Intl.Collator('en', { numeric: true }).compare))
      requests.push({ kind: await guessKind(files.open(path)), paths: [resolve(path)], options: {} });
    const isSurvey = ({ kind, paths: [path] }: ImportRequest): boolean =>
      kind === 'shots' && !/\.(csv|txt)$/i.test(path);
    const isStack = ({ kind, paths: [path] }: ImportRequest): boolean =>
      kind === 'amplitudes' && /\.se?gy$|horizon/i.test(path);
    const isCoilSet = ({ kind, paths: [path] }: ImportRequest): boolean =>
      kind === 'soundings' && /(hi|lo)\.dat$/i.test(path);
    const groups = [isSurvey, isStack, isCoilSet].map((isMember) => requests.filter(isMember));
    return [
      ...requests.filter((request) => !groups.flat().includes(request)),
      ...groups.flatMap((group) =>
        group.length > 0 ? [{ ...group[0], paths: group.flatMap((own) => own.paths) }] : [],
      ),
    ];
  });
}

export function previewImport(request: ImportRequest): Promise<ImportPreview> {
  const schema = INPUT_OPTIONS[request.kind];
  const problems: Problem[] = schemaProblems(schema, request.options, []);
  const warnings = new Set<string>();
  const faulty = problems.map(({ path }) => path?.[0]);
  const options = Object.fromEntries(Object.entries(request.options).filter(([key]) => !faulty.includes(key)));
  return withFiles(async (files) => {
    const input = resolveRequest({ ...request, options });
    const source = files.open(input.paths[0]);
    const dataset = await loadInput(input, files, (message) => warnings.add(message)).catch((error: unknown) => {
      if (problems.length === 0) problems.push(problemOf(error, Object.keys(schema.shape), []));
      return undefined;
    });
    const bytes = input.paths.reduce((sum, path) => sum + (statSync(path, { throwIfNoEntry: false })?.size ?? 0), 0);
    const part = await previewFiles(request.kind, source, input.options, dataset);
    return { facts: [], derived: {}, ...part, bytes, problems, warnings: [...warnings] };
  });
}

/** With `link`, shots stay where they are. Without a folder, so does anything: the files are only checked. */
export function importFiles(request: ImportRequest, folder: string | undefined, link: boolean): Promise<ImportedFiles> {
  return withFiles(async (files) => {
    const input = resolveRequest(request);
    const dataset = await loadInput(input, files, () => undefined);
    const [[, summary]] = describeDataset(viewableOf(dataset));
    if (!folder || (link && isKeptAsGiven(input))) return { paths: input.paths, options: input.options, summary };
    const { files: paths, options } = await storeInput(input, dataset, folder);
    return { paths, options, summary };
  });
}

export async function generateExample(method: string, folder: string): Promise<Job> {
  await writeExample(findMethod(method), folder);
  return readJob(folder);
}
