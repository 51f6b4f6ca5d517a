// The papers' integral equations, as a user would type them.
import { solve } from './in-process.ts';

export const integral = (params, inputs = {}, seed = 1) => solve('integral-equation', inputs, params, { seed });

const HALF_TURN = [-Math.PI / 2, Math.PI / 2];

export const EQUATIONS = {
  baart: {
    kernel: 'exp(s*cos(t))',
    sRange: [0, Math.PI / 2],
    tRange: [0, Math.PI],
    truth: 'sin(t)',
    data: '2*sinh(s)/s',
  },
  foxgood: { kernel: 'sqrt(s^2+t^2)', truth: 't', data: '((1+s^2)^1.5 - s^3)/3' },
  gravity: { kernel: '0.25*(0.0625+(s-t)^2)^-1.5', truth: 'sin(pi*t) + 0.5*sin(2*pi*t)' },
  shaw: {
    kernel: '((cos(s)+cos(t)) * sin(pi*(sin(s)+sin(t))) / (pi*(sin(s)+sin(t))))^2',
    sRange: HALF_TURN,
    truth: '2*exp(-6*(t-0.8)^2) + exp(-2*(t+0.5)^2)',
  },
  wing: { kernel: 't*exp(-s*t^2)', truth: 'step(t-1/3)*step(2/3-t)', data: '(expm1(-s/9) - expm1(-4*s/9))/(2*s)' },
};

const GAUSSIAN = 'exp(-(t-s)^2/0.08)/sqrt(0.08*pi)';
export const PLANE = {
  kernel: GAUSSIAN,
  secondKernel: GAUSSIAN,
  sRange: [-1, 1],
  secondSRange: [-2, 2],
  truth: 'step(t+0.5)*step(0.2-t)*step(t2+0.6)*step(-0.2-t2)',
};

export const JOZI = {
  1: {
    kernel: ['exp(t*s)', 'sqrt(t^2+s^2)', 'cos(t*s)', 'exp(t+s)'],
    data: ['((s^2+1)^1.5 - s^3)/3 + (exp(s+1)-1)/(s+1)', 'exp(s) + (e*cos(s) + e*s*sin(s) - 1)/(s^2+1)'],
    truth: ['exp(t)', 't'],
    intervals: 100,
  },
  2: { kernel: ['1-s+t', '-s-t', 's-t', 't-2*s'], data: ['1/3-s', '1/6-s/2'], truth: ['1-t', 't'], intervals: 100 },
  3: { kernel: '(s-t)^2', data: '1/4 - 2*s/3 + s^2/2', truth: 't', intervals: 1000 },
  4: {
    kernel: 'min(s,t)^2 * (1-max(s,t))^2 * (2*s*t + min(s,t) - 3*max(s,t))/6',
    data: '(-163/5040 + 29*(2*s-1)^2/420 - (2*s-1)^4/24 + (2*s-1)^6/180 - (2*s-1)^8/1680)/16',
    truth: '((2*t-1)^2 - 1)^2',
    intervals: 1000,
  },
};
