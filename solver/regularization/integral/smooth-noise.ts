// A random function: a Fourier series with independent normal coefficients, down to a shortest wavelength.
import { normalVector, type Random } from '../../numerics/random.ts';
import { combination, dotEach, vectorOf, type Vector } from '../../numerics/vectors.ts';
import { transposed } from '../../numerics/dense/svd.ts';
import type { Interval, Sampling } from './space.ts';

/** The series' terms at each node, times the node's root. */
export function wavesOn({ nodes, roots }: Sampling, [from, to]: Interval, wavelength: number): Vector[] {
  const count = 1 + 2 * Math.floor((to - from) / wavelength);
  return Array.from(nodes, (s, node) =>
    vectorOf(count, (term) => {
      const phase = (2 * Math.PI * Math.ceil(term / 2) * (s - from)) / (to - from);
      return roots[node] * (term === 0 ? Math.SQRT1_2 : term % 2 ? Math.cos(phase) : Math.sin(phase));
    }),
  );
}

/** In two variables, a row for each node of the first. */
export function smoothNoise(first: readonly Vector[], second: readonly Vector[], random: Random): Vector[] {
  const terms = transposed(second);
  const coefficients = Array.from(second[0], () => normalVector(first[0].length, random));
  return first.map((waves) => combination(new Float64Array(second.length), terms, dotEach(coefficients, waves)));
}
