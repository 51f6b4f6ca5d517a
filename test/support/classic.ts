// The usual test problems of regularisation, each { rows, x }, and ways to solve them.
import { tableOf } from '../../solver/contract/datasets.ts';
import { denseMatrix } from '../../solver/contract/matrix.ts';
import { svdOf } from '../../solver/numerics/dense/svd.ts';
import { gaussPanels } from '../../solver/numerics/quadrature.ts';
import { normalVector, seededRandom } from '../../solver/numerics/random.ts';
import { addScaled, dotEach, norm, relativeError, scale, vectorOf } from '../../solver/numerics/vectors.ts';
import { denseOperator } from '../../solver/regularization/operator.ts';
import { solveLinear } from '../../solver/regularization/solve.ts';
import { EigenvalueDecomposition } from 'ml-matrix';
import { solve } from './in-process.ts';

const { PI, abs, cos, exp, max, min, sin, sqrt } = Math;

export const matrixOf = (m, n, entry) => Array.from({ length: m }, (_, i) => vectorOf(n, (j) => entry(i, j)));
export const withNorm = (rows, wanted) => {
  const factor = wanted / svdOf(rows).values[0];
  return rows.map((row) => scale(row.slice(), factor));
};

function midpoint(n, [a, b], [c, d], kernel, solution) {
  const s = (i) => a + ((i + 0.5) * (b - a)) / n;
  const t = (j) => c + ((j + 0.5) * (d - c)) / n;
  return { rows: matrixOf(n, n, (i, j) => (kernel(s(i), t(j)) * (d - c)) / n), x: vectorOf(n, (j) => solution(t(j))) };
}

const UNIT = [0, 1];
const sinc = (u) => (u === 0 ? 1 : sin(u) / u);

/** Golub and Welsch's nodes, and the logarithms of the weights from the next Laguerre polynomial. */
function gaussLaguerre(n) {
  const jacobi = matrixOf(n, n, (i, j) => (i === j ? 2 * i + 1 : abs(i - j) === 1 ? max(i, j) : 0));
  const nodes = new EigenvalueDecomposition(jacobi, { assumeSymmetric: true }).realEigenvalues;
  const logWeights = nodes.map((t) => {
    let [before, value] = [0, 1];
    for (let k = 0; k <= n; k++) [before, value] = [value, ((2 * k + 1 - t) * value - k * before) / (k + 1)];
    return Math.log(t) - 2 * Math.log(abs((n + 1) * value));
  });
  return { nodes, logWeights };
}

export const PROBLEMS = {
  heat(n) {
    const kernel = (u) => (u ** -1.5 * exp(-1 / (4 * u))) / (2 * sqrt(PI));
    const pulse = (t) =>
      t <= 0.1 ? 75 * t * t : t <= 0.15 ? 0.75 + (20 * t - 2) * (3 - 20 * t) : 0.75 * exp(6 - 40 * t);
    return {
      rows: matrixOf(n, n, (i, j) => (j <= i ? kernel((i - j + 0.5) / n) / n : 0)),
      x: vectorOf(n, (j) => (2 * (j + 1) <= n ? pulse((j + 1) / n) : 0)),
    };
  },
  baart: (n) => midpoint(n, [0, PI / 2], [0, PI], (s, t) => exp(s * cos(t)), sin),
  foxgood: (n) => midpoint(n, UNIT, UNIT, Math.hypot, (t) => t),
  wing: (n) =>
    midpoint(
      n,
      UNIT,
      UNIT,
      (s, t) => t * exp(-s * t * t),
      (t) => Number(t > 1 / 3 && t < 2 / 3),
    ),
  gravity: (n) =>
    midpoint(
      n,
      UNIT,
      UNIT,
      (s, t) => 0.25 * (0.0625 + (s - t) ** 2) ** -1.5,
      (t) => sin(PI * t) + sin(2 * PI * t) / 2,
    ),
  shaw: (n) =>
    midpoint(
      n,
      [-PI / 2, PI / 2],
      [-PI / 2, PI / 2],
      (s, t) => ((cos(s) + cos(t)) * sinc(PI * (sin(s) + sin(t)))) ** 2,
      (t) => 2 * exp(-6 * (t - 0.8) ** 2) + exp(-2 * (t + 0.5) ** 2),
    ),
  deriv2(n) {
    const entry = (i, j) => (i === j ? (i * i - i + 0.25) / n - (i - 2 / 3) : (j - 0.5) * ((i - 0.5) / n - 1));
    return {
      rows: matrixOf(n, n, (i, j) => -entry(max(i, j) + 1, min(i, j) + 1) / n / n),
      x: vectorOf(n, (i) => n ** -1.5 * (i + 0.5)),
    };
  },
  phillips(n) {
    const [h, c] = [12 / n, (k) => cos((4 * PI * k) / n)];
    const band = (k) =>
      k < n / 4
        ? h + (9 * (2 * c(k) - c(k - 1) - c(k + 1))) / (h * PI * PI)
        : k === n / 4
          ? h / 2 + (9 * (c(1) - 1)) / (h * PI * PI)
          : 0;
    const primitive = (y) => max(-3, min(3, y)) + (3 / PI) * sin((PI * max(-3, min(3, y))) / 3);
    return {
      rows: matrixOf(n, n, (i, j) => band(abs(i - j))),
      x: vectorOf(n, (i) => (primitive((i + 1) * h - 6) - primitive(i * h - 6)) / sqrt(h)),
    };
  },
  ilaplace(n) {
    const { nodes, logWeights } = gaussLaguerre(n);
    return {
      rows: matrixOf(n, n, (i, j) => exp(logWeights[j] + (1 - (10 * (i + 1)) / n) * nodes[j])),
      x: vectorOf(n, (j) => exp(-nodes[j] / 2)),
    };
  },
  spikes(n) {
    const [at, peaks] = [(i) => (5 * (i + 1)) / n, { 10: 25, 30: 9, 50: 5, 70: 4, 90: 3 }];
    return {
      rows: matrixOf(n, n, (i, j) => (at(i) * exp(-(at(i) ** 2) / (4 * at(j)))) / (2 * sqrt(PI * at(j) ** 3))),
      x: vectorOf(n, (i) => peaks[i + 1] ?? Number(i + 1 > 10)),
    };
  },
};

