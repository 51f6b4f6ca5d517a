// npm start: the desktop app where Electron can run, and the same app in a browser where it cannot.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ELECTRON_PACKAGE, electronBinary, hasDisplay } from './electron.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const DOWNLOAD_MS = 600_000;
/** An Electron that fails sooner than this has not started at all. */
const START_MS = 15_000;

async function run(command, args) {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(command, args, { stdio: 'inherit', env, cwd: process.env.INIT_CWD });
  const signals = ['SIGINT', 'SIGTERM'].map((signal) => [signal, () => child.kill(signal)]);
  for (const [signal, pass] of signals) process.on(signal, pass);
  const [code] = await once(child, 'exit').catch(() => [1]);
  for (const [signal, pass] of signals) process.off(signal, pass);
  return child.killed ? 0 : (code ?? 1);
}

/** Returns why the desktop app cannot run, or nothing once it has run. */
async function runDesktop() {
  if (!hasDisplay()) return 'There is no display';
  if (!electronBinary() && !process.env.ELECTRON_SKIP_BINARY_DOWNLOAD) {
    console.error('Downloading Electron, which is needed once...');
    spawnSync(process.execPath, [join(ELECTRON_PACKAGE, 'install.js')], { stdio: 'ignore', timeout: DOWNLOAD_MS });
  }
  if (!electronBinary()) return 'The Electron binary is missing, and was not downloaded';
  const startedAt = Date.now();
  process.exitCode = await run(electronBinary(), [root, ...process.argv.slice(2)]);
  return process.exitCode !== 0 && Date.now() - startedAt < START_MS ? 'Electron could not start' : undefined;
}

const obstacle = await runDesktop();
if (obstacle) {
  console.error(`${obstacle}, so Fathom is served to a browser instead.`);
  const open = hasDisplay() && process.stdout.isTTY ? ['--open'] : [];
  process.exitCode = await run(process.execPath, [join(root, 'dist', 'fathom.js'), 'serve', ...open]);
}
