// Runs an inversion's stages one iteration at a time, from a state that can be saved between any two.
import type { Workers } from '../../contract/parallel.ts';
import { relativeError, type Vector } from '../../numerics/vectors.ts';
import { fitSources, phaseResiduals, withSources, type SourceEstimate } from './diagnostics.ts';
import { startStage, type StageMemory, type StageRun } from './formulate.ts';
import { openStage, type Inversion, type OpenStage } from './stage.ts';
import { isClearlyBetter, searchTrend, type Trial } from './trend.ts';

/** Observed and predicted data at a stage's highest frequency. */
export interface DataFit {
  readonly hz: number;
  readonly observed: Vector;
  readonly predicted: Vector;
  readonly phaseResiduals: Vector;
}

export interface InversionState extends StageMemory {
  readonly freeSurface: boolean;
  readonly stage: number;
  /** Within the stage. */
  readonly iteration: number;
  /** The objective before each of the stage's latest iterations. */
  readonly recent: readonly number[];
  /** The model at the stage's start. */
  readonly reference: Vector;
  /** The start, once its trend has been corrected. */
  readonly centre?: Vector;
  /** That from the given start. */
  readonly trial?: Trial;
  readonly startFit: DataFit;
  /** Of the stages that have ended. */
  readonly sources: readonly SourceEstimate[];
  readonly evaluations: number;
  readonly fallbacks: number;
  /** Right-hand sides, over all the stages that have ended and over the relaxed ones. A resumed stage counts from there. */
  readonly solves?: readonly [all: number, relaxed: number];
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
  /** Whatever else the formulation tells. */
  readonly measures: Readonly<Record<string, number>>;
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
  #current: (StageRun & { readonly open: OpenStage }) | undefined;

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
    const current = this.#current;
    const { formulation, optimiser } = current;
    const { stages, tolerance } = this.#inversion;
    const { value } = optimiser;
    // Values cannot be compared across a change of the objective.
    const stalled =
      !formulation.revise &&
      state.recent.length === STALL_ITERATIONS &&
      state.recent[0] - value < STALL_ITERATIONS * tolerance * value;
    if (state.iteration < stages[state.stage].iterations && !stalled) {
      if (await formulation.revise?.(state.iteration, this.#velocityOf(current))) await optimiser.refresh();
      if (await optimiser.step()) {
        const recent = [...state.recent, value].slice(-STALL_ITERATIONS);
        return this.#reach({ ...state, iteration: state.iteration + 1, recent }, current);
      }
    }
    await this.#close(state, current);
    return this.step();
  }

  #velocityOf({ optimiser }: StageRun): Vector {
    return optimiser.x.subarray(0, this.#inversion.free.length);
  }

  #reach(state: InversionState, run: StageRun): Iteration {
    const { misfit, ...measures } = run.formulation.measures();
    this.#state = { ...state, optimiser: undefined, formulation: run.formulation.save() };
    return { stage: state.stage, iteration: state.iteration, misfit, measures, velocity: this.#velocityOf(run) };
  }

  async #open(state: InversionState | undefined): Promise<Iteration> {
    const inversion = { ...this.#inversion, centre: state?.centre };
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
    const run = await startStage(this.#workers, inversion, open, stage, known);
    this.#current = { ...run, open };
    return this.#reach(known, run);
  }

  async #close(state: InversionState, run: StageRun & { readonly open: OpenStage }): Promise<void> {
    const { stages, start } = this.#inversion;
    const { open, formulation, optimiser, engines } = run;
    const { objective, engine, stage } = open;
    const velocity = this.#velocityOf(run).slice();
    // The stage is judged by the plain misfit, whatever it minimised.
    if (formulation.objective !== objective || !optimiser.finite) {
      objective.invalidate();
      await objective.value(velocity);
    }
    const { misfit } = objective;
    const { sources, fit } = assess(open, this.#inversion);
    const solves = [engine, ...engines].reduce((sum, own) => sum + own.solves, 0);
    const broken = !optimiser.finite;
    let end: InversionState['end'];
    if (broken || state.stage === stages.length - 1) {
      await objective.value(start.values);
      const reason = broken
        ? `The misfit or its gradient was no longer finite in stage ${state.stage + 1}; the last good model is kept.`
        : 'All stages are complete.';
      end = { reason, fit, misfit, startMisfit: objective.misfit };
    }
    const trial = { misfit, change: relativeError(velocity, state.reference) };
    let next: Partial<InversionState> = { reference: velocity };
    if (stage.trend === 'given' && !end) {
      const searched = await searchTrend(this.#inversion, objective);
      next = { reference: searched, centre: searched, trial };
    } else if (stage.trend === 'searched' && !end)
      next = isClearlyBetter(trial, state.trial ?? trial) ? {} : { reference: start.values, centre: undefined };
    const [all, relaxed] = state.solves ?? [0, 0];
    this.#current = undefined;
    this.#state = {
      ...state,
      stage: state.stage + 1,
      iteration: 0,
      recent: [],
      formulation: undefined,
      end,
      ...next,
      extension: stage.trend ? undefined : (run.extension() ?? state.extension),
      sources: stage.trend ? state.sources : [...state.sources, ...sources],
      evaluations: state.evaluations + objective.evaluations,
      fallbacks: state.fallbacks + engine.doublePrecisionFallbacks,
      solves: [all + solves, relaxed + (stage.relaxed ? solves : 0)],
    };
  }
}
