import { normalVector, seededRandom } from './random.ts';
import { norm, scale, type Vector } from './vectors.ts';

/** Of a symmetric, positive semi-definite operator. The estimate is from below. */
export async function largestEigenvalue(
  apply: (x: Vector) => Vector | Promise<Vector>,
  length: number,
  iterations: number,
): Promise<number> {
  let x = normalVector(length, seededRandom(1));
  let size = norm(x);
  for (let iteration = 0; iteration < iterations && size > 0; iteration++) {
    x = await apply(scale(x, 1 / size));
    size = norm(x);
  }
  return size;
}
