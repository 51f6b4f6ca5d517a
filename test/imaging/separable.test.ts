import { Matrix, SingularValueDecomposition, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { normalVector, seededRandom } from '../../solver/numerics/random.ts';
import { addScaled, norm, relativeError, scale } from '../../solver/numerics/vectors.ts';
import { huberLoss, poissonLoss, squares } from '../../solver/separable/losses.ts';
import { solveNormal } from '../../solver/separable/model.ts';
import { improve, pointAt } from '../../solver/separable/semi-reduced.ts';
import { alternatingSteps, fullSteps, mixedSteps, qrSteps } from '../../solver/separable/steps.ts';
import {
  SCHEDULES,
  conditioningOf,
  errorBounds,
  projectedStep,
  reducedJacobian,
  solveLoosely,
} from '../../solver/separable/variable-projection.ts';
import { withNoise } from '../support/pictures.ts';
import { EXACT, asMatrix, decays, denseDesign, minimise } from '../support/separable.ts';

const random = seededRandom(7);
const leastSquares = (matrix, b) => Float64Array.from(solve(matrix, Matrix.columnVector(b)).to1DArray());

describe('variable projection for the width of a blur', () => {
  const N = 128;
  const truth = new Float64Array(N).map((_, at) =>
    at >= 20 && at < 40 ? 1 : at >= 55 && at < 65 ? 2 : at >= 80 && at < 110 ? 0.5 : 0,
  );
  // The paper's weights come from the true signal.
  const penalty = (row, column) =>
    ((column === row + 1) - (column === row)) * 0.0379 * (Math.abs(truth[row + 1] - truth[row]) + 1e-8) ** -0.5;
  const model = ([sigma]) => {
    const row = truth.map((_, at) => Math.exp((-at * at) / (2 * sigma * sigma)));
    const slope = row.map((value, at) => (value * at * at) / sigma ** 3);
    const [sum, slopes] = [row, slope].map((own) => own.reduce((all, value) => all + value));
    const columnsOf = (blur, rest) =>
      Array.from(truth, (_, column) =>
        new Float64Array(2 * N - 1).map((__, at) => (at < N ? blur(Math.abs(at - column)) : rest(at - N, column))),
      );
    return denseDesign(
      columnsOf((at) => row[at] / sum, penalty),
      [
        columnsOf(
          (at) => slope[at] / sum - (row[at] * slopes) / sum ** 2,
          () => 0,
        ),
      ],
    );
  };
  const data = Float64Array.from([...withNoise(model([3]).apply(truth).slice(0, N), 0.05), ...new Float64Array(N - 1)]);
  const exactly = (design) => leastSquares(asMatrix(design.columns), data);

  async function run(y, steps, schedule) {
    const path = [];
    const { condition } = await conditioningOf(model([y]), N, EXACT, 8);
    for (let step = 0; step < steps; step++) {
      const [design, tolerance] = [model([y]), SCHEDULES[schedule]?.(0.1 / condition, step)];
      const exact = exactly(design);
      const size = (await conditioningOf(design, N, { iterations: 1 }, 8)).norm;
      const { x, iterations } = schedule ? solveLoosely(design, data, size, tolerance) : { x: exact };
      y += (await projectedStep(design, data, x, { ...EXACT, tolerance: 1e-9 })).step[0];
      path.push({
        y,
        x,
        iterations,
        error: norm(addScaled(exact.slice(), -1, x)),
        bound: errorBounds({ norm: size, condition }, data, tolerance)[0],
      });
    }
    return path;
  }

  it('has the Jacobian of central differences, and the condition number of an SVD', async () => {
    const residualAt = (sigma) => addScaled(model([sigma]).apply(exactly(model([sigma]))), -1, data);
    const [column] = await reducedJacobian(model([2]), exactly(model([2])), residualAt(2), EXACT);
    expect(relativeError(column, scale(addScaled(residualAt(2 + 1e-5), -1, residualAt(2 - 1e-5)), 5e4))).toBeLessThan(
      1e-5,
    );
    const { condition } = await conditioningOf(model([2]), N, EXACT, 20);
    expect(condition / new SingularValueDecomposition(asMatrix(model([2]).columns)).condition).toBeCloseTo(1, 1);
  });

  it('finds it from both sides, and loose solves get there with less work, within their bound', async () => {
    const [exact, other] = [await run(2, 26), await run(4, 7)];
    expect(Math.abs(exact[6].y - 3)).toBeLessThan(0.2);
    expect(Math.abs(exact[6].y - other[6].y)).toBeLessThan(1e-6);
    expect(relativeError(exact[6].x, truth)).toBeLessThan(0.1);
    const paths = [];
    for (const schedule of ['constant', 'harmonic', 'halving', 'tight']) paths.push(await run(2, 26, schedule));
    const gap = (path, step) => Math.abs(path[step].y - exact[step].y);
    const work = paths.map((path) => path.reduce((sum, own) => sum + own.iterations, 0));
    expect([gap(paths[2], 6) < 1e-4, gap(paths[2], 25) < 1e-9]).toEqual([true, true]);
    expect([gap(paths[0], 25) > gap(paths[2], 25), gap(paths[0], 25) < 1e-2]).toEqual([true, true]);
    expect(work).toEqual(work.toSorted((a, b) => a - b));
    expect(paths.flat().filter(({ error, bound }) => !(error <= bound))).toEqual([]);
  });
});

describe('variable elimination', () => {
  it.each([0, 0.7])(
    'solves the equations as a direct solve does, with a damping of %d and a bound in force',
    async (damping) => {
      const columns = [0, 1, 2].map(() => normalVector(20, random));
      const jacobian = [0, 1, 2].map(() => normalVector(40, random));
      const design = denseDesign(columns, [], 2);
      const slopes = normalVector(40, random);
      const curvatures = normalVector(40, random).map(Math.exp);
      const linear = [0, 1, 2, 3, 5].map((at) => design.apply(new Float64Array(6).fill(1, at, at + 1)));
      const j = asMatrix([...jacobian, ...linear]);
      const hessian = j
        .transpose()
        .mmul(j.clone().mulColumnVector([...curvatures]))
        .add(Matrix.eye(8).mul(damping));
      const expected = [
        ...leastSquares(hessian, j.transpose().mmul(Matrix.columnVector(slopes)).neg().to1DArray()),
      ].toSpliced(7, 0, 0);
      for (const steps of [qrSteps, mixedSteps(), fullSteps]) {
        const [dy, dz] = await steps({
          design,
          slopes,
          curvatures,
          jacobian,
          damping,
          free: Float64Array.of(1, 1, 1, 1, 0, 1),
          inner: EXACT,
        });
        expect(relativeError([...dy, ...dz], expected)).toBeLessThan(1e-10);
      }
    },
  );

  it.each([squares, huberLoss, poissonLoss].map((loss) => [loss.name, loss]))('has the slope of %s', (_, lossOf) => {
    const loss = lossOf(Float64Array.of(3, 0, 2.5), ...(lossOf === squares ? [] : [0.7, 0.2]));
    for (const at of [0, 1, 2])
      expect((loss(2.2 + 1e-6, at).value - loss(2.2 - 1e-6, at).value) / 2e-6).toBeCloseTo(loss(2.2, at).slope, 7);
  });

  it('follows a curved valley at one pace only if trial points are adjusted', async () => {
    const iterations = async (rho, adjustments) => {
      const model = ([y]) =>
        denseDesign([Float64Array.of(y + (1 - y) * rho, (1 - y) * rho)], [[Float64Array.of(1 - rho, -rho)]]);
      const huber = huberLoss(model([0.7]).apply([1]), 0.3);
      const loss = (predicted, at) => {
        const { value, slope } = huber(predicted, at);
        const weight = at ? 1 - rho : rho;
        return { value: weight * value, slope: weight * slope, curvature: weight };
      };
      const problem = { model, loss, adjustments, yBounds: [[0, 1]], zBounds: [[0, Infinity]], steps: qrSteps };
      return (
        (
          await minimise(problem, [0.02], [0.02], {
            damping: 0,
            most: 1000,
            isDone: ({ y, z }) => Math.hypot(y[0] - 0.7, z[0] - 1) < 1e-6,
          })
        ).length - 1
      );
    };
    for (const rho of [1e-2, 1e-4, 1e-6]) expect(await iterations(rho, 1)).toBeLessThanOrEqual(10);
    expect(await iterations(1e-2, 0)).toBeLessThanOrEqual(15);
    expect(await iterations(1e-6, 0)).toBeGreaterThanOrEqual(100);
  });

  it('takes the same path with and without elimination, and a slower one by alternation', async () => {
    const { problem, y, z } = decays(1, 4, 200);
    const valuesBy = async (steps) =>
      (await minimise({ ...problem, steps }, y, z, { most: 8 })).map(({ value }) => value);
    const eliminated = await valuesBy(qrSteps);
    const whole = await valuesBy(fullSteps);
    const alternated = await valuesBy(alternatingSteps);
    eliminated.forEach((value, at) => expect(whole[at] / value).toBeCloseTo(1, 7));
    expect(alternated.at(-1)).toBeGreaterThan(eliminated.at(-1));
    expect(alternated.at(-1)).toBeLessThan(alternated[1]);
  });

  it("takes Golub and Pereyra's step, and Newton's, where z is at its best", async () => {
    const times = new Float64Array(30).map((_, at) => at / 10);
    const model = ([rate]) =>
      denseDesign(
        [times.map(() => 1), times.map((t) => Math.exp(-rate * t))],
        [[false, times.map((t) => -t * Math.exp(-rate * t))]],
      );
    const data = withNoise(model([1.5]).apply([1, 2]), 0.1);
    const bestAt = (rate) => solveNormal(model([rate]), model([rate]).adjoint(data), EXACT);
    const problem = {
      model,
      loss: squares(data),
      yBounds: [[0, 9]],
      zBounds: [[-Infinity, Infinity]],
      inner: EXACT,
      adjustments: 1,
    };
    const z = await bestAt(1.3);
    const pointFor = async (rate) => pointAt(problem, Float64Array.of(rate), await bestAt(rate), 0);
    const stepBy = async (hessian) =>
      (await improve({ ...problem, steps: mixedSteps(hessian) }, await pointFor(1.3))).y[0] - 1.3;
    const down = (await pointFor(1.299)).value;
    const middle = (await pointFor(1.3)).value;
    const up = (await pointFor(1.301)).value;
    expect((await stepBy('golub-pereyra')) / (await projectedStep(model([1.3]), data, z, EXACT)).step[0]).toBeCloseTo(
      1,
      8,
    );
    expect((await stepBy('newton')) / ((-0.0005 * (up - down)) / (up - 2 * middle + down))).toBeCloseTo(1, 3);
  });
});
