import { shotCount } from '../../contract/acquisition.ts';
import type { Cost } from '../../contract/results.ts';
import { summarise } from '../../numerics/statistics.ts';
import { stageFrequencies } from '../../seismic/inversion/stage.ts';
import type { Uncertainty } from '../../seismic/uncertainty/sampling.ts';
import { workloadOf } from '../../seismic/wave/workload.ts';
import { inversionCost } from '../fwi/cost.ts';

/** For a multiplication in the dense kernel, and in plain loops; and for a node of one receiver's derivative. */
const [KERNEL_SECONDS, LOOP_SECONDS, NODE_SECONDS] = [0.25e-9, 1.25e-9, 31e-9];
/** An inversion that starts from the peak, with the Hessian there, takes about so many iterations. */
const SAMPLE_ITERATIONS = 6;

/** Of an iteration's time, what is left when the covariance is held. */
const HELD_SHARE = 0.3;

export interface SamplingCost extends Cost {
  /** The part of the time that passes before the first sample. */
  readonly peakSeconds: number;
}

export function samplingCost(
  { inversion, stage, lattice, sampler, samples, holdCovariance }: Uncertainty,
  threads: number,
): SamplingCost {
  const {
    start,
    slowestMps,
    precision,
    survey: { acquisition },
  } = inversion;
  const [shots, size] = [shotCount(acquisition), lattice.z.count * lattice.x.count];
  const climbing = (iterations: number): Cost =>
    inversionCost(
      {
        ...inversion,
        optimiser: 'lbfgs',
        stages: [{ ...stage, iterations }],
        relaxation: { kind: 'penalty', weights: [1, 1] },
      },
      threads,
    );
  const { min, max } = summarise(acquisition.receivers.x);
  const frequencies = stageFrequencies(stage, inversion.pointsPerWavelength).map((frequency) => ({
    nodes: workloadOf(start, slowestMps, frequency, precision).unknowns,
    receivers: Math.min(acquisition.receivers.x.length, 15 + (2.3 * (max - min) * frequency.hz) / slowestMps),
  }));
  const products = frequencies.reduce(
    (sum, { nodes, receivers }) => sum + shots * receivers * (KERNEL_SECONDS * size ** 2 + NODE_SECONDS * nodes),
    0,
  );
  const hessian = products / threads + (KERNEL_SECONDS * size ** 3) / 6 + LOOP_SECONDS * size ** 2 * lattice.x.count;
  const peak = climbing(stage.iterations * (holdCovariance ? HELD_SHARE : 1));
  const each =
    sampler === 'rml'
      ? (holdCovariance ? HELD_SHARE : 1) * climbing(SAMPLE_ITERATIONS).seconds
      : LOOP_SECONDS * size ** 2;
  const fields = Math.max(...frequencies.map(({ nodes, receivers }) => nodes * (16 * receivers + 600)));
  return {
    peakSeconds: peak.seconds + 2 * hessian,
    seconds: peak.seconds + 2 * hessian + samples * each,
    bytes: peak.bytes + threads * (fields + 16 * size ** 2) + 16 * size ** 2 + 20 * samples * size,
  };
}
