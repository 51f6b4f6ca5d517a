// SIGKILL at random moments, 120 times. The moments are seeded, though what they hit hangs on the machine.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { seededRandom } from '../../solver/numerics/random.ts';
import { fathom, runJob, saveNpy, scratchFolder, writeJob } from '../support/cli.ts';
import { connectTo, serve, until } from '../support/server.ts';
import { lensSurvey } from '../support/surveys.ts';

const [folder, remove] = scratchFolder();
const [file, random] = [(...names) => join(folder, ...names), seededRandom(1)];
const bytesOf = (...names) => readFileSync(file(...names)).toString('base64');
const SIDE = 1200;
/** Several checkpoints long. */
const LONG = {
  pointsPerWavelength: 14,
  stages: Array.from({ length: 120 }, (_, stage) => ({ frequenciesHz: [6 + stage / 50], iterations: 3 })),
};
let survey, undisturbed, server, client;

/** Kills the solver within so long, and returns with a client of the next one. */
async function killWithin(milliseconds) {
  await setTimeout(milliseconds * random.uniform());
  const pid = await server.solverPid();
  process.kill(pid, 'SIGKILL');
  await until(() => client.socket.readyState === client.socket.CLOSED, 'the loss to be noticed');
  client = await connectTo(server.url);
  await until(async () => (await server.solverPid()) !== pid, 'another solver');
}

/** How long the action takes undisturbed, so that kills fall within it on any machine. */
async function durationOf(action) {
  const began = performance.now();
  await action();
  return performance.now() - began;
}

beforeAll(async () => {
  survey = lensSurvey(folder);
  saveNpy(
    file('large.npy'),
    new Float32Array(SIDE * SIDE).map((_, at) => 1500 + (at % 977)),
    [SIDE, SIDE],
  );
  undisturbed = await runJob(folder, 'undisturbed', { ...survey.job, params: LONG });
  server = await serve(file('home'));
  client = await connectTo(server.url);
});
afterAll(async () => {
  await server.stop();
  remove();
});

it('loses nothing of a run in a project, in 20 kills', async () => {
  const project = await client.call.createProject({ name: 'Runs' });
  const add = async (kind, name, options) => ({
    dataset: await client.call.importData({ project, kind, paths: [file(name)], options, name: kind, link: false }),
  });
  const draft = {
    method: 'fwi',
    params: LONG,
    inputs: {
      shots: await add('shots', 'lens.sgy', {}),
      start: await add('velocity', 'lens-start.npy', { spacingM: 20 }),
    },
  };
  const runs = [await client.call.startRun({ project, draft })];
  const checkpointed = new Set();
  for (let kill = 0; kill < 20; kill++) {
    await killWithin(6000);
    const run = runs.at(-1);
    const { status } = (await client.call.openProject({ project })).manifest.runs.find(({ id }) => id === run);
    expect(['interrupted', 'done']).toContain(status);
    if (existsSync(join(project, 'runs', run, 'checkpoint.bin'))) checkpointed.add(run);
    if (status === 'done') runs.push(await client.call.startRun({ project, draft }));
    else await client.call.resumeRun({ project, run });
  }
  await client.reaches(project, runs.at(-1), 'done');
  expect(checkpointed.size).toBeGreaterThan(0);
  for (const run of runs)
    expect(readFileSync(join(project, 'runs', run, 'velocity.npy')).toString('base64')).toBe(
      bytesOf('undisturbed', 'velocity.npy'),
    );
  expect(
    JSON.parse(readFileSync(join(project, 'runs', runs[0], 'result.json'), 'utf8')).history.map((row) => row.misfit),
  ).toEqual(undisturbed.history.map((row) => row.misfit));
});

it('keeps every save that it has confirmed, in 25 kills', async () => {
  const project = await client.call.createProject({ name: '0' });
  let confirmed = 0;
  for (let kill = 0; kill < 25; kill++) {
    const { call } = client;
    const saving = (async () => {
      for (; ; confirmed++) await call.renameProject({ project, name: String(confirmed + 1) });
    })().catch(() => undefined);
    await killWithin(80);
    await saving;
    expect([confirmed, confirmed + 1]).toContain(Number((await client.call.openProject({ project })).manifest.name));
  }
  expect(confirmed).toBeGreaterThan(0);
});

it('has an import whole or not at all, in 25 kills', async () => {
  const project = await client.call.createProject({ name: 'Imports' });
  const importing = () =>
    client.call.importData({
      project,
      kind: 'velocity',
      paths: [file('large.npy')],
      options: { spacingM: 5 },
      name: 'Model',
      link: false,
    });
  const duration = await durationOf(importing);
  let cut = 0;
  for (let kill = 0, count = 1; kill < 25; kill++) {
    const ended = importing().catch(() => void cut++);
    await killWithin(1.2 * duration);
    const id = await ended;
    const { datasets } = (await client.call.openProject({ project })).manifest;
    expect(id ? [count + 1] : [count, count + 1]).toContain((count = datasets.length));
    expect(
      readFileSync(join(project, datasets.at(-1).paths[0])).equals(readFileSync(join(project, datasets[0].paths[0]))),
    ).toBe(true);
    expect(readdirSync(project).filter((name) => name.startsWith('.staging'))).toEqual([]);
  }
  expect(cut).toBeGreaterThan(0);
});

it('leaves the earlier export or the new one, in 25 kills', async () => {
  const project = await client.call.createProject({ name: 'Exports' });
  const dataset = await client.call.importData({
    project,
    kind: 'velocity',
    paths: [file('large.npy')],
    options: { spacingM: 5 },
    name: 'Model',
    link: false,
  });
  const run = await client.call.startRun({
    project,
    draft: { method: 'build-model', inputs: { model: { dataset } }, params: { spacingM: 10 } },
  });
  await client.reaches(project, run, 'done');
  const actions = [
    () => client.call.exportData({ project, ref: { dataset }, path: file('model.sgy') }),
    () => client.call.exportBundle({ project, run, path: file('model.fathom'), withInputs: true }),
  ];
  const durations = [await durationOf(actions[0]), await durationOf(actions[1])];
  const first = bytesOf('model.sgy');
  for (let kill = 0; kill < 25; kill++) {
    const ended = actions[kill % 2]().catch(() => undefined);
    await killWithin(1.2 * durations[kill % 2]);
    await ended;
    expect((await client.call.openProject({ project })).manifest.runs[0].status).toBe('done');
    if (kill % 2) expect((await fathom('bundle', 'verify', file('model.fathom'))).code).toBe(0);
    else expect(bytesOf('model.sgy') === first).toBe(true);
  }
});

it('never leaves a result.json without its outputs on the command line, in 25 kills', async () => {
  const job = writeJob(folder, 'short', {
    method: 'build-model',
    inputs: { model: { path: 'large.npy', spacingM: 5 } },
  });
  const duration = await durationOf(() => fathom('run', job, '--out', file('whole')));
  for (let kill = 0; kill < 25; kill++) {
    const running = fathom('run', job, '--out', file('killed'));
    await setTimeout(duration * (0.3 + 0.8 * random.uniform()));
    running.child.kill('SIGKILL');
    await running;
    expect((await fathom('run', job, '--out', file('killed'), '--resume')).code).toBe(0);
    expect(bytesOf('killed', 'velocity.npy') === bytesOf('whole', 'velocity.npy')).toBe(true);
  }
});
