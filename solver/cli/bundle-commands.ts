import { existsSync, readdirSync } from 'node:fs';
import { mkdtemp, rename, rmdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../contract/errors.ts';
import { jobSchema } from '../contract/job.ts';
import { parse } from '../contract/schema.ts';
import { counted, formatBytes } from '../contract/wording.ts';
import { readJson } from '../formats/text/json.ts';
import type { BundleManifest } from '../project/bundle/manifest.ts';
import { extractBundle, verifyBundle } from '../project/bundle/read.ts';
import { writeBundle } from '../project/bundle/write.ts';
import { makeWritableFolder, removeFolder } from '../project/files.ts';
import { withFiles } from '../runtime/file-source.ts';

function describe({ name, method, fathomVersion, withInputs, files }: BundleManifest): string {
  const sizes = Object.values(files).map(({ bytes }) => bytes);
  const contents = `${counted(sizes.length, 'file')} of ${formatBytes(sizes.reduce((sum, bytes) => sum + bytes))}`;
  const text = `"${name}": ${method}, bundled by Fathom ${fathomVersion}; ${contents}, ${withInputs ? 'with' : 'without'} its inputs.`;
  return text.replace(/\p{Cc}/gu, ' ');
}

export async function createBundleCommand(
  folder: string,
  path: string,
  flags: { inputs: boolean; job?: string; name?: string },
): Promise<void> {
  const { job } = flags;
  const source =
    job === undefined
      ? undefined
      : { job: parse(jobSchema, await withFiles((files) => readJson(files.open(job))), ''), folder: dirname(job) };
  const name = (flags.name?.trim() || basename(resolve(folder)).trim() || 'Result').slice(0, 200);
  console.error(describe(await writeBundle({ folder, name, withInputs: flags.inputs, source }, path)));
  console.log(resolve(path));
}

export async function verifyBundleCommand(path: string): Promise<void> {
  console.log(`${describe(await verifyBundle(path))} Every checksum matches.`);
}

/** The folder appears only once all of it is checked. */
export async function extractBundleCommand(path: string, given: string): Promise<void> {
  const folder = resolve(given);
  await makeWritableFolder(dirname(folder));
  if (existsSync(folder)) {
    await makeWritableFolder(folder);
    if (readdirSync(folder).length > 0) throw new InputError(`${given} is not empty.`, 'Choose a new folder.');
  }
  const staging = await mkdtemp(join(dirname(folder), '.staging-'));
  try {
    await makeWritableFolder(join(staging, 'bundle'));
    console.error(describe(await extractBundle(path, join(staging, 'bundle'))));
    if (existsSync(folder)) await rmdir(folder);
    await rename(join(staging, 'bundle'), folder);
  } finally {
    await removeFolder(staging);
  }
  console.log(folder);
}
