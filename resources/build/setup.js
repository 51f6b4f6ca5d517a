// Installs and builds whatever is missing or stale, so that every npm script works in a fresh clone.
// It runs before anything is installed: only Node's own modules are available. Standard output stays clean.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));

function changedAt(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return 0;
  const children = stats.isDirectory() ? readdirSync(path).map((name) => changedAt(join(path, name))) : [];
  return Math.max(stats.mtimeMs, ...children);
}

function isStale(product, sources) {
  return sources.some((source) => changedAt(join(root, source)) > changedAt(join(root, product)));
}

function run(command) {
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) {
    console.error(`"${command}" failed.`);
    process.exit(1);
  }
}

if (isStale('node_modules/.package-lock.json', ['package-lock.json'])) {
  console.error('Installing dependencies...');
  // "npm ci" would delete the Node binary that is running this script.
  run(`npm ${existsSync(join(root, 'node_modules')) ? 'install --no-save' : 'ci'} --include=dev`);
}
const common = ['resources/build', 'package.json', 'package-lock.json'];
if (isStale('dist/fathom.js', ['solver', ...common])) run('npm run -s build -- solver');
if (isStale('dist/renderer/index.html', ['renderer', 'electron', 'solver/contract', 'resources', ...common]))
  run('npm run -s build -- app');
