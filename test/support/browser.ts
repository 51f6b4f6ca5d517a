// A real Chromium on the real app. If none can be had, the tests fail and say why.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { basename, delimiter, dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { chromium } from 'playwright-core';
import { ROOT } from './cli.ts';
import { until } from './server.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:/Program Files/Google/Chrome/Application/chrome.exe',
  'C:/Program Files (x86)/Microsoft/Edge/Application/msedge.exe',
];

/** The one that comes from npm, with the libraries and fonts that a bare system lacks. */
async function packagedChromium() {
  if (process.platform !== 'linux' || process.arch !== 'x64')
    throw new Error('No Chromium was found. Install Chrome or Chromium, or name one in FATHOM_CHROMIUM.');
  const folder = join(ROOT, 'node_modules/.cache/chromium');
  if (!existsSync(folder)) {
    // Test files run side by side, so it appears whole or not at all.
    mkdirSync(dirname(folder), { recursive: true });
    const staging = mkdtempSync(folder);
    const unpacked = (name) =>
      brotliDecompressSync(readFileSync(join(ROOT, 'node_modules/@sparticuz/chromium/bin', name)));
    writeFileSync(join(staging, 'chromium'), unpacked('chromium.br'), { mode: 0o755 });
    for (const name of ['al2023', 'swiftshader', 'fonts'])
      execFileSync('tar', ['-x'], { cwd: staging, input: unpacked(`${name}.tar.br`) });
    writeFileSync(
      join(staging, 'fonts.conf'),
      `<fontconfig><dir>${folder}/fonts</dir><cachedir>${folder}/font-cache</cachedir></fontconfig>`,
    );
    await rename(staging, folder).catch(() => rmSync(staging, { recursive: true }));
  }
  const env = { ...process.env, LD_LIBRARY_PATH: join(folder, 'lib'), FONTCONFIG_PATH: folder };
  return { executablePath: join(folder, 'chromium'), env };
}

export async function launchBrowser() {
  const wanted = process.env.FATHOM_CHROMIUM;
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const executablePath = wanted ?? [...onPath, ...PLACES].find(existsSync);
  const found = executablePath && wanted !== 'packaged' ? { executablePath } : await packagedChromium();
  return chromium.launch({ ...found, args: ['--disable-gpu', '--disable-quic', '--disable-sync'] });
}

/** `faults` collects uncaught errors, breaches of the content security policy, and requests that leave the server. */
export async function openApp(browser, url, options = {}, prepare) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
  page.setDefaultTimeout(Number(process.env.FATHOM_PATIENCE_MS ?? 60_000));
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => new URL(request.url()).hostname !== '127.0.0.1' && faults.push(request.url()));
  await prepare?.(page);
  await page.goto(url);
  const role =
    (kind) =>
    (name, within = page) =>
      within.getByRole(kind, { name, exact: true });
  const tree = role('navigation')('Project tree');
  const panel = role('complementary')('Settings');
  const main = page.getByRole('main');
  const app = {
    page,
    faults,
    tree,
    panel,
    main,
    dialog: page.getByRole('dialog').last(),
    messages: page.getByLabel('Messages'),
    button: role('button'),
    tab: role('tab'),
    radio: role('radio'),
    image: role('img'),
    item: role('menuitem'),
    field: (name, within = page) => within.getByLabel(name, { exact: true }),
    status: (pattern) => panel.getByRole('status').filter({ hasText: pattern }),

    async drop(...paths) {
      const files = paths.map((path) => [basename(path), readFileSync(path).toString('base64')]);
      await page.evaluate((encoded) => {
        const dataTransfer = new DataTransfer();
        for (const [name, text] of encoded)
          dataTransfer.items.add(new File([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))], name));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
      }, files);
    },

    /** In the open file browser. */
    async pick(path) {
      await until(() => app.field('Folder').inputValue(), 'the first listing');
      await app.field('Folder').fill(join(path, '..'));
      await app.field('Folder').press('Enter');
      await app.button(basename(path), app.dialog).click();
      await app.button('Open', app.dialog).click();
    },

    /** Resolves to the path of the file that `action` downloads. */
    async download(folder, action) {
      const [download] = await Promise.all([page.waitForEvent('download'), action()]);
      const path = join(folder, download.suggestedFilename());
      await download.saveAs(path);
      return path;
    },
  };
  return app;
}
