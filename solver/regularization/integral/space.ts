// Functions on an interval, as vectors whose length is the function's L2 norm.
import { gaussPanels, type Quadrature } from '../../numerics/quadrature.ts';
import { interpolate } from '../../numerics/statistics.ts';
import { evenlySpaced, joined, multiply, vectorOf, type Vector } from '../../numerics/vectors.ts';

export type Interval = readonly [from: number, to: number];

/** Where the data are, and what each counts for. */
export interface Sampling {
  readonly nodes: Vector;
  /** The roots of the weights. */
  readonly roots: Vector;
}

export interface Space {
  readonly size: number;
  /** Good for the norm of a member's difference from a function. */
  readonly quadrature: Quadrature;
  /** Of the nearest member. */
  coordinates(valueAt: (t: number) => number): Vector;
  /** The row that takes coordinates to the integral of a function times the member. That function may be singular at one place. */
  integralWith(valueAt: (t: number) => number, singularAt: number): Vector;
  valuesAt(coordinates: Vector, points: Vector): Vector;
}

export function samplingOf({ nodes, weights }: Quadrature): Sampling {
  return { nodes, roots: weights.map(Math.sqrt) };
}

/** Functions known at a quadrature's nodes, and between them by `between`. */
export function nodalSpace(
  quadrature: Quadrature,
  between: (values: Vector, points: Vector) => Vector,
  roots: Vector = quadrature.weights.map(Math.sqrt),
): Space {
  const { nodes, weights } = quadrature;
  return {
    size: nodes.length,
    quadrature,
    coordinates: (valueAt) => multiply(nodes.map(valueAt), roots),
    integralWith: (valueAt) => nodes.map((t, at) => (valueAt(t) * weights[at]) / roots[at]),
    valuesAt: (coordinates, points) =>
      between(
        coordinates.map((own, at) => own / roots[at]),
        points,
      ),
  };
}

/** Without `isWeighted`, the norm is that of the plain values, and the solution of least norm has the rule's saw-tooth. */
export function simpsonSpace([from, to]: Interval, intervals: number, isWeighted: boolean): Space {
  const nodes = evenlySpaced(from, to, intervals + 1);
  const weights = nodes.map((_, at) => ((at % intervals === 0 ? 1 : at % 2 ? 4 : 2) * (to - from)) / (3 * intervals));
  const between = (values: Vector, points: Vector): Vector => points.map((t) => interpolate(nodes, values, t));
  return nodalSpace({ nodes, weights }, between, isWeighted ? undefined : nodes.map(() => 1));
}

const [SPLINE_POINTS, GRADES, GRADING] = [5, 16, 0.3];

/** Linear splines. The coordinates are L' c, for the hats' weights c and their Gram matrix L L'. */
export function splineSpace([from, to]: Interval, intervals: number): Space {
  const [knots, step] = [evenlySpaced(from, to, intervals + 1), (to - from) / intervals];
  const [diagonal, below] = [knots.map(() => 0), knots.map(() => 0)];
  knots.forEach((_, at) => {
    diagonal[at] = Math.sqrt((at % intervals === 0 ? step / 3 : (2 * step) / 3) - (below[at - 1] ?? 0) ** 2);
    below[at] = step / 6 / diagonal[at];
  });
  const load = (valueAt: (t: number) => number, { nodes, weights }: Quadrature): Vector => {
    const sums = new Float64Array(knots.length);
    nodes.forEach((t, node) => {
      const [place, value] = [(t - from) / step, weights[node] * valueAt(t)];
      const left = Math.min(intervals - 1, Math.floor(place));
      sums[left] += (left + 1 - place) * value;
      sums[left + 1] += (place - left) * value;
    });
    for (let at = 0; at < sums.length; at++)
      sums[at] = (sums[at] - (at && below[at - 1] * sums[at - 1])) / diagonal[at];
    return sums;
  };
  const quadrature = gaussPanels(knots, SPLINE_POINTS);
  const reaches = vectorOf(GRADES, (at) => step * GRADING ** at);
  return {
    size: knots.length,
    quadrature,
    coordinates: (valueAt) => load(valueAt, quadrature),
    integralWith(valueAt, singularAt) {
      const graded = [singularAt, ...reaches.map((own) => singularAt - own), ...reaches.map((own) => singularAt + own)];
      const breaks = joined([knots, graded.filter((t) => t > from && t < to)]).sort();
      return load(
        valueAt,
        gaussPanels(
          breaks.filter((t, at) => !(t - breaks[at - 1] < 1e-11 * step)),
          SPLINE_POINTS,
        ),
      );
    },
    valuesAt(coordinates, points) {
      const values = coordinates.slice();
      for (let at = intervals; at >= 0; at--)
        values[at] = (values[at] - below[at] * (values[at + 1] ?? 0)) / diagonal[at];
      return points.map((t) => interpolate(knots, values, t));
    },
  };
}
