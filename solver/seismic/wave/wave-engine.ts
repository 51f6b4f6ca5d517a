import { shotCount, sliceShots } from '../../contract/acquisition.ts';
import type { Acquisition, Positions } from '../../contract/datasets.ts';
import type { Remote, Service, Workers } from '../../contract/parallel.ts';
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
  /** Each shot fires all these points, with the engine's `amplitudes`, instead of its own unit source. */
  readonly emitters?: Positions;
  /** For an engine that is to be open beside the usual one. */
  readonly service?: Service<WaveWorker>;
}

/** Data as a function of the squared slowness, with its derivatives. WaveEngine describes the members. */
export interface Predictor {
  readonly model: Vector;
  readonly data: readonly Vector[];
  readonly weights: readonly Vector[];
  predict(onReady?: (frequency: number) => void): Promise<void>;
  linearise(): Promise<void>;
  backproject(): Promise<Vector>;
}

/**
 * A survey's data as a function of the squared slowness, and its derivatives, on all the workers. Derivatives are taken
 * at the model last predicted for. Operands and results lie in memory shared with the workers, so that an iteration
 * neither copies nor allocates. A service serves one engine at a time: opening another ends this one.
 */
export class WaveEngine implements Predictor {
  /** The operand of `predict` and `linearise`, on the model's grid. */
  readonly model: Vector;
  /** For each frequency, (re, im) by trace: the latest prediction, at first that for the reference model. */
  readonly data: readonly Vector[];
  /** Laid out alike: the result of `linearise`, and the operand of `backproject`, which destroys it. */
  readonly weights: readonly Vector[];
  /** For each frequency, (re, im) by shot and then by emitter. */
  readonly amplitudes: readonly Vector[];
  readonly setup: WaveSetup;
  readonly shares: readonly Share[];
  /** Right-hand sides solved for so far. */
  solves = 0;
  /** For each frequency. */
  readonly unknowns: number[] = [];
  /** Factorizations whose solves were refined, and those of them that were repeated in double precision. */
  refinements = 0;
  doublePrecisionFallbacks = 0;
  readonly #workers: Workers;
  readonly #gradients: readonly Vector[];

  private constructor(workers: Workers, setup: WaveSetup) {
    const { medium, acquisition, frequencies, precision, derivatives, emitters } = setup;
    this.setup = setup;
    this.amplitudes = frequencies.map(() => sharedVector(2 * shotCount(acquisition) * (emitters?.x.length ?? 0)));
    const slowestMps = summarise(medium.reference).max ** -0.5;
    const loads = frequencies.map((frequency) => workloadOf(medium.axes, slowestMps, frequency, precision));
    const [nodes, numbers] = [medium.reference.length, 2 * acquisition.receiverOf.length];
    this.#workers = workers;
    this.shares = shareWork(
      loads,
      shotCount(acquisition),
      workers.size,
      derivatives ? SOLVES_PER_GRADIENT : SOLVES_PER_PREDICTION,
    ).shares;
    this.#gradients = this.shares.map(() => sharedVector(derivatives ? nodes : 0));
    this.model = sharedVector(nodes);
    this.data = frequencies.map(() => sharedVector(numbers));
    this.weights = frequencies.map(() => sharedVector(derivatives ? numbers : 0));
  }

