// The window's arithmetic and wording, without a window.
import { describe, expect, it } from 'vitest';
import { fromText, toText } from '../../renderer/forms/typed-text.ts';
import { controlOf, fieldsOf, variantsOf } from '../../renderer/forms/schema.ts';
import { offersIn, reword } from '../../renderer/lib/advice.ts';
import { spectrumOf, withGain } from '../../renderer/lib/traces.ts';
import { clippedRange, sortedSample } from '../../renderer/raster/colours.ts';
import { levelOf } from '../../renderer/raster/levels.ts';
import { difference } from '../../renderer/raster/sampling.ts';
import { gridOn, sectionAxes } from '../../solver/contract/datasets.ts';
import { INPUT_OPTIONS } from '../../solver/contract/import-options.ts';
import { fileNameOf } from '../../solver/contract/wording.ts';
import { METHODS } from '../../solver/methods/catalogue.ts';
import { toJsonSchema } from '../../solver/methods/describe.ts';

const gridOf = (shape, steps, origins, at) =>
  gridOn(
    sectionAxes(shape, steps, origins),
    new Float64Array(shape[0] * shape[1]).map((_, node) =>
      at(origins[0] + steps[0] * Math.floor(node / shape[1]), origins[1] + steps[1] * (node % shape[1])),
    ),
    '',
  );

describe('forms', () => {
  it.each([
    ['number', ' 12,5 ', 12.5],
    ['number', '0,125', 0.125],
    ['number', '−1e3', -1000],
    ['number', '4 500', 4500],
    ['number', '1,500', '1,500'],
    ['number', '12 m', '12 m'],
    ['number', '', undefined],
    ['numbers', '3, 4.5,6', [3, 4.5, 6]],
    ['numbers', '3,4,5', [3, 4, 5]],
    ['numbers', '3, 4,', [3, 4]],
    ['numbers', '2,5; 3,5', [2.5, 3.5]],
    ['numbers', '174 x 500', [174, 500]],
    [
      'points',
      '0\t20\r\n\n[40, 25]',
      [
        [0, 20],
        [40, 25],
      ],
    ],
  ])('read the %s "%s"', (control, text, value) => {
    expect(fromText(control, text)).toEqual(value);
    expect(fromText(control, toText(control, value))).toEqual(value);
  });

  it.each(METHODS.map((method) => [method.id, method]))(
    'have a control of its own for every parameter of %s',
    (_, { params }) => {
      const all = (schema) =>
        [schema, ...variantsOf(schema)].flatMap(fieldsOf).flatMap((field) => [field, ...all(field.schema)]);
      expect(all(toJsonSchema(params)).filter(({ schema }) => controlOf(schema) === 'json')).toEqual([]);
    },
  );

  it('name settings by their titles, and offer what a message proposes', () => {
    const schema = toJsonSchema(INPUT_OPTIONS.velocity);
    const text = 'The unit of "a.npy" is odd. Import it with "unit": "km/s" (which gives 1500 m/s), or set originXM.';
    expect(reword(text, [schema])).toBe(
      'The unit of "a.npy" is odd. Import it with “Unit” = km/s (which gives 1500 m/s), or set “First x”.',
    );
    expect(offersIn(text, schema)).toEqual([{ key: 'unit', value: 'km/s', label: 'Unit: km/s' }]);
  });

  it.each([
    ['a/b:c', 'a-b-c'],
    ['..', 'untitled'],
    [' .hidden. ', 'hidden'],
    ['con.sgy', '_con.sgy'],
    ['線 7.sgy', '線 7.sgy'],
  ])('turn the name "%s" into a file name', (name, safe) =>
    expect([fileNameOf(name), fileNameOf(safe)]).toEqual([safe, safe]),
  );

  it('shorten a long name to what a disk takes, and keep its extension', () => {
    const name = fileNameOf(`${'線'.repeat(200)}.npy`);
    expect([Buffer.byteLength(name) <= 120, name.endsWith('線.npy')]).toEqual([true, true]);
  });
});

describe('grids', () => {
  it('take their colour limits from the finite values', () => {
    const grid = gridOf([1, 5], [1, 1], [0, 0], (_, x) => [NaN, -2, 7, Infinity, 1][x]);
    expect([false, true].map((signed) => clippedRange(sortedSample([grid]), 0, signed))).toEqual([
      [-2, 7],
      [-7, 7],
    ]);
  });

  it('are coarsened by block means, at odd edges and beside missing values too', () => {
    const grid = gridOf([3, 5], [1, 1], [0, 0], (z, x) => (z === 2 && x === 0 ? NaN : 10 * z + x));
    expect([...levelOf(grid, 2, 2, true).values]).toEqual([5.5, 7.5, 9, 21, 22.5, 24]);
    expect([...levelOf(grid, 4, 1, false).values]).toEqual([0, 4, 10, 14, 21, 24]);
  });

  it('are subtracted across different spacings, where they overlap', () => {
    const { values } = difference(
      gridOf([4, 9], [10, 10], [0, 0], (z, x) => 5 + 2 * z + x),
      gridOf([3, 3], [15, 25], [0, 0], (z, x) => 2 * z + x),
    );
    values.forEach(
      (value, node) => node % 9 !== 6 && (node % 9 < 6 ? expect(value).toBeCloseTo(5, 10) : expect(value).toBeNaN()),
    );
  });
});

describe('gathers', () => {
  const tone = (decay) => ({
    title: '',
    grid: gridOf(
      [1000, 3],
      [0.004, 1],
      [0, 1],
      (t, trace) => trace * Math.exp(-decay * t) * Math.sin(2 * Math.PI * 25 * t),
    ),
  });

  it("have a spectrum that peaks at a tone's frequency", () => {
    const [{ x, y }] = spectrumOf([tone(0)]).curves;
    expect(x[y.indexOf(0)]).toBeCloseTo(25, 0);
  });

  it('are levelled by the automatic gain, with the same factors for the prediction', () => {
    const half = { title: '', grid: { ...tone(1).grid, values: tone(1).grid.values.map((value) => value / 2) } };
    const [observed, predicted] = withGain([tone(1), half], 'Automatic').map(({ grid }) => grid.values);
    const peak = (from) => Math.max(...observed.subarray(3 * from, 3 * from + 30));
    expect(peak(800) / peak(200)).toBeCloseTo(1, 1);
    expect(predicted).toEqual(observed.map((value) => value / 2));
  });
});
