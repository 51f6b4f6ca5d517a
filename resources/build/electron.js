// Where Electron can run. Importing the "electron" package would start a download, so its files are only looked at.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ELECTRON_PACKAGE = fileURLToPath(new URL('../../node_modules/electron', import.meta.url));

/** Undefined unless it has been downloaded. */
export function electronBinary() {
  const pointer = join(ELECTRON_PACKAGE, 'path.txt');
  const binary = existsSync(pointer) && join(ELECTRON_PACKAGE, 'dist', readFileSync(pointer, 'utf8').trim());
  return binary && existsSync(binary) ? binary : undefined;
}

export function hasDisplay() {
  return ['darwin', 'win32'].includes(process.platform) || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}
