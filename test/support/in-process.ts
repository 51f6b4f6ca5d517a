// Methods on datasets in memory, without files.
import { gridOn, sectionAxes } from '../../solver/contract/datasets.ts';
import { findMethod } from '../../solver/methods/catalogue.ts';
import { seededRandom } from '../../solver/numerics/random.ts';
import { norm } from '../../solver/numerics/vectors.ts';
import { WorkerPool } from '../../solver/runtime/worker-pool.ts';
import { squaredSlowness } from '../../solver/seismic/inversion/objective.ts';
import { layOut } from '../../solver/seismic/modelling/layout.ts';
import { WaveEngine } from '../../solver/seismic/wave/wave-engine.ts';
import { inlineWorkers } from './inline-workers.ts';

/** Runs to the end. `onStep` sees each step; `resumeEvery` starts it anew from its saved state after so many. */
export async function solve(
  id,
  inputs,
  params = {},
  { workers = inlineWorkers(), seed = 1, onStep, resumeEvery } = {},
) {
  const [method, warnings, history] = [findMethod(id), [], []];
  const plan = method.plan(inputs, method.params.parse(params), { workers, seed, warn: (text) => warnings.push(text) });
  let run = plan.start(undefined);
  for (let step = await run.step(), done = 1; step; step = await run.step(), done++) {
    history.push(...(step.rows ?? []));
    onStep?.(step);
    if (done % resumeEvery === 0) run = plan.start(structuredClone(run.save()));
  }
  return { ...(await run.finish(history)), history, warnings, cost: plan.cost };
}

/** Likewise on two threads. */
export async function solveOnThreads(id, inputs, params, options) {
  const workers = new WorkerPool(2);
  return solve(id, inputs, params, { ...options, workers }).finally(() => workers.close());
}

export function modelOf(shape, steps, velocityAt) {
  const values = new Float64Array(shape[0] * shape[1]).map((_, node) =>
    velocityAt(steps[1] * (node % shape[1]), steps[0] * Math.floor(node / shape[1]), node),
  );
  return gridOn(sectionAxes(shape, steps), values, 'm/s');
}

/** Frequency data of unit sources, with white noise at a share of each frequency's root mean square. */
export async function modelledData(
  truth,
  layout,
  frequenciesHz,
  { noise = 0, seed = 1, pointsPerWavelength = 6 } = {},
) {
  const acquisition = layOut(truth, layout);
  const medium = { axes: { z: truth.z, x: truth.x }, reference: squaredSlowness(truth.values), freeSurface: false };
  const [random, workers, values] = [seededRandom(seed), inlineWorkers(), []];
  for (const hz of frequenciesHz) {
    const frequencies = [{ hz, dampingPerS: 0, pointsPerWavelength }];
    const { data } = await WaveEngine.open(workers, { medium, acquisition, frequencies, precision: 'single' });
    const level = (noise * norm(data[0])) / Math.sqrt(data[0].length);
    values.push(Float64Array.from(data[0], (value) => value + level * random.normal()));
  }
  return { kind: 'frequency-data', acquisition, frequenciesHz, values };
}
