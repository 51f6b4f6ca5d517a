import { shotCount } from '../../contract/acquisition.ts';
import type { Cost } from '../../contract/results.ts';
import { LBFGS_MEMORY } from '../../numerics/optimise/lbfgs.ts';
import { stageFrequencies, type Inversion } from '../../seismic/inversion/stage.ts';
import { SOLVES_PER_GRADIENT, shareWork, workloadOf } from '../../seismic/wave/workload.ts';
import { requireAddressable } from '../wave-parameters.ts';

/** The optimiser's own work in an iteration, for each node of the model and each datum, and besides. */
const SERIAL_SECONDS = 100e-9;
const ITERATION_SECONDS = 4e-3;
const SETUP_ITERATIONS = 3;

export interface InversionCost extends Cost {
  /** For each stage. */
  readonly stageSeconds: readonly number[];
}

export function inversionCost(inversion: Inversion, threads: number): InversionCost {
  const { start, slowestMps, survey, precision, optimiser, innerIterations } = inversion;
  const shots = shotCount(survey.acquisition);
  const solves = SOLVES_PER_GRADIENT * (optimiser === 'gauss-newton' ? 1 + 1.5 * innerIterations : 1);
  const costs = inversion.stages.map((stage): Cost => {
    const loads = stageFrequencies(stage, inversion.pointsPerWavelength).map((frequency) =>
      workloadOf(start, slowestMps, frequency, precision),
    );
    loads.forEach((load, index) => requireAddressable(load.bytes(shots), stage.frequenciesHz[index]));
    const { shares, seconds } = shareWork(loads, shots, threads, solves);
    // The optimiser's vectors, twice over while a checkpoint is written; a gradient and the traces for each share.
    const vectors =
      8 * start.values.length * (4 * LBFGS_MEMORY + 30 + 2 * shares.length) + 120 * survey.live.length * loads.length;
    return {
      seconds:
        (stage.iterations + SETUP_ITERATIONS) *
        (seconds + ITERATION_SECONDS + SERIAL_SECONDS * (start.values.length + survey.live.length * loads.length)),
      bytes: shares.reduce((sum, { frequency, from, to }) => sum + loads[frequency].bytes(to - from), vectors),
    };
  });
  const stageSeconds = costs.map(({ seconds }) => seconds);
  return {
    stageSeconds,
    seconds: stageSeconds.reduce((sum, seconds) => sum + seconds),
    bytes: Math.max(...costs.map(({ bytes }) => bytes)),
  };
}
