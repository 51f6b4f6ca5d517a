import { summarise } from '../../../solver/numerics/statistics.ts';
import { Differences } from '../../../solver/numerics/total-variation.ts';
import { smoothModel } from '../../../solver/seismic/modelling/reshape.ts';
import { modelOf, modelledData, solve, solveOnThreads } from '../../support/in-process.ts';
import { publishedModel } from '../../support/models.ts';
import { percent, similarity } from '../../support/scores.ts';

export const title = 'Inada, Takemoto and Ono: TV constraint';

const MULTIPLES = [0.4, 0.6, 0.8, 1, 1.5];
const LAYOUT = {
  sources: { fromXM: 25, toXM: 975, spacingM: 50, depthM: 10 },
  receivers: { fromXM: 0, toXM: 1000, spacingM: 10, depthM: 10 },
};
const COMMON = {
  freeSurface: false,
  fixedAboveM: 0,
  minVelocityMps: 1500,
  maxVelocityMps: 4500,
  smoothness: 0,
  closeness: 0,
  tolerance: 0,
};

export async function* checks() {
  const salt = await publishedModel('salt');
  const truth = modelOf([51, 101], [10, 10], (x, z) => salt.values[(12 + z / 10) * 256 + 85 + x / 10]);
  const start = smoothModel(truth, 800, 800);
  const whole = new Differences(truth).total(truth.values);
  const score = ({ outputs }) => similarity(outputs.velocity.values, truth.values, 101, 3000);
  const frequenciesHz = [2, 4, 7, 11, 16];
  const stages = [
    [2, 4],
    [4, 7],
    [7, 11, 16],
  ].map((own) => ({ frequenciesHz: own }));

  for (const [optimiser, iterations] of [
    ['primal-dual', 1000],
    ['lbfgs', 200],
  ]) {
    for (const noise of [0, 0.05]) {
      const inputs = { shots: await modelledData(truth, LAYOUT, frequenciesHz, { noise }), start };
      const params = { ...COMMON, optimiser, sourceEstimate: 'none', stages, iterations };
      const plain = score(await solveOnThreads('fwi', inputs, params));
      const runs = [];
      for (const multiple of MULTIPLES)
        runs.push(
          await solveOnThreads('tv-fwi', inputs, {
            ...params,
            trendSearch: false,
            tvRamp: false,
            tvBudgetMps: multiple * whole,
          }),
        );
      const scores = runs.map(score);
      const best = scores.indexOf(Math.max(...scores));
      const { metrics, outputs } = runs[best];
      const what = `${optimiser}, ${noise ? 'noisy' : 'clean'}`;
      const { min, max } = summarise(outputs.velocity.values);
      const excess = metrics.totalVariationMps / metrics.tvBudgetMps - 1;
      yield [
        `SSIM for ${MULTIPLES.join(', ')} of the true TV; ${what}`,
        'peaks inside the sweep, above plain FWI',
        `${scores.map((value) => value.toFixed(2)).join(', ')}; plain ${plain.toFixed(2)}`,
        best > 0 && best < MULTIPLES.length - 1 && scores[best] > plain,
      ];
      yield [
        `Best run's TV over its budget; ${what}`,
        'within 2%, bounds exact',
        `${percent(excess)}, ${min.toFixed(0)} to ${max.toFixed(0)} m/s`,
        Math.abs(excess) <= 0.02 && min >= 1500 && max <= 4500,
      ];
    }
  }

  const inputs = { shots: await modelledData(truth, LAYOUT, frequenciesHz), start };
  const params = {
    ...COMMON,
    optimiser: 'primal-dual',
    trendSearch: false,
    stages: [{ frequenciesHz, iterations: 100 }],
  };
  const fastest = [Infinity, Infinity];
  for (let turn = 0; turn < 6; turn++) {
    let last = performance.now();
    const onStep = () => (fastest[turn & 1] = Math.min(fastest[turn & 1], -last + (last = performance.now())));
    await (turn & 1
      ? solve('tv-fwi', inputs, { ...params, tvMultiple: 1 }, { onStep })
      : solve('fwi', inputs, params, { onStep }));
  }
  yield [
    "What the constraint adds to an iteration's time",
    'under 5%',
    percent(fastest[1] / fastest[0] - 1),
    fastest[1] < 1.05 * fastest[0],
  ];
}