/** Examples 2 and 6 of Kaipio and Somersalo, with their exact data. */
export function laplaceExample() {
  const { nodes, weights } = gaussPanels([0, 5], 40);
  const s = vectorOf(40, (j) => 10 ** (-1 + j / 20));
  return {
    rows: matrixOf(40, 40, (j, k) => weights[k] * exp(-s[j] * nodes[k])),
    x: nodes.map((t) => (t < 1 ? t : max(0, 1.5 - t / 2))),
    y: s.map((own) => (2 - 3 * exp(-own) + exp(-3 * own)) / (2 * own * own)),
  };
}

export function deconvolutionExample() {
  const ends = (s) => exp(-20 * s) + exp(-20 * (1 - s));
  return {
    rows: matrixOf(101, 81, (i, j) => exp(-20 * abs(i / 100 - j / 80)) / 80),
    x: vectorOf(81, (j) => (j / 80) * (1 - j / 80)),
    y: vectorOf(101, (i) => i / 100).map((s) => (s * (1 - s)) / 10 + ends(s) / 400 + (ends(s) - 2) / 4000),
  };
}

/** As Hämarik and others scale it: the matrix and the data have a norm of one. */
export function normalised({ rows: given, x: plain }, isSmooth = false) {
  const rows = withNorm(given, 1);
  const x = isSmooth ? denseOperator(rows).adjoint(dotEach(rows, plain)) : plain.slice();
  scale(x, 1 / norm(dotEach(rows, x)));
  return { rows, x, y: dotEach(rows, x) };
}

export function noiseOfNorm(length, size, seed) {
  const noise = normalVector(length, seededRandom(seed));
  return scale(noise, size / norm(noise));
}

export const withDeviation = (y, deviation, seed) =>
  addScaled(y.slice(), deviation, normalVector(y.length, seededRandom(seed)));
export const withNoise = (y, size, seed) => addScaled(y.slice(), 1, noiseOfNorm(y.length, size, seed));
export const draws = (count, of) => Array.from({ length: count }, (_, seed) => of(seed + 1));
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The solver alone, with the error beside its result. */
export function solved({ rows, x, ...problem }, data, settings, isBare = true) {
  const own = solveLinear(
    { operator: denseOperator(rows), ...problem, data },
    { solver: 'tikhonov', strength: 1, ...settings },
    { seed: 1, isBare, warn() {} },
  );
  return { ...own, error: x && relativeError(own.x, x) };
}

/** The whole method, with its solution as `x`. */
export async function inverted(rows, y, params = {}, others = {}) {
  const outcome = await solve(
    'linear-inverse',
    { matrix: rows && denseMatrix(rows), data: tableOf({ y }), ...others },
    params,
  );
  return { ...outcome, x: outcome.outputs.solution.columns[1].values };
}
