// The methods that are regularised by stopping, each as the steps that it takes from zero.
import { ConjugateGradient, solvePositive } from '../numerics/conjugate-gradient.ts';
import { Qr } from '../numerics/dense/qr.ts';
import { mapped } from '../numerics/krylov.ts';
import { lsqrSteps } from '../numerics/lsqr.ts';
import { rootBetween } from '../numerics/roots.ts';
import { addScaled, dot, norm, scale, type Vector } from '../numerics/vectors.ts';
import type { Filtered } from './noise-rules.ts';
import type { Operator } from './operator.ts';
import type { Iteration } from './settings.ts';

export interface Step {
  /** What it adds to the solution, and B times that. */
  readonly change: Vector;
  readonly image: Vector;
  /** The vector of which the change is B' times. */
  readonly dual?: Vector;
}

/** `residual` is the caller's, who takes each step's image from it before asking for the next. */
export interface Descent extends Omit<Filtered, 'filter'> {
  readonly residual: Vector;
  readonly level: () => number;
}

const ENDLESS = { iterations: Infinity, tolerance: 1e-15 };
const INNER = { iterations: 2000, tolerance: 1e-10 };
/** With more entries than this, LSQR's vectors are not kept orthogonal unless asked. */
const MOST_ORTHOGONAL = 10_000;

function along({ form }: Descent, dual: Vector): Required<Step> {
  const change = form.adjoint(dual);
  return { dual, change, image: form.apply(change) };
}

function times({ change, image, dual }: Step, length: number): Step {
  return {
    change: scale(change.slice(), length),
    image: scale(image.slice(), length),
    dual: dual && scale(dual.slice(), length),
  };
}

function* gradientSteps(own: Descent, lengthOf: (step: Required<Step>) => number): Generator<Step> {
  for (;;) {
    const step = along(own, own.residual);
    const length = lengthOf(step);
    if (!(length > 0 && length < Infinity)) return;
    yield times(step, length);
  }
}

/** On B x = b, on B'B x = B'b, or on B B' w = b. */
function* conjugateSteps(own: Descent, kind: 'cg' | 'cgls' | 'cgme'): Generator<Step> {
  const { form, residual } = own;
  const solver = new ConjugateGradient(kind === 'cgls' ? form.adjoint(residual) : residual, ENDLESS);
  for (const dual = new Float64Array(residual.length); !solver.isDone;) {
    const direction = solver.direction.slice();
    const step: Step = kind === 'cgme' ? along(own, direction) : { change: direction, image: form.apply(direction) };
    addScaled(scale(dual, solver.kept), 1, residual);
    if (!solver.advance(kind === 'cgls' ? form.adjoint(step.image) : step.image)) return;
    yield times(kind === 'cgls' ? { ...step, dual } : step, solver.length);
  }
}

/** Each adds a share of the last step and one of the gradient. They need |B| below one. */
function* semiIterative(
  own: Descent,
  room: number,
  sharesAt: (n: number) => [mu: number, omega: number],
): Generator<Step> {
  const dual = new Float64Array(own.residual.length);
  for (let n = 1; ; n++) {
    const [mu, omega] = sharesAt(n);
    yield along(own, addScaled(scale(dual, mu - 1), (omega * room) / own.spectrum.values[0] ** 2, own.residual));
  }
}

function brakhage(v: number): (n: number) => [number, number] {
  return (n) => {
    const below = (n + 2 * v - 1) * (2 * n + 4 * v - 1);
    const kept = n === 1 ? 0 : ((n - 1) * (2 * n - 3) * (2 * n + 2 * v - 1)) / (below * (2 * n + 2 * v - 3));
    return [1 + kept, (4 * (2 * n + 2 * v - 1) * (n + v - 1)) / below];
  };
}

/** (weight + B B')^-1 y */
function resolve({ form, spectrum: { svd } }: Descent, y: Vector, weight: number): Vector {
  if (svd) return svd.left.outOf(svd.left.into(y).map((part, at) => part / (weight + (svd.values[at] ?? 0) ** 2)));
  return solvePositive((w) => addScaled(form.apply(form.adjoint(w)), weight, w), y, INNER);
}

