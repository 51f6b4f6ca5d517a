import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { relativeError } from '../../solver/numerics/vectors.ts';
import { expectRefusal, load } from '../support/files.ts';

const ROWS = Array.from({ length: 4 }, (_, row) => Array.from({ length: 6 }, (_, column) => 1500 + 100 * row + column));
const COLUMNS = ROWS[0].map((_, column) => ROWS.map((row) => row[column]));
const fixture = (name) => ({ [name]: readFileSync(new URL(`../fixtures/${name}`, import.meta.url)) });
const floats = (rows, Type = Float32Array) => Buffer.from(Type.from(rows.flat()).buffer);
const text = (rows, separator, cell = String) =>
  rows.map((row) => row.map((value) => cell(value)).join(separator)).join('\n');
const velocity = (files, options) => load('velocity', files, { spacingM: 10, ...options });

async function expectModel(loading) {
  const model = await loading;
  expect([model.z.count, model.x.count]).toEqual([4, 6]);
  expect(relativeError(model.values, ROWS.flat())).toBeLessThan(1e-7);
  return model;
}

it.each(['fortran-big-endian.npy', 'int16.npy', 'half.npy', 'compressed.mat', 'struct.mat', 'v73.mat', 'slowness.h5'])(
  'reads %s',
  async (name) => {
    await expectModel(velocity(fixture(name)));
  },
);

it("takes a SEG-Y model's axes from its headers", async () => {
  expect(await expectModel(load('velocity', fixture('ibm.sgy')))).toMatchObject({
    z: { step: 12.5, origin: 0 },
    x: { step: 25, origin: 5000 },
  });
});

it('unpacks a gzip file', async () => {
  await expectModel(velocity({ 'a.npy.gz': gzipSync(fixture('int16.npy')['int16.npy']) }));
});

it('asks which of several arrays is meant', async () => {
  await expectRefusal(velocity(fixture('two.mat')), /"variable": a \(4 x 6\), b \(4 x 6\)/);
  await expectModel(velocity(fixture('two.mat'), { variable: 'a' }));
});

it('asks for the spacing where the file has none', async () => {
  await expectRefusal(load('velocity', fixture('int16.npy')), /spacingM/);
});

describe('RSF', () => {
  const header =
    'sfspike\n n1=9 d1=0.01 unit1="km"\nsfwindow\n n1=4 n2=6 d2=20 o2=300 unit="km/s" data_format="native_float"\n';
  const data = floats(COLUMNS.map((column) => column.map((value) => value / 1000)));

  it('finds its data beside the header, and converts the units', async () => {
    const model = await expectModel(load('velocity', { 'v.rsf': `${header} in="/var/data/v.rsf@"`, 'v.rsf@': data }));
    expect(model).toMatchObject({ z: { step: 10 }, x: { step: 20, origin: 300 } });
  });

  it('reads data that follow the header', async () => {
    await expectModel(load('velocity', { v: Buffer.concat([Buffer.from(`${header} in="stdin"\n\f\f\x04`), data]) }));
  });

  it('names a missing data file', async () => {
    await expectRefusal(load('velocity', { 'v.rsf': `${header} in="v.rsf@"` }), /"v.rsf@"/);
  });
});

describe('raw files', () => {
  it.each([
    ['depth fastest', floats(COLUMNS), {}],
    ['x fastest', floats(ROWS), { axisOrder: 'zx' }],
    ['big-endian', floats(COLUMNS).swap32(), {}],
    ['doubles', floats(COLUMNS, Float64Array), {}],
    [
      'integers after a header',
      Buffer.concat([Buffer.alloc(7), floats(COLUMNS, Uint16Array)]),
      { dataType: 'uint16', skipBytes: 7 },
    ],
  ])('reads %s', async (_, bytes, options) => {
    await expectModel(velocity({ 'v.bin': bytes }, { shape: [4, 6], ...options }));
  });

  const tall = floats(
    Array.from({ length: 50 }, (_, x) => Array.from({ length: 36 }, (_, z) => 1500 + 40 * z + 30 * Math.sin(x / 5))),
  );

  it('offers the shape instead of loading one column', async () => {
    await expectRefusal(velocity({ 'v.bin': tall }), /"shape": \[36, 50\]/);
    await expectRefusal(velocity({ 'v.bin': tall }, { shape: [36, 51] }), /7200 bytes.*\[36, 50\]/);
  });
});

it('warns of a model that seems transposed', async () => {
  expect((await velocity({ 'v.txt': text(COLUMNS, ' ') })).warnings).toMatch(/transposed.*"xz"/);
  expect((await expectModel(velocity({ 'v.txt': text(COLUMNS, ' ') }, { axisOrder: 'xz' }))).warnings).toBe('');
});

