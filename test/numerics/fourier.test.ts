import { expect, it } from 'vitest';
import { Fourier2d, powerOf, quickSize } from '../../solver/numerics/fourier-2d.ts';
import { normalVector, seededRandom } from '../../solver/numerics/random.ts';
import { dot, relativeError } from '../../solver/numerics/vectors.ts';

it.each([
  [1, 1],
  [1, 7],
  [5, 1],
  [4, 4],
  [6, 9],
  [15, 32],
  [34, 14],
  [24, 135],
])('transforms %i x %i as the plain sum does', (rows, columns) => {
  const fourier = new Fourier2d(rows, columns);
  const values = normalVector(rows * columns, seededRandom(1));
  const [spectrum, counts] = [fourier.forward(values), fourier.multiplicities()];
  const sum = (part) =>
    fourier
      .byFrequency((down, across) =>
        values.reduce(
          (total, value, at) => total + value * part(-down * Math.floor(at / columns) - across * (at % columns)),
          0,
        ),
      )
      .map((value, bin) => value * Math.sign(counts[bin]));
  expect(relativeError(spectrum, [...sum(Math.cos), ...sum(Math.sin)])).toBeLessThan(1e-12);
  expect(relativeError(fourier.inverse(spectrum), values)).toBeLessThan(1e-14);
  expect(dot(powerOf(spectrum), counts) / values.length / dot(values, values)).toBeCloseTo(1, 12);
});

it('rounds sizes up to products of 2 and 3', () => {
  expect([1, 97, 257, 289, 513].map(quickSize)).toEqual([1, 108, 288, 324, 576]);
});
