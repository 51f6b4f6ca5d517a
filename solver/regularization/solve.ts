// A linear inverse problem by any solver, penalty and rule.
import { InputError } from '../contract/errors.ts';
import { solvePositive } from '../numerics/conjugate-gradient.ts';
import { lsqr } from '../numerics/lsqr.ts';
import { seededRandom } from '../numerics/random.ts';
import { addScaled, norm, padded, type Vector } from '../numerics/vectors.ts';
import { fitNoise, type NoiseFit } from './blind-rules.ts';
import { chooseCutoff } from './filtering.ts';
import {
  amplitudesOf,
  cutoffAt,
  cutoffsFor,
  filterFor,
  normsAt,
  smallestOf,
  weightAt,
  type Filter,
} from './filters.ts';
import type { Filtered } from './noise-rules.ts';
import { stacked } from './operator.ts';
import { RULES, conflictOf, isIteration, isLavrentiev, needsNoise, usualRule } from './settings.ts';
import type { Iteration, LinearSettings, Rule } from './settings.ts';
import { denseSpectrum, diagonalSpectrum, fourierSpectrum, krylovSpectra, type Spectrum } from './spectrum.ts';
import { standardForm, type LinearProblem, type StandardForm } from './standard-form.ts';
import { iterate } from './stopping.ts';

/** A solution for one amount of regularisation: a weight, a number of terms or one of iterations. */
export interface Candidate {
  readonly amount: number;
  readonly cutoff?: number;
  readonly residual: number;
  readonly solution: number;
  /** The standard form's solution, and the problem's. */
  readonly z: Vector;
  readonly x: Vector;
}

export interface LinearSolution extends Candidate {
  /** Undefined where the amount was given. */
  readonly rule: Rule | undefined;
  readonly spectrum: Spectrum;
  readonly filter: Filter | undefined;
  readonly noise: NoiseFit;
  /** From the smoothest on. */
  readonly sweep: readonly Candidate[];
  readonly byRule: ReadonlyMap<Rule, Candidate>;
}

export interface SolveOptions {
  readonly seed: number;
  readonly warn: (message: string) => void;
  /** Leaves out the sweep and the other rules. */
  readonly isBare?: boolean;
}

/** In multiplications: the most for a dense decomposition, and for an iteration or a Krylov space. */
const [MOST_DENSE, MOST_ITERATED] = [3e9, 4e9];
const [MOST_KRYLOV_STEPS, MOST_ITERATIONS, SETTLED] = [1024, 100_000, 0.005];
const [SWEEP, LARGE_SWEEP, SWEEP_DECADES] = [41, 9, 2];
const COMPARED: readonly Rule[] = RULES.filter(
  (rule) => !/^(modified|geometric|monotone-analogue|a-priori|power)/.test(rule),
);

export function denseWork({ rows, columns }: LinearProblem['operator']): number {
  return rows * columns * Math.max(50, Math.min(rows, columns));
}

export function isDense({ operator, scales: [s, t] = [0, 0] }: LinearProblem, { route }: LinearSettings): boolean {
  return (
    route === 'svd' || (route !== 'krylov' && route !== 'fourier' && (s !== t || denseWork(operator) <= MOST_DENSE))
  );
}

export function mostIterations({ operator }: LinearProblem, settings: LinearSettings): number {
  const work = 2 * operator.work + 10 * (operator.rows + operator.columns);
  return settings.mostIterations ?? Math.max(200, Math.min(MOST_ITERATIONS, Math.round(MOST_ITERATED / work)));
}

function givenAmount({ solver, weight, terms, iterations }: LinearSettings): number | undefined {
  return isIteration(solver) ? iterations : solver === 'truncated-svd' ? terms : solver === 'minimum-norm' ? 0 : weight;
}

/** Before `strength` has its say. */
function cutoffOf(own: Filtered, fit: NoiseFit, rule: Rule | undefined): ReturnType<typeof chooseCutoff> {
  const { spectrum, filter, settings } = own;
  if (rule) return chooseCutoff(own, rule, fit);
  const amount = givenAmount(settings) ?? NaN;
  if (settings.solver === 'minimum-norm') return { amount: 0 };
  return { amount: settings.solver === 'truncated-svd' ? spectrum.values[amount - 1] || 0 : cutoffAt(filter, amount) };
}

function filtered(problem: LinearProblem, form: StandardForm, spectrum: Spectrum, settings: LinearSettings): Filtered {
  if (!(spectrum.values[0] > 0))
    throw new InputError('The operator gives nothing of the data: it or they are zero.', 'Check the inputs.');
  const solver = settings.solver === 'minimum-norm' ? 'truncated-svd' : settings.solver;
  return {
    form,
    spectrum,
    settings,
    scales: problem.scales ?? [0, 0],
    filter: filterFor({ ...settings, solver }, spectrum.values[0]),
  };
}

