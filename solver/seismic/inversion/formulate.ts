// Puts a stage's formulation together from the inversion's settings, and starts its optimiser.
import type { Workers } from '../../contract/parallel.ts';
import type { BoundedProblem, Optimiser, OptimiserState } from '../../numerics/optimise/descent.ts';
import { startGaussNewton } from '../../numerics/optimise/gauss-newton.ts';
import { startLbfgs } from '../../numerics/optimise/lbfgs.ts';
import { startPrimalDual } from '../../numerics/optimise/primal-dual.ts';
import { Differences } from '../../numerics/total-variation.ts';
import type { Vector } from '../../numerics/vectors.ts';
import type { WaveEngine } from '../wave/wave-engine.ts';
import { Encoding, type EncodingState } from './encoding.ts';
import { revisionPeriod, type Formulation, type FormulationState } from './formulation.ts';
import { FwiObjective } from './objective.ts';
import { penaltyFormulation } from './penalty.ts';
import { SourceExtension, type ExtensionState } from './source-extension.ts';
import { stageProblem, type Inversion, type OpenStage } from './stage.ts';
import { withVariationBound } from './variation.ts';

export interface StageRun {
  readonly formulation: Formulation;
  readonly optimiser: Optimiser;
  /** Those beside the stage's own. */
  readonly engines: readonly WaveEngine[];
  /** What the next relaxed stage starts from. */
  extension(): ExtensionState | undefined;
}

export interface StageMemory {
  readonly optimiser?: OptimiserState;
  readonly formulation?: FormulationState;
  readonly extension?: ExtensionState;
}

interface SourcesState extends FormulationState {
  readonly extension?: ExtensionState;
  readonly encoding?: EncodingState;
  readonly centre?: Vector;
}

/** The plain objective, whose sources may be extended, mixed or both. */
async function sourcesFormulation(
  workers: Workers,
  inversion: Inversion,
  open: OpenStage,
  index: number,
  saved: SourcesState,
): Promise<Pick<StageRun, 'formulation' | 'engines' | 'extension'>> {
  const { relaxation, simultaneous, stages, seed } = inversion;
  const { relaxed, regulariser } = stages[index];
  const extension =
    relaxed && relaxation?.kind === 'extension' && relaxation.rank !== 0
      ? await SourceExtension.open(workers, inversion, open, relaxation, saved.extension)
      : undefined;
  const mixtures = (relaxation ? relaxed : !stages[index].trend) ? simultaneous : undefined;
  const encoding = mixtures ? await Encoding.open(workers, open, mixtures, extension, saved.encoding) : undefined;
  const { penalty } = open.objective;
  const full = extension
    ? new FwiObjective(extension.predictor, open.reference, extension.misfits, penalty)
    : open.objective;
  const { objective = full } = encoding ?? {};
  let { centre } = saved;
  if (centre) penalty?.centre.set(centre);

  const renew = async (iteration: number, velocity: Vector): Promise<void> => {
    // The mixtures have moved the volume sources' engine.
    if (encoding) full.invalidate();
    await full.value(velocity);
    await extension?.adapt();
    full.adopt(velocity);
    await encoding?.anchor(full.misfits, velocity, seed + 7919 * index + iteration);
  };
  const isRenewed = Boolean(extension ?? encoding);
  if (isRenewed && !saved.started) await renew(0, open.reference);

  const revise = async (iteration: number, velocity: Vector): Promise<boolean> => {
    if (regulariser === 'step') penalty?.centre.set((centre = velocity.slice()));
    const isDue = isRenewed && iteration > 0 && iteration % revisionPeriod(inversion.optimiser) === 0;
    if (isDue) await renew(iteration, velocity);
    return isDue || regulariser === 'step';
  };
  return {
    engines: [extension?.volumes, encoding?.engine].filter((engine) => engine !== undefined),
    extension: () => extension?.state,
    formulation: {
      objective,
      measures: () => ({ misfit: objective.misfit, ...(extension && { extensionRatio: extension.state.ratio ?? 1 }) }),
      revise: isRenewed || regulariser === 'step' ? revise : undefined,
      save: (): SourcesState => ({ started: true, extension: extension?.state, encoding: encoding?.state, centre }),
    },
  };
}

/** How far through all the relaxed stages an iteration of this one is. */
function relaxedShare({ stages }: Inversion, index: number): (iteration: number) => number {
  const counts = stages.map(({ relaxed, trend, iterations }) => (relaxed && !trend ? iterations : 0));
  const total = (some: readonly number[]): number => some.reduce((sum, count) => sum + count, 0);
  return (iteration) => (total(counts.slice(0, index)) + Math.min(iteration, counts[index])) / (total(counts) || 1);
}

/** Preconditions the extra unknowns as the velocity. */
function withExtra(problem: BoundedProblem, nodes: number): BoundedProblem {
  return {
    ...problem,
    precondition: (vector) => [0, nodes].forEach((from) => problem.precondition(vector.subarray(from, from + nodes))),
  };
}

/** Call it while the stage is still at its reference model. */
export async function startStage(
  workers: Workers,
  inversion: Inversion,
  open: OpenStage,
  index: number,
  memory: StageMemory,
): Promise<StageRun> {
  const { relaxation, variation, stages, optimiser: kind } = inversion;
  const { reference } = open;
  const plain = await stageProblem(inversion, open, reference);
  const isBounded = variation !== undefined && !stages[index].trend;
  const saved = (isBounded ? memory.formulation?.inner : memory.formulation) as FormulationState | undefined;
  const parts =
    stages[index].relaxed && relaxation?.kind === 'penalty'
      ? {
          formulation: await penaltyFormulation(inversion, open, relaxation, relaxedShare(inversion, index), saved),
          engines: [],
          extension: () => undefined,
        }
      : await sourcesFormulation(workers, inversion, open, index, saved ?? { extension: memory.extension });

  const differences = new Differences(inversion.start);
  const plan = { differences, reference, iterations: stages[index].iterations, byMultipliers: kind !== 'primal-dual' };
  const bounded = isBounded
    ? withVariationBound(
        parts.formulation,
        { ...plan, budget: variation.budgets[index], growth: variation.growth },
        memory.formulation,
      )
    : undefined;
  const formulation = bounded ?? parts.formulation;
  const { objective, extra } = formulation;
  const problem = { ...(extra ? withExtra(plain, reference.length) : plain), objective };
  const from = memory.optimiser ?? { x: extra ? Float64Array.from([...reference, ...extra]) : reference };
  const optimiser = await (kind === 'lbfgs'
    ? startLbfgs(problem, from)
    : kind === 'gauss-newton'
      ? startGaussNewton(problem, from, inversion.innerIterations)
      : startPrimalDual(problem, from, {
          differences,
          budget: bounded?.budget ?? (() => Infinity),
          metric: plain.metric,
        }));
  return { ...parts, formulation, optimiser };
}
