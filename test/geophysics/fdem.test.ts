import { describe, expect, it } from 'vitest';
import { MU_0, quadraturePerConductivity } from '../../solver/contract/coils.ts';
import { tableOf } from '../../solver/contract/datasets.ts';
import { LayeredEarth } from '../../solver/geophysics/fdem/layered-earth.ts';
import { laplacian, smoother } from '../../solver/geophysics/fdem/roughness.ts';
import { fromPolar, over, times } from '../../solver/numerics/complex.ts';
import { gaussPanels } from '../../solver/numerics/quadrature.ts';
import { besselJ } from '../../solver/numerics/special.ts';
import {
  addScaled,
  difference,
  evenlySpaced,
  norm,
  relativeError,
  unitVector,
  vectorOf,
} from '../../solver/numerics/vectors.ts';
import { dippingConductor, sectionOf } from '../support/field.ts';
import { solve, solveOnThreads } from '../support/in-process.ts';
import { columnOf, expectBetween, expectNear } from '../support/near.ts';

const earthOf = (coil, thicknesses = [], orientations = ['HCP', 'VCP']) =>
  new LayeredEarth(
    orientations.map((orientation) => ({ ...coil, orientation })),
    Float64Array.from(thicknesses),
  );
const ppm = (earth, ...conductivities) => earth.respond(Float64Array.from(conductivities)).map((own) => 1e6 * own);
const GEM = { heightM: 1, frequencyHz: 9825, spacingM: 1.66 };

describe('a layered earth', () => {
  it('has the reference responses', () => {
    expectNear(ppm(earthOf(GEM), 0.1), [407.278, 2874.586, 205.92, 1659.309], 1e-4);
    expectNear(ppm(earthOf(GEM, [1, 1]), 0.1, 1, 0.01), [1195.967, 7261.43, 617.098, 4087.14], 1e-4);
  });

  it.each([
    [0.1, 1e4, 4.49],
    [0.005, 3e4, 1.18],
    [1, 9e3, 8],
    [0.03, 56320, 50],
  ])('has the closed forms on the ground, at %d S/m, %d Hz and %d m', (sigma, frequencyHz, spacingM) => {
    const x = fromPolar(spacingM * Math.sqrt(2 * Math.PI * frequencyHz * MU_0 * sigma), Math.PI / 4);
    const decayed = (...terms) =>
      times(
        terms.reduce(([re, im], term) => times([re, im], x).with(0, times([re, im], x)[0] + term), [0, 0]),
        fromPolar(Math.exp(-x[0]), -x[1]),
      );
    const [flat, upright] = [decayed(1, 4, 9, 9), decayed(1, 3, 3)];
    const first = over([18 - 2 * flat[0], -2 * flat[1]], times(x, x));
    const second = over([2 * upright[0] - 6, 2 * upright[1]], times(x, x));
    const found = ppm(earthOf({ heightM: 0, frequencyHz, spacingM }), sigma);
    expect(
      relativeError(
        found,
        [first[0] - 1, first[1], second[0] + 1, second[1]].map((own) => 1e6 * own),
      ),
    ).toBeLessThan(1e-4);
  });

  it("has McNeill's limits, and a direct quadrature's perpendicular and coaxial responses", () => {
    const [coil, z] = [{ ...GEM, frequencyHz: 775 }, 1 / 1.66];
    const low = ppm(earthOf(coil, [], ['HCP', 'VCP', 'PRP']), 1e-3);
    const root = Math.hypot(1, 2 * z);
    expectNear(
      [low[1], low[3], low[5]],
      [1 / root, root - 2 * z, 1 - (2 * z) / root].map((own) => 1e3 * quadraturePerConductivity(coil) * own),
      0.01,
    );
    const { nodes, weights } = gaussPanels(
      evenlySpaced(0, Math.sqrt(14), 200).map((own) => own * own),
      8,
    );
    const integral = (kernel) =>
      [0, 1].map((part) =>
        nodes.reduce((sum, k, at) => {
          const loss = 2 * Math.PI * 9825 * MU_0 * 0.5;
          const u = fromPolar(Math.sqrt(Math.hypot(k * k, loss)), Math.atan2(loss, k * k) / 2);
          return (
            sum +
            1e6 * weights[at] * over([k - u[0], -u[1]], [k + u[0], u[1]])[part] * Math.exp(-2 * k) * kernel(k, 1.66)
          );
        }, 0),
      );
    const wanted = [
      (k, r) => -(r ** 3) * k * k * besselJ(1, k * r),
      (k, r) => (r * r * k * (besselJ(1, k * r) - r * k * besselJ(0, k * r))) / 2,
    ].flatMap(integral);
    expectNear(ppm(earthOf(GEM, [], ['PRP', 'VCA']), 0.5), wanted, 1e-4);
  });

  it('has the exact Jacobian', () => {
    const earth = earthOf({ ...GEM, heightM: 0.1 }, [0.3, 1, 2], ['HCP', 'VCP', 'PRP']);
    const sigma = Float64Array.of(0.02, 1.5, 0.1, 0.4);
    const slopes = new Float64Array(24);
    earth.respond(sigma, NaN, slopes);
    sigma.forEach((_, layer) => {
      const [after, before] = [1e-5, -1e-5].map((step) =>
        earth.respond(addScaled(sigma.slice(), step, unitVector(4, layer))),
      );
      expect(
        relativeError(
          vectorOf(6, (row) => 2e-5 * slopes[4 * row + layer]),
          difference(after, before),
        ),
      ).toBeLessThan(1e-6);
    });
  });
});

