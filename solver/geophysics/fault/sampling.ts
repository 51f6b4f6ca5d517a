// From the prior to the posterior. The posterior is so sharp that the best of any batch of prior draws would be far from it, and
// it has several peaks. So a population of draws is brought there in stages, and the chains start from its members,
// unless a search from its variants finds a much higher peak. Until then, a coarser fault may stand in.
import { InputError } from '../../contract/errors.ts';
import { seededRandom, type Random } from '../../numerics/random.ts';
import {
  blendedRoot,
  multipleProposals,
  resampled,
  stepRoot,
  temperingStep,
  type Root,
} from '../../numerics/sampling/adaptive.ts';
import type { Walker } from '../../numerics/sampling/metropolis.ts';
import { clamp } from '../../numerics/statistics.ts';
import type { FaultPool } from './service.ts';

export interface SamplingSettings {
  readonly sampler: 'adaptive' | 'multi-proposal';
  readonly population: number;
  readonly chains: number;
  readonly steps: number;
  readonly proposals: number;
  readonly seed: number;
}

export interface SamplingState {
  readonly round: number;
  /** The population follows the density to this power. Its steps are this share of what its spread suggests. */
  readonly power: number;
  readonly share: number;
  readonly population: readonly Walker[];
  /** Where the chains begin, once that is known. */
  readonly starts: readonly Walker[];
  readonly chains: readonly (readonly Walker[])[];
  /** Each chain's own share. */
  readonly shares: readonly number[];
  readonly acceptance: number;
}

/** The steps of each member in a stage, and of a chain between changes of its covariance. */
export const [MOVES, BLOCK] = [12, 200];
const WANTED_ACCEPTANCE = 0.25;
/** Another peak must have this much more log density; the population's spread then says little of its width. */
const [HIGHER, ELSEWHERE_SHARE] = [3, 0.3];
/** So many of the coarse fault's peaks are climbed again on the fine one. */
const CLIMBED = 3;

export type Pools = readonly [coarse: FaultPool, fine: FaultPool];

const seedFrom = (random: Random): number => Math.floor(random.uniform() * 2 ** 31);
const best = (walkers: readonly Walker[]): Walker => walkers.reduce((a, b) => (b.logDensity > a.logDensity ? b : a));
const tuned = (share: number, acceptance: number, gain: number = 1): number =>
  clamp(share * Math.exp(2 * gain * (acceptance - WANTED_ACCEPTANCE)), 1e-3, 3);

/** Of the steps from `from` along the path. */
function acceptanceOf(from: Walker, path: readonly Walker[]): number {
  return path.filter((own, at) => own.at[0] !== (path[at - 1] ?? from).at[0]).length / path.length;
}

export async function startSampling(pool: FaultPool, { population, seed }: SamplingSettings): Promise<SamplingState> {
  const random = seededRandom(seed);
  const draws = Array.from({ length: population }, () => pool.posterior.draw(random));
  const walkers = await pool.map(draws, async (worker, at) => ({ at, logDensity: await worker.logDensity(at) }));
  if (best(walkers).logDensity === -Infinity)
    throw new InputError('No fault within params.bounds moves the stations.', 'Check the bounds.');
  return { round: 0, power: 0, share: 0.5, population: walkers, starts: [], chains: [], shares: [], acceptance: 0 };
}

async function temper(pool: FaultPool, state: SamplingState, random: Random): Promise<SamplingState> {
  const logs = state.population.map(({ logDensity }) => logDensity);
  const step = temperingStep(logs, 1 - state.power);
  const power = step === 1 - state.power ? 1 : state.power + step;
  const reference = best(state.population).at;
  const aligned = (own: Walker): Walker => ({ ...own, at: pool.posterior.aligned(own.at, reference) });
  const kept = resampled(
    state.population,
    logs.map((own) => step * own),
    random,
  ).map(aligned);
  const root = stepRoot(
    kept.map(({ at }) => at),
    state.share,
  );
  const paths = await pool.map(
    kept.map((from) => ({ from, root, power, steps: MOVES, seed: seedFrom(random) })),
    (worker, leg) => worker.walk(leg),
  );
  const acceptance = paths.reduce((sum, path, at) => sum + acceptanceOf(kept[at], path), 0) / paths.length;
  return {
    ...state,
    power,
    acceptance,
    share: tuned(state.share, acceptance),
    population: paths.map((path) => aligned(path[MOVES - 1])),
  };
}

