// From an inverted model to samples of the posterior, in steps between any two of which the state can be saved.
import type { Workers } from '../../contract/parallel.ts';
import type { Cholesky } from '../../numerics/dense/cholesky.ts';
import type { Optimiser, OptimiserState } from '../../numerics/optimise/descent.ts';
import { seededRandom } from '../../numerics/random.ts';
import type { Vector } from '../../numerics/vectors.ts';
import type { Stage } from '../inversion/schedule.ts';
import { openStage, type Inversion } from '../inversion/stage.ts';
import { Likelihood, noiseWeights } from './likelihood.ts';
import { Posterior, sampleGaussian } from './posterior.ts';
import { Prior, type PriorSettings } from './prior.ts';

export interface Uncertainty extends PriorSettings {
  readonly inversion: Inversion;
  /** The data that count; its iterations are the most that a climb takes. */
  readonly stage: Stage;
  readonly noiseShare: number | undefined;
  readonly penaltyWeight: number;
  readonly holdCovariance: boolean;
  readonly sampler: 'garto' | 'rml';
  readonly samples: number;
}

export interface SamplingState {
  readonly iteration: number;
  readonly climb?: OptimiserState;
  /** With the mean square of the whitened residual there, which is near one if the noise is as assumed. */
  readonly peak?: { readonly unknowns: Vector; readonly chiSquare: number };
  readonly samples: readonly Vector[];
}

/** Gaussian samples take so little that a step draws many. */
const SAMPLES_PER_STEP = 50;

export class Sampling {
  state: SamplingState;
  readonly prior: Prior;
  readonly #workers: Workers;
  readonly #plan: Uncertainty;
  readonly #inverted: Vector;
  readonly #freeSurface: boolean;
  #posterior: Posterior | undefined;
  #optimiser: Optimiser | undefined;
  /** At the peak. */
  #curvature: Cholesky | undefined;

  constructor(
    workers: Workers,
    plan: Uncertainty,
    inverted: Vector,
    freeSurface: boolean,
    saved: SamplingState | undefined,
  ) {
    [this.#workers, this.#plan, this.#inverted, this.#freeSurface] = [workers, plan, inverted, freeSurface];
    this.prior = new Prior(plan.inversion, plan, inverted);
    this.state = saved ?? { iteration: 0, samples: [] };
  }

  /** False once every sample is drawn. */
  async step(): Promise<boolean> {
    const { peak, samples } = this.state;
    if (samples.length === this.#plan.samples) return false;
    const posterior = (this.#posterior ??= await this.#open());
    this.state = {
      ...this.state,
      ...(peak ? await this.#draw(posterior, peak.unknowns) : await this.#climb(posterior)),
    };
    return true;
  }

  async #open(): Promise<Posterior> {
    const { stage, noiseShare, penaltyWeight } = this.#plan;
    const inversion = { ...this.#plan.inversion, stages: [stage] };
    const open = await openStage(this.#workers, inversion, stage, this.#inverted, this.#freeSurface);
    const weights = open.objective.misfits.map((misfit) => noiseWeights(inversion, misfit, noiseShare));
    const likelihood = await Likelihood.open(inversion, open, weights);
    likelihood.setPenaltyWeight(penaltyWeight);
    if (this.#plan.holdCovariance) await likelihood.holdCovariance(this.#inverted);
    return new Posterior(this.prior, likelihood);
  }

  async #climb(posterior: Posterior): Promise<Partial<SamplingState>> {
    const { prior, likelihood } = posterior;
    const { climb = { x: prior.nearest }, iteration } = this.state;
    let unknowns = climb.x;
    if (iteration < this.#plan.stage.iterations) {
      this.#optimiser ??= await posterior.climb(climb, await posterior.curvatureAt(prior.nearest));
      if (await posterior.step(this.#optimiser)) return { iteration: iteration + 1, climb: this.#optimiser.save() };
      unknowns = this.#optimiser.x.slice();
    }
    this.#optimiser = undefined;
    const chiSquare = (2 * (await likelihood.value(prior.velocityOf(unknowns)))) / likelihood.dataCount;
    return { climb: undefined, peak: { unknowns, chiSquare } };
  }

  async #draw(posterior: Posterior, peak: Vector): Promise<Partial<SamplingState>> {
    const { sampler, stage, inversion, samples: wanted } = this.#plan;
    const curvature = (this.#curvature ??= await posterior.curvatureAt(peak));
    const { samples } = this.state;
    const random = seededRandom(Math.imul(inversion.seed, 1_000_003) + samples.length);
    const drawn =
      sampler === 'rml'
        ? [await posterior.sampleByInversion(peak, curvature, stage.iterations, random)]
        : Array.from({ length: Math.min(SAMPLES_PER_STEP, wanted - samples.length) }, () =>
            sampleGaussian(peak, curvature, random),
          );
    return { samples: [...samples, ...drawn] };
  }
}
