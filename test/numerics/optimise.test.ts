import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { conjugateGradient } from '../../solver/numerics/conjugate-gradient.ts';
import { startGaussNewton } from '../../solver/numerics/optimise/gauss-newton.ts';
import { startLbfgs } from '../../solver/numerics/optimise/lbfgs.ts';
import { normalVector, seededRandom } from '../../solver/numerics/random.ts';
import { relativeError } from '../../solver/numerics/vectors.ts';

/** Rosenbrock's function as the squares of (10 (y - x^2), 1 - x). */
function rosenbrock({ lower = -5, upper = 5, precondition = () => {}, nanBeyond = Infinity } = {}) {
  let [x, y] = [0, 0];
  const transposed = (a, b) => [-20 * x * a - b, 10 * a];
  const objective = {
    async value(point) {
      [x, y] = point;
      return x > nanBeyond ? NaN : (100 * (y - x * x) ** 2 + (1 - x) ** 2) / 2;
    },
    gradient: async (out) => out.set(transposed(10 * (y - x * x), 1 - x)),
    curvature: async ([dx, dy]) => Float64Array.from(transposed(10 * dy - 20 * x * dx, -dx)),
  };
  return { objective, lower, upper, precondition, firstStep: 0.1 };
}

async function iterate(optimiser, steps) {
  for (let step = 0; step < steps && (await optimiser.step()); step++);
  return optimiser;
}

describe.each([
  ['L-BFGS', startLbfgs],
  ['Gauss-Newton', (problem, state) => startGaussNewton(problem, state, 2)],
])('%s', (_, start) => {
  const minimise = async (problem, from, steps = 300) =>
    iterate(await start(problem, { x: Float64Array.from(from) }), steps);

  it("finds the minimum of Rosenbrock's function", async () => {
    expect(relativeError((await minimise(rosenbrock(), [-1.2, 1])).x, [1, 1])).toBeLessThan(1e-6);
  });

  it('ends exactly on a bound that holds it back', async () => {
    const { x } = await minimise(rosenbrock({ upper: 0.5 }), [-1.2, 0.4]);
    expect(x[0]).toBe(0.5);
    expect(x[1]).toBeCloseTo(0.25, 6);
  });

  it('never moves an unknown that the preconditioner zeroes, even outside the bounds', async () => {
    const { x } = await minimise(rosenbrock({ lower: 0, precondition: (vector) => (vector[0] = 0) }), [-1.2, 1]);
    expect(x[0]).toBe(-1.2);
    expect(x[1]).toBeCloseTo(1.44, 6);
  });

  it('keeps a good point where the value turns NaN', async () => {
    const { x, value, finite } = await minimise(rosenbrock({ nanBeyond: 0.3 }), [0, 0]);
    expect(x[0]).toBeLessThanOrEqual(0.3);
    expect(value).toBeLessThan(0.3);
    expect(finite).toBe(true);
  });

  it('says so when it cannot even start', async () => {
    const { x, finite } = await minimise(rosenbrock({ nanBeyond: 0.3 }), [2, 0]);
    expect([...x, finite]).toEqual([2, 0, false]);
  });

  it('continues from a saved state bit for bit', async () => {
    const saved = structuredClone((await minimise(rosenbrock(), [-1.2, 1], 9)).save());
    const resumed = await iterate(await start(rosenbrock(), saved), 5);
    expect([...resumed.x]).toEqual([...(await minimise(rosenbrock(), [-1.2, 1], 14)).x]);
  });
});

it('solves by conjugate gradients what a dense solve does', async () => {
  const root = Matrix.from1DArray(20, 12, normalVector(240, seededRandom(1)));
  const [matrix, b] = [root.transpose().mmul(root), normalVector(12, seededRandom(2))];
  const apply = (x) => Float64Array.from(matrix.mmul(Matrix.columnVector(x)).to1DArray());
  const x = await conjugateGradient(apply, b, {
    iterations: 30,
    tolerance: 1e-13,
    precondition: (r) => r.map((value, i) => value / matrix.get(i, i)),
  });
  expect(relativeError(x, solve(matrix, Matrix.columnVector(b)).to1DArray())).toBeLessThan(1e-10);
});
