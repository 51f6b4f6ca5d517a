// Wavefield reconstruction inversion, and lift-and-relax (Fang and Demanet) in its reduced form.
//
// LRWI mixes two models by an angle. With m and n their parts along and across it, and t = n / m, its objective is WRI's in
// the model m (1 + t^2) with the source variance (1 + t^2 / rho) / lambda, where rho = gamma / (lambda omega^4). The angle
// drops out, and the unknowns here are that model's velocity and t.
import type { Acquisition } from '../../contract/datasets.ts';
import type { Objective } from '../../numerics/optimise/descent.ts';
import { addScaled, scale, type Vector } from '../../numerics/vectors.ts';
import { WeakEngine } from '../wave/weak-engine.ts';
import { withSources } from './diagnostics.ts';
import { revisionPeriod, type Formulation, type FormulationState, type PenaltySettings } from './formulation.ts';
import { Misfit, type MisfitOptions } from './misfit.ts';
import { FwiObjective, addTimesDerivative, areEqual, type Penalty } from './objective.ts';
import type { Inversion, OpenStage } from './stage.ts';

/** Closer receivers than a wavelength over this tell nothing new, and each costs two solves. */
export const RECEIVERS_PER_WAVELENGTH = 10;
export const MOST_RECEIVERS = 1200;
/** At t = 0 its gradient vanishes. */
const FIRST_LIFT = 0.03;
/** The velocity's bounds stand for t = 0 and for this. */
const LARGEST_LIFT = 1;

/** Below this weight, single precision's errors in G G^H outweigh the identity that is added to it. */
const LEAST_SINGLE_WEIGHT = 1e-6;

/** In double precision if a penalty weight needs it. */
export function preciseFor(inversion: Inversion, weights: readonly number[]): Inversion {
  return Math.min(...weights) < LEAST_SINGLE_WEIGHT ? { ...inversion, precision: 'double' } : inversion;
}

/** The weights with one receiver left in each cell of a lattice: the one that most shots have. */
export function thinned({ receivers, receiverOf }: Acquisition, weights: Vector, wavelengthM: number): Vector {
  const uses = new Int32Array(receivers.x.length);
  receiverOf.forEach((receiver, trace) => (uses[receiver] += Math.sign(weights[trace])));
  for (let cellM = wavelengthM / RECEIVERS_PER_WAVELENGTH; ; cellM *= 1.25) {
    const cellOf = (receiver: number): string =>
      `${Math.floor(receivers.x[receiver] / cellM)} ${Math.floor(receivers.z[receiver] / cellM)}`;
    const best = new Map<string, number>();
    uses.forEach(
      (count, receiver) =>
        count > (uses[best.get(cellOf(receiver)) ?? -1] ?? 0) && best.set(cellOf(receiver), receiver),
    );
    const kept = new Set(best.values());
    if (kept.size <= MOST_RECEIVERS) return weights.map((weight, trace) => (kept.has(receiverOf[trace]) ? weight : 0));
  }
}

/** The penalty objective in velocity, for the engine's present `observed`, `variance` and `penalties`. */
export class PenaltyObjective extends FwiObjective {
  /** Of the latest gradient, if it is wanted. */
  varianceGradient: Vector | undefined;
  readonly weak: WeakEngine;
  readonly #withVariance: boolean;
  readonly #velocity: Vector;

  constructor(
    weak: WeakEngine,
    plain: readonly Misfit[],
    options: MisfitOptions,
    penalty?: Penalty,
    withVariance: boolean = false,
  ) {
    const misfits = plain.map(({ target }, index) => {
      const whitened = { observed: weak.whitenedObserved[index], weights: target.weights.map(() => 1), varying: true };
      return new Misfit({ ...target, ...whitened }, { ...options, misfit: 'l2' }, weak.data[index]);
    });
    super(weak, new Float64Array(weak.model.length), misfits, penalty);
    this.weak = weak;
    this.#withVariance = withVariance;
    this.#velocity = new Float64Array(weak.model.length);
  }

  override value(velocity: Vector): Promise<number> {
    this.#velocity.set(velocity);
    return super.value(velocity);
  }

