import { expect, it } from 'vitest';
import { expectRefusal, load } from '../support/files.ts';

const columnsOf = ({ columns }) => Object.fromEntries(columns.map(({ name, values }) => [name, [...values]]));
const files = { 'a.csv': 'Station;Amp;Time (ms);Q\nA;1,5;0;9\nB;-2;4;9\nC;0,5;8;9\n' };

it('reads a table whole, or the columns that are named or numbered', async () => {
  expect(columnsOf(await load('table', files))).toEqual({ Amp: [1.5, -2, 0.5], 'Time (ms)': [0, 4, 8], Q: [9, 9, 9] });
  expect(columnsOf(await load('table', files, { columns: { x: 'time ms', y: 1 } }))).toEqual({
    x: [0, 4, 8],
    y: [1.5, -2, 0.5],
  });
});

it.each([
  ['a last column is empty', 'y,x,sigma\n2,1.5,\n3,2.5,\n'],
  ['pandas has numbered the rows', ',y,x\n0,2,1.5\n4,3,2.5\n'],
  ['R has', '"","y","x"\n"1",2,1.5\n"2",3,2.5\n'],
])('keeps the names where %s', async (_, text) => {
  expect(columnsOf(await load('table', { 'a.csv': text }))).toEqual({ y: [2, 3], x: [1.5, 2.5] });
});

it('keeps a column that has no name', async () => {
  expect(columnsOf(await load('table', { 'a.csv': ',y,x\n0.5,2,1\n4,3,2\n' }))).toEqual({
    'column 1': [0.5, 4],
    y: [2, 3],
    x: [1, 2],
  });
});

it('takes a signal from any two columns, with the unit in the name of its time', async () => {
  const { time, values } = await load('series', files, { columns: { time: 2, value: 'Amp' } });
  expect([time.step, ...values]).toEqual([0.004, 1.5, -2, 0.5]);
});

it('takes frequency data whose columns have other names', async () => {
  const text = 'f,shot,source_x_m,source_z_m,receiver_x_m,receiver_z_m,im,re\n5,1,0,2,30,2,0.25,-1\n';
  const { frequenciesHz, values } = await load(
    'shots',
    { 'd.csv': text },
    { columns: { frequency_hz: 'f', real: 're', imaginary: 7 } },
  );
  expect([frequenciesHz, [...values[0]]]).toEqual([[5], [-1, 0.25]]);
});

it.each([
  ['table', { x: 'Ampl' }, /no column "Ampl". Did you mean "Amp"/],
  ['table', { x: 4 }, /has 3 columns/],
  ['velocity', { x: 1, z: 2 }, /No column of a.csv is chosen for "value"/],
  ['velocity', { x: 1, z: 2, value: 3 }, /do not run through a full grid/],
])('refuses for a %s the columns %j', (kind, columns, message) =>
  expectRefusal(load(kind, files, { columns }), message),
);
