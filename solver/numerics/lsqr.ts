// LSQR (Paige and Saunders, 1982).
import { addScaled, norm, scale, type Vector } from './vectors.ts';

/** Both return new vectors. */
export interface LinearMap {
  apply(x: Vector): Vector;
  adjoint(y: Vector): Vector;
}

/** Minimises |A x - b| from x = 0, until `isDone` with |r| and |A' r|. */
export function lsqr(
  map: LinearMap,
  b: Vector,
  most: number,
  isDone: (residual: number, normalResidual: number) => boolean,
): { x: Vector; iterations: number } {
  const unit = (vector: Vector): [Vector, number] => {
    const size = norm(vector);
    return [scale(vector, 1 / (size || 1)), size];
  };
  let [u, residual] = unit(b.slice());
  let [v, alpha] = unit(map.adjoint(u));
  const [x, direction] = [new Float64Array(v.length), v.slice()];
  let [diagonal, cosine, iterations] = [alpha, 1, 0];
  while (iterations < most && residual * alpha > 0 && !isDone(residual, residual * alpha * Math.abs(cosine))) {
    let beta: number;
    [u, beta] = unit(addScaled(map.apply(v), -alpha, u));
    [v, alpha] = unit(addScaled(map.adjoint(u), -beta, v));
    const pivot = Math.hypot(diagonal, beta);
    cosine = diagonal / pivot;
    addScaled(x, (cosine * residual) / pivot, direction);
    addScaled(scale(direction, (-beta * alpha) / pivot ** 2), 1, v);
    [diagonal, residual, iterations] = [-cosine * alpha, (residual * beta) / pivot, iterations + 1];
  }
  return { x, iterations };
}
