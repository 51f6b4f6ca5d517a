// Projects, imports and the queue, through the calls that the window makes.
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ROOT, fathom, loadNpy, saveNpy, scratchFolder } from '../support/cli.ts';
import { connectTo, serve, until } from '../support/server.ts';
import { lensSurvey } from '../support/surveys.ts';

const [folder, remove] = scratchFolder();
const file = (name) => join(folder, name);
const ENDLESS = { iterations: 100_000, tolerance: 0, stages: new Array(500).fill({ frequenciesHz: [6] }) };
const BRIEF = { stages: [{ frequenciesHz: [5], iterations: 2 }] };
let server, client, call, survey;

async function connect() {
  client = await connectTo(server.url);
  call = client.call;
}

async function lensProject(name, link = false) {
  const project = await call.createProject({ name });
  const add = (kind, path, options) =>
    call.importData({ project, kind, paths: [file(path)], options, name: kind, link });
  const inputs = {
    shots: { dataset: await add('shots', 'lens.sgy', {}) },
    start: { dataset: await add('velocity', 'lens-start.npy', { spacingM: 20 }) },
  };
  const start = (params, others = {}) =>
    call.startRun({ project, draft: { method: 'fwi', inputs: { ...inputs, ...others }, params } });
  return { project, inputs, add, start };
}

beforeAll(async () => {
  survey = lensSurvey(folder);
  server = await serve(file('home'));
  await connect();
});
afterAll(async () => {
  await server.stop();
  remove();
});

describe('imports', () => {
  it('are proposed by what the files hold, with shot files as one survey', async () => {
    cpSync(file('lens.sgy'), file('second'));
    await fathom('convert', file('lens-start.npy'), file('model.sgy'), '--set', 'spacingM=20');
    saveNpy(file('rho.npy'), new Array(6).fill(2000), [2, 3]);
    writeFileSync(file('picks.csv'), 'offset,time,weight\n10,0.1,1\n25,0.2,1\n');
    const names = ['lens.sgy', 'second', 'model.sgy', 'rho.npy', 'picks.csv', 'wavelet.csv'];
    const proposed = await call.proposeImports({ paths: names.map(file) });
    expect(proposed.map(({ kind, paths }) => [kind, ...paths])).toEqual([
      ['velocity', file('model.sgy')],
      ['table', file('picks.csv')],
      ['density', file('rho.npy')],
      ['series', file('wavelet.csv')],
      ['shots', file('lens.sgy'), file('second')],
    ]);
  });

  it('keep models in SI units, and can be placed anew', async () => {
    const { project, add } = await lensProject('Units');
    saveNpy(file('kms.npy'), [1.5, 2, 2.5, 3, 3.5, 4], [3, 2]);
    const ref = { dataset: await add('velocity', 'kms.npy', { unit: 'km/s', spacingM: 5, axisOrder: 'xz' }) };
    expect([...(await call.readData({ project, ref })).values]).toEqual([1500, 2500, 3500, 2000, 3000, 4000]);
    await call.changeImport({ project, ...ref, options: { spacingM: 5, originXM: 700 } });
    expect((await call.readData({ project, ref })).x).toMatchObject({ count: 3, origin: 700, step: 5 });
    await expect(call.changeImport({ project, ...ref, options: {} })).rejects.toThrow(/how far apart/);
  });

  it('leave nothing behind when they fail', async () => {
    const { project, add } = await lensProject('Failing');
    await expect(add('shots', 'lens-start.npy', {})).rejects.toThrow(/not a SEG-Y/);
    expect([readdirSync(project).sort(), readdirSync(join(project, 'data'))]).toEqual([
      ['.lock', 'data', 'project.json'],
      ['d1', 'd2'],
    ]);
  });

  it('of linked shots name the file once it has moved', async () => {
    const { project, inputs, start } = await lensProject('Linked', true);
    const gather = await call.readGather({ project, ref: inputs.shots, shot: 1 });
    expect(gather.values[30 * 41 + 7]).toBe(Math.fround(survey.traces[41 + 7].values[30]));
    renameSync(file('lens.sgy'), file('moved.sgy'));
    await expect(call.readData({ project, ref: inputs.shots })).rejects.toThrow(/lens.sgy does not exist/);
    const run = await start(BRIEF);
    expect((await client.reaches(project, run, 'failed')).error.message).toMatch(/lens.sgy does not exist/);
    renameSync(file('moved.sgy'), file('lens.sgy'));
    await call.resumeRun({ project, run });
    expect((await client.reaches(project, run, 'done')).error).toBeUndefined();
  });
});

