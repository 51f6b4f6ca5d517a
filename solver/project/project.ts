// An open project: its manifest, changed one atomic write at a time, and the folders of its items.
import { existsSync } from 'node:fs';
import { cp, mkdtemp, readdir, rename } from 'node:fs/promises';
import { join, relative } from 'node:path';
import * as z from 'zod';
import { InputError } from '../contract/errors.ts';
import {
  PROJECT_FORMAT_VERSION,
  manifestSchema,
  workspaceSchema,
  type DataRef,
  type DatasetRecord,
  type Manifest,
  type RunRecord,
  type Workspace,
} from '../contract/project.ts';
import { RESULT_FILE } from '../contract/results.ts';
import { parse } from '../contract/schema.ts';
import { readJson } from '../formats/text/json.ts';
import { withFiles } from '../runtime/file-source.ts';
import { explainWrite, makeWritableFolder, removeFolder, writeJson } from './files.ts';
import { LOCK_FILE, lockFolder } from './lock.ts';
import { readResult } from './run-folder.ts';
import { FATHOM_VERSION } from './version.ts';

export const PROJECT_FILE = 'project.json';
const WORKSPACE_FILE = 'workspace.json';
const STAGING = '.staging-';

export async function readManifest(folder: string): Promise<Manifest> {
  const path = join(folder, PROJECT_FILE);
  if (!existsSync(path))
    throw new InputError(
      existsSync(folder) ? `${folder} is not a Fathom project.` : `The project in ${folder} is no longer there.`,
      `Choose the folder that holds ${PROJECT_FILE}.`,
    );
  const value = await withFiles((files) => readJson(files.open(path)));
  if (z.object({ formatVersion: z.int().gt(PROJECT_FORMAT_VERSION) }).safeParse(value).success)
    throw new InputError(`The project in ${folder} was saved by a newer Fathom.`, 'Open it with that one.');
  return parse(manifestSchema, value, path);
}

export function ownerOf(ref: DataRef): string {
  return 'dataset' in ref ? ref.dataset : ref.run;
}

/** The items that are not deleted, and those that their runs were made from. */
function neededIds({ datasets, runs }: Manifest): Set<string> {
  const needed = new Set([...datasets, ...runs].filter(({ deleted }) => !deleted).map(({ id }) => id));
  // A run's inputs are older than it.
  for (const { id, draft } of runs.toReversed())
    if (needed.has(id)) for (const ref of Object.values(draft.inputs)) needed.add(ownerOf(ref));
  return needed;
}

export class Project {
  readonly folder: string;
  manifest: Manifest;
  onChange: (manifest: Manifest) => void = () => undefined;
  readonly #unlock: () => void;
  #writing: Promise<unknown> = Promise.resolve();

  private constructor(folder: string, manifest: Manifest) {
    this.#unlock = lockFolder(folder);
    this.folder = folder;
    this.manifest = manifest;
  }

  static async create(folder: string, name: string): Promise<void> {
    await makeWritableFolder(folder);
    const versions = { formatVersion: PROJECT_FORMAT_VERSION, fathomVersion: FATHOM_VERSION } as const;
    await writeJson(join(folder, PROJECT_FILE), {
      ...versions,
      name,
      nextId: 1,
      datasets: [],
      runs: [],
    } satisfies Manifest);
  }

  static async open(folder: string): Promise<Project> {
    const project = new Project(folder, await readManifest(folder));
    try {
      await project.#recover();
      return project;
    } catch (error) {
      await project.close();
      throw error;
    }
  }

  folderOf(id: string): string {
    return join(this.folder, id.startsWith('d') ? 'data' : 'runs', id);
  }

  item(id: string, manifest: Manifest = this.manifest): DatasetRecord | RunRecord {
    return id.startsWith('d') ? this.dataset(id, manifest) : this.run(id, manifest);
  }

  dataset(id: string, { datasets }: Manifest = this.manifest): DatasetRecord {
    return found(datasets, id, 'dataset');
  }

  run(id: string, { runs }: Manifest = this.manifest): RunRecord {
    return found(runs, id, 'run');
  }

