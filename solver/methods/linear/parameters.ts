// The solver and its rule, which linear problems and integral equations share.
import * as z from 'zod';
import { InputError } from '../../contract/errors.ts';
import { field, positive } from '../../contract/schema.ts';
import { logGamma } from '../../numerics/special.ts';
import { RULES, SOLVERS, conflictOf, hasDualSteps, isIteration, needsNoise } from '../../regularization/settings.ts';
import type { LinearSettings } from '../../regularization/settings.ts';

const optional = <Schema extends z.ZodType>(
  schema: Schema,
  title: string,
  help: string,
  derived: string,
  primary?: true,
): z.ZodOptional<Schema> => field(schema.optional(), { title, help, derived, primary });

export const solverParameters = {
  solver: field(z.enum(SOLVERS).default('tikhonov'), {
    title: 'Solver',
    primary: true,
    help: "Up to fractional-lavrentiev they filter the singular values, and the others iterate. Lavrentiev's and cg need a symmetric matrix.",
  }),
  rule: optional(
    z.enum(RULES),
    'Rule',
    'It chooses the weight, the terms or the iterations. All but the first three need the noise level.',
    "likelihood; with a noise level, discrepancy, or for Lavrentiev's filters arcangeli",
    true,
  ),
  strength: field(z.number().min(0.001).max(1000).default(1), {
    title: 'Strength',
    primary: true,
    editor: 'slider',
    help: 'More is sharper and noisier. It divides the weight, or multiplies the iterations.',
  }),
  noiseDeviation: optional(positive(), 'Noise deviation', 'Of each datum, in its unit.', 'unknown', true),
  noiseNorm: optional(positive(), 'Noise norm', 'Instead: the norm of all the noise, or a bound on it.', 'unknown'),
  relativeNoise: optional(positive().max(10), 'Relative noise', "Instead: that norm over the data's.", 'unknown'),
  noiseMeasure: field(z.enum(['mean-square', 'mean']).default('mean-square'), {
    title: 'Noise measure',
    help: "From deviations or records to a norm: the root of the norm's mean square, or its mean.",
  }),
  safety: optional(
    positive(),
    'Safety factor',
    'It multiplies the noise norm.',
    '1.01 for a norm; for deviations 1 + sqrt(2 / m), which the norm exceeds one time in forty',
  ),
  operatorNoise: optional(
    positive(),
    'Operator noise',
    "A bound on the norm of the matrix's error. The theory wants the spectral norm; the Frobenius norm is larger, and smooths more.",
    'none',
  ),
  solutionBound: optional(
    positive(),
    'Solution bound',
    "On the penalty's norm of the true solution. Operator noise is multiplied by it.",
    "the current solution's",
  ),
  weight: optional(
    positive(),
    'Weight',
    "Of the squared penalty. Lavrentiev's is for the matrix scaled to a norm of a half.",
    'by the rule',
  ),
  terms: optional(z.int().min(1), 'Terms', 'For truncated-svd.', 'by the rule'),
  iterations: optional(
    z.int().min(1).max(1e7),
    'Iterations',
    "For an iterative solver. Kaczmarz's are sweeps.",
    'by the rule',
  ),
  mostIterations: optional(
    z.int().min(1).max(1e7),
    'Most iterations',
    'For a rule to stop within, and the most steps of a Krylov space.',
    "about five seconds' worth; 1024 Krylov steps",
  ),
  order: optional(
    z.int().min(1).max(50),
    'Order',
    "How often Tikhonov's or Lavrentiev's method is iterated, or how many solutions are extrapolated from.",
    '2; for lavrentiev 1',
  ),
  meshRatio: optional(positive().lt(1), 'Mesh ratio', 'Between the weights that are extrapolated from.', '0.9'),
  exponent: optional(
    z.number().min(0).max(1),
    'Fractional exponent',
    "From 0, Lavrentiev's filter, to 1, Tikhonov's.",
    '0.5',
  ),
  modification: optional(
    z.enum(['none', 'first', 'second']),
    'Modification',
    'Of fractional-lavrentiev. Both leave the large eigenvalues undamped.',
    'second',
  ),
  discrepancyPower: optional(
    positive().max(1),
    'Discrepancy power',
    'For power-discrepancy: the relative residual is the relative noise to this power.',
    '0.8',
  ),
  newtonPowers: optional(
    z.tuple([z.number(), z.number()]).refine((own) => !own.includes(0), 'has a zero'),
    'Newton powers',
    "Mu and nu of Newton's iteration for Tikhonov's discrepancy.",
    'a pair that converges monotonically',
  ),
  smoothness: optional(
    positive().max(20),
    'Smoothness',
    "The power of A'A in whose range the solution is taken to lie, for a-priori and brakhage.",
    '0.5 for a-priori, 1 for brakhage',
  ),
  balancing: optional(
    z.strictObject({
      constant: optional(positive(), 'Constant', 'More is smoother. The paper has 1.', '0.25'),
      ratio: optional(z.number().min(1.1), 'Ratio', 'Between the roots of successive weights.', '1.5'),
      largestPassing: optional(
        z.boolean(),
        'Largest that passes',
        'Instead of the last before the first that fails.',
        'no',
      ),
      normalise: optional(z.boolean(), 'Normalise', 'Scales the matrix and the data to a norm of one.', 'yes'),
    }),
    'Balancing',
    'For that rule.',
    'as each says',
  ),
  relaxation: optional(
    positive().lt(2),
    'Relaxation',
    "Landweber's step times |A|^2, or the share of Kaczmarz's.",
    '0.9 and 1',
  ),
  blockRows: optional(z.int().min(1).max(500), 'Block rows', 'How many rows kaczmarz meets at once.', '1'),
  stepWeight: optional(positive(), 'Step weight', 'Of the first implicit step, over |A|^2.', '0.01'),
  stepRatio: optional(positive().max(1), 'Step ratio', "Of each implicit step's weight to the last one's.", '1'),
  reorthogonalise: optional(
    z.boolean(),
    'Reorthogonalise',
    "Keeps lsqr's vectors, so that its count does not hang on rounding.",
    'yes, up to 10,000 data',
  ),
  handOver: optional(
    z.boolean(),
    'Hand over',
    "Where monotone-error halts a fast iteration, Landweber's goes on until it halts again.",
    'no',
  ),
  untilMonotone: optional(
    z.boolean(),
    'At least until monotone',
    'Goes on from the stop of another rule to that of monotone-error, which cannot harm.',
    'no',
  ),
};
export type SolverParameters = z.output<z.ZodObject<typeof solverParameters>>;

