// From a job's references to the datasets that its method receives.
import { createHash, type Hash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import * as z from 'zod';
import type { GridAxes } from '../contract/datasets.ts';
import { InputError } from '../contract/errors.ts';
import { INPUT_OPTIONS, type InputKind } from '../contract/import-options.ts';
import type { InputReference, Job } from '../contract/job.ts';
import { RESULT_FILE, type OutputRecord } from '../contract/results.ts';
import { parse, suggest } from '../contract/schema.ts';
import { outputRecordSchema } from '../contract/stored-result.ts';
import type { ByteSource, Warn } from '../formats/bytes.ts';
import { importDataset, type InputDatasets, type InputOptions } from '../formats/import.ts';
import { readJson } from '../formats/text/json.ts';
import type { Method } from '../methods/method.ts';
import type { FileOpener } from './file-source.ts';

export interface ResolvedInput {
  readonly name: string;
  readonly kind: InputKind;
  readonly paths: readonly string[];
  readonly options: InputOptions<InputKind>;
}

/** A name with * or ? stands for the matching files of its folder, with numbers in their natural order. */
export function expandPattern(path: string): string[] {
  const [folder, pattern] = [dirname(path), basename(path)];
  if (!/[*?]/.test(pattern) || existsSync(path)) return [path];
  const matcher = new RegExp(
    `^${pattern
      .replace(/[.+^${}()|[\]\\]/g, '\\$&')
      .replace(/\*+/g, '.*')
      .replaceAll('?', '.')}$`,
    'iu',
  );
  const names = existsSync(folder)
    ? readdirSync(folder).filter((name) => !name.startsWith('.') && matcher.test(name))
    : [];
  if (names.length === 0)
    throw new InputError(
      `No file matches ${path}.`,
      'Check the pattern; in a job, it counts from the folder of the job file.',
    );
  return names.sort(new Intl.Collator('en', { numeric: true }).compare).map((name) => join(folder, name));
}

export function splitReference(reference: InputReference): { paths: string[]; given: Record<string, unknown> } {
  const { path, ...given } =
    typeof reference === 'string' || Array.isArray(reference) ? { path: reference } : reference;
  return { paths: [path].flat(), given };
}

export function resolveInput(name: string, kind: InputKind, reference: InputReference, folder: string): ResolvedInput {
  const { paths, given } = splitReference(reference);
  const options = parse(INPUT_OPTIONS[kind], given, `inputs.${name}`);
  return { name, kind, options, paths: paths.flatMap((path) => expandPattern(resolve(folder, path))) };
}

export function resolveInputs(method: Method, references: Job['inputs'], folder: string): ResolvedInput[] {
  const names = Object.keys(method.inputs);
  const unknown = Object.keys(references).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new InputError(`inputs.${unknown} is not an input of "${method.id}".`, suggest(unknown, names));
  return Object.entries(method.inputs).flatMap(([name, { kind, optional, help }]) => {
    if (name in references) return [resolveInput(name, kind, references[name], folder)];
    if (optional) return [];
    throw new InputError(`inputs.${name} is missing.`, `Add its path. ${help}`);
  });
}

/** From `folder`, with forward slashes, so that it holds on any system. */
export function relativePath(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}

export function referenceTo(paths: readonly string[], options: object): InputReference {
  const path = paths.length === 1 ? paths[0] : [...paths];
  return Object.assign({ path }, options, { path });
}

/** The inputs as a job in `folder` would name them. */
export function relocated(inputs: readonly ResolvedInput[], folder: string): Job['inputs'] {
  return Object.fromEntries(
    inputs.map(({ name, paths, options }) => [
      name,
      referenceTo(
        paths.map((path) => relativePath(folder, path)),
        options,
      ),
    ]),
  );
}

const recordedOutputs = z.object({ outputs: z.record(z.string(), z.unknown()) });

/** A .npy file holds no axes, but the result.json beside a run's output does. */
export function recordedOutput(path: string, opener: FileOpener): OutputRecord | undefined {
  try {
    const { outputs } = recordedOutputs.parse(readJson(opener.open(join(dirname(path), RESULT_FILE))));
    return Object.values(outputs)
      .map((output) => outputRecordSchema.safeParse(output).data)
      .find((output) => output?.file === basename(path));
  } catch (error) {
    // There is no such file, or it is somebody else's.
    if (error instanceof InputError || error instanceof z.ZodError) return undefined;
    throw error;
  }
}

export function loadInput(
  { kind, paths, options }: ResolvedInput,
  opener: FileOpener,
  warn: Warn,
  like?: GridAxes,
): Promise<InputDatasets[InputKind]> {
  const { z: down, x: across } = recordedOutput(paths[0], opener) ?? {};
  return importDataset(
    kind,
    paths.map((path) => opener.open(path)),
    options,
    { warn, usualAxes: down?.unit === 'm' && across?.unit === 'm' ? { z: down, x: across } : like },
  );
}

export async function loadInputs(
  method: Method,
  inputs: readonly ResolvedInput[],
  opener: FileOpener,
  warn: Warn,
): Promise<Record<string, InputDatasets[InputKind]>> {
  const datasets: Record<string, InputDatasets[InputKind]> = {};
  for (const input of inputs) {
    const like = datasets[method.inputs[input.name].axesOf ?? ''] as InputDatasets[InputKind] | undefined;
    datasets[input.name] = await loadInput(input, opener, warn, like?.kind === 'grid' ? like : undefined);
  }
  return datasets;
}

/** All of a small file; of a large one, its size and evenly spaced pieces. */
function hashSource(hash: Hash, source: ByteSource): void {
  const [PIECES, PIECE_BYTES] = [256, 2 ** 16];
  const stride = Math.max(PIECE_BYTES, Math.floor(source.size / PIECES));
  hash.update(`${source.size} `);
  for (let at = 0; at < source.size; at += stride) hash.update(source.read(at, PIECE_BYTES));
}

/** Tells whether a checkpoint belongs to a job. Paths are no part of it, so a job may move with its files. */
export function fingerprintOf(settings: unknown, inputs: readonly ResolvedInput[], opener: FileOpener): string {
  const hash = createHash('sha256').update(
    JSON.stringify([settings, inputs.map(({ name, options }) => [name, options])]),
  );
  for (const path of inputs.flatMap(({ paths }) => paths)) hashSource(hash, opener.open(path));
  return hash.digest('hex');
}