async function chooseStarts(
  [coarse, pool]: Pools,
  { chains }: SamplingSettings,
  state: SamplingState,
): Promise<SamplingState> {
  const { population } = state;
  const top = best(state.population);
  const rough = await coarse.map(coarse.posterior.variants(top.at), (worker, point) => worker.climb(point));
  const likeliest = rough.sort((a, b) => b.logDensity - a.logDensity || 0).slice(0, CLIMBED);
  const peaks = await pool.map(rough.length > 0 ? [top, ...likeliest] : [], (worker, { at }) => worker.climb(at));
  if (peaks.some(({ logDensity }) => logDensity > peaks[0].logDensity + HIGHER))
    return { ...state, starts: new Array<Walker>(chains).fill(best(peaks)), share: state.share * ELSEWHERE_SHARE };
  const members = Array.from(
    { length: chains },
    (_, at) => population[Math.floor(((at + 0.5) * population.length) / chains)].at,
  );
  return {
    ...state,
    starts: await pool.map(members, async (worker, at) => ({ at, logDensity: await worker.logDensity(at) })),
  };
}

async function byProposals(
  pool: FaultPool,
  from: Walker,
  root: Root,
  steps: number,
  proposals: number,
  random: Random,
): Promise<Walker[]> {
  const path: Walker[] = [];
  const logDensitiesAt = (points: number[][]): Promise<number[]> =>
    pool.map(points, (worker, point) => worker.logDensity(point));
  while (path.length < steps)
    path.push(...(await multipleProposals(path.at(-1) ?? from, logDensitiesAt, root, proposals, random)));
  return path.slice(0, steps);
}

/** A block of each chain. The steps' shape and size follow the samples, but ever more slowly, which keeps the chains true to the density. */
async function walk(
  pool: FaultPool,
  settings: SamplingSettings,
  state: SamplingState,
  random: Random,
): Promise<SamplingState> {
  const { population, chains } = state;
  const done = state.chains.at(0)?.length ?? 0;
  const first = stepRoot(
    population.map(({ at }) => at),
    state.share,
  );
  const steps = Math.min(BLOCK, settings.steps - done);
  const legs = Array.from({ length: settings.chains }, (_, at) => {
    const from = chains.at(at)?.at(-1) ?? state.starts[at];
    const share = state.shares.at(at) ?? 1;
    const learnt =
      done > 0
        ? stepRoot(
            chains.flatMap((chain) => chain.slice(done >> 1).map((own) => pool.posterior.aligned(own.at, from.at))),
            share,
          )
        : first;
    return { from, steps, power: 1, seed: seedFrom(random), root: blendedRoot(learnt, first, 1 / Math.sqrt(1 + done)) };
  });
  const paths = settings.sampler === 'adaptive' ? await pool.map(legs, (worker, leg) => worker.walk(leg)) : [];
  for (const { from, root } of legs.slice(paths.length))
    paths.push(await byProposals(pool, from, root, steps, settings.proposals, random));
  const rates = paths.map((path, at) => acceptanceOf(legs[at].from, path));
  return {
    ...state,
    chains: paths.map((path, at) => [...(chains.at(at) ?? []), ...path]),
    shares: rates.map((rate, at) =>
      tuned(state.shares.at(at) ?? state.share, rate, Math.min(1, settings.steps / (4 * done))),
    ),
    acceptance: rates.reduce((sum, rate) => sum + rate) / rates.length,
  };
}

export function isSampled({ steps }: SamplingSettings, { chains }: SamplingState): boolean {
  return (chains.at(0)?.length ?? 0) >= steps;
}

export async function advanceSampling(
  pools: Pools,
  settings: SamplingSettings,
  state: SamplingState,
): Promise<SamplingState> {
  const random = seededRandom((Math.imul(settings.seed, 1000003) + state.round + 1) | 0);
  const next =
    state.power < 1
      ? temper(pools[0], state, random)
      : state.starts.length === 0
        ? chooseStarts(pools, settings, state)
        : walk(pools[1], settings, state, random);
  return { ...(await next), round: state.round + 1 };
}
