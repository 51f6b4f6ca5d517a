// LSQR (Paige and Saunders, 1982).
import { bidiagonalise, type LinearMap } from './krylov.ts';
import { addScaled, norm, scale, type Vector } from './vectors.ts';

export interface LsqrStep {
  /** What it adds to x. */
  readonly change: Vector;
  /** |r| and |A' r| before it. */
  readonly residual: number;
  readonly normalResidual: number;
}

/** The steps that minimise |A x - b| from x = 0. */
export function* lsqrSteps(map: LinearMap, b: Vector, reorthogonalises: boolean = false): Generator<LsqrStep> {
  let [residual, cosine, sine, pivot] = [norm(b), -1, 0, 1];
  let direction: Vector | undefined;
  for (const { vector, diagonal, below } of bidiagonalise(map, b, reorthogonalises)) {
    const rotated = -cosine * diagonal;
    direction = direction ? addScaled(scale(direction, (-sine * diagonal) / pivot), 1, vector) : vector.slice();
    pivot = Math.hypot(rotated, below);
    [cosine, sine] = [rotated / pivot, below / pivot];
    const change = scale(direction.slice(), (cosine * residual) / pivot);
    yield { change, residual, normalResidual: residual * Math.abs(rotated) };
    residual *= sine;
  }
}

/** Until `isDone` with |r| and |A' r|. */
export function lsqr(
  map: LinearMap,
  b: Vector,
  most: number,
  isDone: (residual: number, normalResidual: number) => boolean,
): { x: Vector; iterations: number } {
  let x: Vector | undefined;
  let iterations = 0;
  for (const { change, residual, normalResidual } of lsqrSteps(map, b)) {
    if (iterations >= most || isDone(residual, normalResidual)) break;
    x = x ? addScaled(x, 1, change) : change;
    iterations++;
  }
  return { x: x ?? map.adjoint(b).fill(0), iterations };
}
