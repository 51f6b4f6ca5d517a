import { averageAlongX, smoothModel } from '../../seismic/modelling/reshape.ts';
import { layOut } from '../../seismic/modelling/layout.ts';
import { ModelledSpectra, gatherFrequencies, gathersFromSpectra, withNoise } from '../../seismic/modelling/shots.ts';
import { ricker } from '../../seismic/modelling/wavelet.ts';
import { squaredSlowness } from '../../seismic/inversion/objective.ts';
import { exampleModel } from '../build-model/example.ts';
import type { Context, Example } from '../method.ts';

const PEAK_HZ = 7;

/** A marine line over folded and faulted layers, from a start that varies with depth only. */
export async function fwiExample({ workers, seed }: Context): Promise<Example> {
  const truth = exampleModel();
  const acquisition = layOut(truth, { sources: { fromXM: 160, toXM: 3840, spacingM: 160 } });
  const record = { samples: 400, intervalS: 0.008, wavelet: ricker(PEAK_HZ) };
  const medium = { axes: { z: truth.z, x: truth.x }, reference: squaredSlowness(truth.values), freeSurface: false };
  const spectra = new ModelledSpectra({
    medium,
    acquisition,
    frequencies: gatherFrequencies(record, 4.5),
    precision: 'single',
  });
  while (!spectra.complete) await spectra.advance(workers);
  const shots = withNoise(gathersFromSpectra(acquisition, record, spectra.values), 0.05, seed);
  return { inputs: { shots, start: smoothModel(averageAlongX(truth), 120, 0), truth }, params: {} };
}
