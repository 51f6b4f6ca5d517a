import { expect, it } from 'vitest';
import { acquisitionOf } from '../../solver/contract/acquisition.ts';
import { sectionAxes } from '../../solver/contract/datasets.ts';
import { relativeError } from '../../solver/numerics/vectors.ts';
import { fitStencil } from '../../solver/seismic/wave/stencil.ts';
import { WaveEngine } from '../../solver/seismic/wave/wave-engine.ts';
import { shareWork, workloadOf } from '../../solver/seismic/wave/workload.ts';
import { inlineWorkers } from '../support/inline-workers.ts';

const AXES = sectionAxes([60, 120], [20, 20]);
const frequency = (hz) => ({ hz, dampingPerS: 0, pointsPerWavelength: 5 });
const receivers = Array.from({ length: 50 }, (_, index) => ({ x: 30 + 45 * index, z: 30 }));
const open = (hertz, precision) =>
  WaveEngine.open(inlineWorkers(), {
    medium: { axes: AXES, reference: new Float64Array(60 * 120).fill(1500 ** -2), freeSurface: false },
    acquisition: acquisitionOf([{ source: { x: 700, z: 30 }, receivers }]),
    frequencies: hertz.map(frequency),
    precision,
    derivatives: true,
  });

it('gives each frequency a grid of its own', async () => {
  const [low, high] = (await open([5, 15], 'single')).unknowns;
  expect(high).toBeGreaterThan(5 * low);
});

it('refines, or falls back to double precision, for a model whose subdomains resonate, and only then', async () => {
  const [single, double] = [await open([12], 'single'), await open([12], 'double')];
  const { blend, massArm } = fitStencil((2 * Math.PI) / 5, (2 * Math.PI) / 5);
  /** The velocity at which a box of cells with fixed edges rings, by the stencil's symbol. */
  const resonance = (down, across) => {
    const [x, z] = [down, across].map((cells) => 1 - Math.cos(Math.PI / cells));
    return (2 * Math.PI * 12 * 25) / Math.sqrt((2 * (x + z) - 8 * blend * x * z) / (1 - 2 * massArm * (x + z)));
  };
  const errorAt = async (velocity) => {
    for (const engine of [single, double]) {
      engine.model.fill(velocity ** -2);
      await engine.predict();
    }
    return relativeError(single.data[0], double.data[0]);
  };
  const boxes = [3, 4, 5].flatMap((down) => [4, 5].map((across) => resonance(down, across)));
  for (const velocity of boxes) expect(await errorAt(1.01 * velocity)).toBeLessThan(1e-3);
  expect(single.refinements).toBe(0);
  for (const velocity of boxes) expect(await errorAt(velocity)).toBeLessThan(1e-3);
  for (const velocity of boxes) expect(await errorAt((1 + 1e-5) * velocity)).toBeLessThan(3e-3);
  expect(single.doublePrecisionFallbacks).toBeGreaterThan(0);
  expect(single.refinements).toBeGreaterThan(single.doublePrecisionFallbacks);
});

const loadsAt = (hertz) => hertz.map((hz) => workloadOf(AXES, 1500, frequency(hz), 'single'));

it('keeps every worker busy with one frequency, and covers each shot once', () => {
  const { shares } = shareWork(loadsAt([10]), 100, 4, 3);
  expect(shares.map(({ worker }) => worker).sort()).toEqual([0, 1, 2, 3]);
  expect([0, ...shares.map(({ to }) => to)]).toEqual([...shares.map(({ from }) => from), 100]);
});

it('factors no matrix twice when whole frequencies balance', () => {
  expect(shareWork(loadsAt([7, 8, 9, 10]), 41, 2, 3).shares.map(({ worker }) => worker)).toEqual([0, 1, 1, 0]);
});