describe('runs', () => {
  it('are assessed with each fault at its field', async () => {
    const { project, inputs } = await lensProject('Assessed');
    const faults = async (draft) =>
      (await call.assessDraft({ project, ticket: 1, draft: { method: 'fwi', inputs, ...draft } })).problems.map(
        ({ path }) => path?.join('.'),
      );
    expect(await faults({ inputs: {}, params: { stages: [{ frequenciesHz: [-1] }] }, seed: 0.5 })).toEqual([
      'inputs.shots',
      'inputs.start',
      'params.stages.0.frequenciesHz.0',
      'seed',
    ]);
    expect(await faults({ params: { fixedAboveM: 9000 } })).toEqual(['params.fixedAboveM']);
    expect(await faults({ params: {} })).toEqual([]);
    expect(client.events.at(-1).assessment.derived.maxVelocityMps).toBe(4290);
  });

  it('wait their turn, and can be stopped waiting or running', async () => {
    const { project, start } = await lensProject('Queue');
    const first = await start(ENDLESS);
    const second = await start(ENDLESS);
    const third = await start(BRIEF);
    await until(() => client.events.some(({ project: own, state }) => own === project && state.snapshots.length > 1));
    const statuses = () => [first, second, third].map((run) => client.runOf(project, run).status);
    expect(statuses()).toEqual(['running', 'queued', 'queued']);
    await call.stopRun({ project, run: second });
    await call.stopRun({ project, run: first });
    await client.reaches(project, third, 'done');
    expect(statuses()).toEqual(['stopped', 'stopped', 'done']);
    expect(existsSync(join(project, 'runs', first, 'checkpoint.bin'))).toBe(true);
  });

  it('keep a snapshot of each iteration, from the start model to the result', async () => {
    const { project, start } = await lensProject('Snapshots');
    const run = await start({ stages: [5, 7].map((hz) => ({ frequenciesHz: [hz], iterations: 2 })) });
    await client.reaches(project, run, 'done');
    expect((await call.readRun({ project, run })).snapshots.map(({ iteration }) => iteration)).toEqual([0, 1, 2, 3, 4]);
    const read = async (ref) => Float32Array.from((await call.readData({ project, ref: { run, ...ref } })).values);
    expect(await read({ iteration: 0 })).toEqual(loadNpy(file('lens-start.npy')).values);
    expect(await read({ iteration: 4 })).toEqual(await read({ output: 'velocity' }));
    const { params } = await call.draftBranch({ project, run, iteration: 3 });
    expect(params.stages).toEqual([{ frequenciesHz: [7], iterations: 1, dampingPerS: 0 }]);
  });

  it('predict a gather that matches the recorded one in the true model, and less so in the start model', async () => {
    const { project, add, start } = await lensProject('Prediction');
    const truth = { dataset: await add('velocity', 'lens-true.npy', { spacingM: 20 }) };
    const residual = async (inputs) => {
      const run = await start({ stages: [{ frequenciesHz: [13], iterations: 0 }], freeSurface: false }, inputs);
      await client.reaches(project, run, 'done');
      const { observed, predicted } = await call.predictGather({ project, run, shot: 0 });
      // The far half of the spread, where the lens shows.
      const size = (values) => Math.hypot(...values.filter((_, at) => at % 41 > 20));
      return size(observed.values.map((value, at) => value - predicted.values[at])) / size(observed.values);
    };
    const [right, wrong] = [await residual({ start: truth }), await residual({})];
    expect(right).toBeLessThan(0.15);
    expect(wrong).toBeGreaterThan(2 * right);
  });

  it('give the same wavefield on request as they stored', async () => {
    const { project, inputs } = await lensProject('Fields');
    const draft = {
      method: 'forward',
      inputs: { velocity: inputs.start },
      params: { frequenciesHz: [6, 11], wavefieldShots: [2, 5, 7] },
    };
    const run = await call.startRun({ project, draft });
    await client.reaches(project, run, 'done');
    const stored = await call.readWavefield({ project, ref: { run, output: 'wavefields' }, frequency: 1, shot: 1 });
    const size = 2 * 31 * 81;
    expect(stored.values).toEqual(
      loadNpy(join(project, 'runs', run, 'wavefields.npy')).values.slice(4 * size, 5 * size),
    );
    const { values } = await call.modelWavefield({ project, run, shot: 4, hz: 11 });
    expect(Math.hypot(...values.map((value, at) => value - stored.values[at])) / Math.hypot(...values)).toBeLessThan(
      1e-3,
    );
  });
});

