import { describe, expect, it } from 'vitest';
import { tableOf } from '../../solver/contract/datasets.ts';
import { pointSource } from '../../solver/geophysics/fault/dislocation.ts';
import { cosineBetween, heightAt, hingedGeometry, slopesOf } from '../../solver/geophysics/fault/hinged.ts';
import { SlipModel, logLikelihood } from '../../solver/geophysics/fault/marginal.ts';
import { auxiliary, flipped, planeGeometry } from '../../solver/geophysics/fault/plane.ts';
import { scoresOf } from '../../solver/geophysics/fault/rules.ts';
import { described } from '../../solver/methods/fault/estimate.ts';
import { transposed } from '../../solver/numerics/dense/svd.ts';
import { toDegrees, toMetres } from '../../solver/numerics/geography.ts';
import { gaussPanels } from '../../solver/numerics/quadrature.ts';
import { seededRandom } from '../../solver/numerics/random.ts';
import { multipleProposals } from '../../solver/numerics/sampling/adaptive.ts';
import { addScaled, combination, dotEach, joined, relativeError, vectorOf } from '../../solver/numerics/vectors.ts';
import { withDeviation } from '../support/classic.ts';
import { HINGE, hingedThrust } from '../support/field.ts';
import { expectRefusal } from '../support/files.ts';
import { solve, solveOnThreads } from '../support/in-process.ts';
import { expectNear } from '../support/near.ts';

const planeOf = (rows, columns) => planeGeometry({ rows, columns, bounds: new Array(8).fill([0, 0]) }, 0.5);

describe("Okada's table 2", () => {
  const sourceOf = (dip, rake) => ({
    sine: Math.sin((dip * Math.PI) / 180),
    cosine: Math.cos((dip * Math.PI) / 180),
    strikeSlip: Number(rake === 0),
    dipSlip: Number(rake === 90),
    elasticity: 0.5,
  });
  const station = { x: Float64Array.of(2), y: Float64Array.of(3) };
  const shapeOf = (dip, rake) => [
    1.5,
    sourceOf(dip).cosine,
    4 - 2 * sourceOf(dip).sine,
    90,
    dip,
    rake,
    Math.log(3),
    Math.log(2),
  ];

  it.each([
    [0, [-9.447e-4, -1.023e-3, -7.42e-4], [-8.689e-3, -4.298e-3, -2.747e-3]],
    [90, [-1.172e-3, -2.082e-3, -2.532e-3], [-4.682e-3, -3.527e-2, -3.564e-2]],
  ])('is reproduced at a rake of %d', (rake, point, rectangle) => {
    expectNear(pointSource(4, sourceOf(70, rake), Float64Array.of(2, 3, 0)), point, 5e-4);
    expectNear(planeOf(1, 1).responses(shapeOf(70, rake), station)[0], rectangle, 5e-4);
  });

  it.each([
    [5, 0],
    [5, 90],
    [70, 0],
    [89.99, 90],
    [90, 0],
    [90, 90],
  ])('has rectangles that are sums of points, at a dip of %d and a rake of %d', (dip, rake) => {
    const own = sourceOf(dip, rake);
    const along = gaussPanels([2, 3], 16);
    const up = gaussPanels([1, 2], 16);
    const sum = new Float64Array(3);
    along.nodes.forEach((xi, i) =>
      up.nodes.forEach((eta, j) =>
        addScaled(
          sum,
          along.weights[i] * up.weights[j],
          pointSource(4 - eta * own.sine, own, Float64Array.of(2.2 - xi, 3 - eta * own.cosine, 0)),
        ),
      ),
    );
    const [shape, moved] = [shapeOf(dip, rake), { ...station, x: Float64Array.of(2.2) }];
    expect(relativeError(planeOf(2, 3).responses(shape, moved)[2], sum)).toBeLessThan(1e-5);
    expect(relativeError(planeOf(2, 3).responses(flipped(shape), moved)[0], sum)).toBeLessThan(1e-5);
  });
});

