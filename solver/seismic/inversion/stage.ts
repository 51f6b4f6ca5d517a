// One stage of an inversion, set up on the workers.
import type { Grid, Series } from '../../contract/datasets.ts';
import type { Workers } from '../../contract/parallel.ts';
import type { Precision } from '../../kernels/kernels.ts';
import { magnitudes } from '../../numerics/complex.ts';
import type { BoundedProblem } from '../../numerics/optimise/descent.ts';
import type { Vector } from '../../numerics/vectors.ts';
import { seriesSpectrum } from '../data/transform.ts';
import { placeInModel } from '../placement.ts';
import { gridStepM, type Frequency, type Medium } from '../wave/helmholtz.ts';
import { solverGrid } from '../wave/solver-grid.ts';
import { WaveEngine } from '../wave/wave-engine.ts';
import type { Relaxation, VariationSettings } from './formulation.ts';
import { Misfit, type FrequencyTarget, type MisfitOptions } from './misfit.ts';
import { FwiObjective, squaredSlowness } from './objective.ts';
import { createPreconditioner } from './preconditioner.ts';
import type { Stage } from './schedule.ts';
import type { Survey } from './survey.ts';
import { phaseWeights, traceWeights } from './weights.ts';

/** What an inversion is given, with its defaults resolved. */
export interface Inversion extends MisfitOptions {
  readonly survey: Survey;
  readonly start: Grid;
  readonly ground: Pick<Medium, 'density' | 'attenuation'>;
  /** Left out, it is found by trying both. */
  readonly freeSurface?: boolean;
  readonly stages: readonly Stage[];
  readonly optimiser: 'lbfgs' | 'gauss-newton' | 'primal-dual';
  readonly innerIterations: number;
  readonly tolerance: number;
  readonly wavelet: Series | undefined;
  /** One where the model may change. */
  readonly free: Uint8Array;
  /** The start model's lowest velocity, and its mean where it may change. */
  readonly slowestMps: number;
  readonly typicalMps: number;
  readonly minVelocityMps: number;
  readonly maxVelocityMps: number;
  readonly pointsPerWavelength: number;
  readonly precision: Precision;
  readonly minOffsetM?: number;
  readonly offsetPower?: number;
  readonly illumination: boolean;
  readonly smoothingX: number;
  readonly smoothingZ: number;
  readonly smoothness: number;
  readonly closeness: number;
  readonly seed: number;
  /** What the relaxed stages minimise. */
  readonly relaxation?: Relaxation;
  /** The number of random mixtures that stand in for the shots: in the relaxed stages if there is a relaxation, else in all. */
  readonly simultaneous?: number;
  readonly variation?: VariationSettings;
  /** What the model is held near, if not the start. */
  readonly centre?: Vector;
}

export interface OpenStage {
  readonly engine: WaveEngine;
  readonly objective: FwiObjective;
  readonly frequencies: readonly Frequency[];
  readonly stage: Stage;
  /** The model at its start. */
  readonly reference: Vector;
  /** At the highest frequency, in the typical velocity of the part that may change. */
  readonly wavelengthM: number;
}

/** Within this many of the solver's cells, a point source's field is not resolved. */
const NEAR_FIELD_CELLS = 1.5;
/** A first step changes no velocity by more than this share of the typical one. */
const FIRST_STEP = 0.02;
/** The size of survey for which `closeness` is stated. */
const REFERENCE_TRACES = 1000;
/** In wavelengths. The smoother then stands in for the inverse of the Laplacian's square. */
const SMOOTH_STAGE_LENGTH = 0.3;

export function stageFrequencies({ frequenciesHz, dampingPerS }: Stage, pointsPerWavelength: number): Frequency[] {
  return frequenciesHz.map((hz) => ({ hz, dampingPerS, pointsPerWavelength }));
}

export function nearestOffsetM({ start, slowestMps, minOffsetM }: Inversion, frequency: Frequency): number {
  return minOffsetM ?? NEAR_FIELD_CELLS * solverGrid(start, gridStepM(frequency, slowestMps), false).x.step;
}

