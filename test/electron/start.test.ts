import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { afterAll, expect, it } from 'vitest';
import { electronBinary, hasDisplay } from '../../resources/build/electron.js';
import { ROOT, scratchFolder } from '../support/cli.ts';

const [home, remove] = scratchFolder();
const env = { ...process.env, FATHOM_HOME: home, ELECTRON_SKIP_BINARY_DOWNLOAD: '1' };
afterAll(remove);

it.for([
  ['There is no display', '', process.platform === 'linux'],
  ['The Electron binary is missing', ':0', !electronBinary()],
])('"npm start" says "%s", and serves the app', async ([reason, display, applies], { skip }) => {
  skip(!applies, 'this machine cannot be made to lack that');
  const child = spawn(process.execPath, [join(ROOT, 'resources/build/start.js')], {
    env: { ...env, DISPLAY: display, WAYLAND_DISPLAY: '' },
  });
  const [[said], [url]] = await Promise.all([once(child.stderr, 'data'), once(child.stdout, 'data')]);
  expect(String(said)).toMatch(new RegExp(`^${reason}.*served to a browser`));
  expect(await (await fetch(String(url).trim())).text()).toContain('<title>Fathom');
  child.kill('SIGTERM');
  await once(child, 'close');
});

it('launches in Electron, and runs an example there', async ({ skip }) => {
  if (!electronBinary() || !hasDisplay()) {
    const lacking = electronBinary()
      ? 'there is no display (try xvfb-run)'
      : 'its binary is not installed ("npx install-electron")';
    process.stderr.write(`The app was NOT launched in Electron: ${lacking}.\n`);
    skip(lacking);
  }
  const desktop = await _electron.launch({
    executablePath: electronBinary(),
    args: [ROOT, `--user-data-dir=${join(home, 'profile')}`],
    env,
  });
  try {
    const page = await desktop.firstWindow();
    await page.getByRole('button', { name: 'Forward modelling' }).click();
    await page.getByRole('status').getByText('Done').waitFor({ timeout: 120_000 });
    expect(await page.evaluate(() => [typeof require, typeof process, location.origin])).toEqual([
      'undefined',
      'undefined',
      'fathom://app',
    ]);
  } finally {
    await desktop.close();
  }
});
