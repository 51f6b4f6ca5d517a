// f and g from their derivatives at a few centres.
import type { Marginal, Terms } from './marginal.ts';

export interface Expansion {
  readonly lambda: number;
  /** From the value up to the fourth derivative. g's value is not known, and is zero. */
  readonly f: readonly number[];
  readonly g: readonly number[];
}

/** A quartic is trusted within this factor of its centre. */
export const QUARTIC_REACH = 1.3;

export function quarticTerms({ lambda: centre, f, g }: Expansion, lambda: number): Terms {
  const sum = (derivatives: readonly number[]): number =>
    derivatives.reduceRight((rest, own, order) => own + (rest * (lambda - centre)) / (order + 1));
  return [sum(f), sum(g)];
}

/** Each lambda takes the nearest. Neighbours are joined so that both terms are continuous. */
export function quarticMarginal(
  sizes: Pick<Marginal, 'data' | 'unknowns'>,
  expansions: readonly Expansion[],
): Marginal {
  const sorted = expansions.toSorted((a, b) => a.lambda - b.lambda);
  const joints = sorted.slice(1).map(({ lambda }, at) => Math.sqrt(lambda * sorted[at].lambda));
  const offsets = [[0, 0]];
  joints.forEach((joint, at) =>
    offsets.push(
      offsets[at].map(
        (offset, part) => offset + quarticTerms(sorted[at], joint)[part] - quarticTerms(sorted[at + 1], joint)[part],
      ),
    ),
  );
  return {
    ...sizes,
    termsAt(lambda) {
      const at = joints.filter((joint) => joint < lambda).length;
      const [f, g] = quarticTerms(sorted[at], lambda);
      return [f + offsets[at][0], g + offsets[at][1]];
    },
  };
}