it("has the paper's hinge, and the fixture's largest displacement", () => {
  const slopes = slopesOf(HINGE.shape, HINGE.region);
  expectNear(
    [
      ...slopes.map((own) => (Math.atan(Math.hypot(...own)) * 180) / Math.PI),
      cosineBetween(slopes),
      heightAt(HINGE.shape, HINGE.region, 60, 70)[0],
    ],
    [16.023, 3.277, 0.97536, -39.495],
    2e-4,
  );
  expectNear(hingedThrust(0).largest, 0.2478, 0.01);
});

it('has responses that do not jump as the hinge or the ground passes through cells', () => {
  const geometry = hingedGeometry({ rows: 6, columns: 6, region: HINGE.region, bounds: [] }, 0.5);
  const stations = { x: Float64Array.of(-60, 20, 90), y: Float64Array.of(-60, 110, 40) };
  const moved = (by) => joined(geometry.responses([24 + by, 145 - by, -40, 8 + by / 2, -40, -50], stations));
  for (let by = 0; by < 60; by += 0.05) expect(relativeError(moved(by + 0.05), moved(by))).toBeLessThan(0.03);
});

it('has the reference marginal by either matrix, and the rules', () => {
  const vectors = (rows) => rows.map((row) => Float64Array.from(row));
  const columns = transposed(
    vectors([
      [1, 2, 0, 1],
      [0, 1, 3, 1],
    ]),
  );
  const differences = transposed(
    vectors([
      [1, 0, 0, 0],
      [-1, 1, 0, 0],
      [0, -1, 1, 0],
      [0, 0, -1, 1],
    ]),
  );
  const model = new SlipModel(
    Float64Array.of(1, 2),
    differences.map((own) => dotEach(differences, own)),
  );
  for (const own of [model.marginal(columns, 0.1), model.marginal(columns, 0.1, true)])
    expectNear(
      [own.squares, own.logDeterminant, logLikelihood(own, 2)],
      [0.00709674465, 9.99154422, -0.0476530087],
      1e-7,
    );
  const { gcv, likelihood } = scoresOf(model.whitened(columns), Float64Array.of(1, 2))(0.1);
  expectNear([gcv, likelihood], [0.0414767784, 1.04880667], 1e-7);
});

it('samples a normal density with many proposals at once', async () => {
  const random = seededRandom(1);
  let [walker, squares] = [{ at: [0], logDensity: 0 }, 0];
  for (let round = 0; round < 30_000; round++)
    for (walker of await multipleProposals(walker, (points) => points.map(([x]) => (-x * x) / 2), [[2.38]], 20, random))
      squares += walker.at[0] ** 2;
  expectNear(squares / 600_000, 1, 0.03);
});

it('maps degrees to true distances and back', () => {
  // Flinders Peak to Buninyong, the test line of Geoscience Australia.
  const from = [144.4248679, -37.9510334];
  const to = [143.9264955, -37.6528211];
  expectNear(Math.hypot(...toMetres(to, from)), 54972.271, 1e-4);
  expectNear(toDegrees(toMetres(to, from), from), to, 1e-12);
});

it.each([
  [355, 50, -100],
  [20, 80, 10],
  [200, 120, 45],
])('moves far stations alike from a plane of %d, %d, %d and from its auxiliary one', (...angles) => {
  const shape = [1, 2, 20, ...angles, Math.log(0.2), Math.log(0.1)];
  const stations = { x: Float64Array.of(30, -10), y: Float64Array.of(5, 25) };
  const [own, other] = [shape, auxiliary(shape)].map((each) => planeOf(1, 1).responses(each, stations)[0].slice());
  expect(relativeError(other, own)).toBeLessThan(1e-3);
  const [strike, dip, otherStrike, otherDip] = [shape, auxiliary(shape)].flatMap((each) =>
    each.slice(3, 5).map((angle) => (angle * Math.PI) / 180),
  );
  expect(Math.tan(dip) * Math.tan(otherDip) * Math.cos(strike - otherStrike)).toBeCloseTo(-1, 9);
});

it('describes a plane from the side of the one it is compared with, flat or steep', () => {
  const anglesOf = (angles, like) =>
    described({ problem: { spec: { kind: 'plane' } } }, [0, 0, 1, ...angles, 0, 0], [0, 0, 1, ...like, 0, 0]).slice(
      3,
      6,
    );
  expect(anglesOf([100, 3, 10], [220, 4, 30])).toEqual([100, 3, 10]);
  expect(anglesOf([280, 177, -10], [220, 4, 30])).toEqual([100, 3, 10]);
  expect(anglesOf([140, 88, 10], [320, 85, 0])).toEqual([320, 92, -10]);
});

