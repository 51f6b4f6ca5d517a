import { Matrix as Reference, inverse } from 'ml-matrix';
import { expect, it } from 'vitest';
import { sectionAxes } from '../../solver/contract/datasets.ts';
import { Cholesky } from '../../solver/numerics/dense/cholesky.ts';
import { HermitianFactor, complexProduct } from '../../solver/numerics/dense/hermitian.ts';
import { Matrix } from '../../solver/numerics/dense/matrix.ts';
import { rowSkeleton } from '../../solver/numerics/dense/row-skeleton.ts';
import { GaussianField } from '../../solver/numerics/gaussian-field.ts';
import { normalVector, seededRandom } from '../../solver/numerics/random.ts';
import { relativeError } from '../../solver/numerics/vectors.ts';

const random = seededRandom(4);
const randomMatrix = (rows, columns) => Reference.from1DArray(rows, columns, normalVector(rows * columns, random));
const rowsOf = (matrix) => Array.from({ length: matrix.rows }, (_, row) => [...matrix.row(row)]);
const lowerOf = (rows) => rows.flatMap((row, at) => row.slice(0, at + 1));
const pairs = (re, im) => Float64Array.from(re.to1DArray().flatMap((value, at) => [value, im.to1DArray()[at]]));

function stored(reference, heap) {
  const matrix = new Matrix(reference.rows, reference.columns, heap);
  reference.to2DArray().forEach((row, at) => matrix.row(at).set(row));
  return matrix;
}

/** G G^H, as its real and imaginary parts. */
function gramOf(re, im) {
  const product = (a, b) => a.mmul(b.transpose());
  return [product(re, re).add(product(im, im)), product(im, re).sub(product(re, im))];
}

it.each([
  [1, 1, 1],
  [33, 7, 5],
  [70, 65, 41],
])('multiplies %i by %i over %i', (rows, columns, width) => {
  const [a, b] = [randomMatrix(rows, width), randomMatrix(columns, width)];
  const c = new Matrix(rows, columns);
  c.addProduct(stored(a, c.heap), stored(b, c.heap), -2);
  expect(relativeError(rowsOf(c).flat(), a.mmul(b.transpose()).mul(-2).to1DArray())).toBeLessThan(1e-14);
});

it.each([1, 32, 101])('solves a positive definite system of %i', (size) => {
  const [root, x] = [randomMatrix(size, size + 3), randomMatrix(size, 1)];
  const a = root.mmul(root.transpose());
  expect(
    relativeError(new Cholesky(stored(a)).solve(Float64Array.from(a.mmul(x).to1DArray())), x.to1DArray()),
  ).toBeLessThan(1e-9);
  expect(() => new Cholesky(stored(a.mul(-1)))).toThrow(/positive definite/);
});

it('solves a Hermitian system', () => {
  const [re, im] = gramOf(randomMatrix(9, 12), randomMatrix(9, 12));
  const [whole, x] = [pairs(re, im), normalVector(18, random)];
  const lower = Array.from({ length: 9 }, (_, row) => [...whole.subarray(18 * row, 20 * row + 2)]).flat();
  const factor = new HermitianFactor(9).factor((triangle) => triangle.set(lower), 0);
  expect(relativeError(factor.solve(complexProduct(whole, x)), x)).toBeLessThan(1e-12);
  expect(relativeError(factor.whiten(factor.colour(x.slice())), x)).toBeLessThan(1e-12);
});

it('rebuilds a matrix of rank 4 from 4 of its rows', () => {
  const [re, im] = [randomMatrix(11, 4), randomMatrix(11, 4)];
  const [gramRe, gramIm] = gramOf(re, im);
  const { rows, columns } = rowSkeleton(pairs(gramRe.transpose(), gramIm.transpose()), 11, 1e-10);
  const [qRe, qIm] = [0, 1].map((part) =>
    new Reference(columns.map((own) => [...own.filter((_, at) => at % 2 === part)])).transpose(),
  );
  expect(rows).toHaveLength(4);
  expect(
    relativeError(
      qRe
        .mmul(re.subMatrixRow(rows))
        .sub(qIm.mmul(im.subMatrixRow(rows)))
        .to1DArray(),
      re.to1DArray(),
    ),
  ).toBeLessThan(1e-10);
});

it('has the covariance exp(-d^2 / 2 b^2) + c(z) I, and its inverse', () => {
  const roughness = [0.1, 0.2, 0.3, 0.5, 0.9];
  const field = new GaussianField(sectionAxes([5, 7], [20, 30]), 55, roughness);
  const nodes = Array.from({ length: 35 }, (_, node) => [20 * Math.floor(node / 7), 30 * (node % 7)]);
  const covariance = new Reference(
    nodes.map(([z, x], i) =>
      nodes.map(
        ([z2, x2], j) =>
          Math.exp(-((z - z2) ** 2 + (x - x2) ** 2) / (2 * 55 ** 2)) + (i === j ? roughness[z / 20] ** 2 : 0),
      ),
    ),
  );
  const applied = (map) =>
    new Reference(
      Reference.eye(35)
        .to2DArray()
        .map((unit) => [...map(Float64Array.from(unit))]),
    );
  const [root, dense] = [applied((white) => field.colour(white)), new Matrix(35, 35)];
  field.addPrecision(dense);
  expect(relativeError(root.transpose().mmul(root).to1DArray(), covariance.to1DArray())).toBeLessThan(1e-10);
  expect(relativeError(applied((x) => field.precision(x)).to1DArray(), inverse(covariance).to1DArray())).toBeLessThan(
    1e-9,
  );
  expect(relativeError(dense.packLower(), lowerOf(inverse(covariance).to2DArray()))).toBeLessThan(1e-9);
});
