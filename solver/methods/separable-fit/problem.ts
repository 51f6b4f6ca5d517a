// From a table and formulas to a separable fit.
import type { Column, Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { suggest } from '../../contract/schema.ts';
import { counted } from '../../contract/wording.ts';
import { NAME } from '../../numerics/formula/parse.ts';
import { maxAbs, multiply, within, type Bounds, type Vector } from '../../numerics/vectors.ts';
import { basisTerms, constraintTerms, type TypedModel } from '../../separable/fit/formula-terms.ts';
import { projection, sumOf, type FitProblem } from '../../separable/fit/projection.ts';
import { formulasOf } from '../formula-field.ts';
import type { Context } from '../method.ts';
import { bareName, completeRows, picked, samplesOf } from '../table-columns.ts';
import type { FitParameters } from './parameters.ts';

export interface FitSetUp {
  readonly problem: FitProblem;
  readonly model: TypedModel;
  readonly amplitudes: readonly string[];
  readonly start: Vector;
  readonly bounds: { readonly p: readonly Bounds[]; readonly amplitudes: readonly Bounds[] };
  /** The rows that are complete: what the formulas may name, x first; the data; and one over their deviations. */
  readonly predictors: readonly Vector[];
  readonly y: Vector;
  readonly factors: Vector;
  readonly labels: { readonly x: string; readonly y: string };
  /** The formulas name no column but x's. */
  readonly isCurve: boolean;
}

/** By each name under which a formula may use them. */
function predictorsOf(table: Table, x: Column, y: Column, parameters: readonly string[]): Map<string, Column> {
  const named = table.columns.flatMap((column) =>
    column === y ? [] : [column.name, bareName(column)].map((name) => [name, column] as const),
  );
  const usable = named.filter(([name]) => NAME.test(name) && name !== 'x' && !parameters.includes(name));
  return new Map([['x', x], ...usable]);
}

function amplitudeNames({ amplitudes }: FitParameters, count: number, parameters: readonly string[]): string[] {
  const isFree = (names: readonly string[]): boolean =>
    new Set([...names, ...parameters]).size === count + parameters.length && names.length === count;
  const usual = ['a', 'c', 'amplitude'].map((stem) => Array.from({ length: count }, (_, at) => `${stem}${at + 1}`));
  const names = (amplitudes ? [amplitudes] : usual).find(isFree);
  if (!names)
    throw new InputError(
      `params.amplitudes needs ${counted(count, 'name')} that differ from each other and from the parameters.`,
      'Give one for each function of the basis.',
    );
  return names;
}

function boundsOf(
  params: FitParameters,
  parameters: readonly string[],
  amplitudes: readonly string[],
): FitSetUp['bounds'] {
  const given = new Map(Object.entries(params.bounds ?? {}));
  for (const [name, [low, high]] of given) {
    if (![...parameters, ...amplitudes].includes(name))
      throw new InputError(
        `params.bounds has an unknown name "${name}".`,
        suggest(name, [...parameters, ...amplitudes]),
      );
    if (low > high) throw new InputError(`params.bounds.${name} descends.`, 'Give the least value first.');
  }
  return {
    p: parameters.map((name) => given.get(name) ?? [-Infinity, Infinity]),
    amplitudes: amplitudes.map((name) => given.get(name) ?? [params.nonNegative ? 0 : -Infinity, Infinity]),
  };
}

function constraintsOf(
  params: FitParameters,
  parameters: readonly string[],
  amplitudes: readonly string[],
): FitProblem['constraints'] {
  const equations = formulasOf('constraints', params.constraints, [...parameters, ...amplitudes], '', true);
  equations.forEach((equation, at) => {
    const slopes = amplitudes.filter((name) => equation.uses(name)).map((name) => equation.derivative(name));
    if (slopes.length === 0 || slopes.some((slope) => amplitudes.some((name) => slope.uses(name))))
      throw new InputError(
        `params.constraints[${at}] ${slopes.length === 0 ? 'names no amplitude' : 'is not linear in the amplitudes'}.`,
        'Multiply out any ratio of amplitudes. To hold a parameter, give it equal bounds.',
      );
  });
  return equations.length > 0 ? constraintTerms(equations, parameters, amplitudes) : undefined;
}

function requireSense(params: FitParameters, { problem, start, predictors, y, factors }: FitSetUp): void {
  const { basis, constraints, data, isFixed } = problem;
  const terms = basis(start);
  const unknowns = isFixed.length + start.length - (constraints?.(start).offset.length ?? 0);
  if (data.length < unknowns)
    throw new InputError(
      `"table" has ${counted(data.length, 'row')} for ${unknowns} unknowns.`,
      'Use a smaller model.',
    );
  [...terms.columns, terms.offset].forEach((column, at) => {
    const row = column.findIndex((value) => !Number.isFinite(value));
    if (row >= 0)
      throw new InputError(
        `params.${at < isFixed.length ? `basis[${at}]` : 'offset'} is not finite at x = ${predictors[0][row]} with this start.`,
        'Change params.start, or leave that row out.',
      );
  });
  if (constraints) {
    const rules = constraints(start);
    const { amplitudes } = projection(problem, false)(start);
    const size = maxAbs(rules.offset) + maxAbs(amplitudes) * Math.max(...rules.columns.map(maxAbs));
    if (!(maxAbs(sumOf(rules, amplitudes)) <= 1e-9 * size))
      throw new InputError('params.constraints contradict each other.', 'Remove or correct one.');
    if (!params.eliminate) throw new InputError('params.constraints need "eliminate".', 'Leave it on.');
  }
  if (params.bounds && (params.solver === 'variable-metric' || params.solver === 'principal-axis'))
    throw new InputError(`The "solver" ${params.solver} takes no bounds.`, 'Choose another.');
  if (params.loss === 'poisson' && (y.some((count) => count < 0) || factors.some((factor) => factor !== 1)))
    throw new InputError(
      'The "loss" poisson is for counts: none negative, and without deviations.',
      'Choose another loss.',
    );
}

export function setUpFit(table: Table, params: FitParameters, { warn }: Context): FitSetUp {
  const parameters = Object.keys(params.start);
  const { x, y, deviations } = samplesOf(table, 'table');
  if (!x) throw new InputError('"table" has no column of x.', 'Give two columns, x and y.');
  if (parameters.includes('x')) throw new InputError('params.start names x, which is a column.', 'Remove it.');
  const columns = predictorsOf(table, x, y, parameters);
  const known = [[...parameters, ...columns.keys()], 'If it is a parameter, give it a value in "start".'] as const;
  const basis = formulasOf('basis', params.basis, ...known);
  const [offset] = formulasOf('offset', params.offset, ...known);
  const isUsed = (name: string): boolean => [...basis, offset].some((formula) => formula?.uses(name));
  const amplitudes = amplitudeNames(params, basis.length, parameters);
  const idle = parameters.find((name) => !isUsed(name) && !params.constraints);
  if (idle)
    throw new InputError(`params.start has "${idle}", which no formula uses.`, 'Remove it. Amplitudes need no start.');

  const used = [...columns].filter(([name]) => name === 'x' || isUsed(name)).map(([, column]) => column);
  const rows = completeRows(
    [y, ...used].map(({ values }) => values),
    'table',
    warn,
  );
  const predictors = [...columns.values()].map(({ values }) => picked(values, rows));
  const factors = Float64Array.from(rows, (row) => 1 / (deviations?.[row] ?? 1));
  const model = { parameters, basis, offset };
  const bounds = boundsOf(params, parameters, amplitudes);
  const label = ({ name }: Column, usual: string): string => (/^column \d+$/.test(name) ? usual : name);
  const own: FitSetUp = {
    problem: {
      data: multiply(picked(y.values, rows), factors),
      basis: basisTerms(model, predictors, factors),
      constraints: constraintsOf(params, parameters, amplitudes),
      isFixed: basis.map((formula) => !parameters.some((name) => formula.uses(name))),
    },
    model,
    amplitudes,
    bounds,
    predictors,
    factors,
    start: within(Float64Array.from(Object.values(params.start)), bounds.p),
    y: picked(y.values, rows),
    labels: { x: label(x, 'x'), y: label(y, 'y') },
    isCurve: used.every((column) => column === x),
  };
  requireSense(params, own);
  return own;
}