/** A Krylov space grows until the solution no longer changes with it. */
function analyse(
  problem: LinearProblem,
  settings: LinearSettings,
  rule: Rule | undefined,
  options: SolveOptions,
): Filtered {
  const form = standardForm(problem);
  const { diagonal, wavelet } = form.plain ?? {};
  const of = (spectrum: Spectrum): Filtered => filtered(problem, form, spectrum, settings);
  if (diagonal) return of(diagonalSpectrum(diagonal, form));
  if (wavelet && settings.route === 'fourier') return of(fourierSpectrum(wavelet, form.data));
  if (isDense(problem, settings)) return of(denseSpectrum(form));
  const most = Math.min(
    settings.mostIterations ?? MOST_KRYLOV_STEPS,
    mostIterations(problem, settings),
    4 * MOST_KRYLOV_STEPS,
  );
  let [own, before]: [Filtered | undefined, number] = [undefined, NaN];
  for (const spectrum of krylovSpectra(form, isLavrentiev(settings.solver), most, seededRandom(options.seed))) {
    own = of(spectrum);
    const fit = fitNoise(spectrum);
    const cutoff = isIteration(settings.solver) ? undefined : cutoffOf(own, fit, rule).amount;
    const size = isIteration(settings.solver)
      ? norm(fit.amplitudes)
      : normsAt(spectrum, own.filter, cutoff ?? NaN).solution;
    if (Math.abs(size - before) <= SETTLED * size) return own;
    before = size;
  }
  if (own?.spectrum.steps === most && !isIteration(settings.solver))
    options.warn(
      `The solution had not settled after ${most} Krylov steps, so it is smoother than asked for. Raise mostIterations.`,
    );
  return own as Filtered;
}

/** The default rule falls back on the one that needs no noise level. */
function orFallback<Found>(
  settings: LinearSettings,
  rule: Rule,
  warn: SolveOptions['warn'],
  find: (rule: Rule) => Found | undefined,
): [Rule, Found] {
  const found = find(rule);
  if (found !== undefined) return [rule, found];
  const cause = needsNoise(rule)
    ? `No solution fits the data as closely as the given noise, so the rule "${rule}" finds none.`
    : `The rule "${rule}" finds no ${rule === 'l-curve' ? 'corner' : 'answer'}.`;
  const other = settings.rule ? undefined : find('likelihood');
  if (other === undefined) throw new InputError(cause, 'Check the noise level, or set "rule": "likelihood".');
  warn(`${cause} The noise was estimated instead.`);
  return ['likelihood', other];
}

function otherRules(settings: LinearSettings, { isBare }: SolveOptions): Rule[] {
  const skipped = settings.operatorNoise ? 'discrepancy' : 'generalized-discrepancy';
  const isKnown = settings.noiseNorm !== undefined || settings.operatorNoise !== undefined;
  return COMPARED.filter(
    (rule) => !isBare && rule !== skipped && !conflictOf(settings, rule) && (isKnown || !needsNoise(rule)),
  );
}

/** The same solution without singular vectors; and plain Lavrentiev's, which keeps what lies in the null space. */
function byRoute({ form, filter, settings: { solver, route, order } }: Filtered, cutoff: number, z: Vector): Vector {
  const weight = weightAt(filter, cutoff);
  const exact = { iterations: 20 * z.length, tolerance: 1e-12 };
  if (cutoff === Infinity) return z;
  if (solver === 'lavrentiev' && !order) return form.apply(z).map((fitted, at) => (form.data[at] - fitted) / cutoff);
  if (route === 'normal-equations')
    return solvePositive((x) => addScaled(form.adjoint(form.apply(x)), weight, x), form.adjoint(form.data), exact);
  if (route !== 'stacked') return z;
  const [rows, goal] = [form.data.length, exact.tolerance * norm(form.adjoint(form.data))];
  return lsqr(
    stacked(form, rows, cutoff),
    padded(form.data, rows + z.length),
    exact.iterations,
    (_, normal) => normal < goal,
  ).x;
}

