// The posterior of the velocity under a weak wave equation (Fang, Da Silva, Kuske and Herrmann, 2018): its peak, and samples.
import { Cholesky } from '../../numerics/dense/cholesky.ts';
import type { Optimiser, OptimiserState } from '../../numerics/optimise/descent.ts';
import { startLbfgs } from '../../numerics/optimise/lbfgs.ts';
import { normalVector, type Random } from '../../numerics/random.ts';
import { addScaled, dot, type Vector } from '../../numerics/vectors.ts';
import { addTimesDerivative } from '../inversion/objective.ts';
import type { Likelihood } from './likelihood.ts';
import type { Prior } from './prior.ts';

/** A sample's own log-density varies by the root of half the unknowns. A step that gains this share of that is the last. */
const NEGLIGIBLE_GAIN = 0.01;
/** In prior deviations. */
const FIRST_STEP = 0.3;

export class Posterior {
  readonly prior: Prior;
  readonly likelihood: Likelihood;

  constructor(prior: Prior, likelihood: Likelihood) {
    [this.prior, this.likelihood] = [prior, likelihood];
  }

  /** The Gauss-Newton Hessian of the negative log-posterior, factored. */
  async curvatureAt(unknowns: Vector): Promise<Cholesky> {
    const { prior, likelihood } = this;
    const velocity = prior.velocityOf(unknowns);
    const sensitivity = new Float64Array(velocity.length);
    addTimesDerivative(sensitivity, prior.scales, velocity, 1);
    await likelihood.value(velocity);
    const hessian = await likelihood.hessian({ axes: prior.lattice, sensitivity });
    prior.field.addPrecision(hessian);
    return new Cholesky(hessian);
  }

  /** Towards the peak, preconditioned by the curvature nearby. `mean` moves the prior. */
  climb(from: OptimiserState, curvature: Cholesky, mean?: Vector): Promise<Optimiser> {
    const { prior, likelihood } = this;
    let [velocity, pull] = [from.x, from.x];
    const objective = {
      async value(unknowns: Vector): Promise<number> {
        const departure = mean ? addScaled(unknowns.slice(), -1, mean) : unknowns;
        [velocity, pull] = [prior.velocityOf(unknowns), prior.field.precision(departure)];
        return dot(departure, pull) / 2 + (await likelihood.value(velocity));
      },
      async gradient(out: Vector): Promise<void> {
        out.set(
          addScaled(prior.pullBack(await likelihood.gradient(new Float64Array(velocity.length)), velocity), 1, pull),
        );
      },
      curvature: () => Promise.reject(new Error('The posterior is climbed by L-BFGS.')),
    };
    const precondition = (vector: Vector): unknown => curvature.solve(vector);
    return startLbfgs(
      { objective, precondition, isScaled: true, lower: -Infinity, upper: Infinity, firstStep: FIRST_STEP },
      from,
    );
  }

  /** Resolves to whether another step is worth taking. */
  async step(optimiser: Optimiser): Promise<boolean> {
    const before = optimiser.value;
    return (await optimiser.step()) && before - optimiser.value > NEGLIGIBLE_GAIN * Math.sqrt(optimiser.x.length / 2);
  }

  /** Randomised maximum likelihood: the peak for perturbed data and a perturbed prior. */
  async sampleByInversion(peak: Vector, curvature: Cholesky, iterations: number, random: Random): Promise<Vector> {
    this.likelihood.restore();
    await this.likelihood.value(this.prior.velocityOf(peak));
    await this.likelihood.perturb(random);
    const optimiser = await this.climb(
      { x: peak },
      curvature,
      this.prior.field.colour(normalVector(peak.length, random)),
    );
    for (let left = iterations; left > 0 && (await this.step(optimiser)); left--);
    return optimiser.x.slice();
  }
}

/**
 * GARTO: the solution of a linear least-squares problem with a random right-hand side. An orthogonal change of the rows
 * leaves that noise white and makes the matrix the Hessian's triangular factor, so it takes one substitution.
 */
export function sampleGaussian(peak: Vector, curvature: Cholesky, random: Random): Vector {
  return addScaled(curvature.whitenAdjoint(normalVector(peak.length, random)), 1, peak);
}
