// Data of sources that are extended by mixtures of a few volume sources.
import { shotOfTraces } from '../../contract/acquisition.ts';
import type { Acquisition } from '../../contract/datasets.ts';
import { addScaled, type Vector } from '../../numerics/vectors.ts';
import type { Predictor, WaveEngine } from '../wave/wave-engine.ts';

/** That of `columns` shots, each recorded by every receiver. Their positions are the first source's. */
export function everyReceiver({ sources, receivers }: Acquisition, columns: number): Acquisition {
  const count = receivers.x.length;
  return {
    sources: { x: new Float64Array(columns).fill(sources.x[0]), z: new Float64Array(columns).fill(sources.z[0]) },
    receivers,
    firstTrace: Int32Array.from({ length: columns + 1 }, (_, column) => column * count),
    receiverOf: new Int32Array(columns * count).map((_, trace) => trace % count),
  };
}

/** Between a survey's traces and columns at every receiver, by a matrix of (re, im) with a row for each shot. */
export class Mixer {
  readonly #shotOf: Int32Array;
  readonly #receiverOf: Int32Array;
  readonly #receivers: number;

  constructor(acquisition: Acquisition) {
    this.#shotOf = shotOfTraces(acquisition);
    this.#receiverOf = acquisition.receiverOf;
    this.#receivers = acquisition.receivers.x.length;
  }

  /** traces += the matrix's mixtures of the columns */
  addTo(traces: Vector, matrix: Vector, columns: Vector): Vector {
    const [stride, width] = [2 * this.#receivers, columns.length / this.#receivers];
    for (let trace = 0; trace < this.#shotOf.length; trace++) {
      let [re, im] = [0, 0];
      for (
        let at = width * this.#shotOf[trace], end = at + width, from = 2 * this.#receiverOf[trace];
        at < end;
        at += 2, from += stride
      ) {
        re += matrix[at] * columns[from] - matrix[at + 1] * columns[from + 1];
        im += matrix[at] * columns[from + 1] + matrix[at + 1] * columns[from];
      }
      traces[2 * trace] += re;
      traces[2 * trace + 1] += im;
    }
    return traces;
  }

  /** The adjoint in the columns, which it overwrites. */
  gather(traces: Vector, matrix: Vector, columns: Vector): Vector {
    const [stride, width] = [2 * this.#receivers, columns.length / this.#receivers];
    columns.fill(0);
    for (let trace = 0; trace < this.#shotOf.length; trace++) {
      const re = traces[2 * trace];
      const im = traces[2 * trace + 1];
      for (
        let at = width * this.#shotOf[trace], end = at + width, to = 2 * this.#receiverOf[trace];
        at < end;
        at += 2, to += stride
      ) {
        columns[to] += matrix[at] * re + matrix[at + 1] * im;
        columns[to + 1] += matrix[at] * im - matrix[at + 1] * re;
      }
    }
    return columns;
  }
}

export class ExtendedPredictor implements Predictor {
  readonly model: Vector;
  readonly data: readonly Vector[];
  readonly weights: readonly Vector[];
  /** For each frequency, how much of each volume source each of the base's shots takes. */
  mixtures: readonly Vector[] = [];
  readonly mixer: Mixer;
  readonly #base: WaveEngine;
  readonly #volumes: WaveEngine;

  constructor(base: WaveEngine, volumes: WaveEngine) {
    ({ model: this.model, weights: this.weights } = this.#base = base);
    this.#volumes = volumes;
    this.mixer = new Mixer(base.setup.acquisition);
    this.data = base.data.map((data) => data.slice());
  }

  /** Fills `data` from what the two engines hold. */
  combine(): void {
    this.data.forEach((data, index) => {
      data.set(this.#base.data[index]);
      this.mixer.addTo(data, this.mixtures[index], this.#volumes.data[index]);
    });
  }

  async predict(onReady?: (frequency: number) => void): Promise<void> {
    this.#volumes.model.set(this.model);
    await Promise.all([this.#base.predict(), this.#volumes.predict()]);
    this.combine();
    this.data.forEach((_, frequency) => onReady?.(frequency));
  }

  async linearise(): Promise<void> {
    this.#volumes.model.set(this.model);
    await Promise.all([this.#base.linearise(), this.#volumes.linearise()]);
    this.weights.forEach((change, index) =>
      this.mixer.addTo(change, this.mixtures[index], this.#volumes.weights[index]),
    );
  }

  async backproject(): Promise<Vector> {
    this.weights.forEach((weights, index) =>
      this.mixer.gather(weights, this.mixtures[index], this.#volumes.weights[index]),
    );
    const [own, extended] = await Promise.all([this.#base.backproject(), this.#volumes.backproject()]);
    return addScaled(own, 1, extended);
  }
}
