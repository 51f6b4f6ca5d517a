// An input as a project or a bundle keeps it: in files that need nothing beside them.
import { basename, join } from 'node:path';
import type { GridAxes } from '../contract/datasets.ts';
import type { InputKind } from '../contract/import-options.ts';
import { fileNameOf } from '../contract/wording.ts';
import { encodeDataset, extensionsFor } from '../formats/export.ts';
import type { InputDatasets } from '../formats/import.ts';
import type { ResolvedInput } from '../runtime/inputs.ts';
import { copyAtomically, makeWritableFolder, writeAtomically } from './files.ts';

export interface StoredInput {
  /** In the folder, in their order. */
  readonly files: readonly string[];
  readonly options: Readonly<Record<string, unknown>>;
}

/** What a job has to say of a grid beside its .npy file. */
export function axesOptions({ z, x }: GridAxes): Record<string, number> {
  return {
    ...(z.step === x.step ? { spacingM: x.step } : { spacingZM: z.step, spacingXM: x.step }),
    ...(x.origin !== 0 && { originXM: x.origin }),
    ...(z.origin !== 0 && { originZM: z.origin }),
  };
}

/** Names that differ even where case does not count. */
export function distinctNames(paths: readonly string[]): string[] {
  const names = paths.map((path) => fileNameOf(basename(path)));
  const distinct = new Set(names.map((name) => name.toLowerCase())).size === names.length;
  return distinct ? names : names.map((name, index) => fileNameOf(`${index + 1}-${name}`));
}

/** All but models, signals and plain tables are kept as the files that they came in, headers and all. */
export function isKeptAsGiven({ kind }: Pick<ResolvedInput, 'kind'>): boolean {
  return !['velocity', 'density', 'quality', 'series', 'table', 'psf'].includes(kind);
}

/** Anything else is written as its values in SI units, which read back to the same bits. */
export async function storeInput(
  input: ResolvedInput,
  dataset: InputDatasets[InputKind],
  folder: string,
): Promise<StoredInput> {
  await makeWritableFolder(folder);
  const names = distinctNames(input.paths);
  if (isKeptAsGiven(input)) {
    for (const [index, name] of names.entries()) await copyAtomically(input.paths[index], join(folder, name));
    return { files: names, options: input.options };
  }
  const [extension] = extensionsFor(dataset.kind);
  const file = fileNameOf(`${names[0].replace(/(\.\w+)?(\.gz)?$/i, '')}.${extension}`);
  await writeAtomically(join(folder, file), encodeDataset(dataset, extension));
  if (dataset.kind === 'grid') return { files: [file], options: { ...axesOptions(dataset), axisOrder: 'zx' } };
  const time = dataset.kind === 'series' ? dataset.time : undefined;
  return { files: [file], options: time ? { intervalS: time.step, startTimeS: time.origin } : {} };
}
