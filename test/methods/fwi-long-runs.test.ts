// What can go wrong far into an inversion.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { beforeAll, expect, it } from 'vitest';
import { remote } from '../../solver/contract/parallel.ts';
import { modelOf, modelledData, solve } from '../support/in-process.ts';
import { inlineWorkers } from '../support/inline-workers.ts';

const start = modelOf([40, 90], [20, 20], (x, z) => 1800 + z / 2);
const truth = modelOf([40, 90], [20, 20], (x, z) => 1800 + z / 2 + 80 * Math.sin(x / 200) * Math.sin(z / 120));
const params = { stages: [{ frequenciesHz: [6] }], freeSurface: false, tolerance: 0, smoothness: 0, closeness: 0 };
let inputs;
beforeAll(async () => (inputs = { start, shots: await modelledData(truth, {}, [6]) }));

it('stops with the last good model and the reason when the wavefields turn NaN', async () => {
  const sound = inlineWorkers();
  let good;
  const workers = {
    size: 1,
    service: (service, worker) =>
      remote((method, args) => {
        const own = sound.service(service, worker);
        return own[method](...(good && method === 'predict' ? [args[0].map(() => NaN), ...args.slice(1)] : args));
      }),
  };
  const onStep = ({ rows, snapshot }) => {
    if (rows[0].iteration === 4) good = snapshot.grid.values.slice();
  };
  const { outputs, stopReason } = await solve('fwi', inputs, { ...params, iterations: 20 }, { workers, onStep });
  expect(stopReason).toMatch(/no longer finite in stage 1; the last good model is kept/);
  expect(outputs.velocity.values).toEqual(good);
  expect(good).not.toEqual(start.values);
});

it('holds no more memory after 120 iterations than after 30', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const held = [];
  const onStep = ({ rows }) => {
    if (![30, 120].includes(rows[0].iteration)) return;
    // Buffers are given back a collection after their owners.
    collect();
    collect();
    held.push(process.memoryUsage().external);
  };
  await solve('fwi', inputs, { ...params, iterations: 120 }, { onStep });
  expect(held).toHaveLength(2);
  expect(held[1] - held[0]).toBeLessThan(20 * start.values.byteLength);
});
