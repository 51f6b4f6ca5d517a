import { describe, expect, it } from 'vitest';
import { acquisitionOf } from '../../solver/contract/acquisition.ts';
import { sectionAxes } from '../../solver/contract/datasets.ts';
import { normalVector, seededRandom } from '../../solver/numerics/random.ts';
import { Smoother } from '../../solver/numerics/smoothing.ts';
import { dot, maxAbs, relativeError } from '../../solver/numerics/vectors.ts';
import { Misfit } from '../../solver/seismic/inversion/misfit.ts';
import { FwiObjective, squaredSlowness } from '../../solver/seismic/inversion/objective.ts';
import { ShotSolver } from '../../solver/seismic/wave/shot-solver.ts';
import { WaveEngine } from '../../solver/seismic/wave/wave-engine.ts';
import { inlineWorkers } from '../support/inline-workers.ts';

const AXES = sectionAxes([31, 43], [16, 21], [0, 500]);
const NODES = 31 * 43;

function randomField(seed, mean, spread) {
  const field = new Smoother(31, 43).apply(normalVector(NODES, seededRandom(seed)), 2, 2);
  const size = maxAbs(field);
  return field.map((value) => mean + (spread * value) / size);
}

const VELOCITY = randomField(1, 2200, 600);
const STATIONS = Array.from({ length: 27 }, (_, index) => ({
  x: 500 + 33.9 * index,
  z: index % 5 === 4 ? 480 : 3 + 7.7 * (index % 7),
}));
const FIXED_SPREAD = acquisitionOf(STATIONS.map((source) => ({ source, receivers: STATIONS })));
const MOVING_SPREAD = acquisitionOf(
  STATIONS.slice(0, 14).map((source, shot) => ({ source, receivers: STATIONS.slice(shot + 3, shot + 9 + (shot % 4)) })),
);

const MEDIA = {
  plain: {},
  'a free surface': { freeSurface: true },
  density: { density: randomField(2, 2000, 700) },
  Q: { attenuation: { q: randomField(3, 60, 40), referenceHz: 10 } },
  'time damping': { dampingPerS: 4 },
  'a grid finer than the model': { pointsPerWavelength: 11 },
};
MEDIA.everything = Object.assign({}, ...Object.values(MEDIA));

function setupOf({ dampingPerS = 0, pointsPerWavelength = 4.5, ...medium }, acquisition, precision = 'double') {
  return {
    medium: { axes: AXES, reference: squaredSlowness(VELOCITY), freeSurface: false, ...medium },
    frequencies: [7, 12].map((hz) => ({ hz, dampingPerS, pointsPerWavelength })),
    acquisition,
    precision,
    derivatives: true,
  };
}

const flatten = (data) => Float64Array.from(data.flatMap((values) => [...values]));
const along = (base, step, direction) => base.map((value, node) => value + step * direction[node]);

/** Halving the step must quarter the remainder; a wrong derivative would halve it. Huber's curvature jumps, hence the margin. */
async function expectSecondOrder(remainderAt) {
  const remainders = [];
  for (const step of [1, 0.5, 0.25, 0.125]) remainders.push(await remainderAt(step));
  for (let index = 1; index < remainders.length; index++)
    expect(Math.abs(Math.log2(remainders[index - 1] / remainders[index]) - 2)).toBeLessThan(0.2);
}

async function objectiveOf(setup, options, { truth = randomField(4, 2200, 500), smoothness = 0 } = {}) {
  const engine = await WaveEngine.open(inlineWorkers(2), setup);
  const reference = engine.data.map((values) => values.slice());
  squaredSlowness(truth, engine.model);
  await engine.predict();
  const weights = normalVector(setup.acquisition.receiverOf.length, seededRandom(5)).map((weight) =>
    Math.max(0, weight + 1),
  );
  const misfits = engine.data.map((observed, index) => {
    const target = {
      observed: observed.slice(),
      weights,
      firstTrace: setup.acquisition.firstTrace,
      wavelet: truth === VELOCITY ? [1, 0] : [0.8, -0.3],
    };
    return new Misfit(target, { huberThreshold: 0.7, ...options }, reference[index]);
  });
  squaredSlowness(VELOCITY, engine.model);
  await engine.predict();
  return new FwiObjective(
    engine,
    VELOCITY,
    misfits,
    smoothness ? { axes: AXES, centre: truth, roughness: smoothness, size: 1e-4 * smoothness } : undefined,
  );
}

async function gradientAt(objective, velocity) {
  const gradient = new Float64Array(NODES);
  await objective.value(velocity);
  await objective.gradient(gradient);
  return gradient;
}

async function expectExactGradient(objective) {
  const direction = randomField(6, 0.05, 0.2);
  const slope = dot(await gradientAt(objective, VELOCITY), direction);
  const value = await objective.value(VELOCITY);
  await expectSecondOrder(async (step) =>
    Math.abs((await objective.value(along(VELOCITY, step, direction))) - value - step * slope),
  );
}

