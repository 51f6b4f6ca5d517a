import { existsSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import { InputError } from '../../contract/errors.ts';
import { JOB_FORMAT_VERSION, type Job } from '../../contract/job.ts';
import { RESULT_FILE, type RunResult } from '../../contract/results.ts';
import { parse } from '../../contract/schema.ts';
import { fileNameOf } from '../../contract/wording.ts';
import { findMethod } from '../../methods/catalogue.ts';
import { withFiles } from '../../runtime/file-source.ts';
import { fingerprintOf, loadInputs, referenceTo, resolveInputs } from '../../runtime/inputs.ts';
import { FIGURES_FILE, readFigures } from '../figures-file.ts';
import { makeWritableFolder, readStream, removeFolder, writeAtomically, writeJson } from '../files.ts';
import { JOB_FILE } from '../locate.ts';
import { figureFile } from '../report/figure.ts';
import { REPORT_FILE, readResult } from '../run-folder.ts';
import { distinctNames, isKeptAsGiven, storeInput } from '../stored-input.ts';
import { FATHOM_VERSION } from '../version.ts';
import {
  BUNDLE_FORMAT_VERSION,
  Checksummer,
  INPUTS_FOLDER,
  MANIFEST_FILE,
  drain,
  type BundleManifest,
} from './manifest.ts';

export interface BundleRequest {
  /** Of a finished run. */
  readonly folder: string;
  readonly name: string;
  readonly withInputs: boolean;
  /** The job, and the folder from which its paths count; otherwise the one that the result records. */
  readonly source?: { readonly job: Job; readonly folder: string };
}

/** By its path in the zip, where each file is on the disk. */
type Contents = Map<string, string>;

/** The fingerprint covers the defaults of its version, and the inputs as they were before a bundle rewrote them. */
function isComparable({ fathomVersion, bundled }: RunResult): boolean {
  return fathomVersion === FATHOM_VERSION && !bundled;
}

/** Adds the inputs to the contents, if they are wanted, and returns the job that names them there. */
async function packInputs(
  request: BundleRequest,
  result: RunResult,
  staging: string,
  contents: Contents,
): Promise<Job> {
  const source = request.source ?? (result.job && { job: result.job, folder: request.folder });
  if (!source)
    throw new InputError(
      `The result in ${request.folder} is of Fathom ${result.fathomVersion}, and does not record its job.`,
      'Name the job file with --job.',
    );
  const { job } = source;
  const method = findMethod(job.method);
  const resolved = resolveInputs(method, job.inputs, source.folder);
  const datasets = await withFiles(async (files) => {
    if (!request.withInputs) return undefined;
    const settings = [method.id, parse(method.params, job.params, 'params'), job.seed];
    if (isComparable(result) && fingerprintOf(settings, resolved, files) !== result.fingerprint)
      throw new InputError(
        `The job or its input files have changed since the run in ${request.folder}.`,
        'Restore them, run it again, or make the bundle without its inputs.',
      );
    return loadInputs(method, resolved, files, () => undefined);
  });

  const inputs: Job['inputs'] = {};
  for (const input of resolved) {
    const folder = `${INPUTS_FOLDER}/${input.name}`;
    const stored =
      datasets && !isKeptAsGiven(input) && (await storeInput(input, datasets[input.name], join(staging, folder)));
    const paths = (stored ? stored.files : distinctNames(input.paths)).map((file) => `${folder}/${file}`);
    if (datasets) paths.forEach((path, index) => contents.set(path, stored ? join(staging, path) : input.paths[index]));
    inputs[input.name] = referenceTo(paths, (stored || input).options);
  }
  return { ...job, formatVersion: JOB_FORMAT_VERSION, inputs };
}

async function packFigures(folder: string, staging: string, contents: Contents): Promise<void> {
  if (existsSync(join(folder, FIGURES_FILE))) contents.set(FIGURES_FILE, join(folder, FIGURES_FILE));
  await makeWritableFolder(join(staging, 'figures'));
  for (const [index, figure] of (await readFigures(join(folder, FIGURES_FILE))).entries()) {
    const path = `figures/${fileNameOf(`${String(index + 1).padStart(2, '0')} ${figure.title}.svg`)}`;
    await writeAtomically(join(staging, path), figureFile(figure));
    contents.set(path, join(staging, path));
  }
}

async function writeZip(
  path: string,
  heading: Omit<BundleManifest, 'files'>,
  contents: Contents,
): Promise<BundleManifest> {
  const manifest: BundleManifest = { ...heading, files: {} };
  for (const [name, file] of contents) {
    await withFiles((files) => files.open(file));
    const checksummer = new Checksummer();
    await drain(checksummer.pass(readStream(file)));
    manifest.files[name] = checksummer.result();
  }
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  zip.on('error', (error: Error) => output.destroy(error));
  zip.addBuffer(Buffer.from(JSON.stringify(manifest, null, 2)), MANIFEST_FILE);
  // Seismic traces are close to noise, and would take long to shrink by little.
  for (const [name, file] of contents)
    zip.addFile(file, name, { compress: /\.(json|html|svg|csv|npy|bin)$/.test(name), mode: 0o100644 });
  zip.end();
  await writeAtomically(path, output);
  return manifest;
}

export async function writeBundle(request: BundleRequest, path: string): Promise<BundleManifest> {
  const { folder, name, withInputs } = request;
  const result = await readResult(folder);
  const staging = await mkdtemp(join(tmpdir(), 'fathom-bundle-'));
  try {
    const contents: Contents = new Map([JOB_FILE, RESULT_FILE].map((file) => [file, join(staging, file)]));
    for (const file of [REPORT_FILE, ...Object.values(result.outputs).map((output) => output.file)])
      contents.set(file, join(folder, file));
    const job = await packInputs(request, result, staging, contents);
    await writeJson(join(staging, JOB_FILE), job);
    await writeJson(join(staging, RESULT_FILE), { ...result, job, bundled: true } satisfies RunResult);
    await packFigures(folder, staging, contents);
    if ([...contents.values()].some((file) => resolve(file) === resolve(path)))
      throw new InputError(`${path} is one of the files to be bundled.`, 'Choose another name for the bundle.');
    const versions = { formatVersion: BUNDLE_FORMAT_VERSION, fathomVersion: FATHOM_VERSION };
    const heading = { ...versions, name, method: result.method, createdAt: new Date().toISOString(), withInputs };
    return await writeZip(path, heading, contents);
  } finally {
    await removeFolder(staging);
  }
}
