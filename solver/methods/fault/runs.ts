// The two kinds of run: sampling, and a deterministic search.
import { InputError } from '../../contract/errors.ts';
import type { Estimator, Goal } from '../../geophysics/fault/rules.ts';
import {
  advanceSampling,
  isSampled,
  startSampling,
  type SamplingSettings,
  type SamplingState,
} from '../../geophysics/fault/sampling.ts';
import type { FaultPool, Found } from '../../geophysics/fault/service.ts';
import { seededRandom } from '../../numerics/random.ts';
import { median } from '../../numerics/statistics.ts';
import type { Context, Run } from '../method.ts';
import { faultAt, representative } from './estimate.ts';
import { outcomeOf } from './outcome.ts';
import type { FaultSetUp } from './problem.ts';

export interface FaultJob {
  readonly own: FaultSetUp;
  readonly pool: FaultPool;
  /** The same fault, with fewer cells if it has many. */
  readonly coarse: FaultPool;
  readonly settings: SamplingSettings;
  readonly rigidityGpa: number;
  readonly derived: Readonly<Record<string, unknown>>;
  readonly context: Context;
}

/** Of a run's time; and the least power of the density that its progress counts from. */
const [TEMPERING_SHARE, FIRST_POWER] = [0.5, 1e-3];

export function samplingRun(
  { own, pool, coarse, settings, rigidityGpa, derived, context }: FaultJob,
  saved: SamplingState | undefined,
): Run<SamplingState | undefined> {
  let state = saved;
  return {
    async step() {
      if (state && isSampled(settings, state)) return undefined;
      state = state ? await advanceSampling([coarse, pool], settings, state) : await startSampling(coarse, settings);
      const { round, power, population, chains, acceptance } = state;
      const done = state.chains.at(0)?.length ?? 0;
      const walkers = done > 0 ? chains.map((chain) => chain[done - 1]) : population;
      return {
        fraction:
          TEMPERING_SHARE * Math.max(0, 1 - Math.log(power) / Math.log(FIRST_POWER)) +
          ((1 - TEMPERING_SHARE) * done) / settings.steps,
        label: done > 0 ? `Step ${done} of the chains` : 'From the prior to the posterior',
        rows:
          round > 0
            ? [{ iteration: round, power, acceptance, logDensity: median(walkers.map(({ logDensity }) => logDensity)) }]
            : [],
      };
    },
    save: () => state,
    async finish() {
      const chains = state?.chains.map((chain) => chain.slice(chain.length >> 1)) ?? [];
      const fault = faultAt(pool.posterior, representative(pool.posterior, chains.flat()));
      const part = await outcomeOf(own, pool, fault, chains, rigidityGpa, context);
      return {
        ...part,
        metrics: { ...part.metrics, acceptance: state?.acceptance ?? NaN },
        settings: derived,
        stopReason: 'The chains have taken their steps.',
      };
    },
  };
}

export interface SearchState {
  readonly round: number;
  /** The best first. */
  readonly found: readonly Found[];
}

/** Draws from the prior, and then searches from the best of them, each of which is started anew once. */
export function searchRun(
  { own, pool, settings, rigidityGpa, derived, context }: FaultJob,
  estimator: Estimator,
  saved: SearchState | undefined,
): Run<SearchState> {
  const goal: Goal = { estimator, noise: own.problem.data.length * (own.deviation ?? NaN) ** 2 };
  const rounds = estimator === 'global-discrepancy' ? 5 : 3;
  let state = saved ?? { round: 0, found: [] };
  return {
    async step() {
      const { round, found } = state;
      if (round === rounds) return undefined;
      if (round === 3 && !found[0].weight) return undefined;
      const random = seededRandom(settings.seed);
      const points =
        round === 0
          ? Array.from({ length: settings.population }, () => pool.posterior.draw(random))
          : found.map(({ at }) => at);
      const next = await pool.map(points, (worker, point) =>
        worker.judge(point, round >= 3 ? { ...goal, weight: found[0].weight } : goal, round > 0),
      );
      state = { round: round + 1, found: next.sort((a, b) => a.cost - b.cost || 0).slice(0, settings.chains) };
      return { fraction: state.round / rounds, label: 'Searching for the shape' };
    },
    save: () => state,
    async finish() {
      const [{ at, weight }] = state.found;
      if (!weight)
        throw new InputError(
          'No fault was found that fits the data to their noise.',
          'Raise noiseDeviationM, or leave "estimator" out.',
        );
      const part = await outcomeOf(own, pool, faultAt(pool.posterior, at, weight), [], rigidityGpa, context);
      return { ...part, settings: derived, stopReason: `The search by "${estimator}" has ended.` };
    },
  };
}
