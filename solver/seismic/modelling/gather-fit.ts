// One shot as recorded and as a model predicts it, in time, treated alike.
import { acquisitionOf, gatherImage, offsetsOf, shotAt } from '../../contract/acquisition.ts';
import type { Grid, ShotGathers } from '../../contract/datasets.ts';
import type { Workers } from '../../contract/parallel.ts';
import type { GatherFit } from '../../contract/views.ts';
import { scalePairs } from '../../numerics/complex.ts';
import { synthesiser, taper } from '../../numerics/fourier.ts';
import { median, summarise } from '../../numerics/statistics.ts';
import { scale, type Vector } from '../../numerics/vectors.ts';
import { END_TAPER } from '../data/spectrum.ts';
import { assessTraces } from '../data/trace-quality.ts';
import { transformGathers } from '../data/transform.ts';
import { leastSquaresSource } from '../inversion/source-fit.ts';
import { placeInModel } from '../placement.ts';
import type { WaveSetup } from '../wave/wave-engine.ts';
import { ModelledSpectra } from './shots.ts';

/** The period in records, and what damping leaves of a repeat. More damping would magnify the filter's tails. */
const PERIOD = 1.3;
const REPEAT = 0.1;
/** The filter closes at this many times the highest frequency. */
const FILTER_END = 1.25;
const POINTS_PER_WAVELENGTH = 4.5;

function oneShot(gathers: ShotGathers, shot: number): ShotGathers {
  const first = gathers.acquisition.firstTrace[shot];
  return {
    ...gathers,
    acquisition: acquisitionOf([shotAt(gathers.acquisition, shot)]),
    startTimeS: (trace) => gathers.startTimeS(first + trace),
    readTrace: (trace, out) => gathers.readTrace(first + trace, out),
  };
}

/**
 * The wavelet is fitted to this shot at each frequency, as an inversion does by default. Both gathers pass the same
 * low-pass filter, and traces that an inversion would leave out are zero in both.
 */
export async function fitGather(
  workers: Workers,
  { medium, precision }: Pick<WaveSetup, 'medium' | 'precision'>,
  survey: ShotGathers,
  shot: number,
  highestHz: number,
): Promise<GatherFit> {
  const gathers = oneShot(survey, shot);
  const { samples, intervalS, acquisition } = gathers;
  const startS = gathers.startTimeS(0);
  const periodS = PERIOD * (samples * intervalS + Math.max(0, startS));
  const [stepHz, dampingPerS] = [1 / periodS, -Math.log(REPEAT) / periodS];
  const endHz = Math.min(FILTER_END * highestHz, 0.5 / intervalS);
  // All on one grid: errors that jumped from one frequency to the next would spread over the record.
  const frequencies = Array.from({ length: Math.ceil(endHz / stepHz) }, (_, bin) => ({
    hz: bin * stepHz,
    dampingPerS,
    pointsPerWavelength: (POINTS_PER_WAVELENGTH * highestHz) / Math.hypot(bin * stepHz, dampingPerS / (2 * Math.PI)),
  }));
  const { live } = assessTraces(gathers, true);
  const observed = transformGathers(gathers, live, frequencies, { fastestMps: Infinity, marginS: 0 });
  const placed = placeInModel(acquisition, medium.axes, medium.freeSurface);
  const modelled = new ModelledSpectra({ medium, precision, frequencies, acquisition: placed });
  while (!modelled.complete) await modelled.advance(workers);

  // Near traces are loud, and the least well modelled.
  const offsets = offsetsOf(acquisition);
  const nearM = Math.min(median(offsets), summarise(medium.reference).max ** -0.5 / highestHz);
  const weights = offsets.map((offset, trace) => live[trace] * offset * taper(offset / nearM - 0.5));
  const predicted = modelled.values.map((basis, bin) => {
    const source = leastSquaresSource(
      { basis, goal: observed[bin], from: 0, to: live.length, along: undefined },
      weights,
    );
    return scalePairs(basis, source);
  });

  const synthesise = synthesiser(
    frequencies.length,
    stepHz,
    { count: samples, origin: startS, step: intervalS },
    dampingPerS,
  );
  const inTime = (spectra: readonly Vector[], fadesOut: boolean): Grid => {
    const readTrace = (trace: number, out: Vector): void => {
      const spectrum = new Float64Array(2 * spectra.length).map(
        (_, at) => spectra[at >> 1][2 * trace + (at & 1)] * taper((1 - frequencies[at >> 1].hz / endHz) / 0.35),
      );
      synthesise(scale(spectrum, live[trace]), out);
      if (fadesOut) out.forEach((value, at) => (out[at] = value * taper((1 - (at + 0.5) / samples) / END_TAPER)));
    };
    return gatherImage({ ...gathers, readTrace }, 0);
  };
  // The transform has already faded the observed traces out.
  return { observed: inTime(observed, false), predicted: inTime(predicted, true), highestHz };
}
