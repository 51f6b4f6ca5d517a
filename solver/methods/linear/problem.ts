// From the user's files to a linear problem.
import * as z from 'zod';
import type { MatrixData, Series, Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { field, positive } from '../../contract/schema.ts';
import { difference, maxAbs, norm, type Vector } from '../../numerics/vectors.ts';
import {
  convolutionOperator,
  denseRows,
  matrixOperator,
  scaledRows,
  type Operator,
} from '../../regularization/operator.ts';
import {
  dataScale,
  differencePenalty,
  hilbertPenalty,
  matrixPenalty,
  type Penalty,
} from '../../regularization/penalty.ts';
import { ROUTES, type LinearSettings } from '../../regularization/settings.ts';
import type { LinearProblem } from '../../regularization/standard-form.ts';
import { formulaText } from '../formula-field.ts';
import type { Context } from '../method.ts';
import { columnNamed, completeRows, samplesOf, vectorIn } from '../table-columns.ts';
import { settingsOf, solverParameters } from './parameters.ts';
import { requireStructure } from './structure.ts';

const { solver, rule, ...others } = solverParameters;

export const linearParameters = z.strictObject({
  solver,
  penalty: field(z.enum(['size', 'first-difference', 'second-difference', 'hilbert-scale']).default('size'), {
    title: 'Penalty',
    primary: true,
    help: 'What is kept small. The Hilbert scale is a derivative of any order, and pulls both ends to zero.',
  }),
  rule,
  ...others,
  scaleOrder: field(z.number().min(-2).max(4).default(1), {
    title: 'Scale order',
    help: "The Hilbert scale's derivative.",
  }),
  scaleFactor: field(positive().optional(), {
    title: 'Scale factor',
    derived: '(n + 1) / pi, for which its least eigenvalue is about one',
    help: "It multiplies the Hilbert scale's first difference. With operator noise, more is smoother.",
  }),
  noiseScale: field(z.number().min(-2).max(2).default(0), {
    title: 'Noise scale',
    help: "For coloured noise: it is white once divided by this power of 1 - d2/dx2. Above zero it is rough, below smooth. The noise's level is that of the white noise.",
  }),
  misfitScale: field(z.number().min(-2).max(2).optional(), {
    title: 'Misfit scale',
    derived: 'the noise scale',
    help: 'The residual is divided by this power. Half more than the noise scale lets monotone-error bear a rough noise level.',
  }),
  route: field(z.enum(ROUTES).optional(), {
    title: 'Route',
    derived: 'svd up to about 1400 x 1400, else krylov',
    help: "Fourier is for a wavelet, and takes the data to go on as zeros. The last two solve Tikhonov's problem once more, without singular vectors.",
  }),
  waveletCentre: field(z.int().min(1).optional(), {
    title: 'Wavelet centre',
    derived: 'time zero if it starts earlier; else the middle if it is symmetric; else the first',
    help: "The wavelet's sample that is at a lag of zero, counted from 1.",
  }),
  response: field(formulaText(['u']).optional(), {
    title: 'Response',
    editor: 'formula',
    derived: 'u',
    help: "The data as a function of u = A x, such as exp(-u). This takes Gauss-Newton steps with Tikhonov's penalty on the size.",
  }),
  sourceCondition: field(
    z
      .strictObject({
        smoothness: field(positive(), {
          title: 'Smoothness',
          help: 'The order p of the Hilbert scale in which the solution is bounded.',
        }),
        size: field(positive(), { title: 'Size', help: 'That bound.' }),
        degree: field(positive(), { title: 'Degree', help: 'The order a by which the matrix smooths at most.' }),
        constant: field(positive(), { title: 'Constant', help: '|A x| is at least this times the norm of order -a.' }),
      })
      .optional(),
    { title: 'Source condition', help: 'With a noise level, it gives a bound on the error.', derived: 'none' },
  ),
});
export type LinearParameters = z.output<typeof linearParameters>;

export interface LinearInputs {
  readonly data: Table;
  readonly matrix?: MatrixData;
  readonly wavelet?: Series;
  readonly penalty?: MatrixData;
  readonly prior?: Table;
  readonly noise?: Table;
}

export interface SetUp {
  readonly problem: LinearProblem;
  readonly settings: LinearSettings;
  /** As they were given, and the factor that each row has in the problem. */
  readonly operator: Operator;
  readonly data: Vector;
  readonly factors: Vector;
  readonly along: { readonly name: string; readonly values: Vector };
  readonly waveletCentre?: number;
}

const MOST_PENALTY_COLUMNS = 3000;

function centreOf({ time, values }: Series, given: number | undefined): number {
  const isSymmetric =
    values.length % 2 === 1 && maxAbs(difference(values, values.toReversed())) < 1e-3 * maxAbs(values);
  const centre = given
    ? given - 1
    : time.origin < 0
      ? Math.round(-time.origin / time.step)
      : isSymmetric
        ? values.length >> 1
        : 0;
  if (centre >= values.length)
    throw new InputError(`waveletCentre is beyond the wavelet's ${values.length} samples.`, 'Give one of them.');
  return centre;
}

function operatorOf(
  { matrix, wavelet }: LinearInputs,
  params: LinearParameters,
  along: SetUp['along'],
  { warn }: Context,
): Operator {
  const count = along.values.length;
  if (wavelet && !matrix) {
    const ratio = (along.values[1] - along.values[0]) / (/\bms\b|_ms/i.test(along.name) ? 1000 : 1) / wavelet.time.step;
    if (/^t/i.test(along.name) && Math.abs(ratio - 1) > 0.01)
      warn(
        `The data's samples are ${ratio.toPrecision(3)} times as far apart as the wavelet's, but are taken as alike. Resample one of them.`,
      );
    return convolutionOperator({ values: wavelet.values, centre: centreOf(wavelet, params.waveletCentre) }, count);
  }
  if (!matrix || wavelet)
    throw new InputError('Exactly one of inputs.matrix and inputs.wavelet is needed.', 'Give one of them.');
  if (matrix.rows !== count)
    throw new InputError(
      `The matrix has ${matrix.rows} rows, and the data have ${count}.`,
      matrix.columns === count
        ? 'Save the matrix transposed, with a row for each datum.'
        : 'Give a row for each datum.',
    );
  return matrixOperator(matrix);
}

function penaltyOf(
  given: MatrixData | undefined,
  { penalty, scaleOrder, scaleFactor }: LinearParameters,
  length: number,
): Penalty | undefined {
  if (given && (penalty !== 'size' || given.columns !== length || length > MOST_PENALTY_COLUMNS))
    throw new InputError(
      `inputs.penalty must have a column for each of the ${length} unknowns, ${MOST_PENALTY_COLUMNS} at most, and takes the place of params.penalty.`,
      'Check its shape, and keep one of the two.',
    );
  if (given) return matrixPenalty(denseRows(matrixOperator(given)));
  if (penalty === 'hilbert-scale') return hilbertPenalty(length, scaleOrder, scaleFactor);
  const order = ['size', 'first-difference', 'second-difference'].indexOf(penalty);
  if (order >= length) throw new InputError(`There are too few unknowns for this "penalty".`, 'Set "penalty": "size".');
  return order > 0 ? differencePenalty(length, order) : undefined;
}

export function setUp(inputs: LinearInputs, params: LinearParameters, context: Context): SetUp {
  const isRow = inputs.data.columns[0].values.length === 1 && inputs.data.columns.length > 2;
  const table: Table = isRow
    ? { kind: 'table', columns: [{ name: 'y', values: inputs.data.columns.map(({ values }) => values[0]) }] }
    : inputs.data;
  const { x, y, deviations } = samplesOf(table, 'data', /^noise$/);
  const estimate = columnNamed(table, /^noise$/)?.values;
  const data = Float64Array.from(y.values, (value, row) => value - (estimate?.[row] ?? 0));
  const along = { name: x?.name ?? 'Row', values: x ? Float64Array.from(x.values) : data.map((_, row) => row + 1) };
  const operator = operatorOf(inputs, params, along, context);
  const rows = completeRows([data], 'data', context.warn);
  const factors = new Float64Array(data.length);
  for (const row of rows) factors[row] = 1 / (deviations?.[row] ?? 1);
  const weighted = (values: Vector): Vector => values.map((value, row) => factors[row] && factors[row] * value);
  const { noiseScale, misfitScale = noiseScale } = params;
  const sizeOf = (values: Vector): number => norm(dataScale(data.length, -noiseScale)(weighted(values)));
  const problem: LinearProblem = {
    operator: factors.every((factor) => factor === 1) || params.response ? operator : scaledRows(operator, factors),
    data: weighted(data),
    penalty: penaltyOf(inputs.penalty, params, operator.columns),
    prior: inputs.prior && vectorIn(inputs.prior, 'prior', operator.columns),
    scales: [misfitScale, noiseScale],
    observations: rows.length,
  };
  const recordNorms = inputs.noise?.columns.map((column) =>
    sizeOf(vectorIn({ kind: 'table', columns: [column] }, 'noise', data.length)),
  );
  const settings = settingsOf(params, {
    count: rows.length,
    dataNorm: sizeOf(data),
    isWhitened: deviations !== undefined,
    recordNorms,
  });
  requireStructure(problem, settings);
  if (params.response && (params.solver !== 'tikhonov' || problem.penalty || misfitScale !== 0))
    throw new InputError(
      'A "response" goes with the solver tikhonov and the penalty on the size only.',
      'Choose those.',
    );
  return {
    problem,
    settings,
    operator,
    data,
    factors,
    along,
    waveletCentre: operator.wavelet && operator.wavelet.centre + 1,
  };
}
