import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { denseRows, matrixOperator } from '../../solver/regularization/operator.ts';
import { expectRefusal, load } from '../support/files.ts';

const fixture = (name) => ({ [name]: readFileSync(new URL(`../fixtures/${name}`, import.meta.url)) });
const rowsOf = async (files, options) =>
  denseRows(matrixOperator(await load('matrix', files, options))).map((row) => [...row]);
const SYMMETRIC = [
  [4, 0, -1.5],
  [0, 0, 2],
  [-1.5, 2, 3],
];

it('reads the sparse matrices and the tensor that SciPy wrote', async () => {
  expect(await rowsOf(fixture('symmetric.mtx'))).toEqual(SYMMETRIC);
  expect(await rowsOf(fixture('sparse.mat'))).toEqual([
    [0, 1.5, 0],
    [2, 0, -3],
  ]);
  const { rows, lastAxis, values } = await load('matrix', fixture('sparse.mat'), { variable: 'T' });
  expect([rows, lastAxis, [...values]]).toEqual([2, 4, [...new Array(24).keys()]]);
  expect([...(await load('table', fixture('sparse.mat'))).columns[0].values]).toEqual([7, 8]);
});

it.each([
  [
    'array real general\n2 2\n1\n2\n3\n4',
    [
      [1, 3],
      [2, 4],
    ],
  ],
  [
    'array integer symmetric\n% lower triangle\n2 2\n1\n2\n4',
    [
      [1, 2],
      [2, 4],
    ],
  ],
  [
    'coordinate pattern general\n2 2 2\n1 2\n2 1',
    [
      [0, 1],
      [1, 0],
    ],
  ],
  [
    'coordinate real skew-symmetric\n2 2 1\n2 1 5',
    [
      [0, -5],
      [5, 0],
    ],
  ],
])('reads a Matrix Market file that is %j', async (text, rows) =>
  expect(await rowsOf({ a: `%%MatrixMarket matrix ${text}\n` })).toEqual(rows),
);

it.each([
  '%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1\n',
  '%%MatrixMarket matrix coordinate real general\n2 2 1\n3 1 1\n',
  '%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 1 1 1\n',
  '%%MatrixMarket matrix coordinate real general\n90000000000 2 1\n1 1 1\n',
  '%%MatrixMarket matrix array real general\n900000 900000\n1\n',
  '1,2\n3,\n',
])('refuses %j', (text) => expectRefusal(load('matrix', { 'a.mtx': text }), /a\.mtx/));
