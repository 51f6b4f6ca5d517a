// Generated surveys for the inversions' examples.
import type { Grid, ShotGathers } from '../../contract/datasets.ts';
import { squaredSlowness } from '../../seismic/inversion/objective.ts';
import { layOut } from '../../seismic/modelling/layout.ts';
import { averageAlongX, smoothModel } from '../../seismic/modelling/reshape.ts';
import { ModelledSpectra, gatherFrequencies, gathersFromSpectra, withNoise } from '../../seismic/modelling/shots.ts';
import { ricker } from '../../seismic/modelling/wavelet.ts';
import { modelRecipe } from '../build-model/build.ts';
import { EXAMPLE_GEOLOGY } from '../build-model/example.ts';
import { builderParameters } from '../build-model/parameters.ts';
import type { Context, Example } from '../method.ts';

interface Synthetic {
  /** The parameters of "build-model" for the truth, and for the start. Without those, the start is the truth's mean by depth. */
  readonly geology: object;
  readonly background?: object;
  readonly noise: number;
}

const PEAK_HZ = 7;
const SHOT_SPACING_M = 160;
const built = (params: object): Grid => modelRecipe(undefined, builderParameters.parse(params)).build();

export async function syntheticExample(
  { workers, seed }: Context,
  { geology, background, noise }: Synthetic,
): Promise<{ shots: ShotGathers; start: Grid; truth: Grid }> {
  const truth = built(geology);
  const widthM = (truth.x.count - 1) * truth.x.step;
  const acquisition = layOut(truth, {
    sources: { fromXM: SHOT_SPACING_M, toXM: widthM - SHOT_SPACING_M, spacingM: SHOT_SPACING_M },
  });
  const record = { samples: Math.round(widthM / 10), intervalS: 0.008, wavelet: ricker(PEAK_HZ) };
  const medium = { axes: { z: truth.z, x: truth.x }, reference: squaredSlowness(truth.values), freeSurface: false };
  const spectra = new ModelledSpectra({
    medium,
    acquisition,
    frequencies: gatherFrequencies(record, 4.5),
    precision: 'single',
  });
  while (!spectra.complete) await spectra.advance(workers);
  const shots = withNoise(gathersFromSpectra(acquisition, record, spectra.values), noise, seed);
  return { shots, start: background ? built(background) : smoothModel(averageAlongX(truth), 120, 0), truth };
}

/** A marine line over folded and faulted layers, from a start that varies with depth only. */
export async function fwiExample(context: Context): Promise<Example> {
  return { inputs: await syntheticExample(context, { geology: EXAMPLE_GEOLOGY, noise: 0.05 }), params: {} };
}

/** The same line from a start that is far too fast at the top, without its low frequencies. Plain FWI skips cycles on it. */
export async function poorStartExample(context: Context, minFrequencyHz: number = 4): Promise<Example> {
  const background = {
    ...EXAMPLE_GEOLOGY,
    folds: [],
    faults: [],
    bodies: [],
    layers: [{ topM: 160, velocityMps: 2300, gradientPerS: 1 }],
  };
  return {
    inputs: await syntheticExample(context, { geology: EXAMPLE_GEOLOGY, background, noise: 0.05 }),
    params: { minFrequencyHz, maxFrequencyHz: 9, maxVelocityMps: 4500, trendSearch: false },
  };
}
