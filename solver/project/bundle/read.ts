// Nothing in a bundle is trusted: not its names, its sizes or the paths in its job.
import { statfs } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { openPromise, type Entry, type ZipFile } from 'yauzl';
import { InputError } from '../../contract/errors.ts';
import { RESULT_FILE } from '../../contract/results.ts';
import { parse } from '../../contract/schema.ts';
import { formatBytes } from '../../contract/wording.ts';
import { findMethod } from '../../methods/catalogue.ts';
import { withFiles } from '../../runtime/file-source.ts';
import { resolveInputs, splitReference } from '../../runtime/inputs.ts';
import { makeWritableFolder, writeAtomically } from '../files.ts';
import { JOB_FILE, readJob } from '../locate.ts';
import { REPORT_FILE, readResult } from '../run-folder.ts';
import {
  Checksummer,
  INPUTS_FOLDER,
  MANIFEST_FILE,
  bundleManifestSchema,
  drain,
  isSafePath,
  type BundleManifest,
} from './manifest.ts';

const MOST_ENTRIES = 200_000;
const MOST_MANIFEST_BYTES = 64e6;

function refusal(path: string, fault: string): InputError {
  return new InputError(`${basename(path)} cannot be opened: ${fault}.`, 'Copy or export the bundle again.');
}

async function entriesOf(path: string, zip: ZipFile): Promise<Map<string, Entry>> {
  if (zip.entryCount > MOST_ENTRIES) throw refusal(path, `it holds more than ${MOST_ENTRIES} files`);
  const entries = new Map<string, Entry>();
  const lowerCase = new Set<string>();
  for await (const entry of zip.eachEntry()) {
    const name = entry.fileName;
    // Other programs list folders too.
    if (name.endsWith('/')) continue;
    if (!isSafePath(name)) throw refusal(path, `"${name.slice(0, 200)}" is not a name that a bundle may hold`);
    if (lowerCase.has(name.toLowerCase())) throw refusal(path, `it holds ${name} twice`);
    lowerCase.add(name.toLowerCase());
    entries.set(name, entry);
  }
  return entries;
}

async function manifestOf(path: string, zip: ZipFile, entries: ReadonlyMap<string, Entry>): Promise<BundleManifest> {
  const entry = entries.get(MANIFEST_FILE);
  if (!entry || entry.uncompressedSize > MOST_MANIFEST_BYTES)
    throw refusal(path, `it has no ${MANIFEST_FILE} of Fathom's`);
  const value: unknown = JSON.parse(await text(await zip.openReadStreamPromise(entry)));
  const manifest = parse(bundleManifestSchema, value, `${basename(path)}: manifest`);
  const listed = new Set(Object.keys(manifest.files));
  const lacking = [JOB_FILE, RESULT_FILE, REPORT_FILE, ...listed].find((name) => !entries.has(name));
  if (lacking !== undefined) throw refusal(path, `${lacking} is missing from it`);
  const extra = [...entries.keys()].find((name) => listed.has(name) === (name === MANIFEST_FILE));
  if (extra !== undefined) throw refusal(path, `its manifest does not account for ${extra}`);
  return manifest;
}

async function requireRoom(path: string, { files }: BundleManifest, folder: string): Promise<void> {
  const needed = Object.values(files).reduce((sum, { bytes }) => sum + bytes, 0);
  const { bavail, bsize } = await statfs(folder);
  if (needed > bavail * bsize)
    throw new InputError(
      `${basename(path)} unpacks to ${formatBytes(needed)}, and the disk has ${formatBytes(bavail * bsize)} free.`,
      'Free some space, or choose another folder.',
    );
}

/** Checks every file against the manifest, and writes it into `folder` if one is given. */
async function readFiles(path: string, folder: string | undefined): Promise<BundleManifest> {
  await withFiles((files) => files.open(path));
  let zip: ZipFile | undefined;
  try {
    // The library refuses an entry that inflates to more than its stated size.
    zip = await openPromise(path, { autoClose: false, strictFileNames: true });
    const entries = await entriesOf(path, zip);
    const manifest = await manifestOf(path, zip, entries);
    if (folder) await requireRoom(path, manifest, folder);
    for (const [name, entry] of entries) {
      if (name === MANIFEST_FILE) continue;
      const { bytes, sha256 } = manifest.files[name];
      if (entry.uncompressedSize !== bytes) throw refusal(path, `${name} does not have the size that was recorded`);
      if (folder) await makeWritableFolder(dirname(join(folder, name)));
      const checksummer = new Checksummer();
      const chunks = checksummer.pass(await zip.openReadStreamPromise(entry));
      await (folder ? writeAtomically(join(folder, name), chunks) : drain(chunks));
      if (checksummer.result().sha256 !== sha256) throw refusal(path, `${name} does not match its checksum`);
    }
    return manifest;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw refusal(path, `it is no bundle, or is damaged (${error instanceof Error ? error.message : String(error)})`);
  } finally {
    zip?.close();
  }
}

export function verifyBundle(path: string): Promise<BundleManifest> {
  return readFiles(path, undefined);
}

/** Unpacks into an empty folder, which the caller removes if this fails. */
export async function extractBundle(path: string, folder: string): Promise<BundleManifest> {
  const manifest = await readFiles(path, folder);
  const [job, result] = [await readJob(folder), await readResult(folder)];
  const holds = (name: string): boolean => Object.hasOwn(manifest.files, name);
  for (const [name, reference] of [...Object.entries(job.inputs), ...Object.entries(result.job?.inputs ?? {})]) {
    const isOwn = (file: string): boolean =>
      isSafePath(file) && dirname(file) === `${INPUTS_FOLDER}/${name}` && holds(file) === manifest.withInputs;
    if (!splitReference(reference).paths.every(isOwn)) throw refusal(path, `its input "${name}" is not within it`);
  }
  resolveInputs(findMethod(job.method), job.inputs, folder);
  const lacking = Object.values(result.outputs).find(({ file }) => !holds(file));
  if (lacking) throw refusal(path, `${lacking.file} is missing from it`);
  return manifest;
}
