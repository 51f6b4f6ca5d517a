// Acquisition geometry from a few numbers.
import { acquisitionOf, type Point } from '../../contract/acquisition.ts';
import { axisEnd, type Acquisition, type GridAxes } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';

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

const DEFAULT_SHOTS = 8;
const MOST_TRACES = 5e6;

function stations({ positionsM, fromXM = 0, toXM = 0, spacingM = 1, depthM = 0 }: StationLine): Point[] {
  if (positionsM) return positionsM.map(([x, z]) => ({ x, z }));
  const count = Math.floor(Math.abs(toXM - fromXM) / spacingM + 1e-9) + 1;
  requireFewEnough(count);
  return Array.from({ length: count }, (_, index) => ({ x: Math.min(fromXM, toXM) + index * spacingM, z: depthM }));
}

function requireFewEnough(traces: number): void {
  if (traces > MOST_TRACES)
    throw new InputError(
      `The sources and receivers make ${traces} traces or more, and ${MOST_TRACES} is the limit.`,
      'Widen their "spacingM".',
    );
}

export interface Layout {
  readonly sources: StationLine;
  readonly receivers: StationLine;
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

export function layOut(axes: GridAxes, given: Partial<Layout>): Acquisition {
  const layout = completeLayout(axes, given);
  const [left, right] = [axes.x.origin, axisEnd(axes.x)];
  const [sources, spread] = [stations(layout.sources), stations(layout.receivers)];
  requireFewEnough(sources.length * spread.length);
  const following = (source: Point): Point[] =>
    spread.map((at) => ({ ...at, x: source.x + at.x })).filter((at) => at.x >= left && at.x <= right);
  const shots = sources
    .map((source) => ({ source, receivers: layout.receivers.moving ? following(source) : spread }))
    .filter(({ receivers }) => receivers.length > 0);
  if (shots.length === 0)
    throw new InputError(
      'No receiver of the moving spread lies in the model.',
      'Give its "fromXM" and "toXM" as offsets from the shot.',
    );
  return acquisitionOf(shots);
}
