// Bundles from the command line. They are read and forged here with another zip library than the product's.
import { createHash } from 'node:crypto';
import { appendFileSync, cpSync, existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { fathom, loadNpy, runJob, scratchFolder } from '../support/cli.ts';
import { lensSurvey } from '../support/surveys.ts';

const [folder, remove] = scratchFolder();
const file = (name) => join(folder, name);
const checksum = (bytes) => ({ bytes: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') });
const unzip = (name) => unzipSync(readFileSync(file(name)));
let job;

beforeAll(async () => {
  const survey = lensSurvey(folder);
  job = {
    ...survey.job,
    inputs: { ...survey.job.inputs, wavelet: 'wavelet.csv', truth: 'lens-true.npy' },
    params: { iterations: 1 },
  };
  await runJob(folder, 'result', job);
  expect((await fathom('bundle', file('result'), file('whole.fathom'))).code).toBe(0);
});
afterAll(remove);

it('holds the job, the inputs, the outputs, the figures and the report, each with its checksum', () => {
  const { 'manifest.json': manifest, ...files } = unzip('whole.fathom');
  expect(JSON.parse(strFromU8(manifest))).toMatchObject({
    formatVersion: 1,
    method: 'fwi',
    withInputs: true,
    files: Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, checksum(bytes)])),
  });
  expect(Object.keys(files)).toEqual(
    expect.arrayContaining(['job.json', 'report.html', 'velocity.npy', 'figures/01 Result.svg']),
  );
  expect(checksum(files['inputs/shots/lens.sgy'])).toEqual(checksum(readFileSync(file('lens.sgy'))));
  expect(strFromU8(files['result.json']) + strFromU8(files['job.json'])).not.toContain(folder);
});

it('runs again to the same bits, and can be bundled again', async () => {
  expect((await fathom('bundle', 'verify', file('whole.fathom'))).stdout).toMatch(
    /with its inputs. Every checksum matches/,
  );
  await fathom('bundle', 'extract', file('whole.fathom'), file('unpacked'));
  await fathom('run', file('unpacked/job.json'), '--out', file('again'));
  expect(loadNpy(file('again/velocity.npy'))).toEqual(loadNpy(file('result/velocity.npy')));
  expect((await fathom('bundle', 'create', file('unpacked'), file('twice.fathom'))).code).toBe(0);
  expect((await fathom('bundle', 'extract', file('twice.fathom'), file('unpacked'))).stderr).toMatch(/is not empty/);
});

it('refuses inputs that have changed since the run, and can do without them', async () => {
  cpSync(file('wavelet.csv'), file('changing.csv'));
  await runJob(folder, 'changed', { ...job, inputs: { ...job.inputs, wavelet: 'changing.csv' } });
  appendFileSync(file('changing.csv'), '\n0.404,0');
  const { code, stderr } = await fathom('bundle', file('changed'), file('light.fathom'));
  expect([code, stderr]).toEqual([2, expect.stringMatching(/changed since the run/)]);
  await fathom('bundle', file('changed'), file('light.fathom'), '--no-inputs');
  expect(Object.keys(unzip('light.fathom')).filter((name) => name.startsWith('inputs'))).toEqual([]);
  expect((await fathom('bundle', 'extract', file('light.fathom'), file('light'))).code).toBe(0);
});

it('takes the job of a result that does not record it', async () => {
  cpSync(file('result'), file('old'), { recursive: true, filter: (path) => !path.endsWith('figures.bin') });
  const result = JSON.parse(readFileSync(file('old/result.json'), 'utf8'));
  writeFileSync(file('old/result.json'), JSON.stringify({ ...result, job: undefined, fathomVersion: '0.1.0' }));
  expect((await fathom('bundle', file('old'), file('old.fathom'))).stderr).toMatch(/--job/);
  expect((await fathom('bundle', file('old'), file('old.fathom'), '--job', file('result.json'))).code).toBe(0);
});

const rewrite = (files, name, change) => {
  const value = JSON.parse(strFromU8(files[name]));
  change(value);
  files[name] = strToU8(JSON.stringify(value));
};
/** With a manifest that agrees, so that only the fault in question is left. */
const resealed = (change) => (files) => {
  change(files);
  const listed = Object.entries(files).filter(([name]) => name !== 'manifest.json');
  rewrite(
    files,
    'manifest.json',
    (manifest) => (manifest.files = Object.fromEntries(listed.map(([name, bytes]) => [name, checksum(bytes)]))),
  );
};
const named = (name) => resealed((files) => (files[name] = strToU8('x')));

it.each([
  ['a changed bit', (files) => (files['velocity.npy'][999] ^= 1), /velocity.npy does not match its checksum/],
  [
    'a file that has grown',
    (files) => (files['report.html'] = new Uint8Array(5e7)),
    /report.html does not have the size/,
  ],
  ['a missing file', (files) => delete files['sources.csv'], /sources.csv is missing/],
  ['an extra file', (files) => (files['extra.txt'] = strToU8('x')), /does not account for extra.txt/],
  ['no manifest', (files) => delete files['manifest.json'], /no manifest.json/],
  [
    'a newer format',
    (files) => rewrite(files, 'manifest.json', (manifest) => (manifest.formatVersion = 2)),
    /newer Fathom/,
  ],
  ['a name that climbs out', named('../escaped'), /cannot be opened/],
  ['a name that climbs out by backslashes', named('figures\\..\\..\\escaped'), /cannot be opened/],
  ['an absolute name', named(file('escaped')), /cannot be opened/],
  ["a device's name", named('figures/NUL.svg'), /not a name that a bundle may hold/],
  ['names that differ in case only', named('Velocity.npy'), /twice/],
  [
    'an input outside it',
    resealed((files) => rewrite(files, 'job.json', ({ inputs }) => (inputs.shots = '../../lens.sgy'))),
    /input "shots" is not within it/,
  ],
  [
    'an output outside it',
    resealed((files) => rewrite(files, 'result.json', ({ outputs }) => (outputs.velocity.file = '../a.npy'))),
    /outputs.velocity.file/,
  ],
])('refuses a bundle with %s, and writes nothing', async (name, forge, message) => {
  const files = unzip('whole.fathom');
  forge(files);
  writeFileSync(file('forged.fathom'), zipSync(files, { level: 1 }));
  mkdirSync(file(name));
  const { code, stderr } = await fathom('bundle', 'extract', file('forged.fathom'), join(file(name), 'out'));
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect([readdirSync(file(name)), existsSync(file('escaped'))]).toEqual([[], false]);
});

it.each([0, 100, -30])('refuses a bundle that is cut off at byte %i', async (end) => {
  writeFileSync(file('cut.fathom'), readFileSync(file('whole.fathom')).subarray(0, end));
  const { code, stderr } = await fathom('bundle', 'verify', file('cut.fathom'));
  expect([code, stderr]).toEqual([
    2,
    expect.stringMatching(/^fathom: cut.fathom cannot be opened: it is no bundle, or is damaged/),
  ]);
});
