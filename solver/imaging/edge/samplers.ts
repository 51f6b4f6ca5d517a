// Samplers of the PSF with the noise's precision lambda and the prior's delta (Joyce, Bardsley and Luttman, 2018).
import { nelderMead } from '../../numerics/optimise/nelder-mead.ts';
import type { Random } from '../../numerics/random.ts';
import { covariance } from '../../numerics/sampling/diagnostics.ts';
import { gammaVariate, metropolisStep, type Walker } from '../../numerics/sampling/metropolis.ts';
import { dot, type Vector } from '../../numerics/vectors.ts';
import type { RadialModel } from './radial-model.ts';

/** Partially collapsed Gibbs; marginal then conditional; plain Gibbs. */
export const EDGE_SAMPLERS = ['collapsed', 'mtc', 'gibbs'] as const;
export type EdgeSampler = (typeof EDGE_SAMPLERS)[number];

export interface Draw {
  readonly lambda: number;
  readonly delta: number;
  readonly z: Vector;
}

/** Of the Gamma prior on both precisions. */
const [SHAPE, RATE] = [1, 1e-6];
const PILOT_SWEEPS = 2000;
/** Proposals are this many of the pilot's deviations long. */
const STEP = 2;

/** Of ln lambda and ln delta, with the PSF integrated out. */
export function logMarginal(
  { levels, strengths, pulls }: RadialModel,
  [logLambda, logDelta]: readonly number[],
): number {
  const [lambda, delta] = [Math.exp(logLambda), Math.exp(logDelta)];
  let sum =
    (levels.length / 2 + SHAPE) * logLambda +
    (pulls.length / 2 + SHAPE) * logDelta -
    RATE * (lambda + delta) -
    (lambda * dot(levels, levels)) / 2;
  for (let at = 0; at < pulls.length; at++) {
    const precision = lambda * strengths[at] + delta;
    sum += ((lambda * pulls[at]) ** 2 / precision - Math.log(precision)) / 2;
  }
  return sum;
}

function withProfile(model: RadialModel, lambda: number, delta: number, random: Random): Draw {
  return {
    lambda,
    delta,
    z: model
      .meanAt(lambda, delta)
      .map((mean, at) => mean + random.normal() / Math.sqrt(lambda * model.strengths[at] + delta)),
  };
}

export interface EdgeChain {
  readonly lambdas: Vector;
  readonly deltas: Vector;
  /** Evenly spaced among them. */
  readonly kept: readonly Vector[];
  readonly acceptance: number;
  /** What a sweep would take if the precision were factored anew for each lambda and delta. */
  readonly factorizations: number;
}

export interface ChainPlan {
  readonly sampler: EdgeSampler;
  readonly sweeps: number;
  /** Metropolis steps in a sweep. */
  readonly innerSteps: number;
  readonly keep: number;
}

function runChain(
  model: RadialModel,
  { sampler, sweeps, innerSteps, keep }: ChainPlan,
  start: Draw,
  root: number[][],
  random: Random,
): EdgeChain {
  const lambdas = new Float64Array(sweeps - (sweeps >> 1));
  const deltas = new Float64Array(sweeps - (sweeps >> 1));
  const kept = new Array<Vector>();
  let [draw, accepted] = [start, 0];
  const walk = (at: number[], logDensityAt: (x: readonly number[]) => number, own: number[][]): number[] => {
    let walker: Walker = { at, logDensity: logDensityAt(at) };
    for (let step = 0; step < innerSteps; step++)
      accepted += Number(walker !== (walker = metropolisStep(walker, logDensityAt, own, random)));
    return walker.at.map(Math.exp);
  };
  for (let sweep = lambdas.length - sweeps; sweep < lambdas.length; sweep++) {
    let { lambda, delta } = draw;
    if (sampler === 'mtc') [lambda, delta] = walk([lambda, delta].map(Math.log), (at) => logMarginal(model, at), root);
    else lambda = gammaVariate(model.levels.length / 2 + SHAPE, model.misfitOf(draw.z) / 2 + RATE, random);
    if (sampler === 'gibbs') delta = gammaVariate(draw.z.length / 2 + SHAPE, dot(draw.z, draw.z) / 2 + RATE, random);
    if (sampler === 'collapsed')
      [delta] = walk([Math.log(delta)], ([at]) => logMarginal(model, [Math.log(lambda), at]), [
        [Math.hypot(...root[1])],
      ]);
    draw = withProfile(model, lambda, delta, random);
    if (sweep < 0) continue;
    [lambdas[sweep], deltas[sweep]] = [lambda, delta];
    if (sweep >= (kept.length * lambdas.length) / keep) kept.push(draw.z);
  }
  const factorizations = { gibbs: 1, mtc: innerSteps, collapsed: innerSteps + 1 }[sampler];
  return {
    lambdas,
    deltas,
    kept,
    factorizations,
    acceptance: sampler === 'gibbs' ? 1 : accepted / sweeps / innerSteps,
  };
}

/** From the marginal's mode, with proposals from a pilot run of Gibbs. The first half is left out. */
export function sampleEdge(model: RadialModel, plan: ChainPlan, random: Random): EdgeChain {
  const [lambda, delta] = nelderMead((at) => -logMarginal(model, at), [9, -14], 2, 1e-2).map(Math.exp);
  const start = withProfile(model, lambda, delta, random);
  const pilot = runChain(model, { sampler: 'gibbs', sweeps: PILOT_SWEEPS, innerSteps: 1, keep: 1 }, start, [], random);
  const [a, b] = [pilot.lambdas.map(Math.log), pilot.deltas.map(Math.log)];
  const first = Math.sqrt(covariance(a, a));
  const mixed = covariance(a, b) / first;
  const root = [[first], [mixed, Math.sqrt(covariance(b, b) - mixed ** 2)]].map((row) =>
    row.map((entry) => STEP * entry),
  );
  return runChain(model, plan, start, root, random);
}