  static async open(workers: Workers, setup: WaveSetup): Promise<WaveEngine> {
    const { medium, acquisition, frequencies, precision, derivatives, emitters } = setup;
    const engine = new WaveEngine(workers, setup);
    const tasks = engine.shares.map(({ frequency, from, to }, share) => {
      const own = (all: readonly Vector[]): Vector => engine.tracesOf(share, all);
      const numbers = 2 * (emitters?.x.length ?? 0);
      return {
        frequency: frequencies[frequency],
        acquisition: sliceShots(acquisition, from, to),
        precision,
        emitters: emitters && {
          points: emitters,
          amplitudes: engine.amplitudes[frequency].subarray(numbers * from, numbers * to),
        },
        keptBytes: derivatives ? KEPT_BYTES : 0,
        data: own(engine.data),
        weights: own(engine.weights),
        gradient: engine.#gradients[share],
      };
    });
    engine.#record(
      await engine.byShare((worker, index) =>
        worker.open(
          medium,
          tasks.filter((_, share) => engine.shares[share].worker === index),
        ),
      ),
    );
    return engine;
  }

  /** A share's part of what is held by frequency and trace, with `width` numbers a trace. */
  tracesOf(share: number, all: readonly Vector[], width: number = 2): Vector {
    const { frequency, from, to } = this.shares[share];
    const { firstTrace } = this.setup.acquisition;
    return all[frequency].subarray(width * firstTrace[from], width * firstTrace[to]);
  }

  /** Fills `data` for the model last predicted for, after `amplitudes` have changed. */
  async resolve(): Promise<void> {
    await this.#solving((worker) => worker.resolve());
  }

  /** The adjoint of `resolve`: overwrites `amplitudes` from `weights`, which it destroys. */
  async backpropagate(): Promise<void> {
    await this.#solving((worker) => worker.backpropagate());
  }

  /**
   * Fills `data` for the squared slowness in `model`. `onReady` is called for each frequency as soon as its data are
   * whole, which puts the core of a worker that ends early to use.
   */
  async predict(onReady?: (frequency: number) => void): Promise<void> {
    const pending = new Set(this.shares);
    const factorizations = await this.byShare(async (worker, index) => {
      const answer = await worker.predict(this.model);
      for (const share of this.shares.filter((candidate) => candidate.worker === index)) {
        pending.delete(share);
        if (![...pending].some(({ frequency }) => frequency === share.frequency)) onReady?.(share.frequency);
      }
      return answer;
    });
    this.#record(factorizations);
  }

  /** Fills `weights` with the change of the data, for the small change of squared slowness in `model`. */
  async linearise(): Promise<void> {
    await this.#solving((worker) => worker.linearise(this.model));
  }

  /** The adjoint of `linearise`, applied to `weights`. The result is valid until the next call. */
  async backproject(): Promise<Vector> {
    await this.#solving((worker) => worker.backproject());
    return sum(this.#gradients);
  }

  /** Up to a factor, an estimate of the Gauss-Newton Hessian's diagonal: how well sources and receivers see each node. */
  async illumination(seed: number): Promise<Vector> {
    return sum(await this.byShare((worker) => worker.illumination(seed)));
  }

  /** The pressure on the model's grid as (re, im), by frequency and then by shot. */
  async wavefields(): Promise<Float32Array[]> {
    return (await this.byShare((worker) => worker.wavefields())).flat();
  }

  #solving(call: (worker: Remote<WaveWorker>) => Promise<void>): Promise<unknown> {
    this.solves += shotCount(this.setup.acquisition) * this.data.length;
    return this.#onWorkers(call);
  }

  #onWorkers<Result>(call: (worker: Remote<WaveWorker>, index: number) => Promise<Result>): Promise<Result[]> {
    return Promise.all(
      Array.from({ length: this.#workers.size }, (_, index) =>
        call(this.#workers.service(this.setup.service ?? waveService, index), index),
      ),
    );
  }

  /** One result for each share, in the shares' order whichever worker ends first. */
  async byShare<Result>(call: (worker: Remote<WaveWorker>, index: number) => Promise<Result[]>): Promise<Result[]> {
    const answers = await this.#onWorkers(call);
    const taken = answers.map(() => 0);
    return this.shares.map(({ worker }) => answers[worker][taken[worker]++]);
  }

  #record(factorizations: readonly Factorization[]): void {
    factorizations.forEach(({ unknowns, refined, fellBack }, share) => {
      this.unknowns[this.shares[share].frequency] = unknowns;
      this.solves += this.shares[share].to - this.shares[share].from;
      this.refinements += Number(refined);
      this.doublePrecisionFallbacks += Number(fellBack);
    });
  }
}

/** Into the first, in order. */
export function sum(vectors: readonly Vector[]): Vector {
  return vectors.reduce((total, vector) => addScaled(total, 1, vector));
}