/** Grids, weights and thresholds all follow from `reference`, the model at the stage's start. */
export async function openStage(
  workers: Workers,
  inversion: Inversion,
  stage: Stage,
  reference: Vector,
  freeSurface: boolean,
): Promise<OpenStage> {
  const { survey, start, ground, wavelet, precision, offsetPower, smoothness } = inversion;
  const axes = { z: start.z, x: start.x };
  const frequencies = stageFrequencies(stage, inversion.pointsPerWavelength);
  const medium = { ...ground, axes, freeSurface, reference: squaredSlowness(reference) };
  const acquisition = placeInModel(survey.acquisition, axes, freeSurface);
  const later = inversion.stages.slice(inversion.stages.indexOf(stage) + 1);
  const upcoming = later.flatMap((next) => stageFrequencies(next, inversion.pointsPerWavelength));
  // The traces are read while the workers set up.
  const [engine, observations] = await Promise.all([
    WaveEngine.open(workers, { medium, acquisition, frequencies, precision, derivatives: true }),
    Promise.resolve().then(() => survey.observe(frequencies, upcoming)),
  ]);

  const options = stage.relaxed ? { ...inversion, misfit: 'l2' as const } : inversion;
  const misfits = frequencies.map((frequency, index) => {
    const [observed, predicted] = [observations[index], engine.data[index]];
    const weighting = {
      minOffsetM: nearestOffsetM(inversion, frequency),
      maxOffsetM: stage.maxOffsetM ?? Infinity,
      offsetPower,
    };
    const target: FrequencyTarget = {
      observed,
      firstTrace: acquisition.firstTrace,
      wavelet: wavelet ? seriesSpectrum(wavelet, frequency) : [1, 0],
      weights:
        options.misfit === 'phase'
          ? phaseWeights(survey, observed, predicted, weighting)
          : traceWeights(survey, magnitudes(observed), weighting),
    };
    return new Misfit(target, options, predicted);
  });
  const topHz = Math.max(...stage.frequenciesHz);
  // The worse the fit, the less its details can be trusted. And a velocity gradient of topHz per second changes the
  // velocity by itself within a wavelength, which makes the weight a pure number.
  const unexplained = misfits.reduce((sum, misfit, index) => sum + misfit.fit(engine.data[index]), 0) / misfits.length;
  // Fewer traces weigh less against the start model, but not in proportion: neighbours share their errors.
  const scarcity = Math.sqrt(REFERENCE_TRACES / survey.byOffset.length);
  const penalty = {
    axes,
    centre: (inversion.centre ?? start.values).slice(),
    roughness: stage.regulariser === 'smooth' ? 0 : (smoothness * unexplained) / topHz ** 2,
    bending: stage.regulariser === 'smooth' ? (smoothness * unexplained * inversion.typicalMps ** 2) / topHz ** 4 : 0,
    size: (inversion.closeness * unexplained * scarcity) / inversion.typicalMps ** 2,
  };
  return {
    engine,
    frequencies,
    stage,
    reference,
    objective: new FwiObjective(engine, reference, misfits, penalty),
    wavelengthM: inversion.typicalMps / topHz,
  };
}

/** Call it while the stage is still at `reference`. */
export async function stageProblem(
  inversion: Inversion,
  { engine, objective, wavelengthM, stage }: OpenStage,
  reference: Vector,
): Promise<BoundedProblem & { readonly metric: Vector }> {
  const { start, free, smoothingX, smoothingZ } = inversion;
  const illumination = inversion.illumination ? await engine.illumination(inversion.seed) : undefined;
  const least = stage.regulariser === 'smooth' ? SMOOTH_STAGE_LENGTH : 0;
  const precondition = createPreconditioner({
    axes: start,
    velocity: reference,
    free,
    illumination,
    wavelengthM,
    smoothingZ: Math.max(least, smoothingZ),
    smoothingX: Math.max(least, smoothingX),
  });
  return {
    objective,
    precondition,
    metric: precondition.diagonal,
    lower: inversion.minVelocityMps,
    upper: inversion.maxVelocityMps,
    firstStep: FIRST_STEP * inversion.typicalMps,
  };
}
