import fc from 'fast-check';
import { expect, it } from 'vitest';
import { acquisitionOf } from '../../solver/contract/acquisition.ts';
import { gridOn, sectionAxes, tableOf } from '../../solver/contract/datasets.ts';
import { denseMatrix } from '../../solver/contract/matrix.ts';
import { concatenate } from '../../solver/formats/bytes.ts';
import { encodeDataset } from '../../solver/formats/export.ts';
import { relativeError } from '../../solver/numerics/vectors.ts';
import { denseRows, matrixOperator } from '../../solver/regularization/operator.ts';
import { load, traceOf } from '../support/files.ts';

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

const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const rowsOf = (cell) =>
  fc
    .integer({ min: 1, max: 6 })
    .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 2, maxLength: 9 }));

it('reads back any table, with missing values and awkward names', async () => {
  const names = ['depth (m)', 'Température', 'a, b', 'x', 'время', 'two words'];
  const property = fc.asyncProperty(
    rowsOf(fc.oneof({ weight: 9, arbitrary: number }, fc.constant(NaN))),
    async (rows) => {
      const table = tableOf(
        Object.fromEntries(rows[0].map((_, column) => [names[column], Float64Array.from(rows, (row) => row[column])])),
      );
      fc.pre(rows.flat().some(Number.isFinite));
      expect(await load('table', written(table, 'csv'))).toMatchObject(table);
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 300 });
});

it('reads back any matrix, and any signal', async () => {
  const property = fc.asyncProperty(rowsOf(fc.oneof(number, fc.constant(0))), step, async (rows, interval) => {
    expect(
      denseRows(matrixOperator(await load('matrix', written(denseMatrix(rows), 'mtx')))).map((row) => [...row]),
    ).toEqual(rows);
    const values = Float64Array.of(1, ...rows.flat());
    const read = await load(
      'series',
      written({ kind: 'series', values, time: { count: values.length, origin: -interval, step: interval } }, 'csv'),
    );
    expect([read.values, read.time.origin, read.time.step]).toEqual([values, -interval, expect.closeTo(interval, 10)]);
  });
  await fc.assert(property, SEEDED);
});
