import { basename, extname } from 'node:path';
import type { BrowserWindow, OpenDialogOptions } from 'electron';
import * as z from 'zod';
import type { Choice } from '../solver/contract/desktop.ts';
import { BUNDLE_EXTENSION } from '../solver/contract/page.ts';
import type { ElectronApi } from './api.ts';

const title = z.string().max(200);
const choiceSchema: z.ZodType<Choice> = z.union([
  z.strictObject({ kind: z.enum(['files', 'bundle', 'project', 'folder']), title }),
  z.strictObject({ kind: z.literal('save'), title, name: z.string().max(255) }),
]);

const OPEN: Record<Exclude<Choice['kind'], 'save'>, OpenDialogOptions> = {
  // Field files have any extension or none, so nothing is filtered out.
  files: { properties: ['openFile', 'multiSelections'] },
  bundle: { properties: ['openFile'], filters: [{ name: 'Fathom bundle', extensions: [BUNDLE_EXTENSION, 'zip'] }] },
  project: { properties: ['openDirectory'] },
  folder: { properties: ['openDirectory', 'createDirectory'] },
};

export async function choose({ dialog }: ElectronApi, window: BrowserWindow, message: unknown): Promise<string[]> {
  const choice = choiceSchema.parse(message);
  if (choice.kind !== 'save') {
    const { canceled, filePaths } = await dialog.showOpenDialog(window, { title: choice.title, ...OPEN[choice.kind] });
    return canceled ? [] : filePaths;
  }
  const extension = extname(choice.name).slice(1);
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title: choice.title,
    defaultPath: basename(choice.name),
    filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  return canceled ? [] : [filePath];
}
