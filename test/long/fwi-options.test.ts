import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { relativeError } from '../../solver/numerics/vectors.ts';
import { loadNpy, runJob, saveNpy, scratchFolder } from '../support/cli.ts';
import { buildSegy } from '../support/segy-builder.ts';
import { lensSurvey } from '../support/surveys.ts';

const [folder, remove] = scratchFolder();
afterAll(remove);
let survey;
beforeAll(() => (survey = lensSurvey(folder)));

const STAGES = [{ frequenciesHz: [4, 5] }, { frequenciesHz: [7, 9] }];
/** Of the start's error. About half stays: no wave from the surface resolves the lens's upright sides. */
const RECOVERED = 0.65;
let runs = 0;

async function invert(params = {}, inputs = {}) {
  const name = `run${runs++}`;
  const job = {
    ...survey.job,
    inputs: { ...survey.job.inputs, ...inputs },
    params: { freeSurface: false, stages: STAGES, iterations: 10, ...params },
  };
  const result = await runJob(folder, name, job);
  const { values } = loadNpy(join(folder, name, 'velocity.npy'));
  return {
    ...result,
    name,
    values,
    errorLeft: relativeError(values, survey.truth) / relativeError(survey.start, survey.truth),
  };
}

/** The survey again, with each trace changed. */
function edited(name, change) {
  const traces = survey.traces.map((trace, index) => ({
    ...trace,
    values: trace.values.map((value, sample) => change(value, trace.header, index, sample)),
  }));
  writeFileSync(join(folder, name), buildSegy(traces, { intervalUs: 8000 }));
  return { shots: name };
}

it.each([
  ['L-BFGS', {}],
  ['Gauss-Newton', { optimiser: 'gauss-newton', iterations: 3 }],
  ["Huber's misfit", { misfit: 'huber' }],
  ['the phase misfit', { misfit: 'phase' }],
  ['time damping', { dampingPerS: 1.5 }],
  ['a power of the offset', { offsetPower: 0.5 }],
  ['double precision', { precision: 'double' }],
  ['no preconditioning', { illumination: false, smoothingX: 0, smoothingZ: 0, smoothness: 0 }],
  ['a given wavelet', {}, { wavelet: 'wavelet.csv' }],
])('recovers the lens with %s', async (_, params, inputs) => {
  expect((await invert(params, inputs)).errorLeft).toBeLessThan(RECOVERED);
});

it('finds no free surface where there is none, and estimates the wavelet', async () => {
  const { settings, name } = await invert({ freeSurface: undefined, stages: undefined });
  expect(settings.freeSurface).toBe(false);
  const rows = readFileSync(join(folder, name, 'wavelet.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(',').map(Number));
  const found = rows.map(([, value]) => value);
  const expected = rows.map(([time]) => survey.wavelet(time));
  expect(
    found.reduce((sum, value, index) => sum + value * expected[index], 0) /
      Math.hypot(...found) /
      Math.hypot(...expected),
  ).toBeGreaterThan(0.97);
});

it('is not steered by the truth', async () => {
  const told = await invert({}, { truth: 'lens-true.npy' });
  expect(told.values).toEqual((await invert()).values);
  expect(told.metrics.modelError).toBeCloseTo(relativeError(told.values, survey.truth), 6);
});

it('keeps the bounds and the fixed zone exactly', async () => {
  const { values } = await invert({ fixedAboveM: 100, minVelocityMps: 2050, maxVelocityMps: 2500 });
  expect([...values.subarray(0, 5 * 81)]).toEqual(survey.start.slice(0, 5 * 81).map(Math.fround));
  expect([Math.min(...values.subarray(5 * 81)), Math.max(...values)]).toEqual([2050, 2500]);
});

it('mutes both sides alike: what a muted trace holds changes nothing', async () => {
  const params = { minOffsetM: 200, maxOffsetM: 1000, rejectNoisyTraces: false };
  const flipped = edited('flipped.sgy', (value, header) =>
    Math.abs(Math.abs(header[81] - header[73]) - 600) > 400 ? -value : value,
  );
  const muted = await invert(params, flipped);
  expect(muted.values).toEqual((await invert(params)).values);
  expect(muted.errorLeft).toBeLessThan(0.8);
});

it("forgives reversed traces with Huber's misfit", async () => {
  const reversed = edited('reversed.sgy', (value, _, index) => (index % 11 === 3 ? -2 * value : value));
  expect((await invert({ misfit: 'huber' }, reversed)).errorLeft).toBeLessThan(
    0.6 * (await invert({}, reversed)).errorLeft,
  );
});

it("ignores each trace's gain with the phase misfit", async () => {
  const params = { misfit: 'phase', rejectNoisyTraces: false };
  const scaled = edited('scaled.sgy', (value, _, index) => value * 2 ** ((index * 7) % 5));
  expect(relativeError((await invert(params, scaled)).values, (await invert(params)).values)).toBeLessThan(1e-4);
});

it('does not depend on the unit of the samples, and leaves out traces that are not numbers', async () => {
  const broken = (value, index, sample) => (index === 50 && sample === 7 ? NaN : value);
  const tiny = await invert(
    {},
    edited('tiny.sgy', (value, _, ...at) => broken(value, ...at) * 2 ** -70),
  );
  const huge = await invert(
    {},
    edited('huge.sgy', (value, _, ...at) => broken(value, ...at) * 2 ** 70),
  );
  expect(tiny.metrics.deadTraces).toBe(1);
  expect(relativeError(tiny.values, huge.values)).toBeLessThan(1e-6);
  expect(tiny.errorLeft).toBeLessThan(RECOVERED);
});

it('makes a smoother update under a stronger smoothness weight', async () => {
  const roughness = ({ values }) =>
    Math.hypot(
      ...values.subarray(81).map((value, node) => value - survey.start[node + 81] - values[node] + survey.start[node]),
    );
  expect(roughness(await invert({ smoothness: 1000 }))).toBeLessThan(0.5 * roughness(await invert({ smoothness: 0 })));
});

it('warns of cycle skipping, and shows it by shot and receiver', async () => {
  saveNpy(
    join(folder, 'slow.npy'),
    survey.start.map((value) => 0.7 * value),
    [31, 81],
  );
  const { warnings, name } = await invert(
    { stages: STAGES.slice(1), iterations: 0 },
    { start: { path: 'slow.npy', spacingM: 20 } },
  );
  expect(warnings.join()).toMatch(/Cycle skipping is likely.*lower frequency.*Do not trust this model/);
  expect(loadNpy(join(folder, name, 'phase-misfit-start.npy')).shape).toEqual([9, 41]);
});

it("inverts another run's frequency data, with one source for the survey, density and Q", async () => {
  saveNpy(
    join(folder, 'density.npy'),
    survey.start.map((_, node) => (node < 10 * 81 ? 1800 : 2400)),
    [31, 81],
  );
  const inputs = { velocity: { path: 'lens-true.npy', spacingM: 20 }, geometry: 'lens.sgy', density: 'density.npy' };
  const ground = { q: 25, qReferenceHz: 6 };
  await runJob(folder, 'modelled', {
    method: 'forward',
    inputs,
    params: { frequenciesHz: [4, 5, 7, 9], pointsPerWavelength: 9, ...ground },
  });
  const shots = 'modelled/data.csv';
  const params = { sourceEstimate: 'survey', stages: undefined };
  const informed = await invert({ ...params, ...ground }, { shots, density: 'density.npy' });
  expect(informed.errorLeft).toBeLessThan(RECOVERED);
  expect(informed.metrics.misfit).toBeLessThan(0.5 * (await invert(params, { shots })).metrics.misfit);
});
