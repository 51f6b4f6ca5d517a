// The main process's wiring, against a stand-in for Electron.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { startShell } from '../../electron/shell.ts';
import { COMMANDS } from '../../solver/contract/commands.ts';
import { CHANNELS } from '../../solver/contract/desktop.ts';
import { Supervisor } from '../../solver/contract/supervisor.ts';
import { ROOT, scratchFolder } from '../support/cli.ts';
import { fakeElectron } from '../support/fake-electron.ts';
import { clientOver, until } from '../support/server.ts';

const [home, remove] = scratchFolder();
const dist = join(ROOT, 'dist');
const { electron, seen, fromPage, becomeReady } = fakeElectron({ home });
const { app, ipcMain } = electron;
const prevented = (emitter, name, ...args) => {
  const preventDefault = vi.fn();
  emitter.emit(name, { preventDefault }, ...args);
  return preventDefault.mock.calls.length > 0;
};
const menuItems = (items = seen.menu) => items.flatMap((item) => [item, ...menuItems(item.submenu ?? [])]);
let window;

function connect() {
  ipcMain.emit(CHANNELS.connect, fromPage());
  const port = window.ports.at(-1);
  const client = clientOver((bytes) => port.postMessage(bytes));
  port.on('message', client.receive);
  return { ...client, port };
}

beforeAll(async () => {
  const started = startShell(electron, {
    dist,
    platform: 'linux',
    argv: ['fathom', '--flag=x.fathom', 'first.fathom'],
  });
  prevented(app, 'open-file', '/data/early.fathom');
  becomeReady();
  await started;
  [window] = seen.windows;
});
afterAll(remove);

describe('the window', () => {
  it('is isolated and sandboxed, with a preload script that exists', () => {
    const { webPreferences, icon } = window.options;
    expect(webPreferences).toMatchObject({ contextIsolation: true, sandbox: true, nodeIntegration: false });
    expect([existsSync(webPreferences.preload), existsSync(icon), 'enableSandbox' in seen.calls]).toEqual([
      true,
      true,
      true,
    ]);
    // In the sandbox, nothing else can be required.
    expect(new Set(readFileSync(webPreferences.preload, 'utf8').match(/require\(.*?\)/g))).toEqual(
      new Set(['require("electron")']),
    );
  });

  it('cannot navigate, open windows, get permissions or use the network', () => {
    for (const name of ['will-navigate', 'will-frame-navigate', 'will-attach-webview'])
      expect(prevented(window.webContents, name)).toBe(true);
    expect(seen.calls.setWindowOpenHandler[0]()).toEqual({ action: 'deny' });
    expect(seen.calls.setPermissionRequestHandler[0](null, 'media', (granted) => granted)).toBe(false);
    const isCancelled = (url) => seen.calls.onBeforeRequest[0]({ url }, ({ cancel }) => cancel);
    const urls = ['fathom://app/index.html', 'fathom://app.example/', 'https://fathom.example/', 'file:///a'];
    expect(urls.map(isCancelled)).toEqual([false, true, true, true]);
  });

  it("is served the app's files only, under a policy that allows no connection", async () => {
    const get = (url) => seen.calls.handle[1]({ url });
    const page = await get(window.webContents.mainFrame.url);
    expect(page.headers.get('Content-Security-Policy')).toMatch(/script-src 'self';.*connect-src 'none'/);
    const [script] = /assets\/.*?\.js/.exec(await page.text());
    expect((await get(`fathom://app/${script}`)).headers.get('Content-Type')).toMatch(/javascript/);
    for (const url of ['fathom://app/../solver.js', 'fathom://app/..%2Fsolver.js', 'fathom://other/index.html'])
      expect((await get(url)).status).toBe(404);
  });

  it('is the only sender that is answered', async () => {
    const { sender, senderFrame } = fromPage();
    for (const event of [
      { sender: {}, senderFrame },
      { sender, senderFrame: { ...senderFrame } },
      { sender, senderFrame: null },
    ]) {
      ipcMain.emit(CHANNELS.connect, event);
      ipcMain.emit(CHANNELS.state, event, { recent: [], theme: 'dark' });
      await seen.invoke(event, { kind: 'files', title: '' });
    }
    expect([window.ports, seen.dialogs, electron.nativeTheme]).toEqual([[], [], {}]);
  });

  it('gets the files to open once its page is ready, and those of a second instance', () => {
    expect(window.sent).toEqual([]);
    ipcMain.emit(CHANNELS.state, fromPage(), { recent: [{ folder: '/data/a', name: 'A & B' }], theme: 'dark' });
    app.emit('second-instance', {}, ['fathom', 'line/project.json'], '/data');
    expect(window.sent.splice(0).map(({ what, path }) => [what, path])).toEqual([
      ['bundle', resolve('first.fathom')],
      ['bundle', resolve('/data/early.fathom')],
      ['project', resolve('/data/line')],
    ]);
    expect([
      seen.windows.length,
      'restore' in seen.calls,
      'focus' in seen.calls,
      electron.nativeTheme.themeSource,
    ]).toEqual([1, true, true, 'dark']);
  });

  it('has every command and the recent projects in its menus', () => {
    for (const item of menuItems()) item.click?.();
    const sent = window.sent.splice(0);
    expect(sent.flatMap(({ command }) => command ?? []).sort()).toEqual(Object.keys(COMMANDS).sort());
    expect(sent).toContainEqual({ kind: 'open', what: 'project', path: '/data/a' });
  });

  it('shows native dialogs', async () => {
    expect(await seen.invoke(fromPage(), { kind: 'project', title: 'Open' })).toEqual([]);
    seen.picked = ['/data/v.sgy'];
    expect(await seen.invoke(fromPage(), { kind: 'save', title: 'Export', name: 'v.sgy' })).toEqual(seen.picked);
    expect(seen.dialogs).toMatchObject([
      { properties: ['openDirectory'] },
      { defaultPath: 'v.sgy', filters: [{ extensions: ['sgy'] }] },
    ]);
    await expect(seen.invoke(fromPage(), { kind: 'other' })).rejects.toThrow();
  });

  it('is offered a reload when its page crashes', async () => {
    window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
    await until(() => seen.calls.reload);
    expect(seen.dialogs.at(-1).message).toMatch(/oom/);
  });
});

