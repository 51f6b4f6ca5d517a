import { addScaled, dot, scale, type Vector } from './vectors.ts';

export interface ConjugateGradientOptions {
  readonly iterations: number;
  /** Stops once the preconditioned residual has shrunk by this factor. */
  readonly tolerance: number;
  /** Symmetric and positive semi-definite. Returns a new vector. */
  readonly precondition?: (residual: Vector) => Vector;
}

/** On A x = b from x = 0, for a symmetric A. The caller multiplies `direction` by A, and hands that to `advance`. */
export class ConjugateGradient {
  readonly x: Vector;
  readonly direction: Vector;
  /** Of the last step along the direction, and how much of that direction is in the next. */
  length = 0;
  kept = 0;
  readonly #residual: Vector;
  readonly #precondition: (residual: Vector) => Vector;
  readonly #goal: number;
  #size: number;
  #left: number;

  constructor(b: Vector, { iterations, tolerance, precondition = (own) => own.slice() }: ConjugateGradientOptions) {
    [this.x, this.#residual, this.direction] = [new Float64Array(b.length), b.slice(), precondition(b)];
    [this.#precondition, this.#left, this.#size] = [precondition, iterations, dot(b, this.direction)];
    this.#goal = tolerance ** 2 * this.#size;
  }

  get isDone(): boolean {
    return !(this.#left > 0 && this.#size > this.#goal);
  }

  /** At a direction of no positive curvature it is done, and stays where it is. */
  advance(product: Vector): boolean {
    this.length = this.#size / dot(this.direction, product);
    if (!(this.length > 0 && this.length < Infinity)) return Boolean((this.#left = 0));
    addScaled(this.x, this.length, this.direction);
    const preconditioned = this.#precondition(addScaled(this.#residual, -this.length, product));
    const size = dot(this.#residual, preconditioned);
    [this.kept, this.#size, this.#left] = [size / this.#size, size, this.#left - 1];
    addScaled(scale(this.direction, this.kept), 1, preconditioned);
    return true;
  }
}

/** For a product that may have to be waited for. */
export async function conjugateGradient(
  apply: (x: Vector) => Vector | Promise<Vector>,
  b: Vector,
  options: ConjugateGradientOptions,
): Promise<Vector> {
  const solver = new ConjugateGradient(b, options);
  while (!solver.isDone) solver.advance(await apply(solver.direction));
  return solver.x;
}

export function solvePositive(apply: (x: Vector) => Vector, b: Vector, options: ConjugateGradientOptions): Vector {
  const solver = new ConjugateGradient(b, options);
  while (!solver.isDone) solver.advance(apply(solver.direction));
  return solver.x;
}