/** The weight that is sure to lower the error most, from equation 33 of Hämarik and others (2014). */
function bestWeight(own: Descent): number | undefined {
  const [{ down = (y: Vector) => y } = {}, unit] = [own.form.gauge, own.spectrum.values[0] ** 2];
  const excess = (log: number): number => {
    const once = resolve(own, own.residual, unit * 10 ** log);
    const twice = resolve(own, once, unit * 10 ** log);
    return unit * 10 ** log * norm(down(once)) * dot(once, twice) - own.level() * dot(down(once), down(twice));
  };
  const above = Array.from({ length: 32 }, (_, at) => 5 - at).findIndex((log) => excess(log) < 0);
  return above > 0 ? unit * 10 ** rootBetween(excess, 5 - above, 6 - above) : undefined;
}

function* implicitSteps(own: Descent, weightAt: (n: number) => number | undefined): Generator<Step> {
  for (let n = 0, weight = weightAt(0); weight; weight = weightAt(++n))
    yield along(own, resolve(own, own.residual, weight));
}

/** A step is a sweep. Rows that depend on the others of their block, empty ones too, are passed over. */
function* kaczmarzSweeps({ residual, settings }: Descent, operator: Operator): Generator<Step> {
  const { relaxation = 1, blockRows = 1 } = settings;
  const blocks = Array.from({ length: Math.ceil(operator.rows / blockRows) }, (_, block) => {
    const first = block * blockRows;
    const rows = Array.from({ length: Math.min(blockRows, operator.rows - first) }, (__, at) =>
      operator.entries(first + at),
    );
    if (rows.length === 1) return { first, rows, places: rows[0].columns, size: norm(rows[0].weights) ** 2 };
    const places = Int32Array.from(new Set(rows.flatMap(({ columns }) => [...columns])));
    const indexOf = new Map(Array.from(places, (place, at) => [place, at]));
    const spread = rows.map(({ columns, weights }) => {
      const row = new Float64Array(places.length);
      columns.forEach((column, at) => (row[indexOf.get(column) as number] += weights[at]));
      return row;
    });
    return { first, rows, places, size: 1, qr: new Qr(spread) };
  });
  for (;;) {
    const change = new Float64Array(operator.columns);
    for (const { first, rows, places, size, qr } of blocks) {
      const rest = rows.map(({ columns, weights }, row) => {
        let sum = residual[first + row];
        for (let at = 0; at < columns.length; at++) sum -= weights[at] * change[columns[at]];
        return sum;
      });
      const [move, length] = qr ? [qr.solveAdjoint(rest, places.length), 1] : [rows[0].weights, size && rest[0] / size];
      for (let at = 0; at < places.length; at++) change[places[at]] += relaxation * length * move[at];
    }
    yield { change, image: operator.apply(change) };
  }
}

export function stepsOf(method: Iteration, own: Descent): Iterable<Step> {
  const { form, spectrum, residual, settings } = own;
  const {
    relaxation = 0.9,
    stepRatio = 1,
    smoothness = 1,
    reorthogonalise = residual.length <= MOST_ORTHOGONAL,
  } = settings;
  const [unit, squared] = [spectrum.values[0] ** 2, (x: Vector): number => dot(x, x)];
  switch (method) {
    case 'lsqr':
      return mapped(lsqrSteps(form, residual, reorthogonalise), ({ change }) => ({
        change,
        image: form.apply(change),
      }));
    case 'cg':
    case 'cgls':
    case 'cgme':
      return conjugateSteps(own, method);
    case 'kaczmarz':
      return kaczmarzSweeps(own, form.plain as Operator);
    case 'landweber':
      return gradientSteps(own, () => relaxation / unit);
    case 'steepest-descent':
      return gradientSteps(own, ({ change, image }) => squared(change) / squared(image));
    case 'minimal-error':
      return gradientSteps(own, ({ change }) => squared(residual) / squared(change));
    case 'noise-aware':
      return gradientSteps(own, ({ change }) => {
        const gain = squared(residual) - own.level() * norm(form.gauge?.down(residual) ?? residual);
        // It nears the noise level without ever reaching it.
        return gain > 1e-3 * squared(residual) ? gain / squared(change) : 0;
      });
    case 'implicit':
      return implicitSteps(own, (n) => unit * Math.max(1e-24, (settings.stepWeight ?? 0.01) * stepRatio ** n));
    case 'optimal-implicit':
      return implicitSteps(own, () => bestWeight(own));
    case 'stiefel':
      return semiIterative(own, 0.9, (n) => [(2 * n) / (n + 1), (4 * n) / (n + 1)]);
    case 'nemirovskii-polyak':
    case 'brakhage':
      return semiIterative(own, 0.999, brakhage(method === 'brakhage' ? smoothness : 0.5));
  }
}
