// The choices of a linear inversion, and which of them go together.

const FILTERS = [
  'tikhonov',
  'iterated-tikhonov',
  'extrapolated-tikhonov',
  'asymptotic',
  'truncated-svd',
  'lavrentiev',
  'fractional-lavrentiev',
] as const;
/** Every step of these is B' times a known vector, which the monotone-error rule needs. */
const DUAL_ITERATIONS = [
  'cgls',
  'cgme',
  'landweber',
  'steepest-descent',
  'minimal-error',
  'noise-aware',
  'implicit',
  'optimal-implicit',
  'stiefel',
  'nemirovskii-polyak',
  'brakhage',
] as const;
const ITERATIONS = ['lsqr', 'cg', 'kaczmarz', ...DUAL_ITERATIONS] as const;
export const SOLVERS = [...FILTERS, ...ITERATIONS, 'minimum-norm'] as const;
export type Solver = (typeof SOLVERS)[number];
export type Iteration = (typeof ITERATIONS)[number];

const BLIND_RULES = ['likelihood', 'gcv', 'l-curve'] as const;
const NOISE_RULES = [
  'discrepancy',
  'generalized-discrepancy',
  'modified-discrepancy',
  'geometric-discrepancy',
  'monotone-error',
  'monotone-error-estimate',
  'monotone-analogue',
  'monotone-analogue-estimate',
  'balancing',
  'a-priori',
  'arcangeli',
  'power-discrepancy',
] as const;
export const RULES = [...BLIND_RULES, ...NOISE_RULES] as const;
export type Rule = (typeof RULES)[number];

export const ROUTES = ['svd', 'krylov', 'fourier', 'normal-equations', 'stacked'] as const;

/** As the method declares them, which also says what each means. */
export interface LinearSettings {
  readonly solver: Solver;
  readonly rule?: Rule;
  readonly strength: number;
  readonly weight?: number;
  readonly terms?: number;
  readonly iterations?: number;
  readonly mostIterations?: number;
  readonly route?: (typeof ROUTES)[number];
  /** In the units in which it is known. */
  readonly noiseNorm?: number;
  readonly safety?: number;
  readonly operatorNoise?: number;
  readonly solutionBound?: number;
  readonly order?: number;
  readonly meshRatio?: number;
  readonly exponent?: number;
  readonly modification?: 'none' | 'first' | 'second';
  readonly discrepancyPower?: number;
  readonly newtonPowers?: readonly [mu: number, nu: number];
  readonly smoothness?: number;
  readonly balancing?: {
    readonly constant?: number;
    readonly ratio?: number;
    readonly largestPassing?: boolean;
    readonly normalise?: boolean;
  };
  readonly relaxation?: number;
  readonly blockRows?: number;
  readonly stepWeight?: number;
  readonly stepRatio?: number;
  readonly reorthogonalise?: boolean;
  readonly handOver?: boolean;
  readonly untilMonotone?: boolean;
}

const isAmong = (list: readonly string[], name: string): boolean => list.includes(name);

export const isIteration = (solver: Solver): solver is Iteration => isAmong(ITERATIONS, solver);
export const isLavrentiev = (solver: Solver): boolean => solver.endsWith('lavrentiev');
export const needsSymmetry = (solver: Solver): boolean => isLavrentiev(solver) || solver === 'cg';
export const needsNoise = (rule: Rule): boolean => isAmong(NOISE_RULES, rule);
export const hasDualSteps = (solver: Solver): boolean => isAmong(DUAL_ITERATIONS, solver);

/** Why the rule cannot serve the solver, if it cannot. */
export function conflictOf(
  { solver, order = 1 }: Pick<LinearSettings, 'solver' | 'order'>,
  rule: Rule,
): string | undefined {
  const isTikhonov = solver.endsWith('tikhonov');
  if (solver === 'minimum-norm') return 'that solver has no parameter to choose';
  if (solver === 'cgme' && rule !== 'monotone-error') return 'its residual grows again before it reaches the noise';
  if (isLavrentiev(solver) && (rule === 'balancing' || rule === 'a-priori'))
    return "it counts on Tikhonov's bound on the noise, which Lavrentiev's filters exceed";
  switch (rule) {
    case 'likelihood':
    case 'discrepancy':
    case 'generalized-discrepancy':
    case 'l-curve':
      return undefined;
    case 'gcv':
    case 'balancing':
    case 'a-priori':
      return isIteration(solver)
        ? 'it needs filter factors that are known in advance, as those of an iteration are not'
        : undefined;
    case 'arcangeli':
    case 'power-discrepancy':
      return isLavrentiev(solver)
        ? undefined
        : "it makes up for the discrepancy's failure with Lavrentiev's filters, and oversmooths any other";
    case 'monotone-error':
      if (solver === 'lavrentiev') return order > 2 ? 'its constant is known up to an order of two' : undefined;
      return isTikhonov || solver === 'asymptotic' || hasDualSteps(solver)
        ? undefined
        : "it needs steps that are the adjoint times a known vector, as those of Tikhonov's method, CGLS and Landweber are";
    default:
      return isTikhonov ? undefined : "it is defined by one more iteration of Tikhonov's method";
  }
}

export function usualRule({ solver, noiseNorm, operatorNoise }: LinearSettings): Rule {
  if (solver === 'cgme') return 'monotone-error';
  if (operatorNoise) return 'generalized-discrepancy';
  if (noiseNorm === undefined) return 'likelihood';
  return isLavrentiev(solver) ? 'arcangeli' : 'discrepancy';
}
