import { readFileSync, readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { acquisitionOf } from '../../solver/contract/acquisition.ts';
import { gridOn, sectionAxes } from '../../solver/contract/datasets.ts';
import { InputError } from '../../solver/contract/errors.ts';
import { concatenate } from '../../solver/formats/bytes.ts';
import { encodeDataset } from '../../solver/formats/export.ts';
import { relativeError } from '../../solver/numerics/vectors.ts';
import { load, traceOf } from '../support/files.ts';
import { buildSeg2, buildSegy } from '../support/segy-builder.ts';

const SEEDED = { seed: 11, numRuns: 40 };
const written = (dataset, extension) => ({ [`out.${extension}`]: concatenate(encodeDataset(dataset, extension)) });
const length = fc.integer({ min: 2, max: 30 });
const step = fc.constantFrom(0.05, 1, 12.5, 32.8125, 100, 250);

it.each(['npy', 'sgy', 'bin'])('reads back any model that it writes as .%s', async (extension) => {
  const property = fc.asyncProperty(
    length,
    length,
    step,
    step,
    fc.constantFrom(0, -37.5, 512345.25),
    async (nz, nx, dz, dx, origin) => {
      const model = gridOn(
        sectionAxes([nz, nx], [dz, dx], [10, origin]),
        Float64Array.from({ length: nz * nx }, (_, node) => 1500 + 1.25 * node),
        'm/s',
      );
      const options =
        extension === 'sgy' ? {} : { shape: [nz, nx], spacingZM: dz, spacingXM: dx, originZM: 10, originXM: origin };
      expect(await load('velocity', written(model, extension), options)).toMatchObject(model);
    },
  );
  await fc.assert(property, SEEDED);
});

const survey = (origin) =>
  acquisitionOf(
    [0, 1].map((shot) => ({
      source: { x: origin + 10.25 * shot, z: 6.5 },
      receivers: [1, 2, 3].map((at) => ({ x: origin + 12.5 * (at + shot), z: 8 })),
    })),
  );

it('reads back any gathers that it writes', async () => {
  const intervals = fc.constantFrom(20e-6, 62.5e-6, 0.004, 0.1 + 0.2 - 0.297, 0.04, 0.1);
  const property = fc.asyncProperty(
    fc.constantFrom(1, 50, 40000, 70000),
    intervals,
    fc.constantFrom(0, -0.5, 0.01225),
    fc.constantFrom(0, 6.5e6),
    async (samples, intervalS, startS, origin) => {
      const readTrace = (trace, out) => out.forEach((_, sample) => (out[sample] = trace - sample / 8));
      const gathers = {
        kind: 'gathers',
        acquisition: survey(origin),
        samples,
        intervalS,
        startTimeS: () => startS,
        readTrace,
      };
      const read = await load('shots', written(gathers, 'sgy'));
      expect(read).toMatchObject({ acquisition: gathers.acquisition, samples, warnings: '' });
      expect(relativeError([read.intervalS, read.startTimeS(4)], [intervalS, startS])).toBeLessThan(1e-12);
      expect(traceOf(read, 4).at(-1)).toBe(4 - (samples - 1) / 8);
    },
  );
  await fc.assert(property, SEEDED);
});

it('reads back frequency data', async () => {
  const values = [1e-9, 3].map((size) => Float64Array.from({ length: 12 }, (_, at) => size * Math.sin(at + 1)));
  const data = { kind: 'frequency-data', acquisition: survey(100), frequenciesHz: [2.5, 4], values };
  expect(await load('shots', written(data, 'csv'))).toMatchObject(data);
});

const fixtures = new URL('../fixtures/', import.meta.url);
const traces = [1, 2, 3].map((channel) => ({
  values: [1, 2, 3, 4],
  header: { 81: channel },
  strings: ['SAMPLE_INTERVAL 0.001', `RECEIVER_LOCATION ${channel}`],
}));

it.each([
  ...readdirSync(fixtures)
    .filter((name) => /\.(npy|mat|sgy)$/.test(name) && name !== 'v73.mat')
    .map((name) => [name, 'velocity', readFileSync(new URL(name, fixtures))]),
  ['a.sgy', 'shots', buildSegy(traces, { binary: { 3501: 0x0200 } })],
  ['a.su', 'shots', buildSegy(traces, { su: true })],
  ['a.sg2', 'shots', buildSeg2(traces)],
  [
    'a.rsf',
    'velocity',
    Buffer.concat([Buffer.from('n1=2 n2=2 d1=5 in=stdin\f\f\x04'), Buffer.from(new Float32Array(4).fill(2000).buffer)]),
  ],
  ['a.csv', 'velocity', Buffer.from('a,b\n1500,1501.5\n"1600",1700\n')],
])('answers a damaged %s with a dataset or with advice', async (name, kind, bytes) => {
  const place = fc.integer({ min: name.endsWith('sgy') ? 3200 : 0, max: bytes.length - 1 });
  const property = fc.asyncProperty(
    fc.array(fc.tuple(place, fc.constantFrom(0, 1, 57, 127, 128, 255)), { maxLength: 6 }),
    fc.option(place),
    async (edits, cut) => {
      const damaged = Buffer.from(bytes.subarray(0, cut ?? bytes.length));
      for (const [at, value] of edits) damaged[at] = value;
      const outcome = await load(kind, { [name]: damaged }, kind === 'shots' ? {} : { spacingM: 1 }).catch(
        (error) => error,
      );
      if (outcome instanceof Error) expect(outcome, outcome.stack).toBeInstanceOf(InputError);
      else if (kind === 'shots') expect(traceOf(outcome, 0)).toHaveLength(outcome.samples);
      else expect(outcome.values).toHaveLength(outcome.z.count * outcome.x.count);
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 500 });
});
