// Gains and spectra of a gather, for display. Its grid has a trace in each column.
import FFT from 'fft.js';
import type { Grid } from '../../solver/contract/datasets.ts';
import type { Curve, CurveFigure } from '../../solver/contract/results.ts';
import { sortedQuantile, summarise } from '../../solver/contract/summary.ts';
import type { Layer } from '../raster/scene.ts';

export const GAINS = ['Each trace', 'None', 'Time', 'Time squared', 'Automatic'] as const;
export type Gain = (typeof GAINS)[number];

/** The automatic gain's window, as a share of the record. */
const WINDOW = 0.12;
const MOST_SPECTRA = 200;
const FLOOR_DB = -60;

function traceOf({ z, x, values }: Grid, column: number): Float64Array {
  return new Float64Array(z.count).map((_, row) => values[row * x.count + column] || 0);
}

function factorsFor(trace: Float64Array, gain: Gain): Float64Array {
  const { length } = trace;
  if (gain === 'Time' || gain === 'Time squared')
    return trace.map((_, at) => ((at + 1) / length) ** (gain === 'Time' ? 1 : 2));
  const energy = new Float64Array(length + 1);
  trace.forEach((value, at) => (energy[at + 1] = energy[at] + value * value));
  const mean = energy[length] / length;
  const reach = gain === 'Automatic' ? Math.ceil((WINDOW * length) / 2) : length;
  return trace.map((_, at) => {
    const [from, to] = [Math.max(0, at - reach), Math.min(length, at + reach + 1)];
    // The floor keeps silence from being raised to the level of the signal.
    return mean > 0 ? 1 / Math.sqrt((energy[to] - energy[from]) / (to - from) + 1e-4 * mean) : 0;
  });
}

/** The first layer sets the factors for all, so that they stay comparable. */
export function withGain(layers: readonly Layer[], gain: Gain): readonly Layer[] {
  if (gain === 'None') return layers;
  const { grid } = layers[0];
  const gained = layers.map((layer) => ({ ...layer, grid: { ...layer.grid, values: layer.grid.values.slice() } }));
  for (let column = 0; column < grid.x.count; column++) {
    const factors = factorsFor(traceOf(grid, column), gain);
    for (const {
      grid: { values },
    } of gained)
      factors.forEach((factor, row) => (values[row * grid.x.count + column] *= factor));
  }
  return gained;
}

/** By frequency, the sorted amplitudes of the live traces. */
function amplitudesOf(grid: Grid, size: number): Float64Array[] {
  const fft = new FFT(size);
  const [padded, bins] = [new Float64Array(size), new Float64Array(2 * size)];
  const spectra: Float64Array[] = [];
  for (let column = 0; column < grid.x.count; column += Math.ceil(grid.x.count / MOST_SPECTRA)) {
    const trace = traceOf(grid, column);
    const { min, max, mean } = summarise(trace);
    if (min === max) continue;
    padded.set(
      trace.map(
        (value, at) =>
          (value - mean) * Math.sin((Math.PI / 2) * Math.min(1, (10 * (trace.length - at)) / trace.length)) ** 2,
      ),
    );
    fft.realTransform(bins, padded);
    spectra.push(new Float64Array(size / 2 + 1).map((_, bin) => Math.hypot(bins[2 * bin], bins[2 * bin + 1])));
  }
  return Array.from({ length: size / 2 + 1 }, (_, bin) =>
    Float64Array.from(spectra, (spectrum) => spectrum[bin]).sort(),
  );
}

export function spectrumOf(layers: readonly Layer[], highestHz: number = Infinity): CurveFigure {
  const { count, step } = layers[0].grid.z;
  const size = 2 ** Math.max(2, Math.ceil(Math.log2(count)));
  const amplitudes = layers.map(({ grid }) => amplitudesOf(grid, size).slice(0, 1 + highestHz * size * step));
  const at = (layer: number, share: number): number[] =>
    amplitudes[layer].map((sorted) => sortedQuantile(sorted, share));
  const peak = summarise(at(0, 0.5)).max;
  const curves = layers.map(({ title }, layer): Curve => {
    const [low, y, high] = [0.1, 0.5, 0.9].map((share) =>
      at(layer, share).map((value) => Math.max(FLOOR_DB, 20 * Math.log10(value / peak))),
    );
    return { name: title, x: y.map((_, bin) => bin / (size * step)), y, band: { low, high } };
  });
  return {
    kind: 'curves',
    title: 'Spectrum: the median trace, and 10% to 90% of the traces',
    xLabel: 'Frequency (Hz)',
    yLabel: 'Amplitude (dB)',
    curves,
  };
}
