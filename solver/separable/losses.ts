// What a prediction costs, datum by datum.
import type { Vector } from '../numerics/vectors.ts';

export interface Term {
  readonly value: number;
  readonly slope: number;
  /** Positive, so not always the true one. */
  readonly curvature: number;
}

export type Loss = (predicted: number, index: number) => Term;

/** Each square counts with its weight. */
export function squares(data: Vector, weights?: Vector): Loss {
  return (predicted, at) => {
    const [error, weight] = [predicted - data[at], weights?.[at] ?? 1];
    return { value: (weight * error * error) / 2, slope: weight * error, curvature: weight };
  };
}

/** Squares up to the threshold and linear beyond, with the curvature of reweighted least squares. */
export function huberLoss(data: Vector, threshold: number): Loss {
  return (predicted, at) => {
    const error = predicted - data[at];
    const curvature = Math.min(1, threshold / Math.abs(error));
    return { value: curvature * error * error * (1 - curvature / 2), slope: curvature * error, curvature };
  };
}

/** For counts (data + offset) / gain, less its least value. The curvature is the expected one, since the true one is zero in an empty bin. */
export function poissonLoss(data: Vector, gain: number = 1, offset: number = 0): Loss {
  return (predicted, at) => {
    const [mean, count] = [predicted + offset, Math.max(0, data[at] + offset)];
    const value = mean > 0 ? mean - count + (count && count * Math.log(count / mean)) : Infinity;
    return { value: value / gain, slope: (1 - count / mean) / gain, curvature: 1 / (gain * mean) };
  };
}

export function totalLoss(loss: Loss, predicted: Vector): number {
  let sum = 0;
  for (let at = 0; at < predicted.length; at++) sum += loss(predicted[at], at).value;
  return sum;
}

export function expandLoss(loss: Loss, predicted: Vector): { slopes: Vector; curvatures: Vector } {
  const [slopes, curvatures] = [0, 1].map(() => new Float64Array(predicted.length));
  for (let at = 0; at < predicted.length; at++)
    ({ slope: slopes[at], curvature: curvatures[at] } = loss(predicted[at], at));
  return { slopes, curvatures };
}
