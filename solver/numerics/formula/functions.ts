// All that a formula can call.
import { besselJ, erf, erfc, erfcx } from '../special.ts';

export interface FunctionRule {
  readonly value: (u: number, v: number) => number;
  /** For each argument, as a formula in u and v. */
  readonly slopes: readonly string[];
}

const rule = (value: FunctionRule['value'], ...slopes: string[]): FunctionRule => ({ value, slopes });

export const FUNCTIONS = new Map(
  Object.entries({
    exp: rule(Math.exp, 'exp(u)'),
    expm1: rule(Math.expm1, 'exp(u)'),
    log: rule(Math.log, '1/u'),
    ln: rule(Math.log, '1/u'),
    log10: rule(Math.log10, '1/(u*log(10))'),
    sqrt: rule(Math.sqrt, '0.5/sqrt(u)'),
    abs: rule(Math.abs, 'sign(u)'),
    sign: rule(Math.sign, '0'),
    step: rule((u) => (1 + Math.sign(u)) / 2, '0'),
    sin: rule(Math.sin, 'cos(u)'),
    cos: rule(Math.cos, '-sin(u)'),
    tan: rule(Math.tan, '1+tan(u)^2'),
    asin: rule(Math.asin, '1/sqrt(1-u^2)'),
    acos: rule(Math.acos, '-1/sqrt(1-u^2)'),
    atan: rule(Math.atan, '1/(1+u^2)'),
    sinh: rule(Math.sinh, 'cosh(u)'),
    cosh: rule(Math.cosh, 'sinh(u)'),
    tanh: rule(Math.tanh, '1-tanh(u)^2'),
    sinc: rule((u) => (u === 0 ? 1 : Math.sin(u) / u), '(cos(u)-sinc(u))/(u+1-abs(sign(u)))'),
    erf: rule(erf, '2/sqrt(pi)*exp(-u^2)'),
    erfc: rule(erfc, '-2/sqrt(pi)*exp(-u^2)'),
    erfcx: rule(erfcx, '2*u*erfcx(u)-2/sqrt(pi)'),
    j0: rule((u) => besselJ(0, u), '-j1(u)'),
    j1: rule((u) => besselJ(1, u), 'j0(u)-(j1(u)+(1-abs(sign(u)))/2)/(u+1-abs(sign(u)))'),
    min: rule(Math.min, 'step(v-u)', 'step(u-v)'),
    max: rule(Math.max, 'step(u-v)', 'step(v-u)'),
    atan2: rule(Math.atan2, 'v/(u^2+v^2)', '-u/(u^2+v^2)'),
    pow: rule((u, v) => u ** v, 'v*u^(v-1)', 'u^v*log(u+1-abs(sign(u)))'),
  }),
);

/** In a derivative, a factor of zero wins even over an infinite one. */
export const CHAIN = 'chain';

export const OPERATORS = new Map(
  Object.entries({
    '+': rule((u, v) => u + v, '1', '1'),
    '-': rule((u, v) => u - v, '1', '-1'),
    '*': rule((u, v) => u * v, 'v', 'u'),
    '/': rule((u, v) => u / v, '1/v', '-u/v/v'),
    [CHAIN]: rule((u, v) => (u === 0 || v === 0 ? 0 : u * v), 'v', 'u'),
  }),
);

export const CONSTANTS = new Map(Object.entries({ pi: Math.PI, π: Math.PI, e: Math.E }));
