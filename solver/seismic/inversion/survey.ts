// A survey made ready for inversion: checked against the model, cleaned, and available at any frequency.
import { offsetsOf } from '../../contract/acquisition.ts';
import type { FrequencyData, ShotGathers } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import type { Vector } from '../../numerics/vectors.ts';
import { surveySpectrum, type SurveySpectrum } from '../data/spectrum.ts';
import { assessTraces, type TraceQuality } from '../data/trace-quality.ts';
import { transformGathers } from '../data/transform.ts';
import type { Frequency } from '../wave/helmholtz.ts';
import { usableBand, type Band } from './schedule.ts';
import type { TraceGeometry } from './weights.ts';

export interface Survey extends TraceGeometry, TraceQuality {
  /** The frequencies worth fitting. */
  readonly band: Band;
  /** Of time-domain data. */
  readonly spectrum?: SurveySpectrum;
  /** Of frequency data, the only ones there are. */
  readonly availableHz?: readonly number[];
  /** Throws for a frequency that the data do not hold. */
  require(frequency: Frequency): void;
  /** For each frequency, (re, im) by trace. Those `upcoming` may be prepared in the same pass over the files. */
  observe(frequencies: readonly Frequency[], upcoming: readonly Frequency[]): Vector[];
}

export interface SurveyOptions {
  readonly rejectNoisyTraces: boolean;
  /** Nothing in the ground is faster. */
  readonly fastestMps: number;
}

/** How far a zero-phase wavelet may reach before its arrival, in periods of its peak frequency. */
const PRECURSOR_PERIODS = 2;
/** Limits on the frequencies that are transformed ahead of their stage. */
const MOST_AHEAD = 48;
const AHEAD_BYTES = 64e6;

function geometryOf({ acquisition }: ShotGathers | FrequencyData, live: Uint8Array): TraceGeometry {
  const offsets = offsetsOf(acquisition);
  const byOffset = Array.from(live.keys())
    .filter((trace) => live[trace])
    .sort((a, b) => offsets[a] - offsets[b]);
  if (byOffset.length === 0)
    throw new InputError(
      'Every trace of the shots is dead: constant, or not a number.',
      'Check the file with "fathom inspect".',
    );
  return { acquisition, offsets, byOffset };
}

function fromGathers(gathers: ShotGathers, { rejectNoisyTraces, fastestMps }: SurveyOptions): Survey {
  if (gathers.samples < 16)
    throw new InputError(`The shots have only ${gathers.samples} samples a trace.`, 'Choose whole shot records.');
  const quality = assessTraces(gathers, rejectNoisyTraces);
  const geometry = geometryOf(gathers, quality.live);
  const spectrum = surveySpectrum(gathers, quality.live, fastestMps);
  const keyOf = ({ hz, dampingPerS }: Frequency): string => `${hz} ${dampingPerS}`;
  let transformed = new Map<string, Vector>();
  const nyquistHz = 0.5 / gathers.intervalS;
  return {
    ...quality,
    ...geometry,
    spectrum,
    band: usableBand(spectrum),
    require({ hz }) {
      if (hz >= nyquistHz)
        throw new InputError(
          `${hz} Hz is beyond the shots' Nyquist frequency of ${nyquistHz} Hz.`,
          'Choose lower frequencies, or check the sample interval.',
        );
    },
    observe(frequencies, upcoming) {
      if (!frequencies.every((frequency) => transformed.has(keyOf(frequency)))) {
        const batch = [
          ...frequencies,
          ...upcoming.slice(0, Math.min(MOST_AHEAD, AHEAD_BYTES / (16 * quality.live.length))),
        ];
        const data = transformGathers(gathers, quality.live, batch, {
          fastestMps,
          marginS: PRECURSOR_PERIODS / spectrum.peakHz,
        });
        transformed = new Map(batch.map((frequency, index) => [keyOf(frequency), data[index]]));
      }
      return frequencies.flatMap((frequency) => transformed.get(keyOf(frequency)) ?? []);
    },
  };
}

function fromFrequencyData(data: FrequencyData): Survey {
  const { frequenciesHz, values } = data;
  const live = new Uint8Array(data.acquisition.receiverOf.length).map((_, trace) =>
    Number(values.some((all) => all[2 * trace] !== 0 || all[2 * trace + 1] !== 0)),
  );
  const geometry = geometryOf(data, live);
  const indexOf = (hz: number): number => frequenciesHz.findIndex((other) => Math.abs(other - hz) < 1e-6 * hz);
  return {
    ...geometry,
    live,
    dead: live.length - geometry.byOffset.length,
    noisy: 0,
    band: [Math.min(...frequenciesHz), Math.max(...frequenciesHz)],
    availableHz: frequenciesHz,
    require({ hz, dampingPerS }) {
      if (indexOf(hz) < 0)
        throw new InputError(`The shots hold no data at ${hz} Hz.`, `Choose among ${frequenciesHz.join(', ')} Hz.`);
      if (dampingPerS > 0)
        throw new InputError(
          'Frequency data cannot be damped in time.',
          'Leave "dampingPerS" out, or give time-domain shots.',
        );
    },
    observe: (frequencies) => frequencies.map(({ hz }) => values[indexOf(hz)]),
  };
}

export function prepareSurvey(shots: ShotGathers | FrequencyData, options: SurveyOptions): Survey {
  return shots.kind === 'gathers' ? fromGathers(shots, options) : fromFrequencyData(shots);
}
