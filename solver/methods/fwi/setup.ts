// From an inversion's inputs and parameters to what it runs with: every check and every derived default.
import { shotCount } from '../../contract/acquisition.ts';
import { axisEnd, type Grid } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { clamp, meanWhere, summarise } from '../../numerics/statistics.ts';
import { freeNodes, waterRows } from '../../seismic/inversion/fixed-zone.ts';
import { deriveStages, stageIterations, type Band, type Stage } from '../../seismic/inversion/schedule.ts';
import { nearestOffsetM, stageFrequencies, type Inversion } from '../../seismic/inversion/stage.ts';
import { prepareSurvey, type Survey } from '../../seismic/inversion/survey.ts';
import { requireInside } from '../../seismic/placement.ts';
import type { Context, InputsOf } from '../method.ts';
import { groundOf } from '../wave-parameters.ts';
import type { InversionParameters, inversionInputs } from './parameters.ts';

export type InversionInputs = InputsOf<typeof inversionInputs>;

/** Detail finer than this many of the model's nodes a wavelength cannot be stored in it. */
const MODEL_NODES_PER_WAVELENGTH = 3;
/**
 * With fewer wavelengths than this in the longest offset, the data resolve next to nothing and their errors move the
 * model most. Nor is anything gained: a start would have to be a fifth too fast or slow to skip a cycle.
 */
const FEWEST_WAVELENGTHS = 2.5;
/** exp(-this) is the most that damping may take from a record without leaving only rounding errors. */
const STRONGEST_DAMPING = 200;

function findBounds(start: Grid, params: InversionParameters): [number, number] {
  const { min, max } = summarise(start.values);
  const marine = waterRows(start).every((rows) => rows > 0);
  const lower = params.minVelocityMps ?? Math.round((marine ? 0.9 : 0.6) * min);
  const upper = params.maxVelocityMps ?? Math.round(1.5 * max);
  if (lower >= upper)
    throw new InputError(`minVelocityMps (${lower}) is not below maxVelocityMps (${upper}).`, 'Correct the bounds.');
  if (lower > max || upper < min) {
    throw new InputError(
      `The start model runs from ${Math.round(min)} to ${Math.round(max)} m/s, wholly outside minVelocityMps and maxVelocityMps (${lower} to ${upper}).`,
      "Correct the bounds, or the model's unit.",
    );
  }
  return [lower, upper];
}

function withinBounds(start: Grid, free: Uint8Array, [lower, upper]: readonly number[], { warn }: Context): Grid {
  const values = start.values.map((value, node) => (free[node] ? clamp(value, lower, upper) : value));
  const clipped = values.filter((value, node) => value !== start.values[node]).length;
  if (clipped > 0) warn(`${clipped} nodes of the start model lie outside the velocity bounds, and were moved to them.`);
  return { ...start, values };
}

function findBand({ band, offsets }: Survey, start: Grid, params: InversionParameters): Band {
  const { min, mean } = summarise(start.values);
  // The waves keep to the model's upper, slower part.
  const resolvingHz = (FEWEST_WAVELENGTHS * Math.sqrt(min * mean)) / summarise(offsets).max;
  const storableHz = min / (MODEL_NODES_PER_WAVELENGTH * Math.min(start.z.step, start.x.step));
  const lowHz =
    params.minFrequencyHz ??
    Math.min(clamp(resolvingHz, band[0], Math.sqrt(band[0] * band[1])), params.maxFrequencyHz ?? Infinity);
  const highHz = params.maxFrequencyHz ?? Math.max(lowHz, Math.min(band[1], storableHz));
  if (lowHz > highHz)
    throw new InputError(`minFrequencyHz (${lowHz}) is above maxFrequencyHz (${highHz}).`, 'Correct the band.');
  if (params.minFrequencyHz === undefined && lowHz > 2 * storableHz) {
    throw new InputError(
      `The shots' signal begins at ${lowHz.toPrecision(3)} Hz, but the start model's grid holds nothing above ${storableHz.toPrecision(3)} Hz.`,
      'Check the model\'s spacing and the shots\' sample interval, or resample the model with "build-model".',
    );
  }
  return [lowHz, highHz];
}

function findStages(survey: Survey, start: Grid, params: InversionParameters, { warn }: Context): Stage[] {
  if (params.stages && (params.minFrequencyHz ?? params.maxFrequencyHz) !== undefined) {
    throw new InputError(
      'params.stages lists the frequencies, so minFrequencyHz and maxFrequencyHz would have no effect.',
      'Remove one or the other.',
    );
  }
  const listed: NonNullable<InversionParameters['stages']> =
    params.stages ??
    deriveStages(findBand(survey, start, params), survey.availableHz).map((frequenciesHz) => ({ frequenciesHz }));
  const all = listed.flatMap(({ frequenciesHz }) => frequenciesHz);
  const { min, max } = summarise(all);
  if (min < 0.7 * survey.band[0])
    warn(`At ${min} Hz the shots hold mostly noise; their signal begins near ${survey.band[0].toPrecision(2)} Hz.`);
  const stepsPerIteration = {
    lbfgs: 1,
    'gauss-newton': Math.max(1, (2 * params.innerIterations) / 3),
    'primal-dual': 0.25,
  }[params.optimiser];
  return listed.map((stage) => ({
    frequenciesHz: stage.frequenciesHz,
    iterations:
      stage.iterations ??
      params.iterations ??
      Math.ceil(stageIterations(Math.max(...stage.frequenciesHz), max) / stepsPerIteration),
    dampingPerS: stage.dampingPerS ?? params.dampingPerS ?? 0,
    maxOffsetM: stage.maxOffsetM ?? params.maxOffsetM,
  }));
}

