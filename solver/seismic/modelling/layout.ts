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

function stations(
  line: StationLine,
  usual: Required<Pick<StationLine, 'fromXM' | 'toXM' | 'spacingM' | 'depthM'>>,
): Point[] {
  if (line.positionsM) return line.positionsM.map(([x, z]) => ({ x, z }));
  const { fromXM = usual.fromXM, toXM = usual.toXM, spacingM = usual.spacingM, depthM = usual.depthM } = line;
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

/** By default a few shots, and a receiver at every second node, one node below the top. */
export function layOut({ z, x }: GridAxes, sourceLine: StationLine, receiverLine: StationLine): Acquisition {
  const [left, right, depthM] = [x.origin, axisEnd(x), z.origin + z.step];
  const gap = (right - left) / DEFAULT_SHOTS;
  const sources = stations(sourceLine, { fromXM: left + gap / 2, toXM: right - gap / 2, spacingM: gap, depthM });
  const span = receiverLine.moving ? { fromXM: left - right, toXM: right - left } : { fromXM: left, toXM: right };
  const spread = stations(receiverLine, { ...span, spacingM: 2 * x.step, depthM });
  requireFewEnough(sources.length * spread.length);
  const following = (source: Point): Point[] =>
    spread.map((at) => ({ ...at, x: source.x + at.x })).filter((at) => at.x >= left && at.x <= right);
  const shots = sources
    .map((source) => ({ source, receivers: receiverLine.moving ? following(source) : spread }))
    .filter(({ receivers }) => receivers.length > 0);
  if (shots.length === 0)
    throw new InputError(
      'No receiver of the moving spread lies in the model.',
      'Give its "fromXM" and "toXM" as offsets from the shot.',
    );
  return acquisitionOf(shots);
}
