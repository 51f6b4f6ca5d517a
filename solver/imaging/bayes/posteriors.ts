// The periodic and the bordered posterior behind one face.
import type { Remote, Workers } from '../../contract/parallel.ts';
import { seededRandom } from '../../numerics/random.ts';
import { summarise } from '../../numerics/statistics.ts';
import { dot, type Vector } from '../../numerics/vectors.ts';
import { Domain, type Boundary } from '../blur.ts';
import { filledIn, type Plane } from '../plane.ts';
import { borderedService } from './bordered.ts';
import { fastMarginal } from './fast-terms.ts';
import { modeOf, spreadAt, type Hyperprior, type Marginal, type Precisions } from './marginal.ts';
import { PeriodicModel } from './periodic.ts';
import { QUARTIC_REACH, quarticMarginal, type Expansion } from './quartics.ts';

export interface ImagePosterior {
  readonly marginal: Marginal;
  readonly mode: Precisions;
  /** Of lambda, within which the marginal holds. */
  readonly range: readonly [number, number];
  readonly periodic?: PeriodicModel;
  /** What it took to set up, from which it is set up again at once. */
  readonly expansions?: readonly Expansion[];
  solutions(lambdas: readonly number[]): Promise<Vector[]>;
  /** With seeds that count up from this one. */
  draws(precisions: readonly Precisions[], seed: number): Promise<Vector[]>;
  /** Of every pixel given the precisions, where that is known. */
  varianceAt?(precisions: Precisions): number;
}

const FIRST_LAMBDA = 1e-2;
const [PROBES, MOST_ROUNDS, SETTLED] = [4, 12, 0.01];

export function periodicPosterior(image: Plane, psf: Plane, prior: Hyperprior, isFast: boolean): ImagePosterior {
  const periodic = new PeriodicModel(image, psf);
  const { fourier } = periodic.blur;
  return {
    periodic,
    marginal: isFast ? fastMarginal(periodic) : periodic,
    mode: modeOf(periodic, prior, FIRST_LAMBDA),
    range: [0, Infinity],
    solutions: (lambdas) => Promise.resolve(lambdas.map((lambda) => fourier.inverse(periodic.solutionAt(lambda)))),
    draws: (all, seed) =>
      Promise.resolve(
        all.map((precisions, at) => fourier.inverse(periodic.draw(precisions, seededRandom(seed + at)).image)),
      ),
    varianceAt: ([gamma, delta]) => dot(periodic.gainsAt(delta / gamma), periodic.counts) / periodic.data / gamma,
  };
}

/** That of the image continued smoothly until it is periodic, whose rim has no noise. */
function firstLambda(image: Plane, psf: Plane, boundary: Boundary, prior: Hyperprior): number {
  const domain = new Domain(image, { rows: 3, columns: 3 }, boundary);
  const filled = {
    rows: domain.rows,
    columns: domain.columns,
    values: filledIn({ rows: domain.rows, columns: domain.columns, values: domain.embed(image.values, NaN) }),
  };
  const [gamma, delta] = modeOf(new PeriodicModel(filled, psf), prior, FIRST_LAMBDA);
  return delta / gamma;
}

export async function borderedPosterior(
  workers: Workers,
  [image, psf]: readonly Plane[],
  boundary: Boundary,
  prior: Hyperprior,
  known: readonly Expansion[] | undefined,
): Promise<ImagePosterior> {
  const level = summarise(image.values).mean;
  const levelled = { ...image, values: image.values.map((value) => value - level) };
  const workerFor = (job: number): Remote<ReturnType<typeof borderedService.create>> =>
    workers.service(borderedService, job % workers.size);
  const [sizes] = await Promise.all(
    Array.from({ length: workers.size }, (_, worker) => workerFor(worker).open(levelled, psf, boundary)),
  );
  const expand = async (lambda: number): Promise<Expansion> => {
    const probes = Array.from({ length: PROBES }, (_, probe) => workerFor(probe).determinantDerivatives(lambda, probe));
    const [f, ...estimates] = await Promise.all([workerFor(PROBES).misfitDerivatives(lambda), ...probes]);
    return { lambda, f, g: [0, ...estimates[0].map((_, order) => summarise(estimates.map((own) => own[order])).mean)] };
  };
  const modeNear = (own: Expansion): Precisions => modeOf(quarticMarginal(sizes, [own]), prior, own.lambda, 1.8);

  let expansions = known ?? [];
  for (
    let round = 0, lambda = known ? 0 : firstLambda(levelled, psf, boundary, prior);
    !known && round < MOST_ROUNDS;
    round++
  ) {
    expansions = [await expand(lambda)];
    const [gamma, delta] = modeNear(expansions[0]);
    if (Math.abs(delta / gamma / lambda - 1) < SETTLED) break;
    lambda = delta / gamma;
  }
  const [centre] = expansions;
  // A small image leaves lambda so uncertain that one quartic does not cover it.
  const reach = 4 * spreadAt(quarticMarginal(sizes, [centre]), prior, modeNear(centre))[2];
  for (let ring = 1; !known && (2 * ring - 1) * Math.log(QUARTIC_REACH) < reach; ring++)
    for (const side of [-2, 2])
      expansions = [...expansions, await expand(centre.lambda * QUARTIC_REACH ** (side * ring))];

  const { min, max } = summarise(expansions.map(({ lambda }) => lambda));
  const range = [min / QUARTIC_REACH, max * QUARTIC_REACH] as const;
  const quartics = quarticMarginal(sizes, expansions);
  // Far from its centre a quartic rises without end, and would draw the chain off.
  const termsAt: Marginal['termsAt'] = (lambda) =>
    lambda > range[0] && lambda < range[1] ? quartics.termsAt(lambda) : [0, Infinity];
  const restored = async (solving: Promise<Vector>): Promise<Vector> => (await solving).map((value) => value + level);
  return {
    expansions,
    marginal: { ...sizes, termsAt },
    mode: modeNear(centre),
    range,
    solutions: (lambdas) => Promise.all(lambdas.map((lambda, at) => restored(workerFor(at).solution(lambda)))),
    draws: (all, seed) => Promise.all(all.map((precisions, at) => restored(workerFor(at).draw(precisions, seed + at)))),
  };
}
