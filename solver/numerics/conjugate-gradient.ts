import { addScaled, dot, scale, type Vector } from './vectors.ts';

export interface ConjugateGradientOptions {
  readonly iterations: number;
  /** Stops once the preconditioned residual has shrunk by this factor. */
  readonly tolerance: number;
  /** Symmetric and positive semi-definite. Returns a new vector. */
  readonly precondition?: (residual: Vector) => Vector;
}

/** Solves A x = b from x = 0 for a symmetric A. It stops early at a direction of no positive curvature. */
export async function conjugateGradient(
  apply: (x: Vector) => Vector | Promise<Vector>,
  b: Vector,
  { iterations, tolerance, precondition = (residual) => residual.slice() }: ConjugateGradientOptions,
): Promise<Vector> {
  const x = new Float64Array(b.length);
  const residual = b.slice();
  const direction = precondition(residual);
  let size = dot(residual, direction);
  const goal = tolerance ** 2 * size;
  for (let iteration = 0; iteration < iterations && size > goal; iteration++) {
    const product = await apply(direction);
    const step = size / dot(direction, product);
    if (!(step > 0 && step < Infinity)) break;
    addScaled(x, step, direction);
    const preconditioned = precondition(addScaled(residual, -step, product));
    const next = dot(residual, preconditioned);
    addScaled(scale(direction, next / size), 1, preconditioned);
    size = next;
  }
  return x;
}
