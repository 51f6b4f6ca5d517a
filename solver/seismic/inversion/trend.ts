// A start that is too slow or too fast as a whole skips cycles. Its trend with depth has only two unknowns, so all of their
// values can be tried, and no local minimum can trap such a search.
import { axisEnd } from '../../contract/datasets.ts';
import { clamp, summarise } from '../../numerics/statistics.ts';
import type { Vector } from '../../numerics/vectors.ts';
import type { FwiObjective } from './objective.ts';
import type { Inversion } from './stage.ts';

/** Diving waves light the ground well down to about this share of the longest offset; and of the model's depth at most. */
const LIT_PER_OFFSET = 0.15;
const LIT_PER_DEPTH = 0.5;

type Changes = readonly [top: number, deep: number];

/** Relative changes of slowness: the steps between those tried, and how many are taken to each side. */
const STEPS: Changes = [0.06, 0.04];
const REACH: Changes = [2, 6];

/** The start with its slowness changed: evenly from its top to the depth that is lit, and below as it is there. */
function withTrend(inversion: Inversion, [top, deep]: Changes): Vector {
  const { start, free, survey, minVelocityMps, maxVelocityMps } = inversion;
  const { z, x } = start;
  const topM = z.step * Math.floor(free.indexOf(1) / x.count);
  const bottomM = axisEnd(z) - z.origin;
  const reachM = LIT_PER_OFFSET * summarise(survey.offsets).max;
  const litM = Math.min(LIT_PER_DEPTH * (bottomM - topM), Math.max(reachM - topM, reachM / 2));
  return start.values.map((velocity, node) => {
    const share = Math.min(1, (z.step * Math.floor(node / x.count) - topM) / litM) || 0;
    const change = (1 - share) * top + share * deep;
    return free[node] ? clamp(velocity / (1 + change), minVelocityMps, maxVelocityMps) : velocity;
  });
}

/** The start with the trend that fits best: on a coarse lattice, and then between the best one's neighbours. */
export async function searchTrend(inversion: Inversion, objective: FwiObjective): Promise<Vector> {
  let best = { changes: [0, 0] as Changes, misfit: Infinity };
  const tryAround = async ([top, deep]: Changes, reach: Changes, fineness: number): Promise<void> => {
    for (let i = -reach[0]; i <= reach[0]; i++) {
      for (let j = -reach[1]; j <= reach[1]; j++) {
        const changes: Changes = [top + i * fineness * STEPS[0], deep + j * fineness * STEPS[1]];
        await objective.value(withTrend(inversion, changes));
        if (objective.misfit < best.misfit) best = { changes, misfit: objective.misfit };
      }
    }
  };
  await tryAround(best.changes, REACH, 1);
  await tryAround(best.changes, [1, 1], 1 / 2);
  return withTrend(inversion, best.changes);
}

/** How a short inversion ended: its misfit, and the relative change that it made. */
export interface Trial {
  readonly misfit: number;
  readonly change: number;
}

/**
 * A trend that merely fits better may do so by making up for detail. It is taken only if an inversion from it ends
 * clearly lower than one from the start, which is then stuck; or as low, with clearly less change.
 */
export function isClearlyBetter(searched: Trial, given: Trial): boolean {
  const [misfit, change] = [searched.misfit / given.misfit, searched.change / given.change];
  return misfit < 0.97 || (misfit < 1.005 && change < 0.85);
}
