// Synthetic data: spectra from the wave solver, and time-domain gathers from those.
import type { Acquisition, Series, ShotGathers } from '../../contract/datasets.ts';
import type { Workers } from '../../contract/parallel.ts';
import { times } from '../../numerics/complex.ts';
import { synthesiser } from '../../numerics/fourier.ts';
import { seededRandom } from '../../numerics/random.ts';
import { median } from '../../numerics/statistics.ts';
import { norm, type Vector } from '../../numerics/vectors.ts';
import { seriesSpectrum } from '../data/transform.ts';
import type { Frequency } from '../wave/helmholtz.ts';
import { WaveEngine, type WaveSetup } from '../wave/wave-engine.ts';
import { highestHz } from './wavelet.ts';

/** The data of unit sources at many frequencies, a few at a time so that only those factors are in memory. */
export class ModelledSpectra {
  /** For each frequency so far, (re, im) by trace. */
  readonly values: Vector[];
  readonly #setup: Omit<WaveSetup, 'derivatives'>;

  constructor(setup: Omit<WaveSetup, 'derivatives'>, values: readonly Vector[] = []) {
    this.#setup = setup;
    this.values = [...values];
  }

  get complete(): boolean {
    return this.values.length === this.#setup.frequencies.length;
  }

  async advance(workers: Workers): Promise<void> {
    const frequencies = this.#setup.frequencies.slice(this.values.length, this.values.length + workers.size);
    const engine = await WaveEngine.open(workers, { ...this.#setup, frequencies, derivatives: false });
    this.values.push(...engine.data.map((data) => data.slice()));
  }
}

export interface RecordSettings {
  readonly samples: number;
  readonly intervalS: number;
  readonly wavelet: Series;
}

/** Sampled spectra make a record repeat. The period is this many records, and damping takes each repeat down to this share. */
const PERIOD = 1.5;
const REPEAT = 1 / 200;
/** Shares of the wavelet's peak amplitude: the band ends at the first, and the grid is laid out for the second. */
export const BAND_EDGE = 0.003;
const GRID_EDGE = 0.1;

export function gatherBins({ samples, intervalS, wavelet }: RecordSettings): {
  count: number;
  stepHz: number;
  dampingPerS: number;
} {
  const periodS = PERIOD * (samples * intervalS + Math.max(0, -wavelet.time.origin));
  const topHz = Math.min(highestHz(wavelet, BAND_EDGE), 1.5 * highestHz(wavelet, GRID_EDGE), 0.5 / intervalS);
  return { count: Math.floor(topHz * periodS) + 1, stepHz: 1 / periodS, dampingPerS: -Math.log(REPEAT) / periodS };
}

/**
 * All on one grid: errors that jumped from one frequency to the next would spread over the record, and undoing the
 * damping would magnify them.
 */
export function gatherFrequencies(record: RecordSettings, pointsPerWavelength: number): Frequency[] {
  const { count, stepHz, dampingPerS } = gatherBins(record);
  const size = (hz: number): number => Math.hypot(2 * Math.PI * hz, dampingPerS);
  const gridHz = Math.min(highestHz(record.wavelet, GRID_EDGE), count * stepHz);
  return Array.from({ length: count }, (_, bin) => ({
    hz: bin * stepHz,
    dampingPerS,
    pointsPerWavelength: (pointsPerWavelength * size(gridHz)) / size(bin * stepHz),
  }));
}

/** Traces are synthesised as they are read, from the spectra at `gatherFrequencies`. */
export function gathersFromSpectra(
  acquisition: Acquisition,
  record: RecordSettings,
  spectra: readonly Vector[],
): ShotGathers {
  const { samples, intervalS, wavelet } = record;
  const { count, stepHz, dampingPerS } = gatherBins(record);
  const source = spectra.map((_, bin) => seriesSpectrum(wavelet, { hz: bin * stepHz, dampingPerS }));
  const synthesise = synthesiser(count, stepHz, { count: samples, origin: 0, step: intervalS }, dampingPerS);
  const spectrum = new Float64Array(2 * count);
  return {
    kind: 'gathers',
    acquisition,
    samples,
    intervalS,
    startTimeS: () => 0,
    readTrace(trace, out) {
      spectra.forEach((data, bin) => spectrum.set(times(source[bin], [data[2 * trace], data[2 * trace + 1]]), 2 * bin));
      synthesise(spectrum, out);
    },
  };
}

/** Adds white noise of `level` times the median trace's root mean square. A trace reads the same every time. */
export function withNoise(gathers: ShotGathers, level: number, seed: number): ShotGathers {
  const PROBED_TRACES = 101;
  const traces = gathers.acquisition.receiverOf.length;
  const values = new Float64Array(gathers.samples);
  const sizes = Array.from({ length: PROBED_TRACES }, (_, probe) => {
    gathers.readTrace(Math.floor(((probe + 0.5) * traces) / PROBED_TRACES), values);
    return norm(values) / Math.sqrt(values.length);
  });
  const deviation = level * median(sizes);
  const firstSeed = Math.floor(seededRandom(seed).uniform() * 2 ** 30);
  return {
    ...gathers,
    readTrace(trace, out) {
      gathers.readTrace(trace, out);
      const random = seededRandom(firstSeed + trace);
      for (let sample = 0; sample < gathers.samples; sample++) out[sample] += deviation * random.normal();
    },
  };
}
