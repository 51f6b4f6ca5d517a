import { Matrix, solve } from 'ml-matrix';
import { expect, it } from 'vitest';
import { sectionAxes } from '../../solver/contract/datasets.ts';
import { normalVector, seededRandom } from '../../solver/numerics/random.ts';
import { resampling } from '../../solver/numerics/separable.ts';
import { Smoother } from '../../solver/numerics/smoothing.ts';
import { dot, relativeError } from '../../solver/numerics/vectors.ts';

it('smooths as the dense operator does', () => {
  const axis = (count, length) => {
    const difference = Matrix.zeros(count - 1, count);
    for (let row = 0; row + 1 < count; row++) difference.set(row, row, -length).set(row, row + 1, length);
    return Matrix.eye(count).add(difference.transpose().mmul(difference));
  };
  const values = normalVector(5 * 7, seededRandom(1));
  const expected = solve(axis(5, 0.7).kroneckerProduct(axis(7, 3)), Matrix.columnVector(values)).to1DArray();
  expect(relativeError(new Smoother(5, 7).apply(values, 0.7, 3), expected)).toBeLessThan(1e-12);
});

it.each(['linear', 'cubic'])('resamples with an exact adjoint, %s', (interpolation) => {
  const map = resampling(sectionAxes([23, 17], [10, 30]), sectionAxes([12, 41], [33, 14], [-50, -20]), interpolation);
  const input = normalVector(23 * 17, seededRandom(2));
  const output = normalVector(12 * 41, seededRandom(3));
  expect(dot(map.apply(input), output)).toBeCloseTo(dot(input, map.adjoint(output)), 10);
});

it('interpolates a plane exactly, and continues it unchanged beyond the edge', () => {
  const plane = Float64Array.from({ length: 16 }, (_, node) => 10 * Math.floor(node / 4) + (node % 4));
  const fine = resampling(sectionAxes([4, 4], [1, 1]), sectionAxes([1, 4], [0.5, 0.75], [1.5, 1.5]), 'linear').apply(
    plane,
  );
  expect([...fine]).toEqual([16.5, 17.25, 18, 18]);
});