/** Which solvers have a use for a parameter. */
const SOLVERS_OF: Partial<Record<keyof SolverParameters, RegExp>> = {
  weight: /tikhonov|lavrentiev|asymptotic/,
  terms: /truncated/,
  order: /-tikhonov|^lavrentiev/,
  meshRatio: /extrapolated/,
  exponent: /fractional/,
  modification: /fractional/,
  newtonPowers: /^tikhonov/,
  relaxation: /landweber|kaczmarz/,
  blockRows: /kaczmarz/,
  stepWeight: /^implicit/,
  stepRatio: /^implicit/,
  reorthogonalise: /lsqr/,
};

function requireSense(settings: LinearSettings): void {
  const { solver, rule, handOver, untilMonotone } = settings;
  const idle = Object.entries(SOLVERS_OF).find(
    ([key, own]) => settings[key as 'weight'] !== undefined && !own.test(solver),
  )?.[0];
  const stray =
    idle ??
    (settings.iterations && !isIteration(solver)
      ? 'iterations'
      : (handOver || untilMonotone) && !hasDualSteps(solver)
        ? handOver
          ? 'handOver'
          : 'untilMonotone'
        : undefined);
  if (stray)
    throw new InputError(
      `params.${stray} means nothing to the solver "${solver}".`,
      'Remove it, or choose another solver.',
    );
  if (rule && (settings.weight ?? settings.terms ?? settings.iterations))
    throw new InputError(`params.rule has nothing to choose, since the amount is given.`, 'Remove one of them.');
  const conflict = rule && conflictOf(settings, rule);
  if (conflict)
    throw new InputError(
      `params.rule "${rule}" does not go with "${solver}": ${conflict}.`,
      'Leave the rule out, or choose another solver.',
    );
  const wanting =
    rule && needsNoise(rule)
      ? `The "rule" ${rule}`
      : /noise-aware|optimal/.test(solver) || (solver === 'cgme' && !settings.iterations) || handOver || untilMonotone
        ? `This use of the "solver" ${solver}`
        : undefined;
  if (wanting && settings.noiseNorm === undefined && settings.operatorNoise === undefined)
    throw new InputError(`${wanting} needs the noise level.`, 'Give noiseDeviation, noiseNorm or relativeNoise.');
  if (rule === 'generalized-discrepancy' && settings.operatorNoise === undefined)
    throw new InputError(
      'The "rule" generalized-discrepancy is for a matrix with an error.',
      'Give operatorNoise, or set "rule": "discrepancy".',
    );
}

export interface KnownNoise {
  readonly count: number;
  readonly dataNorm: number;
  /** The rows have been divided by their deviations. */
  readonly isWhitened?: boolean;
  /** Of records of the noise alone. */
  readonly recordNorms?: readonly number[];
}

export function settingsOf(
  params: SolverParameters & Pick<LinearSettings, 'route'>,
  { count, dataNorm, isWhitened, recordNorms }: KnownNoise,
): LinearSettings {
  const { noiseDeviation, relativeNoise, noiseMeasure } = params;
  if ([noiseDeviation, params.noiseNorm, relativeNoise, recordNorms].filter((way) => way !== undefined).length > 1)
    throw new InputError(
      'More than one of noiseDeviation, noiseNorm, relativeNoise and inputs.noise is given.',
      'Keep one of them.',
    );
  const power = noiseMeasure === 'mean' ? 1 : 2;
  const ofWhite =
    power === 1 ? Math.SQRT2 * Math.exp(logGamma((count + 1) / 2) - logGamma(count / 2)) : Math.sqrt(count);
  const bound = params.noiseNorm ?? (relativeNoise && relativeNoise * dataNorm);
  const expected = recordNorms
    ? (recordNorms.reduce((sum, own) => sum + own ** power, 0) / recordNorms.length) ** (1 / power)
    : (noiseDeviation ?? (isWhitened ? 1 : NaN)) * ofWhite || undefined;
  const usualSafety = bound === undefined && expected ? 1 + Math.sqrt(2 / count) : 1.01;
  const settings = { ...params, noiseNorm: bound ?? expected, safety: params.safety ?? usualSafety };
  requireSense(settings);
  return settings;
}
