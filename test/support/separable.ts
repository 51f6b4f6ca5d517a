// The small problems of Español and Jeronimo, and of Shearer and Gilbert.
import { Matrix } from 'ml-matrix';
import { seededRandom } from '../../solver/numerics/random.ts';
import { addScaled, dot } from '../../solver/numerics/vectors.ts';
import { poissonLoss, squares } from '../../solver/separable/losses.ts';
import { improve, pointAt } from '../../solver/separable/semi-reduced.ts';
import { qrSteps } from '../../solver/separable/steps.ts';

export const EXACT = { iterations: 3000, tolerance: 1e-14 };

/** From the columns of A and of its derivatives, for so many traces. */
export function denseDesign(columns, slopes, traces = 1) {
  const [length, width] = [columns[0].length, columns.length];
  const times = (own) => (z) => {
    const out = new Float64Array(traces * length);
    z.forEach(
      (value, at) =>
        own[at % width] &&
        addScaled(out.subarray(Math.floor(at / width) * length).subarray(0, length), value, own[at % width]),
    );
    return out;
  };
  const adjoint = (own) => (r) =>
    new Float64Array(traces * width).map((_, at) =>
      own[at % width] ? dot(own[at % width], r.subarray(Math.floor(at / width) * length)) : 0,
    );
  return {
    columns,
    apply: times(columns),
    adjoint: adjoint(columns),
    derivatives: (z) => slopes.map((own) => times(own)(z)),
    derivativeAdjoints: (r) => slopes.map((own) => adjoint(own)(r)),
  };
}

export const asMatrix = (columns) => new Matrix(columns.map((column) => [...column])).transpose();

export async function minimise(
  problem,
  y,
  z,
  { damping = 1, most = 150, isDone = (point) => point.decrement < 1e-7 } = {},
) {
  const path = [pointAt(problem, Float64Array.from(y), Float64Array.from(z), damping)];
  while (path.length <= most && !isDone(path.at(-1))) {
    const next = await improve(problem, path.at(-1));
    if (!next) break;
    path.push(next);
  }
  return path;
}

/** Counts of four decays that many traces share, and the start for fitting them. */
export function decays(seed, traces, samples, isPoisson = true) {
  const random = seededRandom(seed);
  const times = new Float64Array(samples).map((_, at) => (5 * at) / (samples - 1));
  const model = (y) => {
    const columns = Array.from(y, (rate) => times.map((t) => Math.exp(-rate * t)));
    return denseDesign(
      columns,
      columns.map((column, j) => columns.map((_, k) => j === k && column.map((value, at) => -times[at] * value))),
      traces,
    );
  };
  const count = (mean) => {
    let events = -1;
    for (let waited = 0; waited < mean; events++) waited -= Math.log(1 - random.uniform());
    return events;
  };
  const data = model([1, 2, 3, 4])
    .apply(new Float64Array(4 * traces).map(() => 10 * Math.exp(1.2 * random.normal())))
    .map(count);
  const loss = isPoisson
    ? poissonLoss(data)
    : squares(
        data,
        data.map((own) => 1 / Math.max(own, 1)),
      );
  const z = new Float64Array(4 * traces).map(
    (_, at) =>
      0.1 +
      data
        .subarray((at >> 2) * samples)
        .subarray(0, 10)
        .reduce((sum, own) => sum + own) /
        40,
  );
  const problem = {
    model,
    loss,
    yBounds: new Array(4).fill([0, Infinity]),
    zBounds: [[0, Infinity]],
    steps: qrSteps,
    inner: EXACT,
    adjustments: 0,
  };
  return { problem, y: [0.5, 1.5, 3.5, 6], z };
}
