// Every reader answers any file with a dataset or with advice.
import { readFileSync, readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../solver/contract/errors.ts';
import { memorySource } from '../../solver/formats/bytes.ts';
import { guessKind } from '../../solver/formats/guess-kind.ts';
import { readJson } from '../../solver/formats/text/json.ts';
import { Formula } from '../../solver/numerics/formula/formula.ts';
import { FormulaError } from '../../solver/numerics/formula/parse.ts';
import { AIRBORNE_EXPORT, CMD_EXPORT, OFFSETS, WRAPPED_LOG, angleStack } from '../support/field-files.ts';
import { expectRefusal, load, traceOf } from '../support/files.ts';
import { buildSeg2, buildSegy } from '../support/segy-builder.ts';

const fixtures = new URL('../fixtures/', import.meta.url);
const fixture = (name) => readFileSync(new URL(name, fixtures));
const traces = [1, 2, 3].map((channel) => ({
  values: [1, 2, 3, 4],
  header: { 81: channel },
  strings: ['SAMPLE_INTERVAL 0.001', `RECEIVER_LOCATION ${channel}`],
}));

/** Up to six bytes are changed, from `first` on, and the end may be cut off. */
function damaged(contents, first = 0) {
  const bytes = Buffer.from(contents);
  const place = fc.integer({ min: first, max: bytes.length - 1 });
  const value = fc.constantFrom(0, 1, 127, 128, 255, ...Buffer.from('09.,-e \t\n"('));
  return fc
    .tuple(fc.array(fc.tuple(place, value), { maxLength: 6 }), fc.option(place, { freq: 2 }))
    .map(([edits, cut]) => {
      const own = Buffer.from(bytes.subarray(0, cut ?? bytes.length));
      for (const [at, byte] of edits) own[at] = byte;
      return own;
    });
}

function expectWhole(dataset) {
  if (dataset.kind === 'gathers') expect(traceOf(dataset, 0)).toHaveLength(dataset.samples);
  else if (dataset.kind === 'grid') expect(dataset.values).toHaveLength(dataset.z.count * dataset.x.count);
  else if (dataset.kind === 'series') expect(dataset.values).toHaveLength(dataset.time.count);
  else if (dataset.kind === 'table') expect(new Set(dataset.columns.map(({ values }) => values.length)).size).toBe(1);
  else if (dataset.kind === 'frequency-data') expect(dataset.values).toHaveLength(dataset.frequenciesHz.length);
  else {
    expect(dataset.values).toHaveLength(dataset.sparse?.starts[dataset.rows] ?? dataset.rows * dataset.columns);
    expect(dataset.sparse?.places.every((column) => column >= 0 && column < dataset.columns) ?? true).toBe(true);
  }
}

it.each([
  ...readdirSync(fixtures)
    .filter((name) => /\.(npy|mat|sgy)$/.test(name) && name !== 'v73.mat')
    .map((name) => [name, name === 'sparse.mat' ? 'matrix' : 'velocity', fixture(name)]),
  ['a.sgy', 'shots', buildSegy(traces, { binary: { 3501: 0x0200 } })],
  ['a.su', 'shots', buildSegy(traces, { su: true })],
  ['a.sg2', 'shots', buildSeg2(traces)],
  [
    'a.csv',
    'shots',
    'frequency_hz,shot,source_x_m,source_z_m,receiver_x_m,receiver_z_m,real,imaginary\n3,1,0,5,10,5,1,2\n3,1,0,5,20,5,3,4\n',
  ],
  [
    'a.rsf',
    'velocity',
    Buffer.concat([Buffer.from('n1=2 n2=2 d1=5 in=stdin\f\f\x04'), Buffer.from(new Float32Array(4).fill(2000).buffer)]),
  ],
  ['a.csv', 'velocity', 'a,b\n1500,1501.5\n"1600",1700\n'],
  ['a.npy.gz', 'velocity', gzipSync(fixture('half.npy'))],
  ['a.csv', 'series', 'time;value\n0;1,5\n0,004;-2\n0,008;0,5\n'],
  ['a.txt', 'table', OFFSETS],
  ['a.mtx', 'matrix', fixture('symmetric.mtx')],
  ['aHi.dat', 'soundings', CMD_EXPORT],
  ['a.xyz', 'soundings', AIRBORNE_EXPORT],
  ['a.las', 'log', WRAPPED_LOG],
  ['a.txt', 'offsets', OFFSETS],
  ['a.csv', 'amplitudes', 'il,xl,pp10,pp20\n1,1,0.1,0.2\n1,2,0.1,0.3\n'],
  [
    'top.txt',
    'amplitudes',
    '10 5 500\n12 6 510\n',
    {
      'angle10.sgy': angleStack(
        () => 1,
        () => 0.5,
      ),
    },
  ],
])('answers a damaged %s, as %s, with a dataset or with advice', async (name, kind, contents, others = {}) => {
  const property = fc.asyncProperty(damaged(contents, name.endsWith('sgy') ? 3200 : 0), async (bytes) => {
    const outcome = await load(kind, { [name]: bytes, ...others }, kind === 'velocity' ? { spacingM: 1 } : {}).catch(
      (error) => error,
    );
    if (outcome instanceof Error) expect(outcome, outcome.stack).toBeInstanceOf(InputError);
    else expectWhole(outcome);
    await guessKind(memorySource(name, bytes));
  });
  await fc.assert(property, { seed: 11, numRuns: 400 });
});

it.each([
  [
    'job',
    '{"method": "fwi", /* a note */ "params": {"stages": [{"a": "b\\"c"},]}} // end',
    (bytes) => readJson(memorySource('a', bytes)),
    InputError,
  ],
  [
    'formula',
    '2.5e-1 * exp(-(x - 1)^2) / max(x, pi) + sqrt(x)',
    (bytes) => Formula.parse(String(bytes), ['x']).derivative('x').at([1]),
    FormulaError,
  ],
])('answers a damaged %s with a value or with advice', (_, text, read, Advice) => {
  const property = fc.property(damaged(text), (bytes) => {
    try {
      read(bytes);
    } catch (error) {
      expect(error).toBeInstanceOf(Advice);
    }
  });
  fc.assert(property, { seed: 11, numRuns: 2000 });
});

it.each([
  ['brackets', '['.repeat(1e6), /nests more than 64/],
  ['comments that never end', '/* '.repeat(1e6), /not valid JSON/],
  ['strings that never end', '"\\'.repeat(1e6), /not valid JSON/],
  ['blanks after a comma', `[1,${' '.repeat(1e6)}x`, /not valid JSON/],
])('refuses a job of a million %s', (_, text, message) =>
  expect(() => readJson(memorySource('a', Buffer.from(text)))).toThrow(message),
);

it.each([
  ['bytes of words in a line', 'wordiness '.repeat(1e5)],
  ['quotes', `a${'"'.repeat(1e6)}`],
  ['digits that end in a letter', `${'1'.repeat(1e6)}x`],
  ['blanks', `a${' '.repeat(1e6)}b`],
  ['empty lines', `a${'\n'.repeat(1e6)}b`],
])('refuses a table of a million %s', async (_, text) => {
  for (const kind of ['table', 'log', 'soundings', 'matrix'])
    await expectRefusal(load(kind, { 'a.csv': text }), /a\.csv/);
});

it('refuses text and archives that are too large, before it holds them', async () => {
  const endless = {
    name: 'a.csv',
    size: 3e8,
    read: (_, length) => Buffer.from('1,2\n'.repeat(length < 1e6 ? length / 4 : -1)),
  };
  expect(() => readJson(endless)).toThrow(/200 MiB/);
  const bomb = Buffer.concat(new Array(70).fill(gzipSync(Buffer.alloc(2 ** 24))));
  bomb.writeUInt32LE(70 * 2 ** 24, bomb.length - 4);
  await expectRefusal(load('velocity', { 'a.npy.gz': bomb }), /more than the 1 GiB/);
});
