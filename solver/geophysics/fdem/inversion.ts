// A section from its soundings. Without a given weight, a ladder of them is climbed down until the data are fitted.
import { difference, dot, relativeError, type Vector } from '../../numerics/vectors.ts';
import { coupledStep } from './coupled-step.ts';
import { denoised, penaltyOf, type Roughness } from './roughness.ts';
import type { SoundingPool } from './service.ts';
import type { Truncation } from './truncated-step.ts';

export const SECTION_SOLVERS = ['coupled', 'alternating', 'separate'] as const;

export interface SectionSettings extends Omit<Truncation, 'terms'> {
  readonly solver: (typeof SECTION_SOLVERS)[number];
  readonly roughness: Roughness;
  readonly start: Vector;
  /** The weighted sums of squares that all the errors would give, and the scatter along the line alone. */
  readonly noise: number;
  readonly scatter: number;
  readonly strength: number;
  readonly iterations: number;
  readonly weight?: number;
  readonly terms?: number;
  readonly coupling?: number;
}

export interface Rung {
  /** A weight, or for `separate` a number of terms. */
  readonly amount: number;
  readonly misfit: number;
  readonly section: Vector;
}

export interface SectionState {
  readonly section: Vector;
  readonly misfit: number;
  /** The mean of the diagonal of J'J at the start. */
  readonly curvature: number;
  readonly rungs: readonly Rung[];
  /** Once it is known. */
  readonly amount: number | null;
  readonly iterations: number;
  /** The copy of the section that bears the penalty, in `alternating`; and what that solver lowers. */
  readonly copy: Vector;
  readonly objective: number;
  readonly isDone: boolean;
}

/** The weights fall from the first by this ratio, in units in which the data's and the penalty's curvatures are alike. */
export const [FIRST_WEIGHT, RATIO, MOST_RUNGS] = [1e5, Math.sqrt(10), 22];
/** The residual stays this many times above the least that any weight gives, since the last gains take wild sections. */
const ABOVE_LEAST = 1.2;
/** The scatter is itself an estimate, and fitting a little more than it brings stripes. */
const ABOVE_SCATTER = 1.1;
const MOST_TERMS = 6;
const USUAL_TERMS = 15;
const SEPARATE_STEPS = 30;
const COPY_STEPS = 30;
const SETTLED = 2e-3;
const LAPLACIAN_SQUARES = 20;

export async function startSection(
  pool: SoundingPool,
  { solver, start, weight, terms }: SectionSettings,
): Promise<SectionState> {
  const { residual, jacobian } = await pool.linearise(start);
  const amount = (solver === 'separate' ? terms : weight) ?? null;
  const misfit = dot(residual, residual);
  return {
    section: start,
    copy: start,
    misfit,
    objective: misfit / 2,
    curvature: dot(jacobian, jacobian) / start.length,
    rungs: [],
    amount,
    iterations: 0,
    isDone: false,
  };
}

/** The smoothest that reaches the target, between two rungs where the amount is a weight. */
function chosen(rungs: readonly Rung[], { solver, noise, scatter, strength }: SectionSettings): Rung {
  const least = Math.min(...rungs.map(({ misfit }) => misfit));
  // If the scatter can be reached, the coils show no error of calibration.
  const target = Math.max(
    least <= ABOVE_LEAST ** 2 * scatter ? Math.min(noise, ABOVE_SCATTER ** 2 * scatter) : noise,
    ABOVE_LEAST ** 2 * least,
  );
  const at = rungs.findIndex(({ misfit }) => misfit <= target);
  const [rung, above] = [rungs[at], rungs[Math.max(0, at - 1)]];
  if (solver === 'separate') return rung;
  const share = Math.log(target / rung.misfit) / Math.log(above.misfit / rung.misfit);
  return { ...rung, amount: (rung.amount * RATIO ** (at === 0 ? 0 : share)) / strength };
}

async function climb(pool: SoundingPool, settings: SectionSettings, state: SectionState): Promise<SectionState> {
  const { solver, roughness, start, scatter } = settings;
  const count = state.rungs.length;
  let rung: Rung;
  if (solver === 'separate') {
    const section = await pool.improve(
      start,
      { terms: count, order: settings.order, positivity: settings.positivity },
      SEPARATE_STEPS,
    );
    rung = { amount: count, section, misfit: await pool.misfit(section) };
  } else {
    const unit = state.curvature / LAPLACIAN_SQUARES / roughness.smoothing ** (roughness.power - 2);
    const amount = (unit * FIRST_WEIGHT) / RATIO ** count;
    // The start is rough, and so fits better than the first weight allows.
    const from = count === 0 ? (await coupledStep(pool, start, roughness, amount)).section : state.section;
    rung = { amount, ...(await coupledStep(pool, from, roughness, amount)) };
  }
  const rungs = [...state.rungs, rung];
  if (ABOVE_LEAST ** 2 * rung.misfit > scatter && rungs.length < (solver === 'separate' ? MOST_TERMS : MOST_RUNGS))
    return { ...state, rungs, section: rung.section, misfit: rung.misfit };
  const best = chosen(rungs, settings);
  return {
    ...state,
    ...best,
    rungs,
    section: solver === 'alternating' ? start : best.section,
    isDone: solver === 'separate',
  };
}

export async function advance(
  pool: SoundingPool,
  settings: SectionSettings,
  state: SectionState,
): Promise<SectionState> {
  const { solver, roughness, order, positivity, terms = USUAL_TERMS, coupling = state.curvature } = settings;
  const { amount } = state;
  if (amount === null) return climb(pool, settings, state);
  const iterations = state.iterations + 1;
  if (solver === 'coupled') {
    const next = await coupledStep(pool, state.section, roughness, amount);
    const objective = next.misfit / 2 + amount * penaltyOf(roughness, next.section);
    return {
      ...state,
      ...next,
      objective,
      iterations,
      isDone: iterations >= settings.iterations || relativeError(next.section, state.section) < SETTLED,
    };
  }
  const isSeparate = solver === 'separate';
  const section = await pool.improve(
    state.section,
    { terms, order, positivity },
    isSeparate ? SEPARATE_STEPS : 1,
    isSeparate ? undefined : { towards: state.copy, coupling },
  );
  const misfit = await pool.misfit(section);
  if (isSeparate) return { ...state, section, misfit, iterations, isDone: true };
  const copy = denoised(roughness, state.copy, section, amount / coupling, COPY_STEPS);
  const gap = difference(section, copy);
  const objective = (misfit + coupling * dot(gap, gap)) / 2 + amount * penaltyOf(roughness, copy);
  return { ...state, section, copy, misfit, objective, iterations, isDone: iterations >= settings.iterations };
}
