// Finds the traces that should not be fitted.
import { offsetsOf } from '../../contract/acquisition.ts';
import type { ShotGathers } from '../../contract/datasets.ts';
import type { Vector } from '../../numerics/vectors.ts';

export interface TraceQuality {
  /** One for a trace that is fitted, zero for one that is left out. */
  readonly live: Uint8Array;
  readonly dead: number;
  readonly noisy: number;
}

/** A trace this many times louder than its neighbours is noisy. */
const NOISY_FACTOR = 3;
/** One this many times quieter recorded nothing but its amplifier. */
const DEAD_FACTOR = 50;
/** On each side. Their median outvotes two more bad channels. */
const NEIGHBOURS = 5;
/** The traces nearest to a source tower over both sides by right. */
const EXEMPT_NEAREST = 2;

interface Levels {
  readonly trace: number;
  /** Root mean squares, up to a factor: of the samples, and of their second difference. */
  readonly strength: number;
  readonly roughness: number;
}

function levelsOf(trace: number, values: Vector): Levels {
  let sum = 0;
  let squares = 0;
  let bends = 0;
  for (let i = 1; i < values.length; i++) {
    const value = values[i] - values[0];
    const bend = i > 1 ? values[i] - 2 * values[i - 1] + values[i - 2] : 0;
    sum += value;
    squares += value * value;
    bends += bend * bend;
  }
  return { trace, strength: Math.sqrt(squares - (sum * sum) / values.length), roughness: Math.sqrt(bends) };
}

/** The median level on each side of a trace that has neighbours there. */
function sides(spread: readonly Levels[], at: number, level: 'strength' | 'roughness'): number[] {
  return [spread.slice(Math.max(0, at - NEIGHBOURS), at), spread.slice(at + 1, at + 1 + NEIGHBOURS)]
    .filter((side) => side.length > 0)
    .map((side) => side.map((levels) => levels[level]).sort((a, b) => a - b)[side.length >> 1]);
}

/**
 * Dead traces are constant, or hold a value that is not finite. Offset and geology change the level along a spread
 * gradually or in steps, so a trace that stands out from the neighbours on both its sides is a bad channel: in strength,
 * or in the second difference, which shows spikes, hiss and hum. Other shots are no guide, since a streamer's bad
 * channel has the same offset in all of them.
 */
export function assessTraces(gathers: ShotGathers, rejectNoisy: boolean): TraceQuality {
  const { firstTrace } = gathers.acquisition;
  const offsets = offsetsOf(gathers.acquisition);
  const live = new Uint8Array(offsets.length);
  const values = new Float64Array(gathers.samples);
  let [used, noisy] = [0, 0];
  for (let shot = 0; shot + 1 < firstTrace.length; shot++) {
    const spread = Array.from({ length: firstTrace[shot + 1] - firstTrace[shot] }, (_, channel) => {
      gathers.readTrace(firstTrace[shot] + channel, values);
      return levelsOf(firstTrace[shot] + channel, values);
    }).filter(({ strength }) => strength > 0 && strength < Infinity);
    const nearest = spread.toSorted((a, b) => offsets[a.trace] - offsets[b.trace]).slice(0, EXEMPT_NEAREST);
    const judged = rejectNoisy && spread.length > NEIGHBOURS;

    spread.forEach((own, at) => {
      const strengths = sides(spread, at, 'strength');
      const roughnesses = sides(spread, at, 'roughness');
      const stands =
        own.strength > NOISY_FACTOR * Math.max(...strengths) || own.roughness > NOISY_FACTOR * Math.max(...roughnesses);
      if (judged && stands && !nearest.includes(own)) noisy++;
      else if (!judged || DEAD_FACTOR * own.strength > Math.min(...strengths)) used += live[own.trace] = 1;
    });
  }
  return { live, noisy, dead: live.length - used - noisy };
}