export function checkStages(inversion: Inversion): void {
  const { survey } = inversion;
  for (const stage of inversion.stages) {
    for (const frequency of stageFrequencies(stage, inversion.pointsPerWavelength)) {
      survey.require(frequency);
      if (frequency.dampingPerS * (survey.spectrum?.durationS ?? 0) > STRONGEST_DAMPING) {
        throw new InputError(
          `dampingPerS (${frequency.dampingPerS}) would leave nothing of the traces.`,
          'Use about 1 over the time, in seconds, that matters.',
        );
      }
      const nearest = nearestOffsetM(inversion, frequency);
      const farthest = stage.maxOffsetM ?? Infinity;
      if (survey.byOffset.some((trace) => survey.offsets[trace] > nearest && survey.offsets[trace] <= farthest))
        continue;
      const { min, max } = summarise(survey.offsets);
      throw new InputError(
        `The mutes leave no trace at ${frequency.hz} Hz: they keep offsets from ${nearest.toFixed(1)} to ${farthest} m, and the shots' run from ${min.toFixed(1)} to ${max.toFixed(1)} m.`,
        'Change minOffsetM or maxOffsetM, or check the shots\' "coordinateScalar".',
      );
    }
  }
}

/** Geometry that fits in the model, but by so much that a unit or scalar is probably wrong. */
function warnOfTinySurvey({ offsets }: Survey, { x }: Grid, { warn }: Context): void {
  const longest = summarise(offsets).max;
  if (longest < 0.02 * (axisEnd(x) - x.origin))
    warn(
      `The longest offset is only ${longest.toFixed(1)} m in a model ${axisEnd(x) - x.origin} m wide. Check the shots' "coordinateScalar" and the model's spacing.`,
    );
}

export function setUpInversion(inputs: InversionInputs, params: InversionParameters, context: Context): Inversion {
  const { shots, wavelet } = inputs;
  requireInside(shots.acquisition, inputs.start, 'start');
  const free = freeNodes(inputs.start, params.fixedAboveM);
  if (!free.includes(1))
    throw new InputError(
      `fixedAboveM (${params.fixedAboveM}) fixes the whole model, which ends at ${axisEnd(inputs.start.z)} m.`,
      'Give a smaller depth.',
    );
  const bounds = findBounds(inputs.start, params);
  const start = withinBounds(inputs.start, free, bounds, context);

  const sourceEstimate = params.sourceEstimate ?? (wavelet ? 'strength' : 'shot');
  const needsWavelet = sourceEstimate === 'strength' || sourceEstimate === 'none';
  // Frequency data from "forward" are those of unit sources.
  if (needsWavelet && !wavelet && shots.kind === 'gathers')
    throw new InputError(
      `sourceEstimate "${sourceEstimate}" needs a wavelet.`,
      'Give inputs.wavelet, or choose "shot" or "survey".',
    );
  if (wavelet && !needsWavelet)
    context.warn(`The given wavelet is not used, since sourceEstimate is "${sourceEstimate}".`);
  if (sourceEstimate === 'shot' && shots.acquisition.receiverOf.length <= shotCount(shots.acquisition)) {
    throw new InputError(
      'Every shot has a single trace, which its own wavelet would fit perfectly.',
      'Check the source positions in the headers, or set sourceEstimate to "survey".',
    );
  }

  const survey = prepareSurvey(shots, {
    rejectNoisyTraces: params.rejectNoisyTraces,
    fastestMps: Math.max(bounds[1], summarise(start.values).max),
  });
  if (survey.dead + survey.noisy > 0.2 * survey.live.length)
    context.warn(`${survey.dead} dead and ${survey.noisy} noisy traces of ${survey.live.length} are left out.`);
  warnOfTinySurvey(survey, start, context);
  const stages = findStages(survey, start, params, context);
  const band = summarise(stages.flatMap(({ frequenciesHz }) => frequenciesHz));
  const inversion: Inversion = {
    ...params,
    survey,
    start,
    free,
    stages,
    wavelet,
    sourceEstimate,
    seed: context.seed,
    minVelocityMps: bounds[0],
    maxVelocityMps: bounds[1],
    slowestMps: summarise(start.values).min,
    typicalMps: meanWhere(start.values, free),
    ground: groundOf(start, inputs, params, Math.sqrt(band.min * band.max)),
  };
  checkStages(inversion);
  return inversion;
}
