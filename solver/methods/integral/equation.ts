// From typed formulas and samples to an integral equation.
import type { Image, Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { counted, formatNumber } from '../../contract/wording.ts';
import { greyPlane } from '../../imaging/plane.ts';
import { summarise } from '../../numerics/statistics.ts';
import { joined, vectorOf, type Vector } from '../../numerics/vectors.ts';
import type { IntegralOperator, Kernel } from '../../regularization/integral/discretise.ts';
import type { Interval, Sampling } from '../../regularization/integral/space.ts';
import { formulasOf } from '../formula-field.ts';
import type { Context } from '../method.ts';
import { completeRows, picked, samplesOf } from '../table-columns.ts';
import type { IntegralParameters } from './parameters.ts';

export interface Equation {
  /** One for each dimension. */
  readonly axes: readonly IntegralOperator[];
  /** For each equation and for each unknown, a function of the place along the first axis and along the second. */
  readonly data: readonly Kernel[];
  readonly truth: readonly Kernel[];
  /** Instead of `data`: a row for each equation's each sample, along the second axis. */
  readonly sampled?: readonly Vector[];
  readonly isWhitened: boolean;
}

const NUDGE = 1e-8;

/** Where a formula has no value, as sin(u)/u has none at zero, it takes the mean of those just beside. */
function functionsOf(name: string, texts: string | string[] | undefined, variables: readonly string[]): Kernel[] {
  const place = new Float64Array(2);
  return formulasOf(name, texts, variables).map((formula) => {
    const at: Kernel = (a, b) => {
      place[0] = a;
      place[1] = b;
      return formula.at(place);
    };
    return (a, b) => {
      const value = at(a, b);
      if (Number.isFinite(value)) return value;
      const beside = [NUDGE, -NUDGE]
        .map((own) => at(a + own * (1 + Math.abs(a)), b + 0.37 * own * (1 + Math.abs(b))))
        .filter(Number.isFinite);
      if (beside.length > 0) return summarise(beside).mean;
      throw new InputError(
        `params.${name} is not finite at ${variables.map((own, index) => `${own} = ${formatNumber([a, b][index])}`).join(', ')}.`,
        'Change it or the ranges. For a kernel that holds only where t is below s, set "volterra": true.',
      );
    };
  });
}

interface Samples {
  readonly samplings: readonly Sampling[];
  readonly rows: Vector[];
  readonly equations: number;
  readonly isWhitened: boolean;
}

function tableSamples(table: Table, isSystem: boolean, { warn }: Context): Samples {
  const own = isSystem ? undefined : samplesOf(table, 'samples');
  const [s, ...data] = own ? [own.x, own.y] : table.columns;
  if (!s || data.length === 0) throw new InputError('"samples" has one column.', 'Give s, and then the data.');
  const columns = [s, ...data].flatMap((column) => (column ? [column.values] : []));
  const kept = completeRows(columns, 'samples', warn);
  const roots = Float64Array.from(kept, (row) => 1 / (own?.deviations?.[row] ?? 1));
  return {
    samplings: [{ nodes: picked(s.values, kept), roots }],
    rows: columns.slice(1).flatMap((values) => kept.map((row, at) => Float64Array.of(roots[at] * values[row]))),
    equations: data.length,
    isWhitened: own?.deviations !== undefined,
  };
}

/** The pixels divide the ranges evenly. */
function imageSamples(image: Image, ranges: readonly Interval[]): Samples {
  const { values, rows, columns } = greyPlane(image);
  if (!values.every(Number.isFinite))
    throw new InputError('"image" has missing pixels.', 'Fill them in, or use the method deblur.');
  return {
    samplings: [rows, columns].map((count, axis) => {
      const [from, to] = ranges[axis];
      return {
        nodes: vectorOf(count, (at) => from + ((at + 0.5) * (to - from)) / count),
        roots: new Float64Array(count).fill(1),
      };
    }),
    rows: Array.from({ length: rows }, (_, row) => values.slice(row * columns, (row + 1) * columns)),
    equations: 1,
    isWhitened: false,
  };
}

/** A complex matrix becomes the real one [Re -Im; Im Re]. */
function kernelMatrix(params: IntegralParameters, equations: number | undefined, unknowns: number): Kernel[][] {
  const [real, imaginary] = (['kernel', 'imaginaryKernel'] as const).map((name) =>
    functionsOf(name, params[name], ['s', 't']).map((kernel): Kernel =>
      params.volterra ? (s, t) => (t <= s ? kernel(s, t) : 0) : kernel,
    ),
  );
  const parts = imaginary.length > 0 ? 2 : 1;
  const height = equations ? equations / parts : (real.length * parts) / unknowns;
  const width = real.length / height;
  if (
    ![height, width].every(Number.isInteger) ||
    ![0, real.length].includes(imaginary.length) ||
    ![0, parts * width].includes(unknowns)
  )
    throw new InputError(
      `params.kernel has ${counted(real.length, 'formula')}, which do not go with the data, the truth or the imaginary kernel.`,
      'Give a kernel for each equation and each unknown. A complex equation has two parts of each datum and each truth.',
    );
  const rowsOf = (all: Kernel[]): Kernel[][] =>
    Array.from({ length: height }, (_, row) => all.slice(row * width, (row + 1) * width));
  const [re, im] = [rowsOf(real), rowsOf(imaginary)];
  if (parts === 1) return re;
  const negated =
    (kernel: Kernel): Kernel =>
    (s, t) =>
      -kernel(s, t);
  return [...re.map((row, at) => [...row, ...im[at].map(negated)]), ...re.map((row, at) => [...im[at], ...row])];
}

export function equationOf(
  inputs: { samples?: Table; image?: Image },
  params: IntegralParameters,
  context: Context,
): Equation {
  const isPlane = params.secondKernel !== undefined;
  const isSystem = [params.kernel].flat().length > 1 || params.imaginaryKernel !== undefined;
  const data = functionsOf('data', params.data, isPlane ? ['s', 's2'] : ['s']);
  const truth = functionsOf('truth', params.truth, isPlane ? ['t', 't2'] : ['t']);
  const ways = [params.data, inputs.samples, inputs.image].filter(Boolean).length;
  if (ways > 1 || ways + truth.length === 0)
    throw new InputError('Exactly one of params.data, inputs.samples and inputs.image is needed.', 'Give one of them.');
  if (isPlane ? inputs.samples || isSystem : inputs.image)
    throw new InputError(
      'params.secondKernel goes with an image or a formula, and with one real kernel.',
      'Check the inputs.',
    );
  const s: Interval = params.sRange ?? params.tRange ?? [0, 1];
  const second: Interval = params.secondSRange ?? params.secondTRange ?? s;
  const samples = inputs.image
    ? imageSamples(inputs.image, [s, second])
    : inputs.samples && tableSamples(inputs.samples, isSystem, context);
  const { min, max } = summarise(joined([samples?.samplings[0].nodes ?? []]));
  const first: Interval = inputs.samples && !params.sRange && min < max ? [min, max] : s;
  const kernels = kernelMatrix(params, samples?.equations ?? (data.length || undefined), truth.length);
  const axes: IntegralOperator[] = [{ kernels, s: first, t: params.tRange ?? first, samples: samples?.samplings[0] }];
  if (isPlane)
    axes.push({
      kernels: [functionsOf('secondKernel', params.secondKernel, ['s', 't'])],
      s: second,
      t: params.secondTRange ?? params.secondSRange ?? axes[0].t,
      samples: samples?.samplings[1],
    });
  return { axes, data, truth, sampled: samples?.rows, isWhitened: samples?.isWhitened ?? false };
}