  override async gradient(out: Vector): Promise<void> {
    await super.gradient(out);
    if (this.weak.isHeld) return;
    this.shareResiduals();
    const [slowness, variance] = await this.weak.covarianceGradients(this.#withVariance);
    addTimesDerivative(out, slowness, this.#velocity, 1 / this.misfits.length);
    if (this.#withVariance) this.varianceGradient = scale(variance, 1 / this.misfits.length);
  }

  shareResiduals(): void {
    this.misfits.forEach(({ residual }, index) => this.weak.residuals[index].set(residual));
  }

  /** By shot, as (re, im). */
  sourcesAt(frequency: number): Vector {
    const misfit = this.misfits[frequency];
    return new Float64Array(2 * (misfit.target.firstTrace.length - 1)).map((_, at) => misfit.sourceOf(at >> 1)[at & 1]);
  }
}

/** While the engine is at the stage's reference model. The equation holds exactly where the model is fixed. */
export async function weakenStage(
  { survey, free, slowestMps }: Inversion,
  { engine, objective, frequencies }: OpenStage,
  traceWeights: readonly Vector[] = objective.misfits.map((misfit) => misfit.weights),
): Promise<{ weak: WeakEngine; eigenvalues: number[] }> {
  const weights = traceWeights.map((own, index) =>
    thinned(survey.acquisition, own, slowestMps / frequencies[index].hz),
  );
  const weak = await WeakEngine.open(engine, weights);
  weak.variance.set(free);
  objective.misfits.forEach(({ target }, index) => weak.observed[index].set(target.observed));
  return { weak, eigenvalues: await weak.largestEigenvalues() };
}

/** The objective in the velocity followed by t, which is scaled to lie within the velocity's bounds. */
export function liftedObjective(
  inner: PenaltyObjective,
  free: ArrayLike<number>,
  [lower, upper]: readonly number[],
  rho: () => number,
): Objective {
  const [nodes, slope] = [free.length, LARGEST_LIFT / (upper - lower)];
  const [lifts, variance] = [0, 1].map(() => new Float64Array(nodes));
  return {
    value(x) {
      for (let node = 0, weight = rho(); node < nodes; node++) {
        lifts[node] = slope * (x[nodes + node] - lower);
        variance[node] = free[node] * (1 + lifts[node] ** 2 / weight);
      }
      if (!areEqual(variance, inner.weak.variance)) inner.invalidate();
      inner.weak.variance.set(variance);
      return inner.value(x.subarray(0, nodes));
    },
    async gradient(out) {
      await inner.gradient(out.subarray(0, nodes));
      const [byVariance = variance, factor] = [inner.varianceGradient, (2 * slope) / rho()];
      for (let node = 0; node < nodes; node++) out[nodes + node] = factor * free[node] * lifts[node] * byVariance[node];
    },
    curvature: () => Promise.reject(new Error('The lifted objective has no convex model.')),
  };
}

const between = ([first, last]: readonly number[], share: number): number => first * (last / first) ** share;

/** `shareAt` tells how far through all the relaxed stages an iteration of this one is. */
export async function penaltyFormulation(
  inversion: Inversion,
  open: OpenStage,
  settings: PenaltySettings,
  shareAt: (iteration: number) => number,
  saved: FormulationState | undefined,
): Promise<Formulation> {
  const { weak, eigenvalues } = await weakenStage(inversion, open);
  const { lift, multiplierMemory, weights } = settings;
  const { misfits: plain, penalty } = open.objective;
  let state = (saved ?? { share: shareAt(0) }) as { share: number; multipliers?: Vector[]; scale?: number };
  const apply = (): void => {
    weak.penalties.forEach((lambda, index) => (lambda[0] = between(weights, state.share) * eigenvalues[index]));
    state.multipliers?.forEach((shift, index) =>
      weak.observed[index].set(addScaled(plain[index].target.observed.slice(), -1, shift)),
    );
  };
  apply();

  // The regularisation is in proportion to the stage's first misfit, which the penalty makes smaller.
  if (state.scale === undefined) {
    const first = new PenaltyObjective(weak, plain, inversion);
    state = { ...state, scale: (await first.value(open.reference)) / open.objective.misfit };
  }
  const factor = state.scale ?? 1;
  const scaled = penalty && { ...penalty, roughness: factor * penalty.roughness, size: factor * penalty.size };
  const objective = new PenaltyObjective(weak, plain, inversion, scaled, lift !== undefined);
  const bounds = [inversion.minVelocityMps, inversion.maxVelocityMps];

  /** The multipliers of the data's constraint gather the plain residual. */
  const nextMultipliers = (memory: number): Vector[] =>
    plain.map(({ target: { observed, firstTrace } }, index) => {
      const residual = addScaled(
        withSources(weak.engine.data[index], objective.sourcesAt(index), firstTrace),
        -1,
        observed,
      );
      return state.multipliers ? addScaled(residual, memory, state.multipliers[index]) : residual;
    });

  return {
    objective: lift ? liftedObjective(objective, inversion.free, bounds, () => between(lift, state.share)) : objective,
    extra:
      lift &&
      new Float64Array(inversion.free.length).fill(bounds[0] + ((bounds[1] - bounds[0]) * FIRST_LIFT) / LARGEST_LIFT),
    measures: () => ({ misfit: objective.misfit, penaltyWeight: between(weights, state.share) }),
    revise(iteration) {
      const isSteady = multiplierMemory === undefined && weights[0] === weights[1] && lift?.[0] === lift?.[1];
      if (isSteady || iteration === 0 || iteration % revisionPeriod(inversion.optimiser) !== 0)
        return Promise.resolve(false);
      state = {
        ...state,
        share: shareAt(iteration),
        multipliers: multiplierMemory === undefined ? undefined : nextMultipliers(multiplierMemory),
      };
      apply();
      objective.invalidate();
      return Promise.resolve(true);
    },
    save: () => state,
  };
}
