// Whether a Markov chain has settled, and how many independent samples it is worth.
import { realSpectrum, transformSize } from '../fourier.ts';
import { erfc } from '../special.ts';
import { summarise } from '../statistics.ts';
import { dot, type Vector } from '../vectors.ts';

function centred(chain: Vector): Vector {
  const { mean } = summarise(chain);
  return chain.map((value) => value - mean);
}

export function covariance(a: Vector, b: Vector): number {
  return dot(centred(a), centred(b)) / Math.max(1, a.length - 1);
}

export function autocorrelation(chain: Vector): (lag: number) => number {
  const x = centred(chain);
  const variance = dot(x, x) / x.length;
  return (lag) => dot(x.subarray(lag), x) / (x.length - lag) / variance;
}

/** 1 + 2 sum(rho), over the shortest window that is three times as long as that. A chain that never moves is worth one sample. */
export function autocorrelationTime(chain: Vector): number {
  const rho = autocorrelation(chain);
  let time = 1;
  for (let lag = 1; lag - 1 < 3 * time && lag < chain.length; lag++) time += 2 * rho(lag);
  return time > 0 ? time : chain.length;
}

/** Of the chain's mean, from its periodogram averaged about zero frequency. */
function varianceOfMean(chain: Vector): number {
  const size = transformSize(chain.length);
  const bins = Math.min(size / 2, Math.max(1, Math.round(size / (0.6 * Math.sqrt(chain.length)))));
  const low = realSpectrum(centred(chain), size).subarray(2, 2 + 2 * bins);
  return dot(low, low) / bins / chain.length ** 2;
}

/** Geweke's z for the first tenth against the last half: standard normal if the chain has settled. */
export function gewekeScore(chain: Vector): number {
  const early = chain.subarray(0, Math.max(2, Math.round(chain.length / 10)));
  const late = chain.subarray(chain.length >> 1);
  return (summarise(early).mean - summarise(late).mean) / Math.sqrt(varianceOfMean(early) + varianceOfMean(late));
}

/** The chance that a standard normal variable is larger in size. */
export function twoSidedP(z: number): number {
  return erfc(Math.abs(z) / Math.SQRT2);
}

/** Gelman and Rubin's ratio, on the chains' halves: near one if they all have one distribution. */
export function scaleReduction(chains: readonly Vector[]): number {
  const halves = chains.flatMap((own) => [own.subarray(0, own.length >> 1), own.subarray(own.length >> 1)]);
  const within = summarise(halves.map((own) => covariance(own, own))).mean;
  const means = Float64Array.from(halves, (own) => summarise(own).mean);
  return Math.sqrt(1 + covariance(means, means) / within) || 1;
}
