import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { tableOf } from '../../solver/contract/datasets.ts';
import { RadialModel, edgeOperator, radialLaplacian, radiiOf } from '../../solver/imaging/edge/radial-model.ts';
import { logMarginal, sampleEdge } from '../../solver/imaging/edge/samplers.ts';
import { planeOf } from '../../solver/imaging/plane.ts';
import { centredOn } from '../../solver/imaging/psf.ts';
import { asImage } from '../../solver/methods/deblur/example.ts';
import { seededRandom } from '../../solver/numerics/random.ts';
import { autocorrelationTime, twoSidedP } from '../../solver/numerics/sampling/diagnostics.ts';
import { maxAbs, relativeError } from '../../solver/numerics/vectors.ts';
import { expectRefusal } from '../support/files.ts';
import { solve } from '../support/in-process.ts';
import { gaussianPsf } from '../support/pictures.ts';
import { mean } from '../support/scores.ts';

const normalCdf = (z) => (z < 0 ? twoSidedP(z) / 2 : 1 - twoSidedP(z) / 2);
const random = seededRandom(1);

describe("the paper's Gaussian, with 512 radii", () => {
  const [N, W] = [512, 1 / 15];
  const truth = radiiOf(N).map((r) => Math.exp((-r * r) / (2 * W * W)) / (2 * Math.PI * W * W));
  const edge = new Float64Array(2 * N + 1).map((_, at) => normalCdf((at / N - 1) / W));

  it('has the right operators', () => {
    const [seen, bent] = [edgeOperator(N), radialLaplacian(N)].map((matrix) =>
      matrix.mmul(Matrix.columnVector(truth)).to1DArray(),
    );
    expect(maxAbs(seen.map((value, at) => value - edge[at]))).toBeLessThan(2e-4);
    expect(radiiOf(N).reduce((sum, r, at) => sum + bent[at] ** 2 / r, 0) / 1.4767e8).toBeCloseTo(1, 3);
  });

  it('is sampled alike by all the samplers, the collapsed ones with least work', () => {
    const model = new RadialModel(edge.map((level) => level + 0.01 * random.normal()));
    const points = Array.from({ length: 3600 }, (_, at) => [8.9 + Math.floor(at / 60) / 100, -18.5 + (at % 60) / 12]);
    const weights = points.map((at) => Math.exp(logMarginal(model, at) - logMarginal(model, [9.2, -16])));
    const [lambda, delta] = [0, 1].map(
      (part) => mean(points.map((at, index) => Math.exp(at[part]) * weights[index])) / mean(weights),
    );
    expect([Math.abs(lambda / 1e4 - 1) < 0.15, delta > 0.8e-7, delta < 1.5e-7]).toEqual([true, true, true]);

    const cases = [
      ['gibbs', 1],
      ['mtc', 1],
      ['collapsed', 1],
      ['collapsed', 4],
    ];
    const [gibbs, mtc, once, often] = cases.map(([sampler, innerSteps]) => {
      const { lambdas, deltas, kept, factorizations } = sampleEdge(
        model,
        { sampler, innerSteps, sweeps: 10_000, keep: 100 },
        seededRandom(2),
      );
      const profile = model.profilesOf(kept).mean('column');
      expect([Math.abs(mean(lambdas) / lambda - 1) < 0.01, Math.abs(mean(deltas) / delta - 1) < 0.1]).toEqual([
        true,
        true,
      ]);
      expect(relativeError(profile, truth)).toBeLessThan(0.05);
      expect(model.operator.mmul(Matrix.columnVector(profile)).get(2 * N, 0)).toBeCloseTo(1, 2);
      return {
        lambda: autocorrelationTime(lambdas),
        delta: autocorrelationTime(deltas),
        work: factorizations * autocorrelationTime(deltas),
      };
    });
    expect([gibbs.delta > 20, mtc.delta < 15, once.delta < 12, often.delta < 4]).toEqual([true, true, true, true]);
    expect([gibbs.lambda < 1.5, mtc.lambda > 4, once.lambda < 1.5, often.lambda < 1.5]).toEqual([
      true,
      true,
      true,
      true,
    ]);
    expect(gibbs.work).toBeGreaterThan(2 * Math.max(mtc.work, once.work, often.work));
  });
});

it.each([
  [5, 1.3],
  [-12, 0.7],
  [97, 2],
  [183, 4],
  [0, 2],
])('finds an edge at %d degrees that is blurred by a sigma of %d', async (degrees, sigma) => {
  const [cos, sin] = [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180));
  const image = planeOf(
    { rows: 90, columns: 100 },
    (row, column) => 900 + 2000 * normalCdf(((column - 52.3) * cos - (row - 43) * sin) / sigma) + 15 * random.normal(),
  );
  image.values[4000] = NaN;
  const { metrics, outputs, warnings } = await solve('edge-psf', { image: asImage(image) }, { sweeps: 2000 });
  const { z, planes } = outputs.psf;
  expect(Math.abs(metrics.slantDeg)).toBeCloseTo(Math.abs(degrees - 90 * Math.round(degrees / 90)), 1);
  expect(Math.abs(metrics.fwhmPx / (2.3548 * sigma) - 1)).toBeLessThan(0.07);
  expect(Math.abs(metrics.mtf50CyclesPerPx / (0.18739 / sigma) - 1)).toBeLessThan(0.03);
  expect(relativeError(planes[0], centredOn(gaussianPsf(61, sigma), [30, 30], z.count, z.count).values)).toBeLessThan(
    0.07,
  );
  expect(warnings).toEqual([]);
});

it('takes a falling profile in any order', async () => {
  const position = Array.from({ length: 200 }, (_, at) => 500 + ((at * 77) % 200) / 2);
  const profile = tableOf({
    position,
    intensity: position.map((x) => 7 - 3 * normalCdf((x - 541) / 3) + 0.01 * random.normal()),
  });
  expect((await solve('edge-psf', { profile }, { pixelSizeM: 2e-6 })).metrics.fwhmM / (2e-6 * 2.3548 * 3)).toBeCloseTo(
    1,
    1,
  );
});

it('refuses a picture without an edge', async () => {
  await expectRefusal(
    solve('edge-psf', { image: asImage(planeOf({ rows: 40, columns: 40 }, () => 3)) }),
    /No edge is found/,
  );
  await expectRefusal(
    solve('edge-psf', { image: asImage(planeOf({ rows: 40, columns: 40 }, () => random.normal())) }),
    /No edge is found/,
  );
  await expectRefusal(solve('edge-psf', {}), /Exactly one/);
});
