// Electron's main process. It is not awaited: the app becomes ready only once this module has run to its end.
import * as electron from 'electron';
import { join } from 'node:path';
import { startShell } from './shell.ts';

startShell(electron, { dist: join(import.meta.dirname, '..'), platform: process.platform, argv: process.argv }).catch(
  (error: unknown) => {
    electron.dialog.showErrorBox('Fathom could not start', String(error));
    electron.app.exit(1);
  },
);
