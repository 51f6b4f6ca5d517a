import { shotCount } from '../../contract/acquisition.ts';
import type { Cost } from '../../contract/results.ts';
import { LBFGS_MEMORY } from '../../numerics/optimise/lbfgs.ts';
import { MOST_RECEIVERS, RECEIVERS_PER_WAVELENGTH } from '../../seismic/inversion/penalty.ts';
import type { Stage } from '../../seismic/inversion/schedule.ts';
import { stageFrequencies, type Inversion } from '../../seismic/inversion/stage.ts';
import { SOLVES_PER_GRADIENT, shareWork, workloadOf } from '../../seismic/wave/workload.ts';
import { requireAddressable } from '../wave-parameters.ts';

/** The optimiser's own work in an iteration, for each node of the model and each datum, and besides. */
const SERIAL_SECONDS = 100e-9;
const ITERATION_SECONDS = 4e-3;
const SETUP_ITERATIONS = 3;
/** What the trend search's predictions are worth in iterations; and starting the workers. */
const TREND_ITERATIONS = 45;
const START_SECONDS = 0.5;
/** For each complex multiplication in the Cholesky factors of a penalty stage, and in mixing sources. */
const [DENSE_SECONDS, MIXING_SECONDS] = [1e-9, 12e-9];

/** What a stage's formulation takes beyond plain FWI: fields solved for in an iteration, factorizations, time and memory. */
function surchargeOf(
  inversion: Inversion,
  stage: Stage,
): { columns: number; engines: number; seconds: number; bytes: number } {
  const {
    relaxation,
    simultaneous = 0,
    survey: { acquisition, live },
    start,
    slowestMps,
  } = inversion;
  const [shots, frequencies] = [shotCount(acquisition), stage.frequenciesHz.length];
  if (stage.relaxed && relaxation?.kind === 'penalty') {
    const alongLine =
      (RECEIVERS_PER_WAVELENGTH * start.x.count * start.x.step * Math.max(...stage.frequenciesHz)) / slowestMps;
    const receivers = Math.min(acquisition.receivers.x.length, 2 * alongLine, MOST_RECEIVERS);
    const own = Math.min(receivers, live.length / shots);
    const seconds = (DENSE_SECONDS * frequencies * shots * own ** 3) / 6;
    return {
      columns: 1.3 * (2 * shots + 0.6 * receivers),
      engines: 1.5,
      seconds,
      bytes: frequencies * (8 * shots * own ** 2 + 16 * receivers ** 2),
    };
  }
  const rank = stage.relaxed && relaxation?.kind === 'extension' ? (relaxation.rank ?? shots) : 0;
  const mixtures = (relaxation ? stage.relaxed : !stage.trend) ? simultaneous : 0;
  return {
    columns: (mixtures ? 1.3 * mixtures + 0.15 * shots : shots) + 3 * rank,
    engines: 1 + Math.sign(rank) + Math.sign(mixtures),
    seconds: 2 * MIXING_SECONDS * frequencies * rank * live.length,
    bytes: 48 * frequencies * (rank + mixtures) * acquisition.receivers.x.length,
  };
}

export interface InversionCost extends Cost {
  /** For each stage. */
  readonly stageSeconds: readonly number[];
}

export function inversionCost(inversion: Inversion, threads: number): InversionCost {
  const { start, slowestMps, survey, precision, optimiser, innerIterations } = inversion;
  const shots = shotCount(survey.acquisition);
  const solves = SOLVES_PER_GRADIENT * (optimiser === 'gauss-newton' ? 1 + 1.5 * innerIterations : 1);
  const costs = inversion.stages.map((stage, index): Cost => {
    const loads = stageFrequencies(stage, inversion.pointsPerWavelength).map((frequency) =>
      workloadOf(start, slowestMps, frequency, precision),
    );
    loads.forEach((load, at) => requireAddressable(load.bytes(shots), stage.frequenciesHz[at]));
    const extra = surchargeOf(inversion, stage);
    const { shares, seconds: solving } = shareWork(loads, shots, threads, (solves * extra.columns) / shots);
    const seconds = solving + extra.seconds / Math.min(threads, loads.length);
    // The optimiser's vectors, twice over while a checkpoint is written; a gradient and the traces for each share.
    const vectors =
      8 * start.values.length * (4 * LBFGS_MEMORY + 30 + 2 * shares.length) + 120 * survey.live.length * loads.length;
    const opening = loads.reduce(
      (sum, load) => sum + (extra.engines * load.setupSeconds) / Math.min(threads, loads.length),
      index === 0 ? START_SECONDS : 0,
    );
    return {
      seconds:
        opening +
        (stage.iterations + SETUP_ITERATIONS + (stage.trend === 'given' ? TREND_ITERATIONS : 0)) *
          (seconds + ITERATION_SECONDS + SERIAL_SECONDS * (start.values.length + survey.live.length * loads.length)),
      bytes: shares.reduce(
        (sum, { frequency, from, to }) => sum + extra.engines * loads[frequency].bytes(to - from),
        vectors + extra.bytes,
      ),
    };
  });
  const stageSeconds = costs.map(({ seconds }) => seconds);
  return {
    stageSeconds,
    seconds: stageSeconds.reduce((sum, seconds) => sum + seconds),
    bytes: Math.max(...costs.map(({ bytes }) => bytes)),
  };
}
