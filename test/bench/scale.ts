// How time and memory grow with the size of a job, and of a file.
import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from '../support/cli.ts';
import { buildSegy } from '../support/segy-builder.ts';
import { connectTo, serve } from '../support/server.ts';
import { SIZED_JOBS } from './sized-jobs.ts';

const RUNNER = fileURLToPath(new URL('sized-run.ts', import.meta.url));
const rounded = (value) => +value.toPrecision(3);

/** Each figure at the usual size and at ten times that. */
export function benchScale(...ids) {
  const rows = (ids.length > 0 ? ids : Object.keys(SIZED_JOBS)).map((id) => {
    const runs = ['1', '10'].map((times) => JSON.parse(execFileSync(process.execPath, [RUNNER, id, times])));
    const row = Object.fromEntries(Object.keys(runs[0]).map((key) => [key, runs.map((run) => rounded(run[key]))]));
    console.error(id, JSON.stringify(row));
    return [id, row];
  });
  return Object.fromEntries(rows);
}

const CHANNELS = 480;
const SAMPLES = 2000;

function writeLine(path, bytes) {
  const values = new Float32Array(SAMPLES).map((_, at) => Math.sin(at / 7) * Math.exp(-at / 500));
  const shotAt = (shot) =>
    Array.from({ length: CHANNELS }, (_, channel) => ({
      values,
      header: { 9: shot + 1, 73: 25 * shot, 81: 25 * (shot + channel + 4) },
    }));
  writeFileSync(path, buildSegy(shotAt(0)));
  let shots = 1;
  while (statSync(path).size < bytes) appendFileSync(path, buildSegy(shotAt(shots++), { su: true }));
  return shots;
}

/** The app's own calls: a preview, an import that copies the file, and a hundred gathers. It reads Linux's /proc. */
export async function benchLargeLine(gigabytes = 2) {
  const [folder, remove] = scratchFolder();
  const path = join(folder, 'line.sgy');
  const shots = writeLine(path, gigabytes * 2 ** 30);
  const server = await serve(join(folder, 'home'));
  try {
    const { call } = await connectTo(server.url);
    const project = await call.createProject({ name: 'Large' });
    const request = { project, kind: 'shots', paths: [path], options: {} };
    const seconds = {};
    const timed = async (name, work) => {
      const began = performance.now();
      const result = await work();
      seconds[name] = rounded((performance.now() - began) / 1000);
      return result;
    };
    await timed('preview_s', () => call.previewImport(request));
    const ref = { dataset: await timed('import_s', () => call.importData({ ...request, name: 'Line', link: false })) };
    await timed('open_s', () => call.readData({ project, ref }));
    await timed('hundred_gathers_s', async () => {
      for (let at = 0; at < 100; at++) await call.readGather({ project, ref, shot: (37 * at) % shots });
    });
    const status = readFileSync(`/proc/${await server.solverPid()}/status`, 'utf8');
    return { shots, ...seconds, peak_mb: rounded(/VmHWM:\s*(\d+)/.exec(status)[1] / 1000) };
  } finally {
    await server.stop();
    remove();
  }
}
