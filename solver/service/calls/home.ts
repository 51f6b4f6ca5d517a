// Calls that need no project.
import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../contract/errors.ts';
import { INPUT_OPTIONS } from '../../contract/import-options.ts';
import type { SolverApi, Welcome } from '../../contract/protocol.ts';
import type { FolderListing } from '../../contract/views.ts';
import { EXPORT_EXTENSIONS } from '../../formats/export.ts';
import { METHODS } from '../../methods/catalogue.ts';
import { describeMethod, toJsonSchema } from '../../methods/describe.ts';
import { writeAtomically } from '../../project/files.ts';
import { PROJECT_FILE } from '../../project/project.ts';
import { FATHOM_VERSION } from '../../project/version.ts';
import type { Workbench } from '../workbench.ts';

const isProject = (folder: string): boolean => existsSync(join(folder, PROJECT_FILE));

async function listFolder(path: string): Promise<FolderListing> {
  const names = await readdir(path).catch(() => {
    throw new InputError(`${path} is not a folder that can be read.`, 'Check the path.');
  });
  const shown = names.filter((name) => !name.startsWith('.')).sort(new Intl.Collator('en', { numeric: true }).compare);
  const found = await Promise.all(
    shown.map(async (name): Promise<FolderListing['entries']> => {
      const own = join(path, name);
      const stats = await stat(own).catch(() => undefined);
      if (stats?.isDirectory()) return [{ name, path: own, kind: isProject(own) ? 'project' : 'folder', bytes: 0 }];
      return stats?.isFile() ? [{ name, path: own, kind: 'file', bytes: stats.size }] : [];
    }),
  );
  const entries = found.flat().sort((a, b) => Number(a.kind === 'file') - Number(b.kind === 'file'));
  return { path, parent: dirname(path) === path ? undefined : dirname(path), isProject: isProject(path), entries };
}

export function homeCalls({
  home,
}: Workbench): Pick<SolverApi, 'welcome' | 'setPreferences' | 'listFolder' | 'saveFile'> {
  return {
    async welcome() {
      const { recent, current, preferences } = await home.read();
      const importOptions = Object.entries(INPUT_OPTIONS).map(([kind, schema]) => [kind, toJsonSchema(schema)]);
      return {
        version: FATHOM_VERSION,
        home: home.folder,
        preferences,
        exportExtensions: EXPORT_EXTENSIONS,
        recent: recent.filter(({ folder }) => isProject(folder)),
        current: current !== undefined && isProject(current) ? current : undefined,
        methods: METHODS.map(describeMethod),
        importOptions: Object.fromEntries(importOptions) as Welcome['importOptions'],
      };
    },
    setPreferences: (preferences) => home.update((state) => (state.preferences = preferences)),
    listFolder: ({ path }) => listFolder(resolve(path ?? homedir())),
    saveFile: ({ path, bytes }) => writeAtomically(path, [bytes]),
  };
}
