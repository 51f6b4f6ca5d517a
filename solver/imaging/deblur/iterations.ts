// The methods that are regularised by stopping early.
import type { Vector } from '../../numerics/vectors.ts';
import { filledIn } from '../plane.ts';
import { varianceAt, type Observation } from './observation.ts';

export interface Iteration {
  readonly image: Vector;
  iterate(): void;
}

/** A pixel outside the frame of which less than this share is seen moves more slowly, or its noise would run wild. */
const LEAST_SEEN = 0.05;
const TINY = 1e-6;

/** From the levels to how far the counts exceed them, in place. */
function toExcess(levels: Vector, counts: Vector, offset: number, full: number): void {
  for (let at = 0; at < levels.length; at++) {
    const level = levels[at] + offset;
    const excess = counts[at] / (level > TINY ? level : TINY) - 1;
    levels[at] = counts[at] < full || excess > 0 ? excess : 0;
  }
}

function grow(image: Vector, gains: Vector, excess: Vector): void {
  for (let at = 0; at < image.length; at++) {
    const factor = 1 + gains[at] * excess[at];
    image[at] *= factor > 0 ? factor : 0;
  }
}

/** Only what was seen counts, so each pixel's step is divided by the share of its light that was. */
export function startRichardsonLucy({ blur, data, saturation, offset }: Observation): Iteration {
  const image = filledIn({ rows: blur.rows, columns: blur.columns, values: data }).map((value) => Math.max(0.1, value));
  const work = data.map((value) => Number(!Number.isNaN(value)));
  const gains = blur.adjoint(work).map((seen) => 1 / Math.max(LEAST_SEEN, seen));
  const counts = data.map((value) => Math.max(0, value + offset));
  return {
    image,
    iterate() {
      toExcess(blur.apply(image, work), counts, offset, saturation + offset);
      grow(image, gains, blur.adjoint(work, work));
    },
  };
}

/** Least squares by projected gradients with Nesterov's momentum, which is about as quick as conjugate gradients and keeps a bound. */
export function startTruncated(seen: Observation): Iteration {
  const { blur, data, saturation, isNonNegative } = seen;
  const image = filledIn({ rows: blur.rows, columns: blur.columns, values: data });
  const weights = blur.apply(image).map((level, at) => (Number.isNaN(data[at]) ? 0 : 1 / varianceAt(seen, level)));
  // These row sums bound the Hessian from above.
  const sums = blur.adjoint(weights);
  const least = LEAST_SEEN * weights.reduce((lowest, weight) => (weight > 0 ? Math.min(lowest, weight) : lowest), 1);
  const largest = blur.power.reduce((most, power) => Math.max(most, power));
  const steps = sums.map((sum) => 1 / largest / Math.max(least, sum));
  const ahead = image.slice();
  const work = image.slice();
  let done = 0;
  return {
    image,
    iterate() {
      blur.apply(ahead, work);
      for (let at = 0; at < work.length; at++)
        work[at] = data[at] < saturation || work[at] < data[at] ? weights[at] * (work[at] - data[at]) : 0;
      blur.adjoint(work, work);
      const momentum = done / (done++ + 3);
      for (let at = 0; at < work.length; at++) {
        const next = Math.max(isNonNegative ? 0 : -Infinity, ahead[at] - steps[at] * work[at]);
        ahead[at] = next + momentum * (next - image[at]);
        image[at] = next;
      }
    },
  };
}
