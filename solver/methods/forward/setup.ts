// From the inputs and parameters of forward modelling to what it runs with, and what that costs.
import { offsetsOf, shotCount } from '../../contract/acquisition.ts';
import { axisEnd, type Acquisition, type Grid, type Series } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import type { Cost } from '../../contract/results.ts';
import { summarise } from '../../numerics/statistics.ts';
import { squaredSlowness } from '../../seismic/inversion/objective.ts';
import { completeLayout, layOut } from '../../seismic/modelling/layout.ts';
import { BAND_EDGE, gatherBins, gatherFrequencies, type RecordSettings } from '../../seismic/modelling/shots.ts';
import { highestHz, ricker } from '../../seismic/modelling/wavelet.ts';
import { placeInModel, requireInside } from '../../seismic/placement.ts';
import type { WaveSetup } from '../../seismic/wave/wave-engine.ts';
import { SOLVES_PER_PREDICTION, workloadOf } from '../../seismic/wave/workload.ts';
import type { Context, InputsOf } from '../method.ts';
import { groundOf, requireAddressable } from '../wave-parameters.ts';
import type { ForwardParameters, forwardInputs } from './parameters.ts';

type ForwardInputs = InputsOf<typeof forwardInputs>;

export interface Modelling {
  readonly model: Grid;
  /** As given, before stations on a free surface are lowered. */
  readonly acquisition: Acquisition;
  /** The frequencies that were asked for, then those of the gathers. */
  readonly waves: Omit<WaveSetup, 'derivatives'>;
  readonly frequenciesHz: readonly number[];
  readonly wavelet: Series | undefined;
  readonly record: RecordSettings | undefined;
  readonly noise: number;
  /** Counted from 1. */
  readonly wavefieldShots: readonly number[];
  readonly settings: Readonly<Record<string, unknown>>;
}

const NODES_PER_PEAK_WAVELENGTH = 12;
const MOST_BINS = 20_000;
const MOST_SAMPLES = 1e6;

/** The largest of 1, 2, 4 or 5 times a power of ten that does not exceed `value`. */
function roundDown(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return Number((power * ([5, 4, 2].find((factor) => factor * power <= value) ?? 1)).toPrecision(1));
}

function findRecord(
  { velocity, geometry }: ForwardInputs,
  params: ForwardParameters,
  acquisition: Acquisition,
  wavelet: Series,
  { warn }: Context,
): RecordSettings {
  const like = geometry?.kind === 'gathers' ? geometry : undefined;
  const intervalS = params.intervalS ?? like?.intervalS ?? roundDown(0.4 / highestHz(wavelet, BAND_EDGE));
  if (highestHz(wavelet, 0.1) > 0.5 / intervalS)
    warn(`A sample interval of ${intervalS} s cuts off the upper part of the wavelet's band.`);
  const farthestM = Math.hypot(summarise(offsetsOf(acquisition)).max, 2 * (axisEnd(velocity.z) - velocity.z.origin));
  const neededS =
    1.3 * farthestM * summarise(velocity.values.map((value) => 1 / value)).mean + 3 / highestHz(wavelet, 1);
  const durationS = params.durationS ?? (like ? like.samples * like.intervalS : neededS);
  const record = { samples: Math.max(2, Math.round(durationS / intervalS)), intervalS, wavelet };
  const { count } = gatherBins(record);
  if (count > MOST_BINS || record.samples > MOST_SAMPLES) {
    throw new InputError(
      `A record of ${durationS} s would take ${count} frequencies and ${record.samples} samples.`,
      'Check that durationS and intervalS are in seconds.',
    );
  }
  return record;
}

