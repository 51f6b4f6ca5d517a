// Orthonormal bases of Krylov spaces, a vector at a time. They end where the space does.
import { addScaled, dot, norm, scale, type Vector } from './vectors.ts';

/** Both return new vectors. */
export interface LinearMap {
  apply(x: Vector): Vector;
  adjoint(y: Vector): Vector;
}

/** A basis vector, and its column of the small matrix. */
export interface KrylovStep {
  readonly vector: Vector;
  readonly diagonal: number;
  /** Zero in the last step. */
  readonly below: number;
}

/** Of the matrix's size. */
const BREAKDOWN = 1e-13;

/** Makes a vector a unit one and returns its length. With `reorthogonalises`, the earlier ones are first taken out. */
function normaliser(reorthogonalises: boolean): (vector: Vector) => number {
  const earlier: Vector[] = [];
  return (vector) => {
    for (const other of [...earlier, ...earlier]) addScaled(vector, -dot(vector, other), other);
    const size = norm(vector);
    if (reorthogonalises) earlier.push(vector);
    scale(vector, 1 / (size || 1));
    return size;
  };
}

/** Golub and Kahan's: A V = U B for a lower bidiagonal B, with b along the first of U. The vectors are V's. */
export function* bidiagonalise(map: LinearMap, b: Vector, reorthogonalises: boolean = false): Generator<KrylovStep> {
  const unitLeft = normaliser(reorthogonalises);
  const unitRight = normaliser(reorthogonalises);
  let u: Vector = b.slice();
  unitLeft(u);
  let vector = map.adjoint(u);
  for (let diagonal = unitRight(vector), size = diagonal; diagonal > BREAKDOWN * size; diagonal = unitRight(vector)) {
    u = addScaled(map.apply(vector), -diagonal, u);
    const below = unitLeft(u);
    size = Math.max(size, diagonal, below);
    yield { vector, diagonal, below: below > BREAKDOWN * size ? below : 0 };
    if (!(below > BREAKDOWN * size)) return;
    vector = addScaled(map.adjoint(u), -below, vector);
  }
}

/** Lanczos's, for a symmetric matrix: A V = V T for a tridiagonal T, with b along the first of V. */
export function* tridiagonalise(
  apply: (x: Vector) => Vector,
  b: Vector,
  reorthogonalises: boolean = false,
): Generator<KrylovStep> {
  const unit = normaliser(reorthogonalises);
  let [vector, before]: Vector[] = [b.slice(), b];
  unit(vector);
  for (let below = 0, size = 0; ;) {
    const next = addScaled(apply(vector), -below, before);
    const diagonal = dot(next, vector);
    below = unit(addScaled(next, -diagonal, vector));
    size = Math.max(size, Math.abs(diagonal), below);
    yield { vector, diagonal, below: below > BREAKDOWN * size ? below : 0 };
    if (!(below > BREAKDOWN * size)) return;
    [before, vector] = [vector, next];
  }
}

/** Up to so many more. Unlike a loop that breaks, it leaves the iterator open. */
export function take<Item>(items: Iterator<Item>, count: number): Item[] {
  const taken: Item[] = [];
  while (taken.length < count) {
    const next = items.next();
    if (next.done) break;
    taken.push(next.value);
  }
  return taken;
}

export function* mapped<From, To>(items: Iterable<From>, change: (item: From) => To): Generator<To> {
  for (const item of items) yield change(item);
}

/** The square T of Lanczos's steps, row by row. */
export function tridiagonalRows(steps: readonly Omit<KrylovStep, 'vector'>[]): Vector[] {
  return steps.map(({ diagonal, below }, row) => {
    const own = new Float64Array(steps.length).fill(diagonal, row, row + 1).fill(below, row + 1, row + 2);
    return row > 0 ? own.fill(steps[row - 1].below, row - 1, row) : own;
  });
}
