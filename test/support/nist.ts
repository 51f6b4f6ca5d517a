// NIST's nonlinear regression sets as separable fits.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SHARED } from './cli.ts';
import { load } from './files.ts';

export const nistPath = (name) => join(SHARED, 'data/nist', `${name}.dat`);
export const nistTable = (name) => load('table', { [name]: readFileSync(nistPath(name)) });

const rational = (degree, below) => Array.from({ length: degree + 1 }, (_, power) => `x^${power}/(1+${below})`);
const GAUSS = [
  ['exp(-b2*x)', 'exp(-(x-b4)^2/b5^2)', 'exp(-(x-b7)^2/b8^2)'],
  [1, 3, 6],
];
const CUBIC = [rational(3, 'b5*x+b6*x^2+b7*x^3'), [1, 2, 3, 4]];

/** The basis, and the numbers of the b that are its amplitudes. */
export const NIST_MODELS = {
  MGH17: [
    ['1', 'exp(-x*b4)', 'exp(-x*b5)'],
    [1, 2, 3],
  ],
  Lanczos3: [
    ['exp(-b2*x)', 'exp(-b4*x)', 'exp(-b6*x)'],
    [1, 3, 5],
  ],
  Gauss1: GAUSS,
  Gauss3: GAUSS,
  ENSO: [
    ['1', ...['12', 'b4', 'b7'].flatMap((period) => [`cos(2*pi*x/${period})`, `sin(2*pi*x/${period})`])],
    [1, 2, 3, 5, 6, 8, 9],
  ],
  Misra1a: [['1-exp(-b2*x)'], [1]],
  BoxBOD: [['1-exp(-b2*x)'], [1]],
  Kirby2: [rational(2, 'b4*x+b5*x^2'), [1, 2, 3]],
  Thurber: CUBIC,
  Hahn1: CUBIC,
};

/** From the file's own header. */
export function certified(name) {
  const text = readFileSync(nistPath(name), 'utf8');
  const rows = [...text.matchAll(/^ +(b\d) = +(\S+) +(\S+) +(\S+) +(\S+)/gm)];
  return {
    squares: Number(/Residual Sum of Squares: +(\S+)/.exec(text)[1]),
    unknowns: rows.map(([, key, ...numbers]) => ({
      key,
      starts: numbers.slice(0, 2).map(Number),
      value: Number(numbers[2]),
      deviation: Number(numbers[3]),
    })),
  };
}