function byFilter(own: Filtered, noise: NoiseFit, wanted: Rule | undefined, options: SolveOptions): LinearSolution {
  const { form, spectrum, filter, settings } = own;
  const isTruncated = filter.power === 1 && !isLavrentiev(settings.solver);
  const find = (rule: Rule | undefined): number | undefined => {
    const { amount, warning } = cutoffOf(own, noise, rule);
    if (warning && rule === wanted) options.warn(warning);
    return amount;
  };
  const [rule, chosen] = wanted
    ? orFallback(settings, wanted, options.warn, find)
    : [undefined, find(undefined) ?? NaN];
  if (chosen === Infinity) options.warn('The data are no larger than their noise, so the solution is zero.');
  const cutoff = chosen / settings.strength ** (1 / Math.max(isTruncated ? 2 : 1, filter.power));
  const count = options.isBare ? 0 : spectrum.svd || form.plain?.diagonal ? SWEEP : LARGE_SWEEP;
  const all = cutoffsFor(spectrum, settings);
  const middle = Math.min(spectrum.values[0], Math.max(cutoff, smallestOf(spectrum)));
  const around = Array.from(
    { length: count },
    (_, at) => middle * 10 ** (SWEEP_DECADES * (1 - (2 * at) / (count - 1))),
  );
  const swept = isTruncated
    ? [...new Set(around.map((level) => all.findLast((value) => value >= level) ?? all[0]))]
    : around;
  const others = otherRules(settings, options).flatMap((other) => {
    const found = other === rule ? chosen : find(other);
    return found === undefined || found === Infinity ? [] : [[other, found] as const];
  });
  const cutoffs = [cutoff, ...others.map(([, found]) => found), ...swept];
  const [first, ...rest] = spectrum
    .solutions(cutoffs.map((level) => amplitudesOf(spectrum, filter, level)))
    .map((plain, at): Candidate => {
      const level = cutoffs[at];
      const z = at === 0 || settings.solver === 'lavrentiev' ? byRoute(own, level, plain) : plain;
      const amount = isTruncated
        ? spectrum.values.filter((value) => value >= level && value > 0).length
        : weightAt(filter, level);
      return { ...normsAt(spectrum, filter, level), amount, cutoff: level, z, x: form.solutionOf(z) };
    });
  return {
    ...first,
    rule,
    spectrum,
    filter,
    noise,
    sweep: rest.slice(others.length),
    byRule: new Map(others.map(([other], at) => [other, rest[at]])),
  };
}

/** How far beyond its stop an iteration is followed for the figures; and how far in the search for a corner. */
const [BEYOND, CORNER_REACH] = [2, 8];

function byIteration(
  method: Iteration,
  own: Filtered,
  noise: NoiseFit,
  most: number,
  wanted: Rule | undefined,
  options: SolveOptions,
): LinearSolution {
  const { form, settings, spectrum } = own;
  const needed: Rule[] = [
    wanted === 'l-curve' || !wanted ? 'likelihood' : wanted,
    ...(settings.untilMonotone ? ['monotone-error' as const] : []),
  ];
  const reach = wanted === 'l-curve' ? CORNER_REACH : options.isBare ? 1 : BEYOND;
  const { iterates, stops, isExhausted } = iterate(method, own, noise, (done, known) => {
    const last = wanted ? Math.max(...needed.map((rule) => known.get(rule) ?? Infinity)) : (settings.iterations ?? 0);
    return done >= Math.min(wanted ? most : last, reach * last + (reach > 1 ? 10 : 0));
  });
  const last = iterates[iterates.length - 1].iterations;
  const find = (rule: Rule): number | undefined => {
    const isCut =
      rule !== 'l-curve' &&
      !isExhausted &&
      !stops.has(rule) &&
      (settings.rule !== undefined || rule === 'likelihood' || !stops.has('likelihood'));
    if (isCut)
      options.warn(
        `The iteration had not met the rule "${rule}" after ${last} steps. Raise mostIterations, or check the noise level.`,
      );
    const isOwnEnd = isExhausted && (rule === 'likelihood' || /^(noise-aware|optimal-implicit)$/.test(method));
    return stops.get(rule) ?? (isCut || isOwnEnd ? last : undefined);
  };
  const [rule, stop] = wanted
    ? orFallback(settings, wanted, options.warn, find)
    : [undefined, settings.iterations ?? 0];
  const count = Math.round(
    settings.strength * Math.max(stop, settings.untilMonotone ? (stops.get('monotone-error') ?? 0) : 0),
  );
  const candidate = ({ iterations, ...kept }: (typeof iterates)[0]): Candidate => ({
    ...kept,
    amount: iterations,
    x: form.solutionOf(kept.z),
  });
  const at = (wantedCount: number): Candidate =>
    candidate(
      iterates.find(({ iterations }) => iterations === wantedCount) ??
        (iterate(method, own, noise, (done) => done >= wantedCount).iterates.at(-1) as (typeof iterates)[0]),
    );
  return {
    ...at(count),
    rule,
    spectrum,
    noise,
    filter: undefined,
    sweep: options.isBare ? [] : iterates.slice(1).map(candidate),
    byRule: new Map(
      otherRules(settings, options).flatMap((other) => (stops.get(other) ? [[other, at(stops.get(other) ?? 0)]] : [])),
    ),
  };
}

export function solveLinear(problem: LinearProblem, settings: LinearSettings, options: SolveOptions): LinearSolution {
  const { solver } = settings;
  const rule = givenAmount(settings) === undefined ? (settings.rule ?? usualRule(settings)) : undefined;
  const own = analyse(problem, settings, rule, options);
  const noise = fitNoise(own.spectrum);
  if (!isIteration(solver)) return byFilter(own, noise, rule, options);
  return byIteration(solver, own, noise, mostIterations(problem, settings), rule, options);
}