  /** `change` works on a copy, which becomes the manifest once it is on the disk. */
  update<Result>(change: (manifest: Manifest) => Result | Promise<Result>): Promise<Result> {
    return this.#inTurn(async () => {
      const manifest = { ...structuredClone(this.manifest), fathomVersion: FATHOM_VERSION };
      const result = await change(manifest);
      // What could not be opened again is never written.
      await writeJson(join(this.folder, PROJECT_FILE), parse(manifestSchema, manifest, 'project'));
      this.onChange((this.manifest = manifest));
      return result;
    });
  }

  /** For a state that is a fact whether or not the disk has room for it. The next write takes it along. */
  async note(change: (manifest: Manifest) => void): Promise<void> {
    await this.update(change).catch(() => {
      change(this.manifest);
      this.onChange(this.manifest);
    });
  }

  /** A scratch folder on the project's disk. It is removed after `use`, unless that has made it an item's. */
  async withStaging<Result>(use: (staging: string) => Promise<Result>): Promise<Result> {
    const staging = await mkdtemp(join(this.folder, STAGING)).catch((error: unknown) => {
      throw explainWrite(this.folder, error);
    });
    try {
      return await use(staging);
    } finally {
      await removeFolder(staging);
    }
  }

  /** Within `update`: a new id, whose folder `staged` becomes. */
  async adopt(manifest: Manifest, kind: 'd' | 'r', staged: string): Promise<string> {
    let id: string;
    do id = `${kind}${manifest.nextId++}`;
    while (existsSync(this.folderOf(id)));
    await makeWritableFolder(join(this.folderOf(id), '..'));
    await rename(staged, this.folderOf(id));
    return id;
  }

  async readWorkspace(): Promise<Workspace> {
    const read = (): Promise<unknown> => withFiles((files) => readJson(files.open(join(this.folder, WORKSPACE_FILE))));
    return workspaceSchema.safeParse(await read().catch(() => ({}))).data ?? workspaceSchema.parse({});
  }

  saveWorkspace(workspace: Workspace): Promise<void> {
    return this.#inTurn(() => writeJson(join(this.folder, WORKSPACE_FILE), workspace));
  }

  /** The manifest is written last, so a copy that is cut short is no project. */
  async copyTo(folder: string, name: string): Promise<void> {
    const { manifest } = this;
    const wanted = (path: string): boolean =>
      ![LOCK_FILE, PROJECT_FILE].includes(relative(this.folder, path)) &&
      !/(^|[\\/])\.staging-|\.partial$/.test(relative(this.folder, path));
    try {
      await cp(this.folder, folder, { recursive: true, filter: wanted });
      await writeJson(join(folder, PROJECT_FILE), { ...manifest, name });
    } catch (error) {
      await removeFolder(folder);
      throw explainWrite(folder, error);
    }
  }

  async close(): Promise<void> {
    await this.#writing;
    this.#unlock();
  }

  #inTurn<Result>(write: () => Promise<Result>): Promise<Result> {
    const written = this.#writing.then(write);
    this.#writing = written.catch(() => undefined);
    return written;
  }

  /** Clears what the last process left: runs that it never ended, its scratch folders, and deleted items. */
  async #recover(): Promise<void> {
    for (const name of await readdir(this.folder))
      if (name.startsWith(STAGING)) await removeFolder(join(this.folder, name));
    const needed = neededIds(this.manifest);
    const unneeded = [...this.manifest.datasets, ...this.manifest.runs].filter(({ id }) => !needed.has(id));
    const isActive = ({ status }: RunRecord): boolean => status === 'queued' || status === 'running';
    if (unneeded.length === 0 && !this.manifest.runs.some(isActive)) return;

    for (const { id } of unneeded) await removeFolder(this.folderOf(id));
    const ended = new Map<string, Partial<RunRecord>>();
    for (const { id } of this.manifest.runs.filter(isActive)) {
      const result = existsSync(join(this.folderOf(id), RESULT_FILE)) && (await readResult(this.folderOf(id)));
      ended.set(id, result ? { status: 'done', outputs: result.outputs } : { status: 'interrupted' });
    }
    await this.note((manifest) => {
      manifest.datasets = manifest.datasets.filter(({ id }) => needed.has(id));
      manifest.runs = manifest.runs.filter(({ id }) => needed.has(id)).map((run) => ({ ...run, ...ended.get(run.id) }));
    });
  }
}

function found<Item extends { readonly id: string }>(items: readonly Item[], id: string, noun: string): Item {
  const item = items.find((candidate) => candidate.id === id);
  if (!item) throw new InputError(`This ${noun} is no longer in the project.`, 'Choose another.');
  return item;
}
