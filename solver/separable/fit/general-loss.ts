// A separable fit with bounds on the amplitudes, or with a loss other than squares, by variable elimination.
import { combination, dot, dotEach, joined, multiply, norm, scale, within } from '../../numerics/vectors.ts';
import type { Bounds, Vector } from '../../numerics/vectors.ts';
import { squares, type Loss } from '../losses.ts';
import type { SeparableModel } from '../model.ts';
import { improve, pointAt, type SeparableProblem } from '../semi-reduced.ts';
import { qrSteps } from '../steps.ts';
import type { Fit } from './least-squares.ts';
import { slopeOf, type FitProblem, type Terms } from './projection.ts';

/** A constraint is a row of data that counts this much more than all the others. */
const STIFFNESS = 1e5;
const [FIRST_DAMPING, ADJUSTMENTS, SETTLED] = [1e-8, 3, 1e-14];

/** Undefined if the loss is not finite at the start. */
export async function fitLoss(
  { data, basis, constraints }: FitProblem,
  loss: Loss,
  start: Fit,
  bounds: { readonly p: readonly Bounds[]; readonly amplitudes: readonly Bounds[] },
  iterations: number,
): Promise<Fit | undefined> {
  const first = basis(start.p);
  // In these units every column of the Jacobian starts with a length of one. The offset has an amplitude that is held at one.
  const zUnits = Float64Array.from([...first.columns.map((column) => 1 / (norm(column) || 1)), 1]);
  const yUnits = start.p.map((_, at) => 1 / (norm(slopeOf(first, start.amplitudes, at)) || 1));
  const rules = constraints?.(start.p);
  const stiffness = rules?.offset.map(
    (_, row) => STIFFNESS / Math.hypot(...rules.columns.map((column, at) => column[row] * zUnits[at])),
  );
  const model: SeparableModel = (y) => {
    const p = multiply(y.slice(), yUnits);
    const parts = [basis(p), ...(constraints ? [constraints(p)] : [])];
    const stacked = (of: (terms: Terms) => Vector): Vector =>
      joined(parts.map((terms, at) => (at && stiffness ? multiply(of(terms).slice(), stiffness) : of(terms))));
    const columns = Array.from(zUnits, (unit, at) =>
      scale(
        stacked((own) => own.columns[at] ?? own.offset),
        unit,
      ),
    );
    return {
      columns,
      apply: (z) => combination(new Float64Array(columns[0].length), columns, z),
      adjoint: (r) => dotEach(columns, r),
      derivativeAdjoints: (r) =>
        Array.from(yUnits, (unit, parameter) =>
          zUnits.map((own, at) => {
            const slope = (terms: Terms): Vector => terms.slopes(parameter).columns[at] ?? terms.offset.map(() => 0);
            return unit * own * dot(stacked(slope), r);
          }),
        ),
      derivatives: (z) =>
        Array.from(yUnits, (unit, at) =>
          scale(
            stacked((own) => slopeOf(own, multiply(z.slice(), zUnits), at)),
            unit,
          ),
        ),
    };
  };
  const inUnits = (all: readonly Bounds[], units: Vector): Bounds[] =>
    all.map(([low, high], at) => [low / units[at], high / units[at]]);
  const stiff = squares(new Float64Array(rules?.offset.length ?? 0));
  const curvature = loss(data[0] || 1, 0).curvature;
  const problem: SeparableProblem = {
    model,
    loss: (predicted, row) => (row < data.length ? loss(predicted, row) : stiff(predicted, row - data.length)),
    yBounds: inUnits(bounds.p, yUnits),
    zBounds: inUnits([...bounds.amplitudes, [1, 1]], zUnits),
    steps: qrSteps,
    inner: { iterations: 0, tolerance: 0 },
    adjustments: ADJUSTMENTS,
  };
  const z = within(
    zUnits.map((unit, at) => (start.amplitudes.at(at) ?? 1) / unit),
    problem.zBounds,
  );
  const y = within(
    yUnits.map((unit, at) => start.p[at] / unit),
    problem.yBounds,
  );
  let point = pointAt(problem, y, z, FIRST_DAMPING * Math.min(1, curvature));
  if (!(point.value < Infinity)) return undefined;
  const history = [{ value: 2 * point.value, evaluations: NaN }];
  for (let next = await improve(problem, point); next && history.length <= iterations;) {
    history.push({ value: 2 * (point = next).value, evaluations: NaN });
    next = point.decrement > SETTLED * point.value ? await improve(problem, point) : undefined;
  }
  return {
    solver: start.solver,
    history,
    isConverged: history.length <= iterations,
    p: within(multiply(point.y, yUnits), bounds.p),
    amplitudes: within(multiply(point.z, zUnits).slice(0, -1), bounds.amplitudes),
  };
}
