import { join } from 'node:path';
import type { BrowserWindow } from 'electron';
import type { ElectronApi } from './api.ts';
import { APP_URL } from './security.ts';

export function openWindow({ BrowserWindow, nativeTheme, dialog }: ElectronApi, dist: string): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Fathom',
    width: 1440,
    height: 900,
    minWidth: 960,
    minHeight: 600,
    show: false,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#11161d' : '#f3f5f8',
    icon: join(dist, 'renderer', 'icon.png'),
    webPreferences: {
      preload: join(dist, 'electron', 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  });
  window.once('ready-to-show', () => window.show());
  // Runs live in the solver process, so a page that has crashed has lost nothing.
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'clean-exit') return;
    const question = {
      message: `The window has stopped working (${reason}).`,
      detail: 'Your project is saved, and its runs go on.',
    };
    void dialog
      .showMessageBox(window, { ...question, type: 'error', buttons: ['Reload', 'Close'], cancelId: 1 })
      .then(({ response }) => (response === 0 ? window.reload() : window.close()));
  });
  window
    .loadURL(APP_URL)
    .catch((error: unknown) => dialog.showErrorBox('Fathom could not load its window', String(error)));
  return window;
}
