import { expect, it } from 'vitest';
import { Formula } from '../../solver/numerics/formula/formula.ts';
import { FUNCTIONS } from '../../solver/numerics/formula/functions.ts';
import { FormulaError } from '../../solver/numerics/formula/parse.ts';
import { gaussPanels } from '../../solver/numerics/quadrature.ts';
import { besselJ, erf, erfc, erfcx, logGamma, studentFactor } from '../../solver/numerics/special.ts';
import { dot } from '../../solver/numerics/vectors.ts';
import { expectNear } from '../support/near.ts';

it.each([
  ['-x^2', -9],
  ['2^-x', 0.125],
  ['2^x^2', 512],
  ['1 - x - 2', -4],
  ['12/x/2', 2],
  ['x**2 * exp[0] − 1.5e1', -6],
  ['max(x, pi) * .5', Math.PI / 2],
])('works out %s', (text, value) => expect(Formula.parse(text, ['x']).at([3])).toBe(value));

it.each([...FUNCTIONS])('differentiates %s', (name, { slopes }) => {
  const formula = Formula.parse(`x * ${name}(${['x^2/2', '1/x'].slice(0, slopes.length)}) / (1 + x)`, ['x']);
  expect(formula.derivative('x').at([0.8])).toBeCloseTo((formula.at([0.800001]) - formula.at([0.799999])) / 2e-6, 8);
});

it('has finite derivatives of powers at zero', () => {
  expect(
    ['x^a', '(x/a)^2', 'sinc(a*x)'].map((text) =>
      Math.abs(Formula.parse(text, ['x', 'a']).derivative('a').at([0, 1.5])),
    ),
  ).toEqual([0, 0, 0]);
});

it.each([
  ['2x', /lacks an operator at character 2: 2▸x/],
  ['exp(-x', /lacks a "\)" at character 7/],
  ['x + ', /ends early/],
  ['epx(x)', /unknown function "epx" at character 1/],
  ['1,5*x', /unexpected ","/],
  ['process.exit(1)', /unexpected "\."/],
  ['constructor(x)', /unknown function/],
  ['__proto__', /unknown name/],
  [`${'('.repeat(500)}x`, /nests/],
  ['x+'.repeat(5000), /too long/],
])('points at the fault of formula %#', (text, message) => {
  expect(() => Formula.parse(text, ['x'])).toThrow(FormulaError);
  expect(() => Formula.parse(text, ['x'])).toThrow(message);
});

it('has the tabulated values of the special functions', () => {
  expectNear(
    [
      erf(0.5),
      erfc(2),
      erfc(10),
      erfcx(30),
      erfc(-1),
      logGamma(0.5),
      logGamma(20),
      besselJ(0, 1),
      besselJ(1, 10),
      besselJ(0, 100),
    ],
    [
      0.5204998778130465, 0.004677734981047266, 2.088487583762545e-45, 0.01879588886141675, 1.842700792949715,
      0.5723649429247001, 39.33988418719949, 0.7651976865579666, 0.04347274616886144, 0.01998585030422312,
    ],
    1e-11,
  );
  expectNear([1, 4, 30].map(studentFactor), [12.7062, 2.77645, 2.04227], 1e-5);
  const { nodes, weights } = gaussPanels([0, 1, 3], 4);
  expectNear(
    dot(
      nodes.map((x) => x ** 7),
      weights,
    ),
    3 ** 8 / 8,
    1e-14,
  );
});
