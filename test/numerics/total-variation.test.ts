import { expect, it } from 'vitest';
import { sectionAxes } from '../../solver/contract/datasets.ts';
import { magnitudes } from '../../solver/numerics/complex.ts';
import { startLbfgs } from '../../solver/numerics/optimise/lbfgs.ts';
import { startPrimalDual } from '../../solver/numerics/optimise/primal-dual.ts';
import { normalVector, seededRandom } from '../../solver/numerics/random.ts';
import { Differences, excessOverBall } from '../../solver/numerics/total-variation.ts';
import { addScaled, dot, maxAbs, relativeError } from '../../solver/numerics/vectors.ts';
import { withVariationBound } from '../../solver/seismic/inversion/variation.ts';

const random = seededRandom(2);
const total = (values) => values.reduce((sum, value) => sum + value, 0);

function projected(pairs, budget) {
  const excess = pairs.slice();
  excessOverBall(excess, budget);
  return addScaled(pairs.slice(), -1, excess);
}

it('has differences with the right adjoint, and the total variation of a plane', () => {
  const differences = new Differences(sectionAxes([6, 9], [10, 25]));
  const [v, y] = [normalVector(54, random), normalVector(108, random)];
  expect(dot(differences.add(new Float64Array(108), 1, v), y)).toBeCloseTo(
    dot(v, differences.addAdjoint(new Float64Array(54), 1, y)),
    12,
  );
  const plane = new Float64Array(54).map((_, node) => 3 * Math.floor(node / 9) + 4 * (node % 9));
  expect(new Differences(sectionAxes([6, 9], [1, 1])).total(plane)).toBeCloseTo(5 * 8 * 5 + 8 * 4 + 5 * 3, 10);
});

it.each([0.01, 30, 200, 1e4])('projects on the ball of radius %d as a bisection does, and only once', (budget) => {
  const pairs = normalVector(400, random);
  const sizes = magnitudes(pairs);
  let [low, high] = [0, maxAbs(sizes)];
  for (let step = 0; step < 70; step++) {
    const middle = (low + high) / 2;
    [low, high] = total(sizes.map((size) => Math.max(0, size - middle))) > budget ? [middle, high] : [low, middle];
  }
  const found = projected(pairs, budget);
  expect(
    relativeError(
      found,
      pairs.map((value, at) => value * Math.max(0, 1 - low / sizes[at >> 1])),
    ),
  ).toBeLessThan(1e-9);
  expect(total(magnitudes(found))).toBeLessThanOrEqual(budget * (1 + 1e-9));
  expect(relativeError(projected(found, budget), found)).toBeLessThan(1e-9);
});

// The nearest model to a step of 10, with 3 columns on one side and 5 on the other, keeps the step's place. A budget of 4 a
// row leaves a step of 4, and the sides give way by 3.75 and 2.25: in inverse proportion to their widths.
const [AXES, BUDGET] = [sectionAxes([4, 8], [1, 1]), 16];
const stepOf = (left, right) => new Float64Array(32).map((_, node) => (node % 8 < 3 ? left : right));

function nearness(goal) {
  let residual;
  return {
    value: async (x) => dot((residual = addScaled(x.slice(), -1, goal)), residual) / 2,
    gradient: async (out) => out.set(residual),
    curvature: async (direction) => direction.slice(),
  };
}

it.each([
  [Infinity, stepOf(3.75, 7.75)],
  [7, stepOf(3, 7)],
])('reaches the known solution by primal-dual splitting, below a bound of %d', async (upper, expected) => {
  const problem = { objective: nearness(stepOf(0, 10)), lower: -Infinity, upper };
  const bound = {
    differences: new Differences(AXES),
    budget: () => BUDGET,
    metric: new Float64Array(32).map((_, at) => 1 + (at % 3)),
  };
  const optimiser = await startPrimalDual(problem, { x: new Float64Array(32) }, bound);
  for (let step = 0; step < 12_000; step++) await optimiser.step();
  expect(relativeError(optimiser.x, expected)).toBeLessThan(1e-6);
});

it('reaches it by multipliers too', async () => {
  const plan = {
    differences: new Differences(AXES),
    budget: BUDGET,
    reference: new Float64Array(32),
    byMultipliers: true,
  };
  const bounded = withVariationBound({ objective: nearness(stepOf(0, 10)), measures: () => ({ misfit: 100 }) }, plan);
  const problem = { objective: bounded.objective, lower: -Infinity, upper: Infinity, precondition() {}, firstStep: 1 };
  const optimiser = await startLbfgs(problem, { x: plan.reference });
  for (let step = 0; step < 300; step++) {
    if (await bounded.revise(step, optimiser.x)) await optimiser.refresh();
    await optimiser.step();
  }
  expect(relativeError(optimiser.x, stepOf(3.75, 7.75))).toBeLessThan(1e-3);
});
