// An integral operator as a matrix between orthonormal coordinates.
import { gaussPanels } from '../../numerics/quadrature.ts';
import { evenlySpaced, joined, scale, type Vector } from '../../numerics/vectors.ts';
import { PIECE_NODES, chebyshevSpace, refined, type Family } from './chebyshev.ts';
import { samplingOf, simpsonSpace, splineSpace, type Interval, type Sampling, type Space } from './space.ts';

export type Kernel = (s: number, t: number) => number;

export interface IntegralOperator {
  /** For each equation, the kernel of each unknown function. */
  readonly kernels: readonly (readonly Kernel[])[];
  readonly s: Interval;
  readonly t: Interval;
  /** The data's, if they are samples. */
  readonly samples?: Sampling;
}

export interface Discretised {
  readonly sampling: Sampling;
  readonly space: Space;
  /** Equation by equation, and in each row unknown by unknown. */
  rows(): Vector[];
}

export const DISCRETISATIONS = ['chebyshev', 'splines', 'simpson', 'simpson-unweighted'] as const;

function between({ kernels }: IntegralOperator, sampling: Sampling, space: Space): Discretised {
  const rows = (): Vector[] =>
    kernels.flatMap((own) =>
      Array.from(sampling.nodes, (s, at) =>
        scale(joined(own.map((kernel) => space.integralWith((t) => kernel(s, t), s))), sampling.roots[at]),
      ),
    );
  return { sampling, space, rows };
}

export function onMesh(
  operator: IntegralOperator,
  kind: (typeof DISCRETISATIONS)[number],
  intervals: number,
): Discretised {
  const { s, t, samples } = operator;
  if (kind === 'splines')
    return between(
      operator,
      samples ?? samplingOf(gaussPanels(evenlySpaced(...s, intervals + 1), 3)),
      splineSpace(t, intervals),
    );
  const { quadrature } = simpsonSpace(s, intervals, true);
  const sampling =
    kind === 'simpson' ? samplingOf(quadrature) : { nodes: quadrature.nodes, roots: quadrature.nodes.map(() => 1) };
  return between(operator, samples ?? sampling, simpsonSpace(t, intervals, kind === 'simpson'));
}

const FIRST_PIECES = 4;
const MOST_KERNEL_PIECES = 100;
const MOST_FURTHER_PIECES = 120;
const MOST_PROBES = 600;
/** A kernel's pieces are judged a little more loosely than its crosses, since the tails overstate the error. */
const LOOSER = 10;

const evenBreaks = (interval: Interval, pieces: number): number[] => [...evenlySpaced(...interval, pieces + 1)];

/** What else the pieces must resolve: functions of s, such as the data; functions of t; and so many even pieces of s at least. */
export interface Detail {
  readonly s?: Family;
  readonly t?: Family;
  readonly leastPieces: number;
}

/** Undefined for a kernel that few pieces do not resolve, such as one with a kink along its diagonal. */
export function adaptively(operator: IntegralOperator, detail: Detail, tolerance: number): Discretised | undefined {
  const kernels = operator.kernels.flat();
  const { samples } = operator;
  const loose = LOOSER * tolerance;
  const sampled = (breaks: readonly number[]): Sampling => samplingOf(gaussPanels(breaks, PIECE_NODES));
  const across = ({ nodes, roots }: Sampling, isInT: boolean): Family => {
    const probes = [...nodes.keys()].filter((at) => at % Math.ceil(nodes.length / MOST_PROBES) === 0);
    return (points) =>
      kernels.flatMap((kernel) =>
        probes.map((at) => points.map((own) => roots[at] * (isInT ? kernel(nodes[at], own) : kernel(own, nodes[at])))),
      );
  };
  let [s, t] = [evenBreaks(operator.s, FIRST_PIECES), evenBreaks(operator.t, FIRST_PIECES)];
  for (let count = 0; count < s.length + t.length;) {
    count = s.length + t.length;
    const inT = refined(t, across(samples ?? sampled(s), true), loose, MOST_KERNEL_PIECES);
    const inS = samples
      ? { breaks: s, isResolved: true }
      : refined(s, across(sampled(inT.breaks), false), loose, MOST_KERNEL_PIECES);
    if (!inT.isResolved || !inS.isResolved) return undefined;
    [s, t] = [inS.breaks, inT.breaks];
  }
  const further = (breaks: number[], family: Family | undefined): number[] =>
    family ? refined(breaks, family, loose, breaks.length + MOST_FURTHER_PIECES).breaks : breaks;
  const longest = (operator.s[1] - operator.s[0]) / detail.leastPieces;
  const split = s.slice(1).flatMap((to, at) => evenBreaks([s[at], to], Math.ceil((to - s[at]) / longest)).slice(1));
  return between(
    operator,
    samples ?? sampled(further([s[0], ...split], detail.s)),
    chebyshevSpace(further(t, detail.t)),
  );
}
