// A tiny inversion in double precision, opened at its start, for tests of derivatives and against dense algebra.
import { expect } from 'vitest';
import { inversionParameters } from '../../solver/methods/fwi/parameters.ts';
import { setUpInversion } from '../../solver/methods/fwi/setup.ts';
import { normalVector, seededRandom } from '../../solver/numerics/random.ts';
import { addScaled, dot } from '../../solver/numerics/vectors.ts';
import { openStage } from '../../solver/seismic/inversion/stage.ts';
import { modelOf, modelledData } from './in-process.ts';
import { inlineWorkers } from './inline-workers.ts';

const background = (z) => 2000 + z;
export const START = modelOf([11, 21], [30, 30], (_, z) => background(z));
export const TRUTH = modelOf(
  [11, 21],
  [30, 30],
  (x, z) => background(z) + 200 * Math.exp(-((x - 330) ** 2 + (z - 150) ** 2) / 8000),
);

/** A moving spread with a dead trace. */
export async function smallShots(noise = 0.05) {
  const layout = {
    sources: { fromXM: 30, toXM: 570, spacingM: 54, depthM: 20 },
    receivers: { fromXM: -432, toXM: 432, spacingM: 54, depthM: 35, moving: true },
  };
  const shots = await modelledData(TRUTH, layout, [6, 10], { noise });
  for (const values of shots.values) values.fill(0, 8, 10);
  return shots;
}

export async function smallStage(params = {}, own = {}, workers = inlineWorkers(2)) {
  const given = {
    freeSurface: false,
    fixedAboveM: 50,
    precision: 'double',
    stages: [{ frequenciesHz: [6, 10] }],
    smoothness: 0,
    closeness: 0,
    ...params,
  };
  const plain = setUpInversion({ shots: await smallShots(), start: START }, inversionParameters.parse(given), {
    workers,
    seed: 1,
    warn() {},
  });
  const inversion = { ...plain, stages: [{ ...plain.stages[0], relaxed: true }], ...own };
  return {
    workers,
    inversion,
    open: await openStage(workers, inversion, inversion.stages[0], START.values, given.freeSurface),
  };
}

export const randomDirection = (length, seed = 1) => normalVector(length, seededRandom(seed));

/** Halving a step must quarter what the gradient leaves unexplained; a wrong gradient would halve it. */
export async function expectGradient(objective, x, direction) {
  const value = await objective.value(x);
  const gradient = new Float64Array(x.length);
  const remainders = [];
  await objective.gradient(gradient);
  for (const step of [1, 0.5, 0.25])
    remainders.push(
      (await objective.value(addScaled(x.slice(), step, direction))) - value - step * dot(gradient, direction),
    );
  for (const at of [1, 2]) expect(Math.abs(Math.log2(remainders[at - 1] / remainders[at]) - 2)).toBeLessThan(0.1);
}
