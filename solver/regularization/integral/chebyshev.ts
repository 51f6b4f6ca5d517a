// Piecewise Chebyshev series, on pieces that are halved until they resolve some functions. A function is held by its values at
// each piece's Gauss nodes, which makes sums and inner products those of vectors.
import { bisectRight } from 'd3-array';
import { Matrix, inverse } from 'ml-matrix';
import { gaussLegendre, gaussPanels } from '../../numerics/quadrature.ts';
import { clamp } from '../../numerics/statistics.ts';
import { dot, dotEach, type Vector } from '../../numerics/vectors.ts';
import { nodalSpace, type Space } from './space.ts';

export const PIECE_NODES = 16;
const [TAIL, DEEPEST] = [3, 24];

/** From a piece's values to its coefficients. */
const TO_SERIES = inverse(
  new Matrix(
    Array.from(gaussLegendre(PIECE_NODES).nodes, (x) =>
      Array.from({ length: PIECE_NODES }, (_, degree) => Math.cos(degree * Math.acos(x))),
    ),
  ),
)
  .to2DArray()
  .map((row) => Float64Array.from(row));

function clenshaw(series: Vector, x: number): number {
  let [next, after] = [0, 0];
  for (let degree = series.length - 1; degree > 0; degree--)
    [next, after] = [series[degree] + 2 * x * next - after, next];
  return series[0] + x * next - after;
}

export function chebyshevSpace(breaks: readonly number[]): Space {
  return nodalSpace(gaussPanels(breaks, PIECE_NODES), (values, points) => {
    const series = breaks
      .slice(1)
      .map((_, at) => dotEach(TO_SERIES, values.subarray(at * PIECE_NODES, (at + 1) * PIECE_NODES)));
    return points.map((t) => {
      const piece = clamp(bisectRight(breaks, t) - 1, 0, series.length - 1);
      return clenshaw(series[piece], (2 * (t - breaks[piece])) / (breaks[piece + 1] - breaks[piece]) - 1);
    });
  });
}

/** Some functions' values at these points. */
export type Family = (points: Vector) => Vector[];

/**
 * Halves the worst piece until the series' tails are below `tolerance` in the L2 norm of the whole family, or there are
 * `most` pieces. A jump or a corner so gets pieces that are graded towards it.
 */
export function refined(
  breaks: readonly number[],
  family: Family,
  tolerance: number,
  most: number,
): { breaks: number[]; isResolved: boolean } {
  const shortest = (breaks[breaks.length - 1] - breaks[0]) / 2 ** DEEPEST;
  const pieceOf = (from: number, to: number): { from: number; to: number; squares: number; tail: number } => {
    const { nodes, weights } = gaussPanels([from, to], PIECE_NODES);
    let [squares, tail] = [0, 0];
    for (const values of family(nodes)) {
      for (let at = 0; at < PIECE_NODES; at++) squares += weights[at] * values[at] ** 2;
      for (const row of TO_SERIES.slice(-TAIL)) tail += (to - from) * dot(row, values) ** 2;
    }
    return { from, to, squares, tail: to - from > shortest ? tail : 0 };
  };
  const pieces = breaks.slice(1).map((to, at) => pieceOf(breaks[at], to));
  for (;;) {
    const worst = pieces.reduce((best, { tail }, at) => (tail > pieces[best].tail ? at : best), 0);
    const { from, to, tail } = pieces[worst];
    const isResolved = tail <= tolerance ** 2 * pieces.reduce((sum, { squares }) => sum + squares, 0);
    if (isResolved || pieces.length >= most) return { breaks: [breaks[0], ...pieces.map((own) => own.to)], isResolved };
    pieces.splice(worst, 1, pieceOf(from, (from + to) / 2), pieceOf((from + to) / 2, to));
  }
}