export function setUpModelling(inputs: ForwardInputs, params: ForwardParameters, context: Context): Modelling {
  const { velocity, geometry } = inputs;
  const { freeSurface, precision, dampingPerS, pointsPerWavelength, noise } = params;
  if (geometry && (params.sources ?? params.receivers))
    throw new InputError('Positions are given both by inputs.geometry and in params.', 'Remove one of them.');
  if (inputs.wavelet && params.peakFrequencyHz)
    throw new InputError(
      'A wavelet is given both as inputs.wavelet and by params.peakFrequencyHz.',
      'Remove one of them.',
    );
  const acquisition = geometry?.acquisition ?? layOut(velocity, params);
  requireInside(acquisition, velocity, 'velocity');
  const shots = shotCount(acquisition);
  const { wavefieldShots = [(shots >> 1) + 1] } = params;
  if (wavefieldShots.some((shot) => shot > shots))
    throw new InputError(`params.wavefieldShots names a shot beyond the last, which is ${shots}.`, 'Remove it.');

  const usualHz =
    summarise(velocity.values).min / (NODES_PER_PEAK_WAVELENGTH * Math.min(velocity.z.step, velocity.x.step));
  const peakFrequencyHz =
    params.peakFrequencyHz ?? Number((inputs.wavelet ? highestHz(inputs.wavelet, 1) : usualHz).toPrecision(2));
  const { frequenciesHz = [peakFrequencyHz], gathers = !params.frequenciesHz } = params;
  const record = gathers
    ? findRecord(inputs, params, acquisition, inputs.wavelet ?? ricker(peakFrequencyHz), context)
    : undefined;
  const ground = groundOf(
    velocity,
    inputs,
    params,
    record ? peakFrequencyHz : Math.sqrt(Math.min(...frequenciesHz) * Math.max(...frequenciesHz)),
  );
  return {
    model: velocity,
    acquisition,
    frequenciesHz,
    wavelet: inputs.wavelet,
    record,
    noise,
    wavefieldShots,
    waves: {
      medium: {
        ...ground,
        axes: { z: velocity.z, x: velocity.x },
        reference: squaredSlowness(velocity.values),
        freeSurface,
      },
      acquisition: placeInModel(acquisition, velocity, freeSurface),
      frequencies: [
        ...frequenciesHz.map((hz) => ({ hz, dampingPerS, pointsPerWavelength })),
        ...(record ? gatherFrequencies(record, pointsPerWavelength) : []),
      ],
      precision,
    },
    settings: {
      ...(!geometry && completeLayout(velocity, params)),
      peakFrequencyHz,
      frequenciesHz,
      gathers,
      wavefieldShots,
      qReferenceHz: ground.attenuation?.referenceHz,
      ...(record && { durationS: record.samples * record.intervalS, intervalS: record.intervalS }),
    },
  };
}

export function modellingCost(
  { model, waves, record, frequenciesHz, wavefieldShots }: Modelling,
  threads: number,
): Cost {
  const { acquisition, frequencies, precision } = waves;
  const shots = shotCount(acquisition);
  const traces = acquisition.receiverOf.length;
  const slowestMps = summarise(model.values).min;
  const loads = frequencies.map((frequency) => workloadOf(model, slowestMps, frequency, precision));
  const solverBytes = loads.map((load) => load.bytes(Math.min(shots, 24)));
  solverBytes.forEach((bytes, index) => requireAddressable(bytes, frequencies[index].hz));
  const solving = loads.reduce(
    (sum, load) =>
      sum +
      load.setupSeconds +
      load.factorSeconds +
      load.solveSeconds * (3 + (SOLVES_PER_PREDICTION * shots) / load.lanes),
    0,
  );
  const synthesis = 2 * frequencies.length * (record?.samples ?? 0);
  return {
    seconds: solving / Math.min(threads, frequencies.length) + 1.5e-9 * synthesis * traces,
    bytes:
      threads * summarise(solverBytes).max +
      traces * (32 * frequencies.length + 64 * frequenciesHz.length) +
      8 * synthesis +
      16 * model.values.length * frequenciesHz.length * wavefieldShots.length,
  };
}
