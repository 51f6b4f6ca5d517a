// The defaults of a new model that is to be the start for a survey.
import { InputError } from '../../contract/errors.ts';
import type { Figure } from '../../contract/results.ts';
import type { InputDatasets } from '../../formats/import.ts';
import { summarise } from '../../numerics/statistics.ts';
import { firstArrivals } from '../../seismic/data/first-arrivals.ts';
import { prepareSurvey } from '../../seismic/inversion/survey.ts';
import { WATER_MPS } from '../../seismic/modelling/geology.ts';
import { fitGradient } from '../../seismic/modelling/gradient-fit.ts';
import { extentOf } from '../../seismic/placement.ts';
import type { Context } from '../method.ts';
import type { BuilderParameters } from './parameters.ts';

const FASTEST_MPS = 7000;
const NODES_PER_WAVELENGTH = 4;
const MARGIN_NODES = 5;
/** Diving waves reach down to about this share of the longest offset. */
const DEPTH_PER_OFFSET = 0.3;
/** Below the arrivals' reach nothing is known, but compaction usually slows. */
const DEEP_GRADIENT_SHARE = 0.4;

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

export function startForShots(
  shots: InputDatasets['shots'],
  given: BuilderParameters,
  { warn }: Context,
): { params: BuilderParameters; figures: Figure[] } {
  const survey = prepareSurvey(shots, { rejectNoisyTraces: true, fastestMps: FASTEST_MPS });
  const { sources, receivers } = shots.acquisition;
  const stationsM = (summarise(sources.z).mean + summarise(receivers.z).mean) / 2;
  const peakHz = survey.spectrum?.peakHz ?? 0;
  const arrivals =
    shots.kind === 'gathers' && !given.layers ? firstArrivals(shots, survey.byOffset, peakHz) : undefined;
  const fit =
    arrivals && fitGradient(arrivals, given.waterDepthM > stationsM ? given.waterDepthM - stationsM : undefined);
  const slowestMps = fit ? (fit.waterM > 0 ? WATER_MPS : fit.topMps) : given.layers?.[0].velocityMps;
  if (slowestMps === undefined)
    throw new InputError(
      'The shots show no first arrivals that a velocity could be fitted to.',
      'Check their positions, or give the velocities in "layers".',
    );

  const [left, right] = extentOf(shots.acquisition, 'x');
  const [, deepest] = extentOf(shots.acquisition, 'z');
  const { spacingM = rounded(slowestMps / (NODES_PER_WAVELENGTH * survey.band[1]), 1) } = given;
  const onNodes = (metres: number): number => rounded(spacingM * Math.ceil(metres / spacingM), 12);
  const { originXM = -onNodes(MARGIN_NODES * spacingM - left) || 0 } = given;
  const params = {
    widthM: onNodes(right + MARGIN_NODES * spacingM - originXM),
    originXM,
    spacingM,
    depthM: onNodes(Math.max(deepest + MARGIN_NODES * spacingM, DEPTH_PER_OFFSET * summarise(survey.offsets).max)),
    ...given,
  };
  if (!arrivals || !fit) return { params, figures: [] };

  const waterDepthM = given.waterDepthM || (fit.waterM > 0 ? onNodes(stationsM + fit.waterM - spacingM / 2) : 0);
  const topM = waterDepthM || rounded(stationsM, 3);
  const layer = (belowM: number, share: number): NonNullable<BuilderParameters['layers']>[number] => ({
    topM: rounded(topM + belowM, 4),
    velocityMps: rounded(fit.topMps + fit.gradientPerS * belowM, 4),
    gradientPerS: rounded(share * fit.gradientPerS, 3),
  });
  if (waterDepthM !== given.waterDepthM)
    warn(
      `The shots look marine. Their first arrivals give the water's depth only roughly, as ${waterDepthM} m; set "waterDepthM" if you know it.`,
    );
  if (fit.reachM === 0)
    warn('The first arrivals are all direct waves, and say nothing of the ground below. Set "layers".');
  else if (fit.misfitS * survey.band[0] > 0.15)
    warn(
      `One gradient misses the first arrivals by ${rounded(1000 * fit.misfitS, 2)} ms on average. The picks are poor, or the ground needs more "layers".`,
    );
  return {
    params: {
      ...params,
      waterDepthM,
      layers: [layer(0, 1), layer(Math.max(spacingM, fit.reachM), DEEP_GRADIENT_SHARE)],
    },
    figures: [
      {
        kind: 'curves',
        title: 'First arrivals',
        xLabel: 'Offset (m)',
        yLabel: 'Time (s)',
        caption: 'Picks are medians over the line. The fit includes a constant delay of the wavelet.',
        curves: [
          { name: 'Picked', x: arrivals.offsetsM, y: arrivals.timesS, dots: true },
          { name: 'Fitted', x: arrivals.offsetsM, y: fit.timesS },
        ],
      },
    ],
  };
}
