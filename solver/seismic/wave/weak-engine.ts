// A WaveEngine seen through the weak wave equation: its data whitened, on the workers, by their covariance at each model.
import type { Matrix } from '../../numerics/dense/matrix.ts';
import { addScaled, sharedVector, type Vector } from '../../numerics/vectors.ts';
import type { SourceCoupling, Unknowns } from './information.ts';
import { sum, type Predictor, type WaveEngine } from './wave-engine.ts';
import type { WeakEquation, WeakTask } from './weak-equation.ts';

export class WeakEngine implements Predictor {
  readonly model: Vector;
  readonly data: readonly Vector[];
  readonly weights: readonly Vector[];
  /** For each frequency: the observed data, to be filled in; them whitened; and the whitened residual, to be filled in. */
  readonly observed: readonly Vector[];
  readonly whitenedObserved: readonly Vector[];
  readonly residuals: readonly Vector[];
  /** How much the source may change at each node of the model, to be filled in. */
  readonly variance: Vector;
  /** For each frequency, one number: lambda. */
  readonly penalties: readonly Vector[];
  /** Of the latest prediction, summed over shots and frequencies. */
  logDeterminant = 0;
  /** Keeps the covariance of the latest prediction for those that follow. */
  isHeld = false;
  readonly engine: WaveEngine;
  readonly #tasks: readonly WeakTask[];

  private constructor(engine: WaveEngine, traceWeights: readonly Vector[]) {
    const byTrace = (): Vector[] => engine.data.map(({ length }) => sharedVector(length));
    const onModel = (): Vector => sharedVector(engine.model.length);
    ({ model: this.model, weights: this.weights } = this.engine = engine);
    [this.data, this.observed, this.whitenedObserved, this.residuals] = [byTrace(), byTrace(), byTrace(), byTrace()];
    this.variance = onModel();
    this.penalties = engine.data.map(() => sharedVector(1));
    this.#tasks = engine.shares.map(({ frequency, from }, share) => {
      const own = (all: readonly Vector[]): Vector => engine.tracesOf(share, all);
      return {
        observed: own(this.observed),
        predicted: own(engine.data),
        weights: own(engine.weights),
        whitenedObserved: own(this.whitenedObserved),
        whitenedPredicted: own(this.data),
        residual: own(this.residuals),
        variance: this.variance,
        penalty: this.penalties[frequency],
        gradient: onModel(),
        varianceGradient: onModel(),
        firstShot: from,
        traceWeights: engine.tracesOf(share, traceWeights, 1).slice(),
      };
    });
  }

  static async open(engine: WaveEngine, traceWeights: readonly Vector[]): Promise<WeakEngine> {
    const weak = new WeakEngine(engine, traceWeights);
    await engine.byShare(async (worker, index) => {
      await worker.weaken(weak.#tasks.filter((_, share) => engine.shares[share].worker === index));
      return [];
    });
    return weak;
  }

  /** For each frequency, that of G `variance` G^H at the model last predicted for. */
  async largestEigenvalues(): Promise<number[]> {
    const values = await this.#call('largestEigenvalue');
    return this.data.map((_, frequency) =>
      Math.max(...values.filter((__, share) => this.engine.shares[share].frequency === frequency)),
    );
  }

  async predict(onReady?: (frequency: number) => void): Promise<void> {
    await this.engine.predict();
    this.logDeterminant = (await this.#call('whitenData', this.isHeld)).reduce((total, value) => total + value);
    this.data.forEach((_, frequency) => onReady?.(frequency));
  }

  /** With the covariance held. */
  async linearise(): Promise<void> {
    await this.engine.linearise();
    await this.#call('whitenWeights');
  }

  async backproject(): Promise<Vector> {
    await this.#call('whitenWeightsAdjoint');
    return this.engine.backproject();
  }

  /** Turns white noise in `weights` into noise of the data's covariance. */
  async colour(): Promise<void> {
    await this.#call('colourWeights');
  }

  /** For `residuals`: what the covariance adds to the gradient in squared slowness, and the gradient in `variance`. */
  async covarianceGradients(withVariance: boolean): Promise<[slowness: Vector, variance: Vector]> {
    await this.#call('covarianceGradient', withVariance);
    return [
      sum(this.#tasks.map(({ gradient }) => gradient)),
      sum(this.#tasks.map(({ varianceGradient }) => varianceGradient)),
    ];
  }

  /** For `residuals`, by frequency and then by shot: what is added to the source, and to the field. The shots ascend. */
  async extensions(shots: readonly number[]): Promise<ReturnType<WeakEquation['extensions']>> {
    return (await this.#call('extensions', shots)).flat();
  }

  /** For `residuals` and each frequency's wavelets: adds J' J to the lower triangle, and returns each frequency's couplings. */
  async addInformation(to: Matrix, unknowns: Unknowns, sources: readonly Vector[]): Promise<SourceCoupling[][]> {
    const { shares } = this.engine;
    const sums: Vector[] = [];
    const couplings = await this.engine.byShare(async (worker, index) => {
      const own: SourceCoupling[][] = [];
      for (const [task, { frequency }] of shares.filter((share) => share.worker === index).entries()) {
        const { lower, couplings: some } = await worker.information(task, unknowns, sources[frequency]);
        sums[index] = task === 0 ? lower : addScaled(sums[index], 1, lower);
        own.push(some);
      }
      return own;
    });
    sums.forEach((lower) => to.addLower(lower));
    return sources.map((_, frequency) => couplings.filter((__, share) => shares[share].frequency === frequency).flat());
  }

  #call<Name extends keyof WeakEquation>(
    name: Name,
    ...args: Parameters<WeakEquation[Name]>
  ): Promise<ReturnType<WeakEquation[Name]>[]> {
    return this.engine.byShare((worker) => worker.weakly(name, ...args)) as Promise<ReturnType<WeakEquation[Name]>[]>;
  }
}