describe('units', () => {
  it.each([
    ['km/s', (v) => v / 1000],
    ['s2/km2', (v) => 1e6 / v ** 2],
    ['s2/m2', (v) => v ** -2],
  ])('refuses %s as m/s, offers it, and converts it', async (unit, convert) => {
    const files = { 'v.txt': text(ROWS, ' ', convert) };
    await expectRefusal(velocity(files), `"unit": "${unit}" (which gives 1500 to 1805 m/s)`);
    await expectModel(velocity(files, { unit }));
  });

  it('offers g/cm3 for a density', async () => {
    await expectRefusal(
      load('density', { 'rho.txt': '1 1\n2.2 2.4' }, { spacingM: 1 }),
      '"unit": "g/cm3" (which gives 1000 to 2400 kg/m3)',
    );
  });

  it('points at a gap in a model', async () => {
    await expectRefusal(velocity({ 'v.txt': '1500 1500\n1600 nan' }), /NaN in row 2, column 2/);
  });
});

describe('text', () => {
  const points = ROWS.flatMap((row, z) => row.map((value, x) => [100 + 5 * x, 10 * z, value]));

  it.each([
    ['commas', text(ROWS, ',')],
    ['commas and spaces', text(ROWS, ', ', (value) => value.toFixed(1))],
    ['tabs, with one left over', `${text(ROWS, '\t').replaceAll('\n', '\t\r\n')}\t`],
    ['semicolons and decimal commas', text(ROWS, ';', (value) => `${value},00`)],
    ['spaces and decimal commas', text(ROWS, ' ', (value) => `${value},0`)],
    ['quoted thousands', text(ROWS, ',', (value) => `"${value.toLocaleString('en')}.0"`)],
    ['Fortran exponents', text(ROWS, '  ', (value) => `${value / 1000}D+03`)],
    [
      'a title, comments and empty rows',
      `Line 7, 2019\n# depth down\n\n${text(ROWS, ',').replace('\n', '\n,,,,,\n')}\n\n`,
    ],
    [
      'a column of text',
      text(
        ROWS.map((row) => ['station north', ...row]),
        ',',
      ),
    ],
    ['column names', `a,b,c,d,e,f\n${text(ROWS, ',')}`],
    ['a byte-order mark', `\ufeff${text(ROWS, ',')}`],
    ['UTF-16', Buffer.from(`\ufeff${text(ROWS, '\t')}`, 'utf16le')],
    ['a legacy code page', Buffer.from(`Modèle\n${text(ROWS, ';')}`, 'latin1')],
    ['row and column labels', text([['', 0, 1, 2, 3, 4, 5], ...ROWS.map((row, z) => [z, ...row])], ',')],
  ])('reads %s', async (_, contents) => {
    await expectModel(velocity({ 'v.csv': contents }));
  });

  it('reads a list of points in any order, with its axes', async () => {
    const model = await expectModel(
      load('velocity', {
        'v.xyz': `v Depth X\n${text(
          points.toReversed().map((point) => point.toReversed()),
          ' ',
        )}`,
      }),
    );
    expect(model).toMatchObject({ z: { step: 10 }, x: { step: 5, origin: 100 } });
  });

  it.each([
    ['a short row', `${text(ROWS, ' ')}\n1 2 3`, /Line 5 of v.txt has 3 values, but line 1 has 6/],
    ['a fault in the first row', text(ROWS, ' ').replace('1502', '15o2'), /Line 1 of v.txt has "15o2"/],
    [
      'a comma that may be either',
      text(ROWS, ';', (value) => value.toLocaleString('en')),
      /"1,500", which could be 1.5 or 1500.*decimalMark/,
    ],
    [
      'a spreadsheet error that looks like a comment',
      text(ROWS, ',').replace('1500', '#DIV/0!'),
      /Line 1 of v.txt has "#DIV/,
    ],
    ['a first row that is half faulty', 'about 1500,1600\n1500,1600\n1700,1800', /Line 1 of v.txt has "about 1500"/],
    ['no numbers', 'hello\nworld', /no rows of numbers/],
  ])('refuses %s', async (_, contents, message) => {
    await expectRefusal(velocity({ 'v.txt': contents }), message);
  });
});

describe('wavelets', () => {
  it('reads times in the unit that the header names', async () => {
    const wavelet = await load('series', { 'w.csv': 'Time (ms);Amplitude\n-2;0,5\n0;1\n2;-0,25' });
    expect(wavelet).toMatchObject({ time: { origin: -0.002, step: 0.002 }, values: Float64Array.of(0.5, 1, -0.25) });
  });

  it('needs an interval for bare values', async () => {
    await expectRefusal(load('series', { 'w.txt': '0\n1\n0' }), /intervalS/);
    expect((await load('series', { 'w.txt': '0\n1\n0' }, { intervalS: 0.004 })).time.step).toBe(0.004);
  });
});
