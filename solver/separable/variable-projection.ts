// Variable projection for least squares, with z solved for exactly or loosely (Español and Jeronimo, 2025). A penalty on z is
// more rows of the design, with data of zero.
import { lsqr } from '../numerics/lsqr.ts';
import { largestEigenvalue } from '../numerics/power-iteration.ts';
import { addScaled, dot, norm, scale, type Vector } from '../numerics/vectors.ts';
import { products, solveNormal, solveSmall, type Design, type InnerSolves } from './model.ts';

/** How the inner tolerance goes on from its first value. */
export const SCHEDULES = {
  halving: (first: number, step: number) => Math.max(1e-12, first / 2 ** step),
  harmonic: (first: number, step: number) => first / Math.max(1, step),
  constant: (first: number) => first,
  tight: () => 1e-11,
};

const MOST_LSQR_ITERATIONS = 10_000;

export interface Conditioning {
  readonly norm: number;
  readonly condition: number;
}

/** Both from below, by so many power iterations. */
export async function conditioningOf(
  design: Design,
  unknowns: number,
  inner: InnerSolves,
  iterations: number,
): Promise<Conditioning> {
  const largest = await largestEigenvalue((x) => design.adjoint(design.apply(x)), unknowns, 4 * iterations);
  const inverse = await largestEigenvalue((x) => solveNormal(design, x, inner), unknowns, iterations);
  return { norm: Math.sqrt(largest), condition: Math.sqrt(largest * inverse) };
}

/** Until |A' r| < tolerance |A| |r|. */
export function solveLoosely(
  design: Design,
  data: Vector,
  designNorm: number,
  tolerance: number,
): { x: Vector; iterations: number } {
  return lsqr(design, data, MOST_LSQR_ITERATIONS, (residual, normal) => normal < tolerance * designNorm * residual);
}

/** What that leaves at most: in z, in the residual, and in the Jacobian over the root of its size times A's largest derivative. */
export function errorBounds(
  { norm: size, condition }: Conditioning,
  data: Vector,
  tolerance: number,
): [z: number, residual: number, jacobian: number] {
  const residual =
    tolerance * condition < 1 ? (2 * condition * norm(data) * tolerance) / (1 - tolerance * condition) : Infinity;
  return [(condition * residual) / size, residual, (2 * condition * residual) / size];
}

/** Of the residual A z - data in y, with z following. */
export function reducedJacobian(design: Design, z: Vector, residual: Vector, inner: InnerSolves): Promise<Vector[]> {
  const adjoints = design.derivativeAdjoints(residual);
  return Promise.all(
    design
      .derivatives(z)
      .map(async (column, at) =>
        addScaled(
          column,
          -1,
          design.apply(await solveNormal(design, addScaled(design.adjoint(column), 1, adjoints[at]), inner)),
        ),
      ),
  );
}

/** Gauss-Newton's step in y, from a z that is exact or nearly so; with the value and the gradient's size before it. */
export async function projectedStep(
  design: Design,
  data: Vector,
  z: Vector,
  inner: InnerSolves,
): Promise<{ step: Vector; value: number; gradient: number }> {
  const residual = addScaled(design.apply(z), -1, data);
  const jacobian = await reducedJacobian(design, z, residual, inner);
  const gradient = Float64Array.from(jacobian, (column) => dot(column, residual));
  return {
    step: scale(solveSmall(products(jacobian, jacobian), gradient), -1),
    value: dot(residual, residual) / 2,
    gradient: norm(gradient),
  };
}
