import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { relativeError } from '../../solver/numerics/vectors.ts';
import { loadNpy, runJob, saveNpy, scratchFolder } from '../support/cli.ts';
import { load, traceOf } from '../support/files.ts';
import { greenBetween } from '../support/green.ts';
import { rickerAt, section, simulateShot } from '../support/time-domain.ts';

const [folder, remove] = scratchFolder();
afterAll(remove);

const readShots = (name) => load('shots', { 'shots.sgy': readFileSync(join(folder, name, 'shots.sgy')) });

it.each([false, true])('writes the gathers that a time-domain code gives, free surface %s', async (freeSurface) => {
  const velocity = section(101, 141, 10, (x, z) => 1800 + 0.5 * z + 300 * (1 + Math.tanh((z - 600 - 0.1 * x) / 15)));
  saveNpy(join(folder, 'layers.npy'), velocity.flat(), [101, 141]);
  const params = {
    freeSurface,
    peakFrequencyHz: 10,
    durationS: 1,
    intervalS: 0.004,
    sources: { positionsM: [[400, 250]] },
    receivers: { fromXM: 600, toXM: 1200, spacingM: 100, depthM: 300 },
  };
  await runJob(folder, 'gathers', {
    method: 'forward',
    inputs: { velocity: { path: 'layers.npy', spacingM: 10 } },
    params,
  });
  const gathers = await readShots('gathers');
  const channels = [0, 1, 2, 3, 4, 5, 6];
  const setup = {
    velocity,
    spacingM: 10,
    freeSurface,
    wavelet: rickerAt(10, 0.12),
    intervalS: 0.004,
    samples: 250,
    courant: 0.25,
    sponge: 120,
  };
  const expected = simulateShot(
    setup,
    [25, 40],
    channels.map((channel) => [30, 60 + 10 * channel]),
  );
  expect(
    relativeError(
      channels.flatMap((channel) => traceOf(gathers, channel)),
      expected.flatMap((trace) => [...trace]),
    ),
  ).toBeLessThan(0.015);
});

const uniform = () => {
  saveNpy(join(folder, 'uniform.npy'), new Float32Array(41 * 61).fill(2000), [41, 61]);
  return { velocity: { path: 'uniform.npy', spacingM: 20, originXM: 1000 } };
};

it("writes the Green's function as frequency data and as wavefields", async () => {
  const params = {
    frequenciesHz: [6, 9, 12],
    wavefieldShots: [2],
    sources: {
      positionsM: [
        [1100, 50],
        [1310, 95],
      ],
    },
    receivers: { positionsM: [[2000, 600]] },
  };
  const { outputs } = await runJob(folder, 'fields', { method: 'forward', inputs: uniform(), params });
  expect(Object.keys(outputs)).toEqual(['data', 'wavefields']);
  const expected = greenBetween([(2 * Math.PI * 12) / 2000, 0], { x: 1310, z: 95 }, { x: 2000, z: 600 });
  const lastRow = readFileSync(join(folder, 'fields', 'data.csv'), 'utf8')
    .trim()
    .split('\n')
    .at(-1)
    .split(',')
    .map(Number);
  expect(lastRow.slice(0, 6)).toEqual([12, 2, 1310, 95, 2000, 600]);
  expect(relativeError(lastRow.slice(6), expected)).toBeLessThan(0.01);
  const { shape, values } = loadNpy(join(folder, 'fields', 'wavefields.npy'));
  expect(shape).toEqual([3, 1, 41, 61]);
  expect(relativeError(values.subarray(2 * (2 * 41 * 61 + 30 * 61 + 50)).subarray(0, 2), expected)).toBeLessThan(0.01);
});

it('tows a spread behind each shot, and draws its noise from the seed', async () => {
  const params = {
    noise: 0.5,
    durationS: 0.6,
    sources: { fromXM: 1200, toXM: 2000, spacingM: 800 },
    receivers: { moving: true, fromXM: -300, toXM: -100, spacingM: 100 },
  };
  const noisy = async (seed) => {
    await runJob(folder, 'towed', { method: 'forward', inputs: uniform(), params, seed });
    return readShots('towed');
  };
  const [first, again, other] = [await noisy(1), await noisy(1), await noisy(2)];
  expect([...first.acquisition.receivers.x]).toEqual([1000, 1100, 1700, 1800, 1900]);
  expect(traceOf(again, 3)).toEqual(traceOf(first, 3));
  expect(relativeError(traceOf(other, 3), traceOf(first, 3))).toBeGreaterThan(0.3);
});
