// Ways to solve Gauss-Newton's equations B (dy, dz) = -(gy, gz) on the unknowns that are free (Shearer and Gilbert, 2013).
import { conjugateGradient } from '../numerics/conjugate-gradient.ts';
import { addScaled, combination, dot, joined, multiply, norm, scale, type Vector } from '../numerics/vectors.ts';
import { products, solveSmall, type Design, type InnerSolves } from './model.ts';

export interface Equations {
  readonly design: Design;
  /** The loss's, by datum. */
  readonly slopes: Vector;
  readonly curvatures: Vector;
  /** The prediction's derivatives in the y that are free. */
  readonly jacobian: readonly Vector[];
  /** One for each z that is free, else zero. */
  readonly free: Vector;
  /** Added to B's diagonal. */
  readonly damping: number;
  readonly inner: InnerSolves;
  /** For the Hessians that use them: the derivatives' adjoints times the slopes; and the second derivatives times z and the slopes. */
  adjoints(): Vector[];
  bends(): number[][];
}

export type StepSolver = (equations: Equations) => Promise<[dy: Vector, dz: Vector]>;

interface Blocks {
  readonly gy: Vector;
  readonly gz: Vector;
  readonly yy: number[][];
  readonly zy: Vector[];
  readonly timesZz: (z: Vector) => Vector;
  readonly precondition: (z: Vector) => Vector;
  readonly solveZz: (b: Vector) => Promise<Vector>;
}

function blocksOf({ design, slopes, curvatures, jacobian, free, damping, inner }: Equations): Blocks {
  const pullBack = (r: Vector): Vector => multiply(design.adjoint(r), free);
  const weighted = jacobian.map((column) => multiply(column.slice(), curvatures));
  const timesZz = (z: Vector): Vector => addScaled(pullBack(multiply(design.apply(z), curvatures)), damping, z);
  const precondition = (z: Vector): Vector => multiply(design.precondition?.(z) ?? z.slice(), free);
  return {
    timesZz,
    precondition,
    gz: pullBack(slopes),
    zy: weighted.map(pullBack),
    gy: Float64Array.from(jacobian, (column) => dot(column, slopes)),
    yy: products(jacobian, weighted).map((row, at) => row.with(at, row[at] + damping)),
    solveZz: (b) => conjugateGradient(timesZz, b, { ...inner, precondition }),
  };
}

/** What stands for the Hessian in y once z is eliminated. The last two suit a z that is at its best. */
export type ReducedHessian = 'kaufman' | 'golub-pereyra' | 'newton';

/** Eliminates z by conjugate gradients, column by column, and solves for y directly. */
export function mixedSteps(hessian: ReducedHessian = 'kaufman'): StepSolver {
  return async (equations) => {
    const { gy, gz, yy, zy, solveZz } = blocksOf(equations);
    const solveAll = (all: readonly Vector[]): Promise<Vector[]> => Promise.all(all.map(solveZz));
    const adjoints = hessian === 'kaufman' ? [] : equations.adjoints().map((own) => multiply(own, equations.free));
    if (hessian === 'newton') zy.forEach((column, at) => addScaled(column, 1, adjoints[at]));
    const [own, ...couplings] = await solveAll([gz, ...zy]);
    const added = hessian === 'newton' ? equations.bends() : products(adjoints, await solveAll(adjoints));
    const reduced = products(zy, couplings).map((row, i) =>
      row.map((taken, j) => yy[i][j] - taken + (added[i]?.[j] ?? 0)),
    );
    const dy = solveSmall(
      reduced,
      gy.map((value, at) => dot(zy[at], own) - value),
    );
    return [dy, scale(combination(own, couplings, dy), -1)];
  };
}

/** One sweep of block Gauss-Seidel. */
export const alternatingSteps: StepSolver = async (equations) => {
  const { gy, gz, yy, zy, solveZz } = blocksOf(equations);
  const dy = scale(solveSmall(yy, gy), -1);
  return [dy, scale(await solveZz(combination(gz, zy, dy)), -1)];
};

/** Conjugate gradients on all the unknowns at once, with each y scaled by its own curvature. */
export const fullSteps: StepSolver = async (equations) => {
  const { gy, gz, yy, zy, timesZz, precondition } = blocksOf(equations);
  const split = (x: Vector): [Vector, Vector] => [x.subarray(0, gy.length), x.subarray(gy.length)];
  const times = ([y, z]: readonly Vector[]): Vector =>
    joined([yy.map((row, at) => dot(Float64Array.from(row), y) + dot(zy[at], z)), combination(timesZz(z), zy, y)]);
  const scaled = ([y, z]: readonly Vector[]): Vector =>
    joined([y.map((value, at) => value / yy[at][at] || 0), precondition(z)]);
  return split(
    await conjugateGradient((x) => times(split(x)), scale(joined([gy, gz]), -1), {
      ...equations.inner,
      precondition: (x) => scaled(split(x)),
    }),
  );
};

/** Gram-Schmidt on the first `count` columns, which are taken out of all the later ones. Returns R's first rows. */
function orthogonalise(columns: readonly Vector[], count: number): number[][] {
  return columns.slice(0, count).map((column, at) => {
    const size = norm(column);
    scale(column, 1 / (size || 1));
    return columns.map((other, index) => {
      const share = index > at ? dot(column, other) : 0;
      addScaled(other, -share, column);
      return index === at ? size : share;
    });
  });
}

/** The x for which the rows times (x, rest) vanish. */
function substitute(rows: readonly (readonly number[])[], rest: readonly number[]): number[] {
  const x = [...rows.map(() => 0), ...rest];
  for (let at = rows.length - 1; at >= 0; at--)
    x[at] = -rows[at].reduce((sum, entry, column) => sum + entry * x[column], 0) / rows[at][at] || 0;
  return x.slice(0, rows.length);
}

/** Block QR, one trace at a time, which never squares the condition number. The design must have its `columns`. */
export const qrSteps: StepSolver = ({ design: { columns = [] }, slopes, curvatures, jacobian, free, damping }) => {
  const [length, width, count] = [columns[0].length, columns.length, jacobian.length];
  const roots = curvatures.map(Math.sqrt);
  const traces = free.length / width;
  const height = length + width;
  const residual = slopes.map((slope, at) => slope / roots[at] || 0);
  const stacked = [...jacobian, residual].map(() => new Float64Array(traces * height + count));
  const factors = Array.from({ length: traces }, (_, trace) => {
    const own = (all: Vector): Vector => all.subarray(trace * length, (trace + 1) * length);
    const linear = columns.map((column, at) => {
      const padded = new Float64Array(height).fill(Math.sqrt(damping), length + at, length + at + 1);
      padded.set(multiply(column.slice(), own(roots)));
      return scale(padded, free[trace * width + at]);
    });
    const others = stacked.map((all) => all.subarray(trace * height, (trace + 1) * height));
    others.forEach((part, at) =>
      part.set(at < count ? multiply(own(jacobian[at]).slice(), own(roots)) : own(residual)),
    );
    return orthogonalise([...linear, ...others], width);
  });
  for (let at = 0; at < count; at++) stacked[at][traces * height + at] = Math.sqrt(damping);
  const dy = substitute(orthogonalise(stacked, count), [1]);
  return Promise.resolve([
    Float64Array.from(dy),
    Float64Array.from(factors.flatMap((rows) => substitute(rows, [...dy, 1]))),
  ]);
};
