import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { fathom, saveNpy, scratchFolder, writeJob } from '../support/cli.ts';
import { buildSegy } from '../support/segy-builder.ts';
import { lensSurvey } from '../support/surveys.ts';

const [folder, remove] = scratchFolder();
afterAll(remove);
let survey;
beforeAll(() => {
  survey = lensSurvey(folder);
  const rewrite = (name, change) =>
    writeFileSync(
      join(folder, name),
      buildSegy(
        survey.traces.map((trace) => ({ ...trace, ...change(trace) })),
        { intervalUs: 8000 },
      ),
    );
  rewrite('map.sgy', ({ header }) => ({ header: { ...header, 73: header[73] + 5e5, 81: header[81] + 5e5 } }));
  rewrite('silent.sgy', ({ values }) => ({ values: values.map(() => 0) }));
  writeFileSync(join(folder, 'cut.sgy'), readFileSync(join(folder, 'lens.sgy')).subarray(0, 50000));
  writeFileSync(join(folder, 'empty.sgy'), '');
  writeFileSync(join(folder, 'broken.json'), '{\n "method": "fwi"\n "inputs": {} }');
  saveNpy(
    join(folder, 'kms.npy'),
    survey.start.map((value) => value / 1000),
    [31, 81],
  );
  saveNpy(join(folder, 'velocity.npy'), survey.start, [31, 81]);
});

async function expectRefusal(args, message) {
  const { code, stdout, stderr } = await fathom(...args);
  expect(stderr).toMatch(message);
  expect([code, stdout, stderr.trim().split('\n').length]).toEqual([2, '', 1]);
  expect(existsSync(join(folder, 'out'))).toBe(false);
}

const start = (options) => ({ inputs: { start: { path: 'lens-start.npy', spacingM: 20, ...options } } });

it.each([
  ['an unknown method', { method: 'fwl' }, /no method "fwl". Did you mean "fwi"/],
  ['an unknown key', { parameters: {} }, /parameters is not a known key/],
  ['a newer format', { formatVersion: 2 }, /formatVersion is that of a newer Fathom/],
  [
    'a misspelt parameter',
    { params: { freeSurfce: true } },
    /params.freeSurfce is not a known key. Did you mean "freeSurface"/,
  ],
  ['a misspelt input', { inputs: { shot: 'lens.sgy' } }, /inputs.shot is not an input.*"shots"/],
  [
    'a misspelt import option',
    start({ spacing: 20 }),
    /inputs.start.spacing is not a known key. Did you mean "spacingM"/,
  ],
  ['a missing input', { inputs: { shots: undefined } }, /inputs.shots is missing/],
  ['an input without a path', start({ path: undefined }), /inputs.start.path is missing/],
  [
    'a wrong type',
    { params: { stages: [{ frequenciesHz: ['3'] }] } },
    /params.stages\[0\].frequenciesHz\[0\] is not valid \(expected number/,
  ],
  ['a wrong choice', { params: { misfit: 'L1' } }, /params.misfit.*"l2".*"huber"/],
  ['a missing file', { inputs: { shots: 'nowhere.sgy' } }, /nowhere.sgy does not exist/],
  ['a pattern without a match', { inputs: { shots: '*.seg2' } }, /No file matches/],
  ['a folder', { inputs: { shots: '.' } }, /is not a file|cannot be read/],
  ['an empty file', { inputs: { shots: 'empty.sgy' } }, /empty.sgy is empty/],
  ['a model for shots', { inputs: { shots: 'kms.npy' } }, /kms.npy is not a SEG-Y/],
  ['a cut-off file', { inputs: { shots: 'cut.sgy' } }, /cut.sgy ends 640 bytes into trace 45.*44 complete traces/],
  ['dead traces only', { inputs: { shots: 'silent.sgy' } }, /Every trace of the shots is dead/],
  [
    'map coordinates over a model at zero',
    { inputs: { shots: 'map.sgy' } },
    /x = 500000 to 501600 m.*"originXM".*; 500000 would/,
  ],
  ['a spacing in kilometres', start({ spacingM: 0.02 }), /longer than the model: check the model's spacing/],
  ['receivers below the model', { inputs: { shots: { path: 'lens.sgy', receiverDepthM: 900 } } }, /depths 20 to 900 m/],
  ['a model in km/s', start({ path: 'kms.npy' }), /"unit": "km\/s"/],
  [
    'a truth of another size',
    { inputs: { truth: { path: 'lens-true.npy', spacingM: 10 } } },
    /"truth" covers z = 0 to 300 m/,
  ],
  ['bounds in km/s', { params: { minVelocityMps: 1.45 } }, /minVelocityMps is too low for m\/s/],
  [
    'crossed bounds',
    { params: { minVelocityMps: 3000, maxVelocityMps: 2000 } },
    /minVelocityMps \(3000\) is not below/,
  ],
  ['a fixed zone that is the whole model', { params: { fixedAboveM: 5000 } }, /fixes the whole model/],
  ['a frequency beyond Nyquist', { params: { stages: [{ frequenciesHz: [70] }] } }, /Nyquist frequency of 62.5 Hz/],
  ['mutes that leave nothing', { params: { minOffsetM: 5000 } }, /mutes leave no trace/],
  ['a wavelet that is needed but not given', { params: { sourceEstimate: 'none' } }, /needs a wavelet/],
  [
    'more than the solver can address',
    { params: { pointsPerWavelength: 100, maxFrequencyHz: 60 } },
    /GiB.*Lower the highest frequency/,
  ],
  [
    'more than the memory',
    { method: 'build-model', inputs: { shots: undefined, start: undefined }, params: { spacingM: 0.001 } },
    /GB of memory.*spacingM/,
  ],
])('refuses %s', async (_, change, message) => {
  const job = { ...survey.job, ...change, inputs: { ...survey.job.inputs, ...change.inputs } };
  await expectRefusal(['run', writeJob(folder, 'job', job), '--out', join(folder, 'out')], message);
});

it.each([
  [
    'a job that is not JSON',
    () => ['run', join(folder, 'broken.json'), '--out', join(folder, 'out')],
    /broken.json is not valid JSON in line 3/,
  ],
  ['no output folder', () => ['run', 'job.json'], /--out/],
  ['no threads', () => ['run', 'job.json', '--out', 'x', '--threads', '0'], /--threads.*whole number/],
  [
    'a file for the output folder',
    () => ['run', writeJob(folder, 'job', survey.job), '--out', join(folder, 'lens.sgy')],
    /lens.sgy cannot be created/,
  ],
  [
    'overwriting an input',
    () => [
      'run',
      writeJob(folder, 'job', { method: 'build-model', inputs: { model: { path: 'velocity.npy', spacingM: 20 } } }),
      '--out',
      folder,
    ],
    /overwrite its own input/,
  ],
  ['an example of no method', () => ['example', 'kirchhoff', join(folder, 'out')], /Use one of: fwi/],
  ['inspecting a cut-off file', () => ['inspect', join(folder, 'cut.sgy'), '--json'], /ends 640 bytes into trace 45/],
  [
    'an unknown output format',
    () => ['convert', join(folder, 'velocity.npy'), join(folder, 'v.xyz'), '--set', 'spacingM=20'],
    /\.npy or \.sgy or \.bin/,
  ],
])('refuses %s', async (_, args, message) => {
  await expectRefusal(args(), message);
});
