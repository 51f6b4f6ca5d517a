// One frame restored, and the choice of how much to regularise it.
import { seededRandom } from '../../numerics/random.ts';
import { vertexOf } from '../../numerics/roots.ts';
import type { Vector } from '../../numerics/vectors.ts';
import { startRichardsonLucy, startTruncated } from './iterations.ts';
import { varianceAt, type Observation } from './observation.ts';
import { filterPatches } from './patch-filter.ts';
import { Splitting } from './splitting.ts';

export const ALGORITHMS = ['patches', 'tv', 'tikhonov', 'truncated', 'richardson-lucy'] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

const STOPPED_EARLY = { truncated: startTruncated, 'richardson-lucy': startRichardsonLucy };
type StoppedEarly = keyof typeof STOPPED_EARLY;

export function isStoppedEarly(algorithm: Algorithm): algorithm is StoppedEarly {
  return algorithm in STOPPED_EARLY;
}

export const SPLIT_ITERATIONS = 50;
export const PATCH_ITERATIONS = 12;
/** Over the weight of TV: the patches' stiffness. And that times the variance that they are filtered for. */
const [PATCH_STIFFNESS, PATCH_STRENGTH] = [0.5, 0.8];

function iterateSplit(splitting: Splitting, isQuadratic: boolean, weight: number, iterations: number): void {
  for (let done = 0, stiffness = weight; done < iterations; done++) {
    // ADMM is quickest when it shrinks the differences by about their usual length.
    if (!isQuadratic && done % 10 === 0) stiffness = weight / Math.max(1, splitting.variation());
    splitting.iterate({ gradient: { weight, stiffness, isQuadratic }, image: { stiffness: stiffness / 10 } });
  }
}

/** `amount` is the weight, or the number of iterations. The result is on the blur's domain. */
export function restore(
  seen: Observation,
  algorithm: Algorithm,
  amount: number,
  iterations: number = SPLIT_ITERATIONS,
): Vector {
  if (isStoppedEarly(algorithm)) {
    const iteration = STOPPED_EARLY[algorithm](seen);
    for (let done = 0; done < amount; done++) iteration.iterate();
    return iteration.image;
  }
  const splitting = new Splitting(seen);
  iterateSplit(splitting, algorithm === 'tikhonov', amount, iterations);
  if (algorithm !== 'patches') return splitting.image;
  const [pilot, stiffness] = [splitting.image.slice(), PATCH_STIFFNESS * amount];
  for (let turn = 0; turn < PATCH_ITERATIONS; turn++)
    splitting.iterate({
      image: { stiffness, denoise: (x) => filterPatches(seen.blur, x, pilot, PATCH_STRENGTH / stiffness, turn) },
    });
  return splitting.image;
}

export interface Choice {
  /** From the smoothest on, with the mean squared error at the pixels that were held out, over the noise's variance. */
  readonly amounts: readonly number[];
  readonly errors: readonly number[];
  readonly best: number;
}

const HELD_SHARE = 0.1;
const ITERATIONS_PER_WEIGHT = 20;
const series = (first: number, factor: number, length: number): number[] =>
  Array.from({ length }, (_, at) => first * factor ** at);
const AMOUNTS = {
  tv: series(2.56, 1 / 2, 10),
  tikhonov: series(3, 1 / 3, 13),
  early: [1, 2, 3, 5, 7, 10, 14, 20, 28, 40, 56, 80, 110, 160, 220, 320],
};

/** A squared error in variances. The few pixels that nothing predicts, such as the peaks of stars, must not decide. */
const tempered = (square: number): number => 25 * Math.log1p(square / 25);

/** By cross-validation: some pixels are treated as missing, and the amount that predicts them best is taken. */
export function chooseAmount(whole: Observation, algorithm: Algorithm, seed: number): Choice {
  const random = seededRandom(seed);
  const held = Array.from(whole.data.keys()).filter(
    (at) => whole.data[at] < whole.saturation && random.uniform() < HELD_SHARE,
  );
  const seen = { ...whole, data: whole.data.slice() };
  for (const at of held) seen.data[at] = NaN;
  const solver = isStoppedEarly(algorithm) ? STOPPED_EARLY[algorithm](seen) : new Splitting(seen);
  const amounts = AMOUNTS[isStoppedEarly(algorithm) ? 'early' : algorithm === 'tikhonov' ? algorithm : 'tv'];
  const errors: number[] = [];
  let variances: readonly number[] | undefined;
  for (const [at, amount] of amounts.entries()) {
    if (solver instanceof Splitting) iterateSplit(solver, algorithm === 'tikhonov', amount, ITERATIONS_PER_WEIGHT);
    else for (let done = amounts[at - 1] ?? 0; done < amount; done++) solver.iterate();
    const predicted = whole.blur.apply(solver.image);
    const own = (variances ??= held.map((pixel) => varianceAt(whole, predicted[pixel])));
    errors.push(
      held.reduce((sum, pixel, index) => sum + tempered((predicted[pixel] - whole.data[pixel]) ** 2 / own[index]), 0) /
        (held.length || 1),
    );
    if (errors.indexOf(Math.min(...errors)) < at - 1) break;
  }
  return { amounts: amounts.slice(0, errors.length), errors, best: vertexOf(amounts, errors) };
}
