// A straight edge within a region, and every pixel's level against its distance from it.
import { median, quantile } from '../../numerics/statistics.ts';
import { dot, type Vector } from '../../numerics/vectors.ts';
import { planeOf, type Plane } from '../plane.ts';

export interface Points {
  readonly distances: Vector;
  readonly levels: Vector;
}

export interface Edge extends Points {
  /** Its middle, in the region. */
  readonly row: number;
  readonly column: number;
  /** From the nearer of the two axes. */
  readonly slantDeg: number;
  readonly isUpright: boolean;
  /** The share of the lines across it that meet it where it is found to be. */
  readonly straightness: number;
}

/** Differences over this many pixels to each side find the edge in each line. */
const REACH = 2;
const MOST_PAIRS = 200;

/** Column = first + slope row, by the median of the slopes between points far apart. */
function robustLine(places: Vector): [first: number, slope: number] {
  const gaps = [0.3, 0.5, 0.7].map((share) => Math.max(1, Math.floor(share * places.length)));
  const slope =
    median(
      gaps.flatMap((gap) =>
        [...places.subarray(gap)]
          .map((place, row) => (place - places[row]) / gap)
          .filter((_, row) => row % Math.ceil(gap / MOST_PAIRS) === 0),
      ),
    ) || 0;
  return [median(places.map((place, row) => place - slope * row)), slope];
}

function slopesAlongRows({ rows, columns, values }: Plane): Plane {
  return planeOf({ rows, columns }, (row, column) =>
    column < REACH || column + REACH >= columns
      ? 0
      : values[row * columns + column + REACH] - values[row * columns + column - REACH] || 0,
  );
}

/** Distances are in pixels, and grow towards the bright side. Undefined if there is no edge. */
export function findEdge(region: Plane): Edge | undefined {
  const turned = planeOf(
    { rows: region.columns, columns: region.rows },
    (row, column) => region.values[column * region.columns + row],
  );
  const [across, down] = [region, turned].map(slopesAlongRows);
  const isUpright = dot(across.values, across.values) >= dot(down.values, down.values);
  const [{ rows, columns, values }, { values: slopes }] = isUpright ? [region, across] : [turned, down];
  const sign = Math.sign(slopes.reduce((sum, slope) => sum + slope ** 3, 0));
  const lines = Array.from({ length: rows }, (_, row) =>
    slopes.slice(row * columns, (row + 1) * columns).map((slope) => sign * slope),
  );
  const steepest = median(lines.map((line) => line.reduce((most, slope) => Math.max(most, slope), 0)));
  if (!(steepest > 0)) return undefined;

  // The steepest place in each line, and then the centroid of its slope within a few widths of the line through those.
  const width = Math.max(2, median(lines.map((line) => line.filter((slope) => slope > steepest / 2).length)));
  let places = Float64Array.from(lines, (line) => line.indexOf(line.reduce((most, slope) => Math.max(most, slope), 0)));
  let [first, slope] = robustLine(places);
  for (let round = 0; round < 3; round++) {
    places = Float64Array.from(lines, (line, row) => {
      const weights = line.map(
        (own, column) => own * Math.exp(-(((column - first - slope * row) / (1.5 * width)) ** 2)),
      );
      return (
        dot(
          weights,
          weights.map((_, column) => column),
        ) / weights.reduce((sum, weight) => sum + weight)
      );
    });
    [first, slope] = robustLine(places);
  }
  const straightness =
    places.filter((place, row) => Math.abs(place - first - slope * row) < Math.max(0.5, width / 5)).length / rows;
  const distances = planeOf(
    { rows, columns },
    (row, column) => (sign * (column - first - slope * row)) / Math.hypot(1, slope),
  ).values;
  if (!(quantile(distances, 0.02) < 0 && quantile(distances, 0.98) > 0)) return undefined;
  const middle = [(rows - 1) / 2, first + (slope * (rows - 1)) / 2];
  const [row, column] = isUpright ? middle : middle.toReversed();
  return {
    distances,
    levels: values,
    row,
    column,
    isUpright,
    straightness,
    slantDeg: (Math.atan(slope) * 180) / Math.PI,
  };
}
