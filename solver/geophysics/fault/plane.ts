// A single rectangle with any strike, dip and rake. The dip runs to 180 degrees, so that a steep fault may lean either way.
import { RADIANS } from '../../numerics/geography.ts';
import { vectorOf, type Bounds } from '../../numerics/vectors.ts';
import { corner } from './dislocation.ts';
import { addTurned, blankResponses, type Geometry } from './geometry.ts';

/** The position is that of the middle. The prior is even in the logarithms of the length and the width. */
export const PLANE_PARTS = [
  'xKm',
  'yKm',
  'topDepthKm',
  'strikeDeg',
  'dipDeg',
  'rakeDeg',
  'lengthKm',
  'widthKm',
] as const;
export const [STRIKE, DIP, RAKE, LENGTH, WIDTH] = [3, 4, 5, 6, 7];

export interface PlaneSpec {
  readonly kind: 'plane';
  readonly rows: number;
  readonly columns: number;
  readonly bounds: readonly Bounds[];
  /** No wider than it is long. Otherwise a nearly flat fault has a twin whose strike is a quarter turn away. */
  readonly isOblong?: boolean;
}

/** The same plane, seen from its other side. */
export function flipped([x, y, top, strike, dip, rake, ...size]: readonly number[]): number[] {
  return [x, y, top, strike + 180, 180 - dip, -rake, ...size];
}

/** Whether two planes' hanging walls are on the same side. Strikes alone cannot tell, where the planes are nearly flat. */
export function facesAlike(a: readonly number[], b: readonly number[]): boolean {
  const [first, second] = [a[DIP] * RADIANS, b[DIP] * RADIANS];
  const turn = (a[STRIKE] - b[STRIKE]) * RADIANS;
  return Math.cos(first) * Math.cos(second) + Math.sin(first) * Math.sin(second) * Math.cos(turn) >= 0;
}

/** The plane whose normal is this one's slip, about the same middle. From afar, the two move the ground alike. */
export function auxiliary([
  x,
  y,
  top,
  strikeDeg,
  dipDeg,
  rakeDeg,
  logLength,
  logWidth,
  ...rest
]: readonly number[]): number[] {
  const [strike, dip, rake] = [strikeDeg, dipDeg, rakeDeg].map((angle) => angle * RADIANS);
  const ownDip = Math.acos(Math.sin(rake) * Math.sin(dip));
  const turn = Math.atan2(-Math.cos(rake), -Math.sin(rake) * Math.cos(dip));
  const ownRake = Math.atan2(Math.cos(dip), Math.sin(ownDip) * Math.sin(dip) * Math.sin(turn));
  const ownTop = Math.max(0, top + (Math.exp(logWidth) * (Math.sin(dip) - Math.sin(ownDip))) / 2);
  return [
    x,
    y,
    ownTop,
    ...[strike + turn, ownDip, ownRake].map((angle) => angle / RADIANS),
    logLength,
    logWidth,
    ...rest,
  ];
}

const isWhole = ([low, high]: Bounds, period: number): boolean => high - low >= period;
const nearest = (value: number, reference: number, period: number): number =>
  value - period * Math.round((value - reference) / period);

export function planeGeometry({ rows, columns, bounds, isOblong }: PlaneSpec, elasticity: number): Geometry {
  // The slip may have either sign, so the rake repeats after half a turn.
  const [turns, slips] = [isWhole(bounds[STRIKE], 360), isWhole(bounds[RAKE], 180)];
  const flips = turns && slips && bounds[DIP][0] + bounds[DIP][1] === 180;
  const [local, blank] = [new Float64Array(3), blankResponses(rows * columns)];
  return {
    rows,
    columns,
    bounds,
    isTopFree: true,
    variants: (shape) => [auxiliary(shape)],
    allows: (shape) =>
      !(isOblong && shape[WIDTH] > shape[LENGTH]) &&
      bounds.every(
        ([low, high], at) =>
          (at === STRIKE && turns) || (at === RAKE && slips) || (shape[at] >= low && shape[at] <= high),
      ),
    aligned(shape, reference) {
      const own = flips && Math.cos((shape[STRIKE] - reference[STRIKE]) * RADIANS) < 0 ? flipped(shape) : [...shape];
      if (turns) own[STRIKE] = nearest(own[STRIKE], reference[STRIKE], 360);
      if (slips) own[RAKE] = nearest(own[RAKE], reference[RAKE], 180);
      return own;
    },
    responses(shape, stations) {
      const isFlipped = shape[DIP] > 90;
      const [x, y, top, strike, dip, rake, logLength, logWidth] = isFlipped ? flipped(shape) : shape;
      const length = Math.exp(logLength);
      const width = Math.exp(logWidth);
      const east = Math.sin(strike * RADIANS);
      const north = Math.cos(strike * RADIANS);
      const [sine, cosine] = [Math.sin(dip * RADIANS), Math.cos(dip * RADIANS)];
      const own = { sine, cosine, elasticity, strikeSlip: Math.cos(rake * RADIANS), dipSlip: Math.sin(rake * RADIANS) };
      const all = blank(stations);
      for (let station = 0; station < stations.x.length; station++) {
        const along = (stations.x[station] - x) * east + (stations.y[station] - y) * north;
        const aside = (stations.y[station] - y) * east - (stations.x[station] - x) * north;
        for (let row = 0; row <= rows; row++) {
          const down = (row / rows) * width;
          for (let column = 0; column <= columns; column++) {
            corner(
              along - (column / columns - 0.5) * length,
              aside + (down - width / 2) * cosine,
              top + down * sine,
              own,
              local,
            );
            for (let i = Math.max(0, row - 1); i <= Math.min(rows - 1, row); i++)
              for (let j = Math.max(0, column - 1); j <= Math.min(columns - 1, column); j++)
                addTurned(
                  all[i * columns + (isFlipped ? columns - 1 - j : j)],
                  3 * station,
                  local,
                  east,
                  north,
                  i < row === (j === column) ? 1 : -1,
                );
          }
        }
      }
      return all;
    },
    cells([x, y, top, strike, dip, , logLength, logWidth]) {
      const length = Math.exp(logLength);
      const width = Math.exp(logWidth);
      const east = Math.sin(strike * RADIANS);
      const north = Math.cos(strike * RADIANS);
      const along = vectorOf(rows * columns, (at) => (((at % columns) + 0.5) / columns - 0.5) * length);
      const down = vectorOf(rows * columns, (at) => ((Math.floor(at / columns) + 0.5) / rows) * width);
      const aside = down.map((own) => (own - width / 2) * Math.cos(dip * RADIANS));
      return {
        x: along.map((own, at) => x + own * east + aside[at] * north),
        y: along.map((own, at) => y + own * north - aside[at] * east),
        depth: down.map((own) => top + own * Math.sin(dip * RADIANS)),
        area: along.map(() => (length * width) / along.length),
        rows: { label: 'Down the dip', unit: 'km', count: rows, origin: down[0], step: width / rows },
        columns: { label: 'Along the strike', unit: 'km', count: columns, origin: along[0], step: length / columns },
      };
    },
  };
}
