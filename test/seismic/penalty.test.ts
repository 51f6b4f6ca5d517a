import { LuDecomposition, Matrix, QrDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { acquisitionOf } from '../../solver/contract/acquisition.ts';
import { axisEdges } from '../../solver/contract/datasets.ts';
import { planElimination } from '../../solver/numerics/sparse/plan.ts';
import { relativeError, scale } from '../../solver/numerics/vectors.ts';
import { squaredSlowness } from '../../solver/seismic/inversion/objective.ts';
import { PenaltyObjective, liftedObjective, thinned, weakenStage } from '../../solver/seismic/inversion/penalty.ts';
import { Helmholtz } from '../../solver/seismic/wave/helmholtz.ts';
import { NINE_POINT } from '../../solver/seismic/wave/stencil.ts';
import { WaveEngine } from '../../solver/seismic/wave/wave-engine.ts';
import { WeakEngine } from '../../solver/seismic/wave/weak-engine.ts';
import { modelOf } from '../support/in-process.ts';
import { inlineWorkers } from '../support/inline-workers.ts';
import { START, expectGradient, randomDirection, smallStage } from '../support/small-stage.ts';

const NODES = START.values.length;

async function penalised(weight, params, withVariance = false) {
  const { inversion, open } = await smallStage(params);
  const { weak, eigenvalues } = await weakenStage(inversion, open);
  weak.penalties.forEach((lambda, index) => (lambda[0] = weight * eigenvalues[index]));
  return {
    inversion,
    open,
    objective: new PenaltyObjective(weak, open.objective.misfits, inversion, undefined, withVariance),
  };
}

/** The least of |rows x - goal|^2 / 2. */
function leastSquares(rows, goal) {
  const [a, b] = [new Matrix(rows), Matrix.columnVector(goal)];
  return a.mmul(new QrDecomposition(a).solve(b)).sub(b).norm() ** 2 / 2;
}

describe('the eliminated objective', () => {
  it('equals a dense solve for the field', async () => {
    // Where the equation holds exactly it is solved for its part of the field, so the source's change is the unknown.
    const model = modelOf([4, 5], [40, 40], (x, z) => 1800 + x + 2 * z);
    const receivers = [10, 60, 110, 150].map((x) => ({ x, z: 15 }));
    const acquisition = acquisitionOf([{ source: { x: 30, z: 100 }, receivers }]);
    const medium = { axes: model, reference: squaredSlowness(model.values), freeSurface: false };
    const frequency = { hz: 9, dampingPerS: 0, pointsPerWavelength: 5 };
    const engine = await WaveEngine.open(inlineWorkers(), {
      medium,
      acquisition,
      frequencies: [frequency],
      precision: 'double',
      derivatives: true,
    });
    const weak = await WeakEngine.open(engine, [new Float64Array(4).fill(1)]);
    const observed = scale(randomDirection(8), 0.1);
    const lambda = 0.02;
    weak.observed[0].set(observed);
    weak.variance.fill(1);
    weak.penalties[0][0] = lambda;
    weak.model.set(medium.reference);
    await weak.predict();
    const found = weak.data[0].reduce((sum, value, at) => sum + (value - weak.whitenedObserved[0][at]) ** 2 / 2, 0);

    const operator = new Helmholtz(medium, frequency);
    const { z, x } = operator.grid;
    const { neighbours, nodes } = planElimination({ shape: [z.count, x.count], offsets: NINE_POINT });
    const values = new Float64Array(2 * neighbours.length);
    const a = Array.from({ length: 2 * nodes }, () => new Float64Array(2 * nodes));
    operator.assemble(medium.reference, neighbours, values);
    neighbours.forEach((other, at) => {
      const own = Math.floor(at / NINE_POINT.length);
      const re = values[2 * at];
      const im = values[2 * at + 1];
      for (const [i, j] of other < 0
        ? []
        : [
            [own, other],
            [other, own],
          ])
        [a[2 * i][2 * j], a[2 * i][2 * j + 1], a[2 * i + 1][2 * j], a[2 * i + 1][2 * j + 1]] = [re, -im, im, re];
    });
    const dense = ({ starts, columns, weights }, row, part) => {
      const out = new Float64Array(2 * nodes);
      for (let tap = starts[row]; tap < starts[row + 1]; tap++) out[2 * columns[tap] + part] = weights[tap];
      return out;
    };
    const covers = (axis, own, index) =>
      axis.origin + index * axis.step >= axisEdges(own)[0] && axis.origin + index * axis.step <= axisEdges(own)[1];
    const inside = [...a.keys()].filter(
      (at) => covers(z, model.z, Math.floor(at / 2 / x.count)) && covers(x, model.x, (at >> 1) % x.count),
    );
    const sources = [
      dense(operator.sampling(acquisition.sources), 0, 0),
      ...inside.map((at) => new Float64Array(2 * nodes).fill(1, at, at + 1)),
    ];
    const reading = new Matrix(
      [...observed.keys()].map((at) => dense(operator.sampling(acquisition.receivers), at >> 1, at & 1)),
    );
    const data = reading.mmul(new LuDecomposition(new Matrix(a)).solve(new Matrix(sources).transpose())).to2DArray();
    const rows = [...data.map((row) => row.slice(1)), ...Matrix.eye(inside.length).mul(Math.sqrt(lambda)).to2DArray()];
    expect(
      found / leastSquares(rows, [...data.map((row, at) => observed[at] - row[0]), ...inside.map(() => 0)]),
    ).toBeCloseTo(1, 8);
  });

  it("of lift and relax is WRI's in the model m (1 + t^2), with the variance (1 + t^2 / rho) / lambda", () => {
    // The algebra alone, on a real matrix A(m) = L - diag(m): both fields of (15) by a dense solve.
    const [size, lambda, gamma, angle] = [6, 0.3, 0.07, 0.6];
    const [laplace, reading] = [size, 3].map((rows, seed) =>
      Matrix.from1DArray(rows, size, randomDirection(rows * size, seed)),
    );
    const [m1, m2, q] = [2, 3, 4].map((seed) => [...randomDirection(size, seed)].map((value) => 2 + value / 2));
    const d = [0.3, -1, 0.5];
    const [a1, a2] = [Math.sin(angle), Math.cos(angle)];
    const beside = (left, right, weight) =>
      left.to2DArray().map((row, at) => [...row, ...right.getRow(at)].map((value) => value * Math.sqrt(weight)));
    const lifted = leastSquares(
      [
        ...beside(Matrix.mul(reading, a1), Matrix.mul(reading, a2), 1),
        ...beside(Matrix.mul(laplace, a1).sub(Matrix.diag(m1)), Matrix.mul(laplace, a2).sub(Matrix.diag(m2)), lambda),
        ...beside(Matrix.diag(m2).neg(), Matrix.diag(m1), gamma),
      ],
      [...d, ...q.map((value) => value * Math.sqrt(lambda)), ...q.map(() => 0)],
    );
    const m = m1.map((value, at) => a1 * value + a2 * m2[at]);
    const t = m.map((value, at) => (a1 * m2[at] - a2 * m1[at]) / value);
    const roots = t.map((value) => Math.sqrt(lambda / (1 + value ** 2 / (gamma / lambda))));
    const equation = Matrix.diag(roots).mmul(
      Matrix.sub(laplace, Matrix.diag(m.map((value, at) => value * (1 + t[at] ** 2)))),
    );
    expect(
      leastSquares(
        [...reading.to2DArray(), ...equation.to2DArray()],
        [...d, ...q.map((value, at) => value * roots[at])],
      ) / lifted,
    ).toBeCloseTo(1, 10);
  });
});

it.each([
  ['unknown wavelets', {}],
  ['a known source', { sourceEstimate: 'none' }],
  ['one wavelet, a free surface and Q', { sourceEstimate: 'survey', freeSurface: true, q: 40 }],
])("has WRI's gradient, with %s", async (_, params) => {
  const { objective } = await penalised(0.01, params);
  await expectGradient(objective, START.values, randomDirection(NODES));
});

it("has LRWI's gradients in the model and in the lift, and is WRI without a lift", async () => {
  const { objective, inversion } = await penalised(0.01, {}, true);
  const plain = await objective.value(START.values);
  const lifted = liftedObjective(objective, inversion.free, [1000, 4000], () => 0.05);
  const at = (lift) => Float64Array.from([...START.values, ...START.values.map(() => lift)]);
  expect(await lifted.value(at(1000))).toBeCloseTo(plain, 12);
  expect(await lifted.value(at(2000))).toBeLessThan(0.9 * plain);
  await expectGradient(lifted, at(2000), randomDirection(2 * NODES).fill(0, NODES));
  await expectGradient(lifted, at(2000), scale(randomDirection(2 * NODES).fill(0, 0, NODES), 10));
});

it('becomes plain FWI for a large weight', async () => {
  const { objective, open } = await penalised(1e7);
  const [relaxed, plain] = [0, 1].map(() => new Float64Array(NODES));
  const value = await objective.value(START.values);
  await objective.gradient(relaxed);
  await open.objective.gradient(plain);
  expect(value / open.objective.misfit).toBeCloseTo(1, 5);
  expect(relativeError(relaxed, plain)).toBeLessThan(1e-5);
});

it('keeps one live receiver in a tenth of a wavelength', () => {
  const acquisition = acquisitionOf([
    { source: { x: 0, z: 0 }, receivers: [1, 4, 8, 12, 25].map((x) => ({ x, z: 0 })) },
  ]);
  expect([...thinned(acquisition, Float64Array.of(0, 2, 3, 4, 5), 100)]).toEqual([0, 2, 0, 4, 5]);
});