describe.each(Object.entries(MEDIA))('with %s', (_, medium) => {
  it.each([
    ['double', 1e-10],
    ['single', 1e-3],
  ])('is reciprocal in %s precision', async (precision, tolerance) => {
    const [data] = (await WaveEngine.open(inlineWorkers(), setupOf(medium, FIXED_SPREAD, precision))).data;
    const swapped = data.map((_, at) => data[2 * (((at >> 1) % 27) * 27 + Math.floor((at >> 1) / 27)) + (at & 1)]);
    expect(relativeError(swapped, data)).toBeLessThan(tolerance);
  });

  it.each([
    ['double', 1e-10],
    ['single', 1e-3],
  ])('passes the adjoint test in %s precision', async (precision, tolerance) => {
    const engine = await WaveEngine.open(inlineWorkers(3), setupOf(medium, MOVING_SPREAD, precision));
    const change = normalVector(NODES, seededRandom(7));
    engine.model.set(change);
    await engine.linearise();
    const forward = flatten(engine.weights);
    engine.weights.forEach((weights, index) => weights.set(normalVector(weights.length, seededRandom(8 + index))));
    const inData = dot(forward, flatten(engine.weights));
    expect(Math.abs(dot(change, await engine.backproject()) / inData - 1)).toBeLessThan(tolerance);
  });

  it('linearises the data to second order', async () => {
    const setup = setupOf(medium, MOVING_SPREAD);
    const engine = await WaveEngine.open(inlineWorkers(), setup);
    const [data, change] = [flatten(engine.data), randomField(9, 0, 1e-9)];
    engine.model.set(change);
    await engine.linearise();
    const slope = flatten(engine.weights);
    await expectSecondOrder(async (step) => {
      engine.model.set(along(setup.medium.reference, step, change));
      await engine.predict();
      return relativeError(flatten(engine.data), along(data, step, slope));
    });
  });

  it('has an exact gradient', async () => {
    await expectExactGradient(
      await objectiveOf(setupOf(medium, MOVING_SPREAD), { misfit: 'l2', sourceEstimate: 'shot' }),
    );
  });
});

describe.each(['l2', 'huber', 'phase'])('the %s misfit', (misfit) => {
  it.each(['shot', 'survey', 'strength', 'none'])(
    'has an exact gradient with the source estimate "%s"',
    async (sourceEstimate) => {
      await expectExactGradient(
        await objectiveOf(setupOf(MEDIA.everything, MOVING_SPREAD), { misfit, sourceEstimate }),
      );
    },
  );

  it.each(['shot', 'survey', 'strength', 'none'])(
    'has the true Hessian for its Gauss-Newton one at zero residual, with "%s"',
    async (sourceEstimate) => {
      const options = { misfit, sourceEstimate, huberThreshold: 1e30 };
      const objective = await objectiveOf(setupOf({}, MOVING_SPREAD), options, { truth: VELOCITY, smoothness: 1e-3 });
      const direction = randomField(10, 0, 0.1);
      const product = await objective.curvature(direction);
      const ahead = await gradientAt(objective, along(VELOCITY, 1, direction));
      const behind = await gradientAt(objective, along(VELOCITY, -1, direction));
      expect(
        relativeError(
          product,
          ahead.map((value, node) => (value - behind[node]) / 2),
        ),
      ).toBeLessThan(1e-4);
    },
  );
});

it('has an exact gradient with the smoothness penalty', async () => {
  await expectExactGradient(
    await objectiveOf(setupOf({}, MOVING_SPREAD), { misfit: 'l2', sourceEstimate: 'shot' }, { smoothness: 0.05 }),
  );
});

it('gives the same gradient whether source fields are kept or solved again', () => {
  const { medium, frequencies } = setupOf({}, FIXED_SPREAD);
  const [kept, again] = [1e9, 0].map((keptBytes) => {
    const solver = new ShotSolver(medium, {
      frequency: frequencies[1],
      acquisition: FIXED_SPREAD,
      precision: 'double',
      keptBytes,
    });
    const [data, gradient] = [new Float64Array(2 * 27 * 27), new Float64Array(NODES)];
    solver.predict(medium.reference, data);
    solver.backproject(data, gradient);
    return gradient;
  });
  expect(maxAbs(kept)).toBeGreaterThan(0);
  expect(again).toEqual(kept);
});

it('sums in one order, whichever worker answers first', async () => {
  const gradientWith = async (workers) => {
    const engine = await WaveEngine.open(workers, setupOf({}, FIXED_SPREAD, 'single'));
    engine.weights.forEach((weights, index) => weights.set(engine.data[index]));
    return [...(await engine.backproject())];
  };
  const inOrder = await gradientWith(inlineWorkers(5));
  expect(await gradientWith(inlineWorkers(5, [40, 1, 30, 10, 20]))).toEqual(inOrder);
  expect(relativeError(await gradientWith(inlineWorkers(1)), inOrder)).toBeLessThan(1e-5);
});
