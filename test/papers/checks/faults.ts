import { HINGED_PARTS, heightAt } from '../../../solver/geophysics/fault/hinged.ts';
import { HINGE, hingedThrust } from '../../support/field.ts';
import { solveOnThreads } from '../../support/in-process.ts';

export const title = 'Volkov: fault geometry, from the prior';

const fixed = (values, digits = 1) => values.map((value) => value.toFixed(digits)).join(', ');

async function run(share, params) {
  const { offsets, deviation } = hingedThrust(share);
  const { metrics } = await solveOnThreads(
    'fault',
    { offsets },
    { geometry: 'hinged', noiseDeviationM: deviation, ...params },
  );
  const shape = HINGED_PARTS.map((name) => metrics[name]);
  return {
    metrics,
    shape,
    height: heightAt(shape, HINGE.region, 60, 70)[0],
    noise: metrics.noiseDeviationM / deviation,
  };
}

async function searched(params, first = 0) {
  try {
    return fixed(
      (await run(0.07, { cells: [10, 10], chains: 2, smoothing: 'gradient', ...params })).shape.slice(first),
    );
  } catch (error) {
    if (!error.problem?.startsWith('No fault was found')) throw error;
    return 'no shape reaches the noise';
  }
}

export async function* checks() {
  const low = await run(0.07);
  const isNear = (own) => [own.shape[2], own.shape[4]].every((height) => Math.abs(height + 40) < 3);
  yield [
    '7% noise: the six numbers; the third and the fifth within 3 km',
    fixed(HINGE.shape, 0),
    fixed(low.shape),
    isNear(low),
  ];
  yield ['Height at (60, 70), within 2 km', '-39.5', fixed([low.height]), Math.abs(low.height + 39.495) < 2];
  yield [
    "The chains' largest scale reduction",
    'below 1.2',
    fixed([low.metrics.largestScaleReduction], 2),
    low.metrics.largestScaleReduction < 1.2,
  ];
  const high = await run(0.37);
  yield ['37% noise: that height, within 5 km', '-39.5', fixed([high.height]), Math.abs(high.height + 39.495) < 5];
  yield [
    'log10 C at both',
    'rises by 0.7',
    fixed([low, high].map(({ metrics }) => metrics.logWeight)),
    high.metrics.logWeight > low.metrics.logWeight + 0.7,
  ];
  yield [
    'Estimated over true noise at both',
    'within 15%',
    fixed([low.noise, high.noise], 2),
    [low, high].every(({ noise }) => Math.abs(noise - 1) < 0.15),
  ];
  const paper = await run(0.07, { smoothing: 'gradient', logWeight: [-5, 0] });
  yield [
    "7% noise, with the paper's gradient and its range of C",
    fixed(HINGE.shape, 0),
    fixed(paper.shape),
    isNear(paper),
  ];
  for (const estimator of ['pointwise-gcv', 'global-gcv', 'pointwise-discrepancy'])
    yield [`\`${estimator}\` on 10 by 10 cells`, 'drifts away', await searched({ estimator })];
  const bounds = Object.fromEntries(
    HINGED_PARTS.slice(0, 3).map((name, at) => [name, [HINGE.shape[at], HINGE.shape[at]]]),
  );
  const others = await searched({ bounds, cells: [14, 14], estimator: 'global-discrepancy' }, 3);
  const [y, hinge, corner] = others.split(', ').map(Number);
  yield [
    '`global-discrepancy` on 14 by 14, with the first three given: the others',
    '3.7 to 23, -41 to -40, -55 to -43',
    others,
    y >= 3.7 && y <= 23 && hinge >= -41 && hinge <= -40 && corner >= -55 && corner <= -43,
  ];
}
