import { extname, resolve } from 'node:path';
import { InputError } from '../contract/errors.ts';
import { shotOptions, velocityOptions } from '../contract/import-options.ts';
import { parse } from '../contract/schema.ts';
import { encodeDataset } from '../formats/export.ts';
import { inspectFile } from '../formats/inspect.ts';
import { writeAtomically } from '../project/files.ts';
import { withFiles } from '../runtime/file-source.ts';
import { loadInput, recordedOutput, resolveInput } from '../runtime/inputs.ts';

interface ImportFlags {
  readonly set?: Record<string, unknown>;
}

export async function inspectCommand(path: string, flags: ImportFlags & { json?: boolean }): Promise<void> {
  const options = parse(shotOptions.extend(velocityOptions.shape), flags.set ?? {}, '');
  const warnings: string[] = [];
  const description = await withFiles((files) =>
    inspectFile(files.open(path), options, (message) => warnings.push(message)),
  );
  if (flags.json) {
    console.log(JSON.stringify({ ...description, warnings }, null, 2));
    return;
  }
  const { text_header: text, ...fields } = description;
  for (const [name, value] of Object.entries(fields)) {
    if (value !== undefined)
      console.log(`${name.padEnd(24)}${typeof value === 'string' ? value : JSON.stringify(value)}`);
  }
  if (typeof text === 'string' && text) console.log(`\n${text.replace(/[^\P{Cc}\n]/gu, ' ')}`);
  for (const warning of warnings) console.error(`Warning: ${warning}`);
}

export async function convertCommand(
  path: string,
  output: string,
  flags: ImportFlags & { shots?: boolean; image?: boolean },
): Promise<void> {
  const isImage = flags.image ?? /^\.(png|tiff?|fits?)$/i.test(extname(output));
  const input = resolveInput(
    'input',
    flags.shots ? 'shots' : isImage ? 'image' : 'velocity',
    { ...flags.set, path },
    '.',
  );
  if (input.paths.includes(resolve(output)))
    throw new InputError(`${output} is the input itself.`, 'Choose another name for the output.');
  await withFiles(async (files) => {
    const dataset = await loadInput(input, files, (message) => console.error(`Warning: ${message}`));
    const white = recordedOutput(input.paths[0], files)?.white;
    await writeAtomically(
      output,
      encodeDataset(dataset.kind === 'image' && white ? { ...dataset, white } : dataset, extname(output).slice(1)),
    );
    if (dataset.kind === 'grid')
      console.error(
        `${dataset.z.count} x ${dataset.x.count} nodes, ${dataset.z.step} x ${dataset.x.step} m apart in depth and x, in ${dataset.unit}.`,
      );
  });
  console.log(resolve(output));
}
