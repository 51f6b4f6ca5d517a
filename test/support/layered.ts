// The small experiments of Fang, Da Silva, Kuske and Herrmann (2018).
import { modelOf, modelledData, solve } from './in-process.ts';

/** The negative log-likelihood of v0 in v = v0 + 0.75 z, for one shot at 5 Hz, by penalty weight. The truth is 2000 m/s. */
export async function scanOfOneParameter(penaltyWeights, points) {
  const [truth, other] = [2000, 2500].map((top) => modelOf([81, 201], [25, 25], (_, z) => top + 0.75 * z));
  const layout = {
    sources: { positionsM: [[50, 50]] },
    receivers: { fromXM: 25, toXM: 5000, spacingM: 25, depthM: 50 },
  };
  const shots = await modelledData(truth, layout, [5], { noise: 0.1 });
  const params = {
    from: -1,
    to: 1,
    points,
    penaltyWeights,
    noiseShare: 0.1,
    freeSurface: false,
    fixedAboveM: 0,
    sourceEstimate: 'none',
  };
  const { outputs } = await solve('misfit-landscape', { shots, start: truth, other }, params);
  const [{ values: positions }, , ...curves] = outputs.misfits.columns;
  const dips = (values) => positions.filter((_, at) => values[at] < values[at - 1] && values[at] < values[at + 1]);
  return curves.map(({ values }) => dips(values).map((position) => Math.round(2000 + 500 * position)));
}

export const LAYERED = {
  shape: [31, 61],
  start: modelOf([31, 61], [50, 50], (_, z) => 2000 + 0.7 * z),
  truth: modelOf([31, 61], [50, 50], (_, z) => (z < 500 ? 2150 : z < 1000 ? 2550 : 2900)),
  layout: {
    sources: { fromXM: 25, toXM: 2975, spacingM: 50, depthM: 0 },
    receivers: { fromXM: 25, toXM: 2975, spacingM: 50, depthM: 0 },
  },
  frequenciesHz: [5, 6, 7],
  params: {
    freeSurface: false,
    fixedAboveM: 0,
    sourceEstimate: 'none',
    minVelocityMps: 1000,
    maxVelocityMps: 5000,
    noiseShare: 0.15,
    priorDeviationMps: 316,
    priorRoughness: 0.316,
    correlationLengthM: 650,
    latticeSpacingM: 50,
  },
};
