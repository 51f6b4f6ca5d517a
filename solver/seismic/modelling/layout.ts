// Acquisition geometry from a few numbers.
import { acquisitionOf, type Point } from '../../contract/acquisition.ts';
import { axisEnd, type Acquisition, type GridAxes } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { completeLayout, stationCount, stationsOf, type Layout } from '../../contract/stations.ts';

export { completeLayout, type Layout, type StationLine } from '../../contract/stations.ts';

const MOST_TRACES = 5e6;

function requireFewEnough(traces: number): void {
  if (traces > MOST_TRACES)
    throw new InputError(
      `The sources and receivers make ${traces} traces or more, and ${MOST_TRACES} is the limit.`,
      'Widen their "spacingM".',
    );
}

export function layOut(axes: GridAxes, given: Partial<Layout>): Acquisition {
  const layout = completeLayout(axes, given);
  const [left, right] = [axes.x.origin, axisEnd(axes.x)];
  requireFewEnough(stationCount(layout.sources) * stationCount(layout.receivers));
  const [sources, spread] = [stationsOf(layout.sources), stationsOf(layout.receivers)];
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
