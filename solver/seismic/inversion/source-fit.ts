// The complex factor s that brings s q nearest to d on a range of traces, in least squares or in Huber's function.
import type { Complex } from '../../numerics/complex.ts';
import type { Vector } from '../../numerics/vectors.ts';

export interface SourceProblem {
  /** q and d, as (re, im) by trace. */
  readonly basis: Vector;
  readonly goal: Vector;
  readonly from: number;
  readonly to: number;
  /** If given, s is a real multiple of it. */
  readonly along: Complex | undefined;
}

/** Solves [a b; b c] s = g, along a line if asked to. Zero where there is nothing to fit. */
function solveQuadratic(a: number, b: number, c: number, [re, im]: Complex, along: Complex | undefined): Complex {
  if (!along) {
    const determinant = a * c - b * b;
    return determinant === 0 ? [0, 0] : [(c * re - b * im) / determinant, (a * im - b * re) / determinant];
  }
  const [x, y] = along;
  const curvature = a * x * x + 2 * b * x * y + c * y * y;
  const multiple = curvature === 0 ? 0 : (re * x + im * y) / curvature;
  return [multiple * x, multiple * y];
}

export function leastSquaresSource({ basis, goal, from, to, along }: SourceProblem, weights: Vector): Complex {
  let re = 0;
  let im = 0;
  let energy = 0;
  for (let at = 2 * from; at < 2 * to; at += 2) {
    re += weights[at >> 1] * (basis[at] * goal[at] + basis[at + 1] * goal[at + 1]);
    im += weights[at >> 1] * (basis[at] * goal[at + 1] - basis[at + 1] * goal[at]);
    energy += weights[at >> 1] * (basis[at] * basis[at] + basis[at + 1] * basis[at + 1]);
  }
  return energy === 0 ? [0, 0] : solveQuadratic(1, 0, 1, [re / energy, im / energy], along);
}

export function huber(size: number, threshold: number): number {
  return size > threshold ? threshold * (size - threshold / 2) : (size * size) / 2;
}

interface Expansion {
  readonly source: Complex;
  readonly value: number;
  /** Where Newton's method goes from here, and where reweighted least squares does, which is slow but never fails. */
  readonly next: readonly Complex[];
}

function expand({ basis, goal, from, to, along }: SourceProblem, threshold: number, source: Complex): Expansion {
  let value = 0, gRe = 0, gIm = 0, energy = 0, xx = 0, xy = 0, yy = 0; // prettier-ignore
  for (let at = 2 * from; at < 2 * to; at += 2) {
    const re = source[0] * basis[at] - source[1] * basis[at + 1] - goal[at];
    const im = source[0] * basis[at + 1] + source[1] * basis[at] - goal[at + 1];
    const size = Math.sqrt(re * re + im * im);
    const weight = size > threshold ? threshold / size : 1;
    const x = basis[at] * re + basis[at + 1] * im;
    const y = basis[at] * im - basis[at + 1] * re;
    value += huber(size, threshold);
    gRe += weight * x;
    gIm += weight * y;
    energy += weight * (basis[at] * basis[at] + basis[at + 1] * basis[at + 1]);
    // Beyond the threshold, the function has no curvature along the residual.
    const lost = size > threshold ? weight / (size * size) : 0;
    xx += lost * x * x;
    xy += lost * x * y;
    yy += lost * y * y;
  }
  const next = [1, 0.75, 0].map((share): Complex => {
    const step = solveQuadratic(
      1 - (share * xx) / energy,
      (-share * xy) / energy,
      1 - (share * yy) / energy,
      [gRe / energy, gIm / energy],
      along,
    );
    return [source[0] - step[0], source[1] - step[1]];
  });
  return { source, value, next };
}

const MOST_STEPS = 100;

export function huberSource(problem: SourceProblem, threshold: number, start: Complex): Complex {
  let best = expand(problem, threshold, start);
  for (let step = 0, previous = Infinity; step < MOST_STEPS && previous - best.value > 1e-14 * best.value; step++) {
    previous = best.value;
    for (const source of best.next) {
      const trial = expand(problem, threshold, source);
      if (!(trial.value <= previous)) continue;
      best = trial;
      break;
    }
  }
  return best.source;
}
