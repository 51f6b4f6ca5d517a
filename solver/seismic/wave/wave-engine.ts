import { shotCount, sliceShots } from '../../contract/acquisition.ts';
import type { Acquisition } from '../../contract/datasets.ts';
import type { Remote, Workers } from '../../contract/parallel.ts';
import type { Precision } from '../../kernels/kernels.ts';
import { summarise } from '../../numerics/statistics.ts';
import { addScaled, sharedVector, type Vector } from '../../numerics/vectors.ts';
import type { Frequency, Medium } from './helmholtz.ts';
import { waveService, type Factorization, type WaveWorker } from './wave-service.ts';
import {
  KEPT_BYTES,
  SOLVES_PER_GRADIENT,
  SOLVES_PER_PREDICTION,
  shareWork,
  workloadOf,
  type Share,
} from './workload.ts';

export interface WaveSetup {
  readonly medium: Medium;
  readonly acquisition: Acquisition;
  readonly frequencies: readonly Frequency[];
  readonly precision: Precision;
  /** Without derivatives, fields are computed only where the receivers read them. */
  readonly derivatives: boolean;
}

/**
 * A survey's data as a function of the squared slowness, and its derivatives, on all the workers. Derivatives are taken
 * at the model last predicted for. Operands and results lie in memory shared with the workers, so that an iteration
 * neither copies nor allocates. A set of workers serves one engine at a time: opening another ends this one.
 */
export class WaveEngine {
  /** The operand of `predict` and `linearise`, on the model's grid. */
  readonly model: Vector;
  /** For each frequency, (re, im) by trace: the latest prediction, at first that for the reference model. */
  readonly data: readonly Vector[];
  /** Laid out alike: the result of `linearise`, and the operand of `backproject`, which destroys it. */
  readonly weights: readonly Vector[];
  /** For each frequency. */
  readonly unknowns: number[] = [];
  /** Factorizations whose solves were refined, and those of them that were repeated in double precision. */
  refinements = 0;
  doublePrecisionFallbacks = 0;
  readonly #workers: Workers;
  readonly #shares: readonly Share[];
  readonly #gradients: readonly Vector[];

  private constructor(workers: Workers, { medium, acquisition, frequencies, precision, derivatives }: WaveSetup) {
    const slowestMps = summarise(medium.reference).max ** -0.5;
    const loads = frequencies.map((frequency) => workloadOf(medium.axes, slowestMps, frequency, precision));
    const [nodes, numbers] = [medium.reference.length, 2 * acquisition.receiverOf.length];
    this.#workers = workers;
    this.#shares = shareWork(
      loads,
      shotCount(acquisition),
      workers.size,
      derivatives ? SOLVES_PER_GRADIENT : SOLVES_PER_PREDICTION,
    ).shares;
    this.#gradients = this.#shares.map(() => sharedVector(derivatives ? nodes : 0));
    this.model = sharedVector(nodes);
    this.data = frequencies.map(() => sharedVector(numbers));
    this.weights = frequencies.map(() => sharedVector(derivatives ? numbers : 0));
  }

  static async open(workers: Workers, setup: WaveSetup): Promise<WaveEngine> {
    const { medium, acquisition, frequencies, precision, derivatives } = setup;
    const engine = new WaveEngine(workers, setup);
    const tasks = engine.#shares.map(({ frequency, from, to }, share) => {
      const own = (all: readonly Vector[]): Vector =>
        all[frequency].subarray(2 * acquisition.firstTrace[from], 2 * acquisition.firstTrace[to]);
      return {
        ...{
          frequency: frequencies[frequency],
          acquisition: sliceShots(acquisition, from, to),
          precision,
          keptBytes: derivatives ? KEPT_BYTES : 0,
        },
        ...{ data: own(engine.data), weights: own(engine.weights), gradient: engine.#gradients[share] },
      };
    });
    engine.#record(
      await engine.#byShare((worker, index) =>
        worker.open(
          medium,
          tasks.filter((_, share) => engine.#shares[share].worker === index),
        ),
      ),
    );
    return engine;
  }

  /**
   * Fills `data` for the squared slowness in `model`. `onReady` is called for each frequency as soon as its data are
   * whole, which puts the core of a worker that ends early to use.
   */
  async predict(onReady?: (frequency: number) => void): Promise<void> {
    const pending = new Set(this.#shares);
    const factorizations = await this.#byShare(async (worker, index) => {
      const answer = await worker.predict(this.model);
      for (const share of this.#shares.filter((candidate) => candidate.worker === index)) {
        pending.delete(share);
        if (![...pending].some(({ frequency }) => frequency === share.frequency)) onReady?.(share.frequency);
      }
      return answer;
    });
    this.#record(factorizations);
  }

  /** Fills `weights` with the change of the data, for the small change of squared slowness in `model`. */
  async linearise(): Promise<void> {
    await this.#onWorkers((worker) => worker.linearise(this.model));
  }

  /** The adjoint of `linearise`, applied to `weights`. The result is valid until the next call. */
  async backproject(): Promise<Vector> {
    await this.#onWorkers((worker) => worker.backproject());
    return sum(this.#gradients);
  }

  /** Up to a factor, an estimate of the Gauss-Newton Hessian's diagonal: how well sources and receivers see each node. */
  async illumination(seed: number): Promise<Vector> {
    return sum(await this.#byShare((worker) => worker.illumination(seed)));
  }

  /** The pressure on the model's grid as (re, im), by frequency and then by shot. */
  async wavefields(): Promise<Float32Array[]> {
    return (await this.#byShare((worker) => worker.wavefields())).flat();
  }

  #onWorkers<Result>(call: (worker: Remote<WaveWorker>, index: number) => Promise<Result>): Promise<Result[]> {
    return Promise.all(
      Array.from({ length: this.#workers.size }, (_, index) => call(this.#workers.service(waveService, index), index)),
    );
  }

  /** One result for each share, in the shares' order whichever worker ends first. */
  async #byShare<Result>(call: (worker: Remote<WaveWorker>, index: number) => Promise<Result[]>): Promise<Result[]> {
    const answers = await this.#onWorkers(call);
    const taken = answers.map(() => 0);
    return this.#shares.map(({ worker }) => answers[worker][taken[worker]++]);
  }

  #record(factorizations: readonly Factorization[]): void {
    factorizations.forEach(({ unknowns, refined, fellBack }, share) => {
      this.unknowns[this.#shares[share].frequency] = unknowns;
      this.refinements += Number(refined);
      this.doublePrecisionFallbacks += Number(fellBack);
    });
  }
}

/** Into the first, in order. */
function sum(vectors: readonly Vector[]): Vector {
  return vectors.reduce((total, vector) => addScaled(total, 1, vector));
}
