// The user's Fathom folder: where new projects go, and what is remembered between starts.
import { existsSync } from 'node:fs';
import { readFile, rename } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import * as z from 'zod';
import { InputError } from '../contract/errors.ts';
import { preferencesSchema } from '../contract/project.ts';
import { fileNameOf, freeName } from '../contract/wording.ts';
import { explainWrite, makeWritableFolder, removeFolder, writeJson } from './files.ts';

const MOST_RECENT = 12;
/** A deleted project lies hidden beside its old place for this long. */
const TRASH_DAYS = 7;

const stateSchema = z.object({
  preferences: preferencesSchema.catch(() => preferencesSchema.parse({})),
  recent: z.array(z.object({ folder: z.string(), name: z.string(), openedAt: z.string() })).catch(() => []),
  current: z.string().optional().catch(undefined),
  trash: z.array(z.object({ folder: z.string(), deletedAt: z.int() })).catch(() => []),
});
export type HomeState = z.output<typeof stateSchema>;

export function homeFolder(): string {
  return resolve(process.env.FATHOM_HOME ?? join(homedir(), 'Fathom'));
}

/** A folder in `parent` that is named after `name` and does not exist yet. */
export function freeFolder(parent: string, name: string): string {
  return resolve(
    parent,
    freeName(fileNameOf(name), (candidate) => existsSync(join(parent, candidate))),
  );
}

function trashPath({ folder, deletedAt }: HomeState['trash'][number]): string {
  return join(dirname(folder), `.${basename(folder)}.deleted-${deletedAt}`);
}

export class Home {
  readonly folder: string;
  readonly #path: string;
  #writing: Promise<unknown> = Promise.resolve();

  constructor(folder: string) {
    this.folder = folder;
    this.#path = join(folder, '.fathom', 'state.json');
  }

  async read(): Promise<HomeState> {
    await this.#writing;
    return this.#load();
  }

  /** The file is read again for each change, since another Fathom may share it. */
  update(change: (state: HomeState) => unknown): Promise<void> {
    const written = this.#writing.then(async () => {
      const state = await this.#load();
      await change(state);
      await makeWritableFolder(dirname(this.#path));
      await writeJson(this.#path, state);
    });
    this.#writing = written.catch(() => undefined);
    return written;
  }

  remember(folder: string, name: string, isCurrent: boolean): Promise<void> {
    return this.update((state) => {
      const others = state.recent.filter((recent) => recent.folder !== folder);
      state.recent = [{ folder, name, openedAt: new Date().toISOString() }, ...others].slice(0, MOST_RECENT);
      if (isCurrent) state.current = folder;
    });
  }

  async trash(folder: string): Promise<void> {
    const entry = { folder, deletedAt: Date.now() };
    // Listed first, so that no hidden folder is ever forgotten.
    await this.update((state) => state.trash.push(entry));
    await rename(folder, trashPath(entry)).catch((error: unknown) => {
      throw explainWrite(folder, error);
    });
  }

  restore(folder: string): Promise<void> {
    return this.update(async (state) => {
      const entry = state.trash.findLast((deleted) => deleted.folder === folder && existsSync(trashPath(deleted)));
      if (!entry)
        throw new InputError(
          `${folder} can no longer be restored.`,
          `A deleted project is kept for ${TRASH_DAYS} days.`,
        );
      if (existsSync(folder)) throw new InputError(`${folder} exists again.`, 'Move it away, and try once more.');
      await rename(trashPath(entry), folder);
      state.trash = state.trash.filter((deleted) => deleted !== entry);
    });
  }

  async emptyOldTrash(): Promise<void> {
    const isOld = ({ deletedAt }: HomeState['trash'][number]): boolean =>
      deletedAt < Date.now() - TRASH_DAYS * 86_400_000;
    const old = (await this.read()).trash.filter(isOld);
    for (const entry of old) await removeFolder(trashPath(entry));
    if (old.length > 0) await this.update((state) => (state.trash = state.trash.filter((entry) => !isOld(entry))));
  }

  #load(): Promise<HomeState> {
    return readFile(this.#path, 'utf8')
      .then((text) => stateSchema.parse(JSON.parse(text)))
      .catch(() => stateSchema.parse({}));
  }
}
