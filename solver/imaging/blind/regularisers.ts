import { dot, scale, type Vector } from '../../numerics/vectors.ts';
import { addDifferencesAdjoint, differences, type Shape } from '../plane.ts';

/** The squared size; the squared gradient; and the area of the graph, which is total variation with its corner rounded. */
export const REGULARISERS = ['size', 'gradient', 'hypersurface'] as const;

export interface Regulariser {
  readonly kind: (typeof REGULARISERS)[number];
  readonly weight: number;
  /** Where the hypersurface turns from squares to lengths. */
  readonly rounding: number;
}

/** Of its gradient. */
export function lipschitzOf({ kind, weight, rounding }: Regulariser): number {
  return weight * { size: 2, gradient: 16, hypersurface: 8 / rounding }[kind];
}

/** Its value, and a function for its gradient. */
export function regularise(
  { kind, weight, rounding }: Regulariser,
  shape: Shape,
  u: Vector,
): [value: number, gradient: () => Vector] {
  if (kind === 'size') return [weight * dot(u, u), () => scale(u.slice(), 2 * weight)];
  const [down, across] = [new Float64Array(u.length), new Float64Array(u.length)];
  differences(shape, u, down, across);
  let value = kind === 'gradient' ? dot(down, down) + dot(across, across) : 0;
  for (let at = 0; kind === 'hypersurface' && at < u.length; at++) {
    const length = Math.sqrt(down[at] * down[at] + across[at] * across[at] + rounding * rounding);
    value += length;
    down[at] /= 2 * length;
    across[at] /= 2 * length;
  }
  return [weight * value, () => addDifferencesAdjoint(shape, new Float64Array(u.length), 2 * weight, down, across)];
}