describe('a project', () => {
  it("keeps a deleted dataset's files for as long as a run needs them", async () => {
    const { project, inputs, add, start } = await lensProject('Deleting');
    const unused = await add('series', 'wavelet.csv', {});
    const run = await start(BRIEF);
    await client.reaches(project, run, 'done');
    const reopened = async (...items) => {
      for (const item of items) await call.setDeleted({ project, item, deleted: true });
      await call.closeProject({ project });
      await call.openProject({ project });
      return readdirSync(join(project, 'data'));
    };
    expect(await reopened(unused, inputs.start.dataset)).toEqual(['d1', 'd2']);
    expect(await reopened(run)).toEqual(['d1']);
  });

  it('can be moved, and its jobs run from the command line', async () => {
    const { project, start } = await lensProject('Moving');
    const run = await start(BRIEF);
    await client.reaches(project, run, 'done');
    await call.closeProject({ project });
    renameSync(project, file('elsewhere'));
    expect((await fathom('run', file(`elsewhere/runs/${run}/job.json`), '--out', file('again'))).code).toBe(0);
    const { values } = await call.readData({ project: file('elsewhere'), ref: { run, output: 'velocity' } });
    expect(values).toEqual(loadNpy(file('again/velocity.npy')).values);
  });

  it('is refused to a second Fathom while it is open', async () => {
    const project = await call.createProject({ name: 'Shared' });
    const second = await serve(file('other home'));
    const { call: other } = await connectTo(second.url);
    await expect(other.openProject({ project })).rejects.toThrow(/open in another Fathom/);
    await call.closeProject({ project });
    expect((await other.openProject({ project })).manifest.name).toBe('Shared');
    await second.stop();
    expect(existsSync(join(project, '.lock'))).toBe(false);
  });

  it.each([
    ['of a newer version', '{"formatVersion": 2}', /saved by a newer Fathom/],
    ['that is damaged', '{"formatVersion": 1, "name": ', /not valid JSON/],
    [
      'that names a folder outside it',
      JSON.stringify({
        formatVersion: 1,
        fathomVersion: '',
        name: 'a',
        nextId: 2,
        runs: [],
        datasets: [{ id: '../..' }],
      }),
      /datasets\[0\].id/,
    ],
  ])('%s is refused untouched', async (name, manifest, message) => {
    mkdirSync(file(name));
    writeFileSync(join(file(name), 'project.json'), manifest);
    await expect(call.openProject({ project: file(name) })).rejects.toThrow(message);
    await expect(call.deleteProject({ project: file(name) })).rejects.toThrow(message);
    expect([readdirSync(file(name)), readFileSync(join(file(name), 'project.json'), 'utf8')]).toEqual([
      ['project.json'],
      manifest,
    ]);
  });

  it('of format version 1 opens whole, as does a bundle', async () => {
    cpSync(join(ROOT, 'test/fixtures/version-1/project'), file('old'), { recursive: true });
    const { folder: project, manifest, workspace } = await call.openProject({ project: file('old') });
    expect([manifest.datasets.length, manifest.runs.map(({ status }) => status)]).toEqual([2, ['done', 'stopped']]);
    expect(workspace.drafts.fwi.params.fixedAboveM).toBe(40);
    const { run: bundled } = await call.openBundle({
      project,
      path: join(ROOT, 'test/fixtures/version-1/result.fathom'),
    });
    for (const run of ['r3', bundled]) {
      expect((await call.readFigures({ project, run })).map(({ title }) => title)).toContain('Convergence');
      expect((await call.readRun({ project, run })).result.metrics.iterations).toBe(2);
      for (const output of Object.keys(client.runOf(project, run).outputs))
        await call.readData({ project, ref: { run, output } });
      expect((await call.readData({ project, ref: { run, input: 'shots' } })).kind).toBe('frequency-data');
    }
    expect((await call.readRun({ project, run: 'r4' })).snapshots.length).toBeGreaterThan(0);
    await call.resumeRun({ project, run: 'r4' });
    await client.reaches(project, 'r4', 'done');
  });

  it.each(['SIGTERM', 'SIGKILL'])('has its runs saved as interrupted when the server gets %s', async (signal) => {
    const { project, start } = await lensProject(signal);
    const runs = [await start(ENDLESS), await start(BRIEF)];
    await until(() => client.events.some(({ project: own, state }) => own === project && state.snapshots.length > 1));
    await server.stop(signal);
    // The solver notices that its parent has gone, and ends in good order.
    await until(() => !existsSync(join(project, '.lock')));
    server = await serve(file('home'));
    await connect();
    const { manifest } = await call.openProject({ project });
    expect(manifest.runs.map(({ status }) => status)).toEqual(['interrupted', 'interrupted']);
    expect((await call.readRun({ project, run: runs[0] })).progress.fraction).toBeGreaterThan(0);
  });
});
