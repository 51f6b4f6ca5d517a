// The files that electron-builder packs, taken from its own packing of the app around an empty placeholder for Electron.
// From them, away from the checkout, run the shell, the solver, and in Chromium the preload script and the page.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { extractAll } from '@electron/asar';
import { decode } from 'fast-png';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { parse } from 'yaml';
import { startShell } from '../../electron/shell.ts';
import { CHANNELS } from '../../solver/contract/desktop.ts';
import { launchBrowser, openApp } from '../support/browser.ts';
import { ROOT, loadNpy, scratchFolder } from '../support/cli.ts';
import { fakeElectron } from '../support/fake-electron.ts';
import { until } from '../support/server.ts';

const [folder, remove] = scratchFolder();
const config = parse(readFileSync(join(ROOT, 'electron-builder.yml'), 'utf8'));
const archive = join(folder, 'resources', 'app.asar');
const { electron, seen, fromPage, becomeReady } = fakeElectron({ home: join(folder, 'home') });
/** Chromium has no scheme of ours. Every request to this address is answered by the shell, and none is sent. */
const ORIGIN = 'http://127.0.0.1:9000/';
let browser, app;

async function pack() {
  mkdirSync(join(folder, 'placeholder', 'resources'), { recursive: true });
  writeFileSync(join(folder, 'placeholder', 'electron'), '');
  const directories = { ...config.directories, output: join(folder, 'out') };
  writeFileSync(
    join(folder, 'config.json'),
    JSON.stringify({ ...config, directories, electronDist: join(folder, 'placeholder'), electronFuses: null }),
  );
  const args = [
    join(ROOT, 'node_modules/electron-builder/cli.js'),
    '--linux',
    'dir',
    '--x64',
    '--config',
    join(folder, 'config.json'),
  ];
  await promisify(execFile)(process.execPath, args, { cwd: ROOT, env: { ...process.env, NO_UPDATE_NOTIFIER: '1' } });
  const packed = join(folder, 'out', 'linux-unpacked', 'resources', 'app.asar');
  // Electron shows the archive as a folder.
  extractAll(packed, archive);
  cpSync(`${packed}.unpacked`, `${archive}.unpacked`, { recursive: true });
}

/** What Electron does between the preload script and the main process. */
async function bridge(page) {
  const [window] = seen.windows;
  const toPage = (...message) => page.evaluate((args) => globalThis.fromMain(...args), message).catch(() => {});
  window.on('sent', (event) => toPage(CHANNELS.event, event));
  window.on('port', (port) => {
    toPage(CHANNELS.port);
    port.on('message', (bytes) => toPage('bytes', Buffer.from(bytes).toString('base64')));
  });
  await page.exposeFunction('toMain', (kind, channel, message) => {
    if (kind === 'bytes') return window.ports.at(-1).postMessage(new Uint8Array(channel));
    return kind === 'invoke'
      ? seen.invoke(fromPage(), message)
      : void electron.ipcMain.emit(channel, fromPage(), message);
  });
  await page.addInitScript(
    (preload) => {
      const listeners = {};
      let far;
      globalThis.fromMain = (channel, message) => {
        if (channel === 'bytes')
          return far.postMessage(Uint8Array.from(atob(message), (letter) => letter.charCodeAt(0)));
        if (message) return listeners[channel]({}, message);
        const { port1, port2 } = new MessageChannel();
        (far = port1).onmessage = ({ data }) => globalThis.toMain('bytes', [...data]);
        listeners[channel]({ ports: [port2] });
      };
      const ipcRenderer = {
        on: (channel, listener) => (listeners[channel] = listener),
        send: (...args) => globalThis.toMain('send', ...args),
        invoke: (...args) => globalThis.toMain('invoke', ...args),
      };
      const contextBridge = { exposeInMainWorld: (name, api) => (globalThis[name] = api) };
      new Function('require', preload)(() => ({ ipcRenderer, contextBridge, webUtils: {} }));
    },
    readFileSync(window.options.webPreferences.preload, 'utf8'),
  );
  await page.route('**', async (route) => {
    const response = await seen.calls.handle[1]({ url: route.request().url().replace(ORIGIN, 'fathom://app/') });
    await route.fulfill({
      status: response.status,
      headers: Object.fromEntries(response.headers),
      body: Buffer.from(await response.arrayBuffer()),
    });
  });
}

beforeAll(async () => {
  [browser] = await Promise.all([launchBrowser(), pack()]);
  becomeReady();
  await startShell(electron, { dist: join(archive, 'dist'), platform: 'linux', argv: [] });
  app = await openApp(browser, ORIGIN, {}, bridge);
});
afterAll(async () => {
  await browser?.close();
  await Promise.all(seen.children.map((child) => child.kill()));
  remove();
});

it('covers three systems, with an icon and the association of bundles', () => {
  for (const system of ['linux', 'win', 'mac'])
    expect(decode(readFileSync(join(ROOT, config[system].icon)))).toMatchObject({ width: 1024, height: 1024 });
  expect(config.fileAssociations).toMatchObject([{ ext: 'fathom' }]);
  const { main } = JSON.parse(readFileSync(join(archive, 'package.json'), 'utf8'));
  expect(readFileSync(join(archive, main), 'utf8')).toContain('requestSingleInstanceLock');
});

it('starts the solver outside the archive, and inverts there with its workers and WebAssembly', async () => {
  expect(seen.children[0].script).toBe(join(`${archive}.unpacked`, 'dist', 'solver.js'));
  seen.picked = [join(ROOT, 'test/fixtures/version-1/result.fathom')];
  await app.button('Open bundle').click();
  await app.button('Set up again').click();
  await app.button('Run').click();
  await app.panel.getByRole('heading', { name: 'FWI 2' }).waitFor();
  await app.status(/Done/).waitFor();
  await app.button('Export').click();
  seen.picked = [join(folder, 'exported.npy')];
  await app.button('NumPy', app.field('Velocity')).click();
  await app.messages.getByText('exported.npy').waitFor();
  expect(loadNpy(seen.picked[0]).shape).toEqual([9, 21]);
});

it('reads HDF5, whose library is not bundled, after a command from the native menu', async () => {
  seen.picked = [join(ROOT, 'test/fixtures/v73.mat')];
  seen.menu[0].submenu.find(({ label }) => label === 'Import…').click();
  await app.field('Spacing').fill('10');
  await app.dialog.getByText('1500 to 1805 m/s').waitFor();
  await app.button('Cancel').click();
  expect(seen.menu[0].submenu.find(({ label }) => label === 'Open recent').submenu).toMatchObject([
    { label: 'result' },
  ]);
});

it('gets a new port when the solver dies', async () => {
  await seen.children[0].kill();
  await app.page.getByRole('alert').getByText('It is running again').waitFor();
  await app.tab('Figures').click();
  await app.image('Change from the start').waitFor();
  await until(() => seen.children.length === 2);
  expect(app.faults).toEqual([]);
});
