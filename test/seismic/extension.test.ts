import { expect, it } from 'vitest';
import { addScaled, dot, relativeError, scale } from '../../solver/numerics/vectors.ts';
import { Encoding } from '../../solver/seismic/inversion/encoding.ts';
import { FwiObjective } from '../../solver/seismic/inversion/objective.ts';
import { SourceExtension } from '../../solver/seismic/inversion/source-extension.ts';
import { START, expectGradient, randomDirection, smallStage } from '../support/small-stage.ts';

const NODES = START.values.length;

async function extended(rank, params, change = (state) => state) {
  const { workers, inversion, open } = await smallStage(params);
  const reopen = (state) => SourceExtension.open(workers, inversion, open, { rank, ratios: [0.3, 0.5] }, state);
  const first = await reopen(undefined);
  await first.adapt();
  return { open, workers, reopen, extension: await reopen(change(first.state)) };
}

async function gradientOf(objective) {
  const gradient = new Float64Array(NODES);
  await objective.value(START.values);
  await objective.gradient(gradient);
  return gradient;
}

it.each([3, undefined])(
  'has the gradient and a symmetric curvature, with the whole source, at rank %s',
  async (rank) => {
    const { extension } = await extended(rank);
    const objective = new FwiObjective(extension.predictor, START.values, extension.misfits);
    const [a, b] = [1, 2].map((seed) => randomDirection(NODES, seed));
    expect(dot(b, await objective.curvature(a)) / dot(a, await objective.curvature(b))).toBeCloseTo(1, 8);
    await expectGradient(objective, START.values, a);
  },
);

it("has a symmetric curvature in Z1, which is the misfit's second difference", async () => {
  const { extension, reopen } = await extended(3, { sourceEstimate: 'none' });
  const { state } = extension;
  const [a, b] = [1, 2].map((seed) => randomDirection(state.z1.length, seed));
  extension.misfit();
  const [ha, hb] = [await extension.volumeCurvature(a), await extension.volumeCurvature(b)];
  const misfitAt = async (step) => (await reopen({ ...state, z1: addScaled(state.z1.slice(), step, a) })).misfit();
  expect(dot(b, ha) / dot(a, hb)).toBeCloseTo(1, 8);
  expect(((await misfitAt(1)) - 2 * (await misfitAt(0)) + (await misfitAt(-1))) / dot(a, ha)).toBeCloseTo(1, 6);
});

it('finds the Z2 at which its gradient vanishes', async () => {
  const { extension, reopen } = await extended(3, { sourceEstimate: 'none' }, (state) => ({
    ...state,
    z2: scale(state.z2, 0.3),
  }));
  const direction = scale(randomDirection(extension.state.z2.length), 1e-4);
  const slopeAt = async (state) => {
    const values = [];
    for (const step of [1, -1]) {
      const moved = await reopen({ ...state, z2: addScaled(state.z2.slice(), step, direction) });
      values.push(moved.misfit() + moved.cost());
    }
    return values[0] - values[1];
  };
  const before = extension.state;
  extension.fitMixtures();
  expect(Math.abs((await slopeAt(extension.state)) / (await slopeAt(before)))).toBeLessThan(1e-6);
});

it.each([3, undefined])('lowers the objective with every alternation, at rank %s', async (rank) => {
  const { extension } = await extended(rank);
  for (let turn = 0, value = extension.misfit() + extension.cost(); turn < 5; turn++) {
    await extension.alternate();
    expect(-value + (value = extension.misfit() + extension.cost())).toBeLessThan(0);
  }
});

it('is plain FWI for a huge weight', async () => {
  const { extension, open } = await extended(3, {}, (state) => ({ ...state, weight: 1e9 * state.weight }));
  await extension.alternate();
  extension.predictor.combine();
  const own = await gradientOf(new FwiObjective(extension.predictor, START.values, extension.misfits));
  expect(relativeError(own, await gradientOf(open.objective))).toBeLessThan(1e-5);
});

it.each([
  ['plain', false],
  ['extended', true],
])('has mixtures of %s shots whose misfit and gradient average to the true ones', async (_, isExtended) => {
  const { workers, open, extension } = isExtended ? await extended(3) : await smallStage();
  const full = extension ? new FwiObjective(extension.predictor, START.values, extension.misfits) : open.objective;
  const exact = await gradientOf(full);
  const sum = new Float64Array(NODES);
  const misfit = full.misfit;
  const encoding = await Encoding.open(workers, open, 8, extension, undefined);
  const [errors, values] = [[], []];
  for (let draw = 1; draw <= 128; draw++) {
    await encoding.anchor(full.misfits, START.values, draw);
    addScaled(sum, 1, await gradientOf(encoding.objective));
    errors[draw] = relativeError(scale(sum.slice(), 1 / draw), exact);
    values.push(encoding.objective.misfit / misfit);
  }
  // As one over the root of the draws.
  expect(errors[128]).toBeLessThan(errors[2] / 4);
  expect(errors[128]).toBeLessThan(0.1);
  expect(values.reduce((total, value) => total + value) / 128).toBeCloseTo(1, 1);
});
