import { acquisitionOf, gatherImage, shotAt, shotCount } from '../../contract/acquisition.ts';
import { gridOn, type Grid, type Wavefields } from '../../contract/datasets.ts';
import type { Figure } from '../../contract/results.ts';
import { scalePairs, type Complex } from '../../numerics/complex.ts';
import { quantile } from '../../numerics/statistics.ts';
import type { Vector } from '../../numerics/vectors.ts';
import { seriesSpectrum } from '../../seismic/data/transform.ts';
import { gathersFromSpectra, withNoise } from '../../seismic/modelling/shots.ts';
import { WaveEngine } from '../../seismic/wave/wave-engine.ts';
import type { Context, Outcome } from '../method.ts';
import type { Modelling } from './setup.ts';

function sourceAt({ wavelet, waves }: Modelling, frequency: number): Complex {
  return wavelet ? seriesSpectrum(wavelet, waves.frequencies[frequency]) : [1, 0];
}

async function computeWavefields(modelling: Modelling, { workers }: Context): Promise<Wavefields> {
  const { waves, frequenciesHz, wavefieldShots: shots } = modelling;
  const acquisition = acquisitionOf(shots.map((shot) => shotAt(waves.acquisition, shot - 1)));
  const size = 2 * modelling.model.values.length;
  const values = new Float32Array(frequenciesHz.length * shots.length * size);
  for (let first = 0; first < frequenciesHz.length; first += workers.size) {
    const frequencies = waves.frequencies.slice(first, Math.min(frequenciesHz.length, first + workers.size));
    const engine = await WaveEngine.open(workers, { ...waves, acquisition, frequencies, derivatives: false });
    (await engine.wavefields()).forEach((field, index) => {
      const source = sourceAt(modelling, first + Math.floor(index / shots.length));
      values.set(scalePairs(Float64Array.from(field), source), (first * shots.length + index) * size);
    });
  }
  return { kind: 'wavefields', ...waves.medium.axes, frequenciesHz, shots, values };
}

function clipped(title: string, grid: Grid, palette: 'grey' | 'diverging'): Figure {
  const largest = quantile(grid.values.map(Math.abs), 0.98);
  return { kind: 'image', title, grid, palette, range: [-largest, largest] };
}

export async function modellingOutcome(
  modelling: Modelling,
  spectra: readonly Vector[],
  context: Context,
): Promise<Outcome> {
  const { model, acquisition, frequenciesHz, record, noise, wavefieldShots, settings } = modelling;
  const values = frequenciesHz.map((_, frequency) =>
    scalePairs(spectra[frequency].slice(), sourceAt(modelling, frequency)),
  );
  const clean = record && gathersFromSpectra(acquisition, record, spectra.slice(frequenciesHz.length));
  const shots = clean && noise > 0 ? withNoise(clean, noise, context.seed) : clean;
  const wavefields = wavefieldShots.length > 0 ? await computeWavefields(modelling, context) : undefined;

  const { sources, receivers } = acquisition;
  const figures: Figure[] = [
    {
      kind: 'image',
      title: 'Model',
      caption: 'Stars are sources, dots receivers.',
      grid: model,
      palette: 'sequential',
      sources,
      receivers,
    },
  ];
  if (wavefields) {
    const real = gridOn(
      model,
      model.values.map((_, node) => wavefields.values[2 * node]),
      '',
    );
    figures.push(
      clipped(`Wavefield of shot ${wavefieldShots[0]} at ${frequenciesHz[0]} Hz, real part`, real, 'diverging'),
    );
  }
  const shown = wavefieldShots.at(0) ?? 1;
  if (shots) figures.push(clipped(`Shot ${shown}`, gatherImage(shots, shown - 1), 'grey'));
  return {
    stopReason: 'All frequencies are modelled.',
    outputs: { shots, data: { kind: 'frequency-data', acquisition, frequenciesHz, values }, wavefields },
    settings,
    metrics: { shots: shotCount(acquisition), traces: acquisition.receiverOf.length, frequencies: spectra.length },
    figures,
  };
}