describe('a normal fault under twenty stations', () => {
  const random = seededRandom(3);
  const [x, y] = [0, 1].map(() => vectorOf(20, () => 12 * random.normal()));
  const slip = vectorOf(
    96,
    (at) => Math.sin((Math.PI * ((at % 12) + 0.5)) / 12) * Math.sin((Math.PI * (Math.floor(at / 12) + 0.5)) / 8),
  );
  const moves = withDeviation(
    combination(
      new Float64Array(60),
      planeOf(8, 12).responses([0, 0, 2, 355, 50, -100, Math.log(24), Math.log(12)], { x, y }),
      slip,
    ),
    0.002,
    1,
  );
  const places = Array.from(x, (own, at) => toDegrees([1000 * own, 1000 * y[at]], [179.95, -40]));
  const [east_m, north_m, up_m] = [0, 1, 2].map((axis) => x.map((_, at) => moves[3 * at + axis]));
  const offsets = tableOf({
    longitude: places.map(([own]) => (own > 180 ? own - 360 : own)),
    latitude: places.map(([, own]) => own),
    east_m,
    north_m,
    up_m,
  });
  const small = { cells: [5, 3], verticalFactor: 1, population: 100, chains: 4, steps: 2000 };
  const magnitude = (2 / 3) * (Math.log10(3e16 * 3 * slip.reduce((sum, own) => sum + own)) - 9.1);
  const expectFound = ({ metrics }, share = 1) => {
    const errors = [
      ((metrics.strikeDeg + 185) % 360) - 180,
      metrics.dipDeg - 50,
      metrics.rakeDeg + 100,
      100 * (metrics.magnitude - magnitude),
    ];
    expect(Math.max(...errors.map(Math.abs)), errors.join()).toBeLessThan(6 * share);
  };

  it.each(['adaptive', 'multi-proposal'])('is found from the prior by %s, across the date line', async (sampler) => {
    const outcome = await solveOnThreads('fault', { offsets }, { ...small, sampler, proposals: 4, steps: 4000 });
    expectFound(outcome);
    expectNear(outcome.metrics.noiseDeviationM, 0.002, 0.3);
    expect(outcome.warnings).toEqual([]);
  });

  it.each(['likelihood', 'global-gcv', 'global-discrepancy'])('is found by %s within bounds', async (estimator) => {
    const bounds = {
      strikeDeg: [330, 380],
      dipDeg: [30, 70],
      lengthKm: [24, 24],
      widthKm: [12, 12],
      topDepthKm: [2, 2],
      xKm: [-5, 5],
      yKm: [-5, 5],
    };
    expectFound(
      await solveOnThreads(
        'fault',
        { offsets },
        { ...small, origin: [179.95, -40], chains: 2, estimator, bounds, noiseDeviationM: 0.0025 },
      ),
      1.5,
    );
  });

  it('gives the numbers of the fault that is shown, where the chains disagree', async () => {
    const { metrics, outputs, warnings } = await solve('fault', { offsets }, { ...small, population: 20, steps: 40 });
    expect(warnings.join()).toMatch(/chains disagree/);
    const { z, x } = outputs.slip;
    expectNear([metrics.widthKm, metrics.lengthKm], [z.count * z.step, x.count * x.step], 1e-9);
  });

  it('has the same samples on any threads, and when resumed', async () => {
    const short = { ...small, population: 20, steps: 300, cells: [2, 2] };
    expect((await solveOnThreads('fault', { offsets }, short, { resumeEvery: 2 })).metrics).toEqual(
      (await solve('fault', { offsets }, short)).metrics,
    );
  });

  it.each([
    [{ bounds: { strike: [0, 1] } }, /has "strike"/],
    [{ bounds: { topDepthKm: [-1, 1] } }, /impossible/],
    [{ estimator: 'global-discrepancy' }, /needs the noise level/],
  ])('refuses %o', (params, message) => expectRefusal(solve('fault', { offsets }, params), message));
});
