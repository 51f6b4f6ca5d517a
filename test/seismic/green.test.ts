import { describe, expect, it } from 'vitest';
import { acquisitionOf } from '../../solver/contract/acquisition.ts';
import { sectionAxes } from '../../solver/contract/datasets.ts';
import { times } from '../../solver/numerics/complex.ts';
import { relativeError } from '../../solver/numerics/vectors.ts';
import { WaveEngine } from '../../solver/seismic/wave/wave-engine.ts';
import { green, greenBetween } from '../support/green.ts';
import { inlineWorkers } from '../support/inline-workers.ts';

const [HZ, VELOCITY, WAVELENGTH] = [10, 2000, 200];
const K = [(2 * Math.PI) / WAVELENGTH, 0];
// The cells are not square, and no position below is on a node.
const AXES = sectionAxes([191, 161], [12.5, 15]);
const uniform = (value, axes = AXES) => new Float64Array(axes.z.count * axes.x.count).fill(value);
const SOURCE = { x: 203, z: 107 };

/** From one to ten wavelengths, in eight directions. */
const FAN = [0, 0.2, 0.4, 0.6, 0.785, 1, 1.3, 1.57].flatMap((angle) =>
  Array.from({ length: 49 }, (_, step) => WAVELENGTH + 37.5 * step).map((r) => ({
    x: SOURCE.x + r * Math.cos(angle),
    z: SOURCE.z + r * Math.sin(angle),
  })),
);

function open({ pointsPerWavelength = 8, dampingPerS = 0, source = SOURCE, receivers = FAN, axes = AXES, ...medium }) {
  return WaveEngine.open(inlineWorkers(), {
    medium: { axes, reference: uniform(VELOCITY ** -2, axes), freeSurface: false, ...medium },
    acquisition: acquisitionOf([{ source, receivers }]),
    frequencies: [{ hz: HZ, dampingPerS, pointsPerWavelength }],
    precision: 'single',
    derivatives: false,
  });
}

async function errorAgainst(k, setup) {
  const { source = SOURCE, receivers = FAN, freeSurface } = setup;
  return relativeError(
    (await open(setup)).data[0],
    receivers.flatMap((receiver) => greenBetween(k, source, receiver, freeSurface)),
  );
}

it("has a reference that matches the tables of Bessel's functions", () => {
  // -(i/4) (J0 - i Y0) at 1 and at 10, from Abramowitz and Stegun (1964), table 9.1.
  expect(relativeError(green([1, 0], 1), [-0.0882569642 / 4, -0.7651976866 / 4])).toBeLessThan(1e-8);
  expect(relativeError(green([1, 0], 10), [-0.0556711673 / 4, 0.2459357645 / 4])).toBeLessThan(1e-8);
});

describe.each([false, true])("against the Green's function over ten wavelengths, free surface %s", (freeSurface) => {
  it.each([
    [8, 0.002],
    [5, 0.005],
    [4.5, 0.006],
  ])('is close at %d points per wavelength', async (pointsPerWavelength, tolerance) => {
    expect(await errorAgainst(K, { freeSurface, pointsPerWavelength })).toBeLessThan(tolerance);
  });

  it('damps in time', async () => {
    expect(await errorAgainst([K[0], -3 / VELOCITY], { freeSurface, dampingPerS: 3 })).toBeLessThan(0.01);
  });

  it('attenuates, and disperses away from the reference frequency', async () => {
    const k = [K[0] * (1 - Math.log(HZ / 25) / (Math.PI * 40)), -K[0] / (2 * 40)];
    expect(await errorAgainst(k, { freeSurface, attenuation: { q: uniform(40), referenceHz: 25 } })).toBeLessThan(
      0.005,
    );
  });
});

it('stays within 5% at 8 points per wavelength where the stencil also has to serve rock three times as fast', async () => {
  const reference = uniform(VELOCITY ** -2);
  // A fast pixel in the far corner widens the range that the weights are fitted to, and scatters next to nothing back.
  for (let row = 185; row < 191; row++) reference.fill((3 * VELOCITY) ** -2, row * 161 + 156, (row + 1) * 161);
  expect(await errorAgainst(K, { reference })).toBeLessThan(0.05);
});

it("absorbs a wave that runs along the model's edge for sixty wavelengths", async () => {
  const receivers = Array.from({ length: 300 }, (_, step) => ({ x: 400 + 39 * step, z: 0 }));
  const setup = { axes: sectionAxes([61, 621], [20, 20]), source: { x: 203, z: 0 }, receivers, pointsPerWavelength: 5 };
  expect(await errorAgainst(K, setup)).toBeLessThan(0.01);
});

it('reflects from a step in density as from a mirror', async () => {
  // With one velocity, the reflection coefficient (rho2 - rho1) / (rho2 + rho1) is the same at every angle.
  const density = uniform(1000).fill(2500, 60 * 161);
  const depth = 59.5 * 12.5;
  const receivers = FAN.filter(({ z }) => z < depth - 100);
  const expected = receivers.flatMap((receiver) => {
    const [direct, image] = [SOURCE, { ...SOURCE, z: 2 * depth - SOURCE.z }].map((source) =>
      greenBetween(K, source, receiver),
    );
    return times(image, [1500 / 3500, 0]).map((part, index) => part + direct[index]);
  });
  expect(relativeError((await open({ density, receivers, pointsPerWavelength: 16 })).data[0], expected)).toBeLessThan(
    0.03,
  );
});

it("returns the wavefield on the model's grid", async () => {
  const [field] = await (await open({ freeSurface: true, pointsPerWavelength: 5 })).wavefields();
  const nodes = Array.from({ length: 191 * 161 }, (_, node) => node).filter(
    (node) => node % 53 === 0 && node % 161 > 30,
  );
  const expected = nodes.flatMap((node) =>
    greenBetween(K, SOURCE, { x: 15 * (node % 161), z: 12.5 * Math.floor(node / 161) }, true),
  );
  expect(
    relativeError(
      nodes.flatMap((node) => [field[2 * node], field[2 * node + 1]]),
      expected,
    ),
  ).toBeLessThan(0.01);
});

it('flushes a strongly damped field to zero instead of letting it turn subnormal', async () => {
  const [field] = await (await open({ dampingPerS: 150, pointsPerWavelength: 5 })).wavefields();
  expect(field.at(-1)).toBe(0);
  expect(field.filter((value) => value !== 0 && Math.abs(value) < 2 ** -126)).toHaveLength(0);
});