it('inverts the smoothing system by the cosine transform', () => {
  const roughness = { layers: 5, lateral: 2 };
  const b = vectorOf(35, (at) => Math.sin(at * at));
  expect([...laplacian(roughness, unitVector(35, 0)).slice(0, 6)]).toEqual([3, -1, 0, 0, 0, -2]);
  const x = smoother(roughness, 7, 3)(b);
  expect(relativeError(addScaled(x.slice(), 3, laplacian(roughness, laplacian(roughness, x))), b)).toBeLessThan(1e-12);
});

describe('the dipping conductor', () => {
  const { truth, soundings } = dippingConductor(50);
  const layers = { depthM: 5, layerGrowth: 1 };
  const paper = { ...layers, relativeNoise: 0.01, startSpm: 0.1, smoothingSpm: 0.1 };
  const scored = async (params, options) => {
    const outcome = await solveOnThreads('fdem-section', { soundings }, params, options);
    const section = sectionOf(outcome);
    return {
      ...outcome,
      section,
      error: relativeError(section, truth),
      roughness: norm(difference(section.slice(20), section.slice(0, -20))) / norm(section),
    };
  };

  it("is found by the paper's alternation, better than sounding by sounding", async () => {
    const smooth = await scored({ ...paper, solver: 'alternating', coupling: 1e-5, weight: 1e-4 });
    const sharp = await scored({ ...paper, solver: 'alternating', coupling: 1e-5, weight: 1e-7 });
    expect([smooth.error <= 0.38, sharp.error < 0.12, Math.min(...sharp.section) >= 0]).toEqual([true, true, true]);
    expectBetween(sharp.metrics.residualOverNoise, 0.8, 1.3);
    const objectives = sharp.history.map(({ objective }) => objective);
    expect(objectives).toEqual(objectives.toSorted((a, b) => b - a));
    for (const terms of [1, 2]) {
      const alone = await scored({ ...paper, solver: 'separate', terms });
      expect([sharp.error < alone.error, sharp.roughness < alone.roughness]).toEqual([true, true]);
    }
  });

  it('is found with no setting but the layers, and alike when resumed', async () => {
    const own = await scored(layers);
    expect([own.error < 0.15, own.warnings]).toEqual([true, []]);
    expect((await scored(layers, { resumeEvery: 3 })).section).toEqual(own.section);
    expect((await scored({ ...layers, inPhase: false })).error).toBeLessThan(0.2);
  });
});

it("leaves out outliers and negative readings, bridges a gap, and undoes a maker's calibration", async () => {
  const x = vectorOf(30, (at) => (at < 20 ? at : at + 5));
  const readings = [1.48, 2.82, 4.49].flatMap((spacing) =>
    ['HCP', 'VCP'].map((side) => [`${side}${spacing}f10000h1_f1m`, x.map(() => 50)]),
  );
  readings[0][1][7] = 400;
  readings[3][1][12] = -3;
  const outcome = await solve('fdem-section', {
    soundings: tableOf({ x, y: x.map(() => 0), ...Object.fromEntries(readings) }),
  });
  expect(outcome.warnings).toEqual([expect.stringMatching(/1 reading of HCP1.48.*1 reading of VCP2.82/)]);
  expectNear(sectionOf(outcome), new Array(35 * 20).fill(0.05), 0.005);
  const reaches = columnOf(outcome.outputs.layers, 'depth_of_investigation');
  expect([reaches[22], reaches[10] > 5]).toEqual([0, true]);
});
