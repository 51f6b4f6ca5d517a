// Nonlinear least squares in a few unknowns, with a Jacobian that is stored.
import { Qr, dampedSolution } from '../dense/qr.ts';
import { addScaled, dot, dotEach, norm, scale, within, type Bounds, type Vector } from '../vectors.ts';

export interface Residual {
  readonly values: Vector;
  /** Column by column. */
  jacobian(): Vector[];
}

export interface Minimum {
  readonly x: Vector;
  /** The sum of squares at the start and after each step, with the evaluations that it had taken by then. */
  readonly history: readonly { readonly value: number; readonly evaluations: number }[];
  readonly isConverged: boolean;
}

export interface MarquardtOptions {
  /** Damping alike for all unknowns, or by each one's largest column so far (Moré, 1978); or none, and a halved step. */
  readonly control: 'plain' | 'scaled' | 'halving';
  readonly iterations: number;
  readonly bounds?: readonly Bounds[];
  /** It stops when a full step could gain no more than this share of the sum. */
  readonly tolerance?: number;
}

const [MOST_TRIALS, ROUNDING] = [80, 1e-15];

export function marquardt(residualAt: (x: Vector) => Residual, start: Vector, options: MarquardtOptions): Minimum {
  const { control, iterations, bounds = [[-Infinity, Infinity]], tolerance = ROUNDING } = options;
  let [x, residual, evaluations, damping] = [start, residualAt(start), 1, NaN];
  const history = [{ value: dot(residual.values, residual.values), evaluations }];
  const scales = start.map(() => Number(control !== 'scaled'));
  while (history.length <= iterations) {
    const { value } = history[history.length - 1];
    const all = residual.jacobian();
    const gradient = dotEach(all, residual.values);
    if (!Number.isFinite(value + norm(gradient))) break;
    const columns = all.map((column, at) => {
      const [low, high] = bounds[at % bounds.length];
      if (control === 'scaled') scales[at] = Math.max(scales[at], norm(column));
      return (gradient[at] > 0 ? x[at] <= low : x[at] >= high) ? column.fill(0) : column;
    });
    // One factorisation of the Jacobian leaves each trial a problem as small as the unknowns are few.
    const qr = new Qr(columns);
    const [wanted, ...triangle] = [residual.values, ...columns].map((own) => qr.into(own).slice(0, qr.rank));
    if (dot(wanted, wanted) <= tolerance * value) return { x, history, isConverged: true };
    damping ||= Math.hypot(...triangle.map((column, at) => norm(column) / scales[at] || 0));
    if (history.length === 1) damping /= Math.sqrt(residual.values.length * x.length);
    for (let trial = 0; ; trial++, damping *= 2) {
      if (trial === MOST_TRIALS) return { x, history, isConverged: true };
      const step =
        control === 'halving'
          ? scale(qr.solve(residual.values), 0.5 ** trial)
          : dampedSolution(triangle, wanted, scale(scales.slice(), damping));
      const next = within(addScaled(x.slice(), -1, step), bounds);
      if (next.every((own, at) => own === x[at])) return { x, history, isConverged: true };
      const tried = residualAt(next);
      evaluations++;
      if (!(dot(tried.values, tried.values) < value)) continue;
      [x, residual, damping] = [next, tried, damping / 2];
      history.push({ value: dot(tried.values, tried.values), evaluations });
      break;
    }
  }
  return { x, history, isConverged: false };
}
