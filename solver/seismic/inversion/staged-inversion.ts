// Runs an inversion's stages one iteration at a time, from a state that can be saved between any two.
import type { Workers } from '../../contract/parallel.ts';
import type { Optimiser, OptimiserState } from '../../numerics/optimise/descent.ts';
import { startGaussNewton } from '../../numerics/optimise/gauss-newton.ts';
import { startLbfgs } from '../../numerics/optimise/lbfgs.ts';
import type { Vector } from '../../numerics/vectors.ts';
import { fitSources, phaseResiduals, withSources, type SourceEstimate } from './diagnostics.ts';
import { openStage, stageProblem, type Inversion, type OpenStage } from './stage.ts';

/** Observed and predicted data at a stage's highest frequency. */
export interface DataFit {
  readonly hz: number;
  readonly observed: Vector;
  readonly predicted: Vector;
  readonly phaseResiduals: Vector;
}

export interface InversionState {
  readonly freeSurface: boolean;
  readonly stage: number;
  /** Within the stage. */
  readonly iteration: number;
  /** The objective before each of the stage's latest iterations. */
  readonly recent: readonly number[];
  /** The model at the stage's start. */
  readonly reference: Vector;
  readonly optimiser?: OptimiserState;
  readonly startFit: DataFit;
  /** Of the stages that have ended. */
  readonly sources: readonly SourceEstimate[];
  readonly evaluations: number;
  readonly fallbacks: number;
  /** Set when the last stage has ended, or one had to be given up. */
  readonly end?: {
    readonly reason: string;
    readonly fit: DataFit;
    readonly misfit: number;
    readonly startMisfit: number;
  };
}

export interface Iteration {
  readonly stage: number;
  /** Zero for the stage's starting point. */
  readonly iteration: number;
  readonly misfit: number;
  /** Valid until the next step. */
  readonly velocity: Vector;
}

/** The gain is judged over this many iterations, since single ones vary. */
const STALL_ITERATIONS = 5;

/** The sources and the fit of the model that the stage last evaluated. */
function assess(
  { engine, objective, frequencies }: OpenStage,
  inversion: Inversion,
): { sources: SourceEstimate[]; fit: DataFit } {
  const sources = frequencies.map(({ hz, dampingPerS }, index) => ({
    hz,
    dampingPerS,
    sources: fitSources(objective.misfits[index].target, inversion, engine.data[index]),
  }));
  const top = frequencies.findIndex(({ hz }) => frequencies.every((other) => other.hz <= hz));
  const { target } = objective.misfits[top];
  const predicted = withSources(engine.data[top], sources[top].sources, target.firstTrace);
  return {
    sources,
    fit: {
      hz: frequencies[top].hz,
      observed: target.observed,
      predicted,
      phaseResiduals: phaseResiduals(target, predicted),
    },
  };
}

/** Real ground has a surface, so where neither choice fits, it is assumed. */
const CLEARLY_BETTER = 0.9;

/**
 * A free surface turns a source into a dipole, whose direct wave fades far faster with offset. That shows on the near
 * traces at a middle frequency, even in a poor model.
 */
export async function detectFreeSurface(workers: Workers, inversion: Inversion): Promise<boolean> {
  const { stages, start } = inversion;
  const stage = stages[(stages.length - 1) >> 1];
  const misfitWith = async (freeSurface: boolean): Promise<number> =>
    (
      await openStage(
        workers,
        { ...inversion, misfit: 'l2', offsetPower: 0, sourceEstimate: 'shot' },
        stage,
        start.values,
        freeSurface,
      )
    ).objective.misfit;
  return CLEARLY_BETTER * (await misfitWith(true)) < (await misfitWith(false));
}

export class StagedInversion {
  readonly #workers: Workers;
  readonly #inversion: Inversion;
  #state: InversionState | undefined;
  #current: { readonly open: OpenStage; readonly optimiser: Optimiser } | undefined;

  constructor(workers: Workers, inversion: Inversion, saved: InversionState | undefined) {
    this.#workers = workers;
    this.#inversion = inversion;
    this.#state = saved;
  }

  /** Without the optimiser's memory. Undefined before the first step. */
  get state(): InversionState | undefined {
    return this.#state;
  }

  save(): InversionState | undefined {
    return this.#state && this.#current ? { ...this.#state, optimiser: this.#current.optimiser.save() } : this.#state;
  }

  /** Opens a stage or iterates once; the end of a stage comes with the step after it. Undefined when all is done. */
  async step(): Promise<Iteration | undefined> {
    const state = this.#state;
    if (state?.end) return undefined;
    if (!state || !this.#current) {
      const resumed = state?.optimiser !== undefined;
      const opened = await this.#open(state);
      return resumed ? this.step() : opened;
    }
    const { open, optimiser } = this.#current;
    const { stages, tolerance } = this.#inversion;
    const { value } = optimiser;
    const stalled =
      state.recent.length === STALL_ITERATIONS && state.recent[0] - value < STALL_ITERATIONS * tolerance * value;
    if (state.iteration < stages[state.stage].iterations && !stalled && (await optimiser.step())) {
      this.#state = {
        ...state,
        iteration: state.iteration + 1,
        recent: [...state.recent, value].slice(-STALL_ITERATIONS),
      };
      return {
        stage: state.stage,
        iteration: state.iteration + 1,
        misfit: open.objective.misfit,
        velocity: optimiser.x,
      };
    }
    await this.#close(state, open, optimiser);
    return this.step();
  }

  async #open(state: InversionState | undefined): Promise<Iteration> {
    const inversion = this.#inversion;
    const { stage = 0, reference = inversion.start.values } = state ?? {};
    const freeSurface =
      state?.freeSurface ?? inversion.freeSurface ?? (await detectFreeSurface(this.#workers, inversion));
    const open = await openStage(this.#workers, inversion, inversion.stages[stage], reference, freeSurface);
    const known = state ?? {
      freeSurface,
      stage,
      iteration: 0,
      recent: [],
      reference,
      startFit: assess(open, inversion).fit,
      sources: [],
      evaluations: 0,
      fallbacks: 0,
    };
    const problem = await stageProblem(inversion, open, reference);
    const from = known.optimiser ?? { x: reference };
    const optimiser = await (inversion.optimiser === 'lbfgs'
      ? startLbfgs(problem, from)
      : startGaussNewton(problem, from, inversion.innerIterations));
    this.#state = { ...known, optimiser: undefined };
    this.#current = { open, optimiser };
    return { stage, iteration: known.iteration, misfit: open.objective.misfit, velocity: optimiser.x };
  }

  async #close(state: InversionState, open: OpenStage, optimiser: Optimiser): Promise<void> {
    const { stages, start } = this.#inversion;
    const { objective, engine } = open;
    const { misfit } = objective;
    const { sources, fit } = assess(open, this.#inversion);
    const broken = !optimiser.finite;
    let end: InversionState['end'];
    if (broken || state.stage === stages.length - 1) {
      await objective.value(start.values);
      const reason = broken
        ? `The misfit or its gradient was no longer finite in stage ${state.stage + 1}; the last good model is kept.`
        : 'All stages are complete.';
      end = { reason, fit, misfit, startMisfit: objective.misfit };
    }
    this.#current = undefined;
    this.#state = {
      ...state,
      ...{
        stage: state.stage + 1,
        iteration: 0,
        recent: [],
        reference: optimiser.x.slice(),
        sources: [...state.sources, ...sources],
        end,
      },
      ...{
        evaluations: state.evaluations + objective.evaluations,
        fallbacks: state.fallbacks + engine.doublePrecisionFallbacks,
      },
    };
  }
}
