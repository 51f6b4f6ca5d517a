// What goes wrong around a run gets a clear message, and harms nothing.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { ROOT, fathom, runJob, scratchFolder, writeJob } from '../support/cli.ts';
import { lensSurvey } from '../support/surveys.ts';

const [folder, remove] = scratchFolder();
afterAll(remove);
const file = (...names) => join(folder, ...names);
const COMMAND = join(ROOT, 'dist/fathom.js');
const velocityOf = (name) => readFileSync(file(name, 'velocity.npy')).toString('base64');
let job;

beforeAll(async () => {
  job = {
    ...lensSurvey(folder).job,
    params: { stages: [{ frequenciesHz: [4, 5] }, { frequenciesHz: [7] }], iterations: 8 },
  };
  await runJob(folder, 'whole', job);
});

/** With a module that is loaded first, in every thread. */
function runWith(prelude, out) {
  writeFileSync(file('prelude.mjs'), prelude);
  return spawnSync(
    process.execPath,
    ['--import', pathToFileURL(file('prelude.mjs')), COMMAND, 'run', file('whole.json'), '--out', file(out)],
    { encoding: 'utf8' },
  );
}

async function expectResumes(name) {
  expect(existsSync(file(name, 'result.json'))).toBe(false);
  expect((await fathom('run', file('whole.json'), '--out', file(name), '--resume')).code).toBe(0);
  expect(velocityOf(name)).toBe(velocityOf('whole'));
}

it.skipIf(process.platform === 'win32')('says that the disk is full, and leaves no part of a file', async () => {
  const limited = [
    '-c',
    'ulimit -f 8; exec "$@"',
    'sh',
    process.execPath,
    COMMAND,
    'run',
    file('whole.json'),
    '--out',
    file('full'),
  ];
  const { status, stderr } = spawnSync('sh', limited, { encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/no room on the disk for .*Free some space/)]);
  expect(readdirSync(file('full')).filter((name) => name.startsWith('.'))).toEqual([]);
  await expectResumes('full');
});

it.skipIf(process.platform === 'win32')('says that a folder is read-only, before any work', () => {
  mkdirSync(file('locked'), { mode: 0o555 });
  chmodSync(folder, 0o755);
  // Root may write anywhere, so it becomes another user once the command is loaded.
  const { status, stderr } = runWith(
    `import { isMainThread } from 'node:worker_threads';
     if (isMainThread && process.getuid() === 0) process.stdout.once('newListener', () => process.setuid(65534));`,
    'locked',
  );
  expect([status, stderr, readdirSync(file('locked'))]).toEqual([
    2,
    expect.stringMatching(/^fathom: .*locked may not be written/),
    [],
  ]);
});

it('says that a worker has crashed, and resumes from the last whole step', async () => {
  const { status, stderr } = runWith(
    `import { parentPort } from 'node:worker_threads';
     let replies = 0;
     const post = parentPort?.postMessage.bind(parentPort);
     if (post) parentPort.postMessage = (...reply) => (++replies === 20 ? process.exit(7) : post(...reply));`,
    'crashed',
  );
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/A worker thread ended with code 7. The run can be resumed/),
  ]);
  expect(existsSync(file('crashed', 'checkpoint.bin'))).toBe(true);

  renameSync(file('lens.sgy'), file('moved.sgy'));
  expect((await fathom('run', file('whole.json'), '--out', file('crashed'), '--resume')).stderr).toMatch(
    /lens.sgy does not exist/,
  );
  renameSync(file('moved.sgy'), file('lens.sgy'));
  await expectResumes('crashed');
});

it('refuses a second run into a folder that one is writing to', async () => {
  const endless = writeJob(folder, 'endless', {
    ...job,
    params: { stages: new Array(500).fill({ frequenciesHz: [6] }), tolerance: 0 },
  });
  const first = fathom('run', endless, '--out', file('busy'));
  try {
    await vi.waitUntil(() => existsSync(file('busy', '.lock')), { timeout: 60_000 });
    expect(await fathom('run', file('whole.json'), '--out', file('busy'))).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/open in another Fathom/),
    });
  } finally {
    first.child.kill();
    await first;
  }
});

it.each([
  ['checkpoint.bin', '{"formatVersion": 2}\n'],
  ['result.json', '{"formatVersion": 2}'],
])('leaves a %s of a newer version untouched', async (name, text) => {
  const out = file(`newer ${name}`);
  mkdirSync(out);
  writeFileSync(join(out, name), text);
  expect(await fathom('run', file('whole.json'), '--out', out, '--resume')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/newer Fathom/),
  });
  expect([readdirSync(out), readFileSync(join(out, name), 'utf8')]).toEqual([[name], text]);
});
