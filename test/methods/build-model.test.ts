import { expect, it } from 'vitest';
import { modelRecipe } from '../../solver/methods/build-model/build.ts';
import { builderParameters } from '../../solver/methods/build-model/parameters.ts';

const TWO_LAYERS = {
  widthM: 2000,
  depthM: 1000,
  spacingM: 10,
  layers: [
    { topM: 0, velocityMps: 2000 },
    { topM: 500, velocityMps: 3000 },
  ],
};
const build = (params, given) => modelRecipe(given, builderParameters.parse(params)).build();
const at = ({ z, x, values }, atX, atZ) =>
  values[Math.round((atZ - z.origin) / z.step) * x.count + Math.round((atX - x.origin) / x.step)];
/** The first depth with the lower layer's velocity. */
const interfaceAt = (model, atX) =>
  10 * Array.from({ length: model.z.count }, (_, row) => at(model, atX, 10 * row)).indexOf(3000);

it('stacks water, gradients and dipping layers', () => {
  const layers = [
    { topM: 100, velocityMps: 1800, gradientPerS: 0.5 },
    { topM: 500, velocityMps: 3000, dipDeg: 45 },
  ];
  const model = build({ ...TWO_LAYERS, layers, waterDepthM: 100 });
  expect([model.z.count, model.x.count, at(model, 1000, 90), at(model, 1000, 100), at(model, 1000, 300)]).toEqual([
    101, 201, 1500, 1800, 1900,
  ]);
  expect([interfaceAt(model, 1000), interfaceAt(model, 1200)]).toEqual([500, 700]);
});

it('lifts a fold at its crest', () => {
  const model = build({ ...TWO_LAYERS, folds: [{ crestXM: 400, wavelengthM: 800, amplitudeM: 100 }] });
  expect([400, 600, 800].map((x) => interfaceAt(model, x))).toEqual([400, 500, 600]);
});

it.each([
  [60, 150, [500, 650]],
  [60, -150, [500, 350]],
  [120, 150, [650, 500]],
])('moves the block above a fault that dips at %i degrees by %i m', (dipDeg, throwM, expected) => {
  const model = build({ ...TWO_LAYERS, faults: [{ xM: 1000, dipDeg, throwM }] });
  expect([100, 1900].map((x) => interfaceAt(model, x))).toEqual(expected);
});

it.each([
  [{ xM: 1000, zM: 500, widthM: 800, heightM: 400 }, Math.PI * 400 * 200],
  [
    {
      outlineM: [
        [205, 805],
        [1805, 805],
        [1005, 205],
      ],
    },
    (1600 * 600) / 2,
  ],
])('gives a salt body its area', (body, area) => {
  expect(
    (100 * build({ ...TWO_LAYERS, bodies: [body] }).values.filter((value) => value === 4500).length) / area,
  ).toBeCloseTo(1, 1);
});

it('smooths the slowness by a Gaussian, and spares the water', () => {
  const model = build({ smoothingM: 50 }, build({ ...TWO_LAYERS, waterDepthM: 100 }));
  // The step lies at 495 m; 55 m below it, the normal distribution stands at 0.8643.
  expect(at(model, 700, 550)).toBeCloseTo(1 / (0.8643 / 3000 + 0.1357 / 2000), -0.5);
  expect(at(model, 700, 90)).toBe(1500);
  expect(at(model, 700, 100)).toBeCloseTo(2000, 6);
});

it('crops at the same positions, and resamples with the same travel time', () => {
  const given = build(TWO_LAYERS);
  expect(build({ crop: { fromXM: 305, toXM: 900, toZM: 600 } }, given)).toMatchObject({
    x: { origin: 310, count: 60 },
    z: { origin: 0, count: 61 },
  });
  const coarse = build({ spacingM: 100, spacingZM: 40 }, given);
  const time = (model) =>
    Array.from(
      { length: model.z.count },
      (_, row) => ((row % (model.z.count - 1) ? 1 : 0.5) * model.z.step) / at(model, 0, row * model.z.step),
    ).reduce((a, b) => a + b);
  expect([coarse.z.count, coarse.x.count]).toEqual([26, 21]);
  expect(time(coarse)).toBeCloseTo(time(given), 9);
});

it('averages along x', () => {
  const model = build({ ...TWO_LAYERS, depthOnly: true, faults: [{ xM: 1000, dipDeg: 90, throwM: 200 }] });
  expect(at(model, 0, 600)).toBeCloseTo(201 / (101 / 3000 + 100 / 2000), 6);
});