describe('the solver', () => {
  let project;

  it('answers over a MessageChannel, with typed arrays and advice intact', async () => {
    const { call, reaches } = connect();
    const example = await call.createExample({ method: 'build-model' });
    project = example.project;
    await reaches(project, example.run, 'done');
    const { values } = await call.readData({ project, ref: { run: example.run, output: 'velocity' } });
    expect([values.constructor, values.length, values[0]]).toEqual([Float64Array, 66 * 201, 1500]);
    await expect(call.createExample({ method: 'fwj' })).rejects.toMatchObject({ cure: 'Did you mean "fwi"?' });
  });

  it('is reported when it dies, and started again for the next port', async () => {
    await seen.children[0].kill();
    expect(await until(() => window.sent.at(-1))).toEqual({
      kind: 'solver-lost',
      reason: expect.stringMatching(/ended unexpectedly/),
    });
    expect((await connect().call.openProject({ project })).manifest.runs).toHaveLength(1);
    expect(seen.children).toHaveLength(2);
  });

  it('ends in good order before the app does', async () => {
    expect(existsSync(join(project, '.lock'))).toBe(true);
    window.emit('closed');
    app.emit('window-all-closed');
    expect(['quit' in seen.calls, prevented(app, 'will-quit')]).toEqual([true, true]);
    await until(() => seen.calls.exit);
    expect(existsSync(join(project, '.lock'))).toBe(false);
  });

  it('is killed if it does not end when asked, and is told from one that ran out of memory', async () => {
    vi.useFakeTimers();
    vi.spyOn(console, 'error').mockImplementation(() => {});
    const reasons = [];
    const supervisor = new Supervisor(
      (watcher) => ({ watcher, stop() {}, kill: () => watcher.ended({ code: null, signal: 'SIGKILL' }) }),
      (reason) => reasons.push(reason),
    );
    supervisor.child().watcher.log('FATAL ERROR: Reached heap limit Allocation failed - JavaScript heap out of memory');
    supervisor.child().watcher.ended({ code: 134 });
    supervisor.child();
    await Promise.all([supervisor.stop(), vi.runAllTimersAsync()]);
    expect([reasons, supervisor.child()]).toEqual([['The solver ran out of memory.'], undefined]);
    vi.useRealTimers();
  });
});

it('quits at once as a second instance', async () => {
  const second = fakeElectron({ home, isFirst: false });
  await startShell(second.electron, { dist, platform: 'linux', argv: [] });
  expect([second.seen.calls, second.seen.windows, second.seen.children]).toEqual([{ quit: [] }, [], []]);
});
