// Waves in a finished run's model, for the methods that declare `waves`.
import * as z from 'zod';
import { acquisitionOf, shotAt, shotCount } from '../contract/acquisition.ts';
import type { Grid } from '../contract/datasets.ts';
import { InputError } from '../contract/errors.ts';
import type { Workers } from '../contract/parallel.ts';
import type { GatherFit, Wavefield } from '../contract/views.ts';
import type { InputDatasets } from '../formats/import.ts';
import { summarise } from '../numerics/statistics.ts';
import { squaredSlowness } from '../seismic/inversion/objective.ts';
import { fitGather } from '../seismic/modelling/gather-fit.ts';
import { placeInModel } from '../seismic/placement.ts';
import { WaveEngine, type WaveSetup } from '../seismic/wave/wave-engine.ts';
import { workloadOf } from '../seismic/wave/workload.ts';
import { groundOf, pointsPerWavelength, requireAddressable, waveParameters } from './wave-parameters.ts';

export interface WaveScene {
  readonly velocity: Grid;
  readonly shots: InputDatasets['shots'];
  readonly density: Grid | undefined;
  readonly q: Grid | undefined;
  /** The run's. */
  readonly settings: Readonly<Record<string, unknown>>;
}

const waveSettings = z.object({
  ...waveParameters,
  pointsPerWavelength: pointsPerWavelength(5),
  freeSurface: z.boolean().default(false),
  maxFrequencyHz: z.number().positive().optional(),
});

function setUp(scene: WaveScene, hz: number): Pick<WaveSetup, 'medium' | 'precision'> {
  const settings = waveSettings.parse(scene.settings);
  const { velocity } = scene;
  const { freeSurface, precision } = settings;
  const frequency = { hz, dampingPerS: 0, pointsPerWavelength: settings.pointsPerWavelength };
  requireAddressable(workloadOf(velocity, summarise(velocity.values).min, frequency, precision).bytes(1), hz);
  const axes = { z: velocity.z, x: velocity.x };
  const reference = squaredSlowness(velocity.values);
  return { medium: { ...groundOf(velocity, scene, settings, hz), axes, freeSurface, reference }, precision };
}

export function requireShot({ acquisition }: Pick<InputDatasets['shots'], 'acquisition'>, shot: number): void {
  if (shot >= shotCount(acquisition))
    throw new InputError(`There is no shot ${shot + 1}.`, `Choose one from 1 to ${shotCount(acquisition)}.`);
}

/** Of a unit source. */
export async function wavefieldOf(workers: Workers, scene: WaveScene, shot: number, hz: number): Promise<Wavefield> {
  const { velocity, shots } = scene;
  requireShot(shots, shot);
  const shownHz = summarise(velocity.values).min / (2 * Math.min(velocity.z.step, velocity.x.step));
  if (hz > shownHz)
    throw new InputError(
      `The model's grid cannot show waves above ${shownHz.toPrecision(3)} Hz.`,
      'Choose a lower frequency.',
    );
  const { medium, precision } = setUp(scene, hz);
  const acquisition = placeInModel(acquisitionOf([shotAt(shots.acquisition, shot)]), velocity, medium.freeSurface);
  const frequencies = [
    { hz, dampingPerS: 0, pointsPerWavelength: waveSettings.parse(scene.settings).pointsPerWavelength },
  ];
  const engine = await WaveEngine.open(workers, { medium, precision, acquisition, frequencies, derivatives: false });
  return { ...medium.axes, values: (await engine.wavefields())[0] };
}

export function gatherFitOf(workers: Workers, scene: WaveScene, shot: number): Promise<GatherFit> {
  const { maxFrequencyHz } = waveSettings.parse(scene.settings);
  if (scene.shots.kind !== 'gathers' || !maxFrequencyHz)
    throw new InputError('This run fitted no traces in time.', 'Its figures compare the data by frequency.');
  requireShot(scene.shots, shot);
  return fitGather(workers, setUp(scene, maxFrequencyHz), scene.shots, shot, maxFrequencyHz);
}
