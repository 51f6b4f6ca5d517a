// Wires the window, the menus and the solver together. All the work is the solver's and the page's.
import { basename, dirname, join, resolve } from 'node:path';
import type { BrowserWindow } from 'electron';
import * as z from 'zod';
import { CHANNELS, type DesktopEvent, type DesktopState } from '../solver/contract/desktop.ts';
import { BUNDLE_EXTENSION } from '../solver/contract/page.ts';
import type { ElectronApi } from './api.ts';
import { choose } from './dialogs.ts';
import { menuTemplate } from './menu.ts';
import { isFromApp, restrictApp, restrictSession } from './security.ts';
import { superviseSolver } from './solver.ts';
import { openWindow } from './window.ts';

export interface Launch {
  /** The folder of the built files. */
  readonly dist: string;
  readonly platform: NodeJS.Platform;
  readonly argv: readonly string[];
}

const stateSchema: z.ZodType<DesktopState> = z.strictObject({
  recent: z.array(z.strictObject({ folder: z.string(), name: z.string() })).max(50),
  theme: z.enum(['system', 'light', 'dark']),
});

/** The bundles and the project.json files among a command's arguments. */
function openingsIn(args: readonly string[], folder: string): DesktopEvent[] {
  return args.flatMap((arg): DesktopEvent[] => {
    const path = resolve(folder, arg);
    if (arg.startsWith('-')) return [];
    if (basename(path) === 'project.json') return [{ kind: 'open', what: 'project', path: dirname(path) }];
    return path.toLowerCase().endsWith(`.${BUNDLE_EXTENSION}`) ? [{ kind: 'open', what: 'bundle', path }] : [];
  });
}

export async function startShell(electron: ElectronApi, { dist, platform, argv }: Launch): Promise<void> {
  const { app, ipcMain, Menu, MessageChannelMain, nativeTheme } = electron;
  if (!app.requestSingleInstanceLock()) return app.quit();
  restrictApp(electron);

  let window: BrowserWindow | undefined;
  let isPageReady = false;
  const waiting = openingsIn(argv.slice(1), process.cwd());
  const send = (event: DesktopEvent): void => window?.webContents.send(CHANNELS.event, event);
  const show = (): void => {
    if (!app.isReady()) return;
    if (window?.isMinimized()) window.restore();
    if (window) return window.focus();
    window = openWindow(electron, dist);
    window.webContents.on('did-start-loading', () => (isPageReady = false));
    window.on('closed', () => ([window, isPageReady] = [undefined, false]));
  };
  const tell = (...events: DesktopEvent[]): void => {
    show();
    if (isPageReady) events.forEach(send);
    else waiting.push(...events);
  };
  const setMenu = (recent: DesktopState['recent']): void =>
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(platform === 'darwin', recent, tell)));

  app.on('second-instance', (_, args, folder) => tell(...openingsIn(args.slice(1), folder)));
  // macOS may send this before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    tell(...openingsIn([path], '/'));
  });
  app.on('window-all-closed', () => platform !== 'darwin' && app.quit());

  await app.whenReady();
  restrictSession(electron, join(dist, 'renderer'));
  const solver = superviseSolver(electron, dist, (reason) => send({ kind: 'solver-lost', reason }));
  solver.child();

  ipcMain.on(CHANNELS.connect, (event) => {
    const child = isFromApp(event, window?.webContents) ? solver.child() : undefined;
    if (!child) return;
    const { port1, port2 } = new MessageChannelMain();
    child.connect(port1);
    event.sender.postMessage(CHANNELS.port, null, [port2]);
  });
  ipcMain.handle(CHANNELS.choose, (event, choice: unknown) =>
    window && isFromApp(event, window.webContents) ? choose(electron, window, choice) : [],
  );
  ipcMain.on(CHANNELS.state, (event, message: unknown) => {
    const state = isFromApp(event, window?.webContents) ? stateSchema.safeParse(message).data : undefined;
    if (!state) return;
    nativeTheme.themeSource = state.theme;
    setMenu(state.recent);
    isPageReady = true;
    waiting.splice(0).forEach(send);
  });

  // The windows have closed by now. The solver saves its runs before the app ends.
  app.once('will-quit', (event) => {
    event.preventDefault();
    void solver.stop().finally(() => app.exit(0));
  });
  app.on('activate', show);
  setMenu([]);
  show();
}
