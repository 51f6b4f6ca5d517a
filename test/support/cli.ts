import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const SHARED = process.env.FATHOM_SHARED ?? join(ROOT, '..', 'shared');

/** Starts the built command. The promise carries the child, for tests that interrupt it. */
export function fathom(...args) {
  const child = spawn(process.execPath, [join(ROOT, 'dist', 'fathom.js'), ...args.map(String)]);
  const streams = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (streams[name] += text));
  return Object.assign(new Promise((resolve) => child.on('close', (code) => resolve({ code, ...streams }))), { child });
}

/** A folder with an awkward name, and the function that removes it. */
export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), 'fathom тест '));
  return [path, () => rmSync(path, { recursive: true, force: true })];
}

export function writeJob(folder, name, job) {
  const path = join(folder, `${name}.json`);
  writeFileSync(path, JSON.stringify(job));
  return path;
}

/** Runs a job into the folder `name` beside it, and returns its result.json. */
export async function runJob(folder, name, job, ...flags) {
  const { code, stderr } = await fathom('run', writeJob(folder, name, job), '--out', join(folder, name), ...flags);
  if (code !== 0) throw new Error(`Exit code ${code}: ${stderr}`);
  return JSON.parse(readFileSync(join(folder, name, 'result.json'), 'utf8'));
}

/** A little-endian float .npy, read without the product's reader. */
export function loadNpy(path) {
  const bytes = readFileSync(path);
  const start = 10 + bytes.readUInt16LE(8);
  const header = bytes.toString('latin1', 10, start);
  const values = new (/<f8|<c16/.test(header) ? Float64Array : Float32Array)(
    new Uint8Array(bytes.subarray(start)).buffer,
  );
  return { shape: /\((.*)\)/.exec(header)[1].match(/\d+/g).map(Number), values };
}

export function saveNpy(path, values, shape) {
  const header = `${`{'descr': '<f4', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`.padEnd(117)}\n`;
  writeFileSync(
    path,
    Buffer.concat([
      Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1'),
      Buffer.from(Float32Array.from(values).buffer),
    ]),
  );
}
