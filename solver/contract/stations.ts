// Sources and receivers as a few numbers, for forward modelling and for the editor that draws them.
import type { Point } from './acquisition.ts';
import { axisEnd, type GridAxes } from './datasets.ts';

/** Evenly spaced stations, or those listed as [x, z]. */
export interface StationLine {
  readonly fromXM?: number;
  readonly toXM?: number;
  readonly spacingM?: number;
  readonly depthM?: number;
  readonly positionsM?: readonly (readonly [number, number])[];
  /** For receivers: x counts from each shot, and those that leave the model are dropped. */
  readonly moving?: boolean;
}

export interface Layout {
  readonly sources: StationLine;
  readonly receivers: StationLine;
}

const DEFAULT_SHOTS = 8;

export function stationCount({ positionsM, fromXM = 0, toXM = 0, spacingM = 1 }: StationLine): number {
  return positionsM?.length ?? Math.floor(Math.abs(toXM - fromXM) / spacingM + 1e-9) + 1;
}

export function stationsOf(line: StationLine): Point[] {
  const { positionsM, fromXM = 0, toXM = 0, spacingM = 1, depthM = 0 } = line;
  if (positionsM) return positionsM.map(([x, z]) => ({ x, z }));
  return Array.from({ length: stationCount(line) }, (_, index) => ({
    x: Math.min(fromXM, toXM) + index * spacingM,
    z: depthM,
  }));
}

/** Fills in what is left out: a few shots, and a receiver at every second node, one node below the top. */
export function completeLayout({ z, x }: GridAxes, { sources = {}, receivers = {} }: Partial<Layout>): Layout {
  const [left, right, depthM] = [x.origin, axisEnd(x), z.origin + z.step];
  const gap = (right - left) / DEFAULT_SHOTS;
  const span = receivers.moving ? { fromXM: left - right, toXM: right - left } : { fromXM: left, toXM: right };
  return {
    sources: sources.positionsM
      ? sources
      : { fromXM: left + gap / 2, toXM: right - gap / 2, spacingM: gap, depthM, ...sources },
    receivers: receivers.positionsM ? receivers : { ...span, spacingM: 2 * x.step, depthM, ...receivers },
  };
}
