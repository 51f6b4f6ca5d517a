// From an input and an output series to a bilinear problem.
import type { Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { counted } from '../../contract/wording.ts';
import type { Formula } from '../../numerics/formula/formula.ts';
import { summarise } from '../../numerics/statistics.ts';
import { difference, norm, scale, type Vector } from '../../numerics/vectors.ts';
import { hammersteinForm, valueOf, type Pair } from '../../separable/bilinear/forms.ts';
import { alternated, type BilinearProblem } from '../../separable/bilinear/steps.ts';
import { formulasOf } from '../formula-field.ts';
import { columnNamed } from '../table-columns.ts';
import type { BilinearParameters } from './parameters.ts';

interface Model {
  readonly basis: readonly string[];
  readonly taps: number;
}

export interface Hammerstein {
  readonly problem: BilinearProblem;
  readonly input: Vector;
  readonly basis: readonly Formula[];
  readonly settings: Model;
}

const TAPS = [1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 48, 64, 96];
const [MOST_DEGREE, MOST_CHOOSING_ROWS, ROWS_PER_TAP, SWEEPS] = [7, 2000, 5, 4];
/** Of the data. A residual below it is rounding, and speaks for no larger model. */
const EXACT = 1e-7;

function seriesOf(table: Table): [input: Vector, output: Vector] {
  const input = columnNamed(table, /^(u|input|in|x)$/);
  const output = columnNamed(table, /^(y|output|out)$/);
  const rest = table.columns.filter(
    (own) => own !== input && own !== output && own !== columnNamed(table, /^(t|time(_s)?|k|sample)$/),
  );
  if (rest.length !== Number(!input) + Number(!output) && !(input && output))
    throw new InputError(
      'It is not clear which columns of "data" hold the input and the output.',
      'Name them "u" and "y"; or give a tensor.',
    );
  const [u, y] = [input ?? rest[0], output ?? rest[rest.length - 1]].map(({ values }) => Float64Array.from(values));
  const gap = u.findIndex((value, row) => !Number.isFinite(value + y[row]));
  if (gap >= 0) throw new InputError(`Row ${gap + 1} of "data" lacks a value.`, 'Give an unbroken series.');
  return [u, y];
}

function signalsOf(texts: readonly string[], input: Vector): Vector[] {
  return formulasOf('basis', texts, ['u']).map(({ at }, index) => {
    const signal = input.map((u) => at([u]));
    const row = signal.findIndex((value) => !Number.isFinite(value));
    if (row >= 0) throw new InputError(`params.basis[${index}] is not finite at u = ${input[row]}.`, 'Change it.');
    return signal;
  });
}

const powers = (degree: number): string[] =>
  Array.from({ length: degree }, (_, at) => (at === 0 ? 'u' : `u^${at + 1}`));

const centred = (values: Vector): Vector => {
  const { mean } = summarise(values);
  return values.map((value) => value - mean);
};

/** A few sweeps, from the filter that is given or else from the strongest correlation with the data. */
function roughFit(problem: BilinearProblem, signals: readonly Vector[], filter?: Vector): Pair {
  const correlations = problem.form.contracted(problem.data).map((own, at) => scale(own, 1 / (norm(signals[at]) || 1)));
  let pair: Pair = [
    new Float64Array(signals.length),
    filter ?? correlations.reduce((a, b) => (norm(b) > norm(a) ? b : a)),
  ];
  for (let sweep = 0; sweep < SWEEPS; sweep++) pair = alternated(problem, pair);
  return pair;
}

/**
 * By Schwarz's criterion: the taps under a generous basis, then the degree, then whether there is a constant. Until the last,
 * the means are taken out, which would slow the sweeps. Every candidate is judged on the same rows.
 */
function chooseModel(input: Vector, output: Vector, { basis, taps, delay }: BilinearParameters): Model {
  const lengths = taps ? [taps] : TAPS.filter((own) => own === 1 || own * ROWS_PER_TAP <= input.length - delay);
  const first = delay + Math.max(...lengths) - 1;
  const part = input.slice(0, first + MOST_CHOOSING_ROWS);
  const outputs = output.slice(first, first + MOST_CHOOSING_ROWS);
  const best = (candidates: Model[], filter?: Vector): Model & { filter?: Vector } => {
    if (candidates.length === 1) return candidates[0];
    const prepared = (values: Vector): Vector => (filter ? values : centred(values));
    const scored = candidates.map((own) => {
      const [data, signals] = [prepared(outputs), signalsOf(own.basis, part).map(prepared)];
      const form = hammersteinForm(signals, own.taps, delay, data.length);
      const pair = roughFit({ form, data }, signals, filter);
      const unknowns = own.basis.length + own.taps;
      const misfit = Math.max(EXACT * norm(data), norm(prepared(difference(valueOf(form, pair), data))));
      const score = 2 * data.length * Math.log(misfit) + unknowns * Math.log(data.length);
      return { ...own, filter: pair[1], score: 2 * unknowns > data.length ? Infinity : score };
    });
    return scored.reduce((least, own) => (own.score < least.score ? own : least));
  };
  const bases = basis ? [[basis].flat()] : Array.from({ length: MOST_DEGREE }, (_, at) => powers(at + 1));
  const generous = bases.findLast((own) => 4 * own.length <= outputs.length) ?? bases[0];
  const length = best(lengths.map((own) => ({ basis: generous, taps: own }))).taps;
  const plain = best(bases.map((own) => ({ basis: own, taps: length })));
  const chosen = basis ? plain : best([plain, { basis: ['1', ...plain.basis], taps: length }], plain.filter);
  return { basis: chosen.basis, taps: length };
}

export function hammersteinOf(table: Table, params: BilinearParameters): Hammerstein {
  const [input, output] = seriesOf(table);
  if (input.length < params.delay + 2 * (params.taps ?? 1) + 2)
    throw new InputError(
      `"data" has ${counted(input.length, 'row')}, which are too few for this filter.`,
      'Use fewer taps, or less delay.',
    );
  const settings = chooseModel(input, output, params);
  const data = output.slice(params.delay + settings.taps - 1);
  const form = hammersteinForm(signalsOf(settings.basis, input), settings.taps, params.delay, data.length);
  return { problem: { form, data }, input, settings, basis: formulasOf('basis', settings.basis, ['u']) };
}
