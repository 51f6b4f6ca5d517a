// Two planes that meet in a hinge under a rectangle of the map, and slip along their dips (Volkov, 2021). The six numbers are the
// height at the south-west corner; the hinge's y and height on the west edge, and on the east edge; and the height at the
// north-east corner.
import { combinations } from '../../contract/combinations.ts';
import { clamp } from '../../numerics/statistics.ts';
import { maxAbs, vectorOf, within, type Bounds } from '../../numerics/vectors.ts';
import { pointSource } from './dislocation.ts';
import { addAllTurned, blankResponses, turnStations, type Geometry } from './geometry.ts';

export const HINGED_PARTS = [
  'southWestHeightKm',
  'westHingeYKm',
  'westHingeHeightKm',
  'eastHingeYKm',
  'eastHingeHeightKm',
  'northEastHeightKm',
] as const;

export interface HingedSpec {
  readonly kind: 'hinged';
  readonly rows: number;
  readonly columns: number;
  readonly bounds: readonly Bounds[];
  readonly region: readonly [west: number, east: number, south: number, north: number];
}

/** Of the angle between the two planes. */
const LEAST_COSINE = 0.8;
/** Of the variants: in the region's height, in radians, and in the plane's slope. */
const HINGE_SHIFTS = [-0.16, -0.08, 0, 0.08, 0.16];
const HINGE_TURNS = [-0.4, 0, 0.4];
const BENDS = [-0.5, 0.5];

/** The slopes in x and y of the southern plane and of the northern one. Both pass through the hinge's western end. */
export function slopesOf(
  [m1, m2, m3, m4, m5, m6]: readonly number[],
  [west, east, south, north]: HingedSpec['region'],
): number[][] {
  return [(m3 - m1) / (m2 - south), (m6 - m5) / (north - m4)].map((inY) => [
    (m5 - m3 - inY * (m4 - m2)) / (east - west),
    inY,
  ]);
}

export function cosineBetween([[a, b], [c, d]]: readonly (readonly number[])[]): number {
  return (1 + a * c + b * d) / Math.hypot(1, a, b) / Math.hypot(1, c, d);
}

/** With the number of the plane that lies there. */
export function heightAt(
  shape: readonly number[],
  region: HingedSpec['region'],
  x: number,
  y: number,
): [height: number, plane: number] {
  const plane = Number(y > shape[1] + ((shape[3] - shape[1]) * (x - region[0])) / (region[1] - region[0]));
  const [inX, inY] = slopesOf(shape, region)[plane];
  return [shape[2] + inX * (x - region[0]) + inY * (y - shape[1]), plane];
}

/** What a cell holds of one plane below the ground, as a share of the cell, and where. */
interface Piece {
  readonly plane: number;
  readonly share: number;
  readonly y: number;
  readonly height: number;
}

/**
 * The hinge and the ground cut through cells. If a cell went whole to one side, the posterior would jump whenever they passed its
 * middle, and chains would stick between the jumps.
 */
function cutter(
  shape: readonly number[],
  region: HingedSpec['region'],
  dx: number,
  dy: number,
): (x: number, y: number) => Piece[] {
  const slopes = slopesOf(shape, region);
  const turn = (shape[3] - shape[1]) / (region[1] - region[0]);
  const width = Math.hypot(dy, turn * dx);
  return (x, middle) => {
    const northern = clamp(0.5 + (middle - shape[1] - turn * (x - region[0])) / width, 0, 1);
    return [1 - northern, northern]
      .map((part, plane): Piece => {
        const [inX, inY] = slopes[plane];
        const y = middle + (plane - 0.5) * (1 - part) * dy;
        const height = shape[2] + inX * (x - region[0]) + inY * (y - shape[1]);
        return { plane, y, height, share: part * clamp(0.5 - height / Math.hypot(inX * dx, inY * dy), 0, 1) };
      })
      .filter(({ share }) => share > 0);
  };
}

export function hingedGeometry({ rows, columns, bounds, region }: HingedSpec, elasticity: number): Geometry {
  const [dx, dy] = [(region[1] - region[0]) / columns, (region[3] - region[2]) / rows];
  // From the north, as a map is drawn.
  const x = vectorOf(rows * columns, (at) => region[0] + ((at % columns) + 0.5) * dx);
  const y = vectorOf(rows * columns, (at) => region[3] - (Math.floor(at / columns) + 0.5) * dy);
  const blank = blankResponses(rows * columns);
  return {
    rows,
    columns,
    bounds,
    isTopFree: false,
    // The plane that slips most, bent either way about a hinge that runs near there, roughly along its strike.
    variants(shape, slip) {
      const cell = slip.map(Math.abs).indexOf(maxAbs(slip));
      const [height, plane] = heightAt(shape, region, x[cell], y[cell]);
      const [inX, inY] = slopesOf(shape, region)[plane];
      return combinations([HINGE_SHIFTS, HINGE_TURNS, BENDS]).map(([share, turn, bend]) => {
        const shift = share * (region[3] - region[2]);
        const hingeAt = (east: number): number =>
          y[cell] + shift + Math.tan(Math.atan2(-inX, inY) + turn) * (east - x[cell]);
        const on = (east: number, north: number): number =>
          height +
          inX * (east - x[cell]) +
          inY * (north - y[cell]) +
          bend * inY * (Math.abs(north - hingeAt(east)) - Math.abs(shift));
        const [west, east] = within(Float64Array.of(hingeAt(region[0]), hingeAt(region[1])), [bounds[1], bounds[3]]);
        const own = Float64Array.of(
          on(region[0], region[2]),
          west,
          on(region[0], west),
          east,
          on(region[1], east),
          on(region[1], region[3]),
        );
        return [...within(own, bounds)];
      });
    },
    allows: (shape) =>
      bounds.every(([low, high], at) => shape[at] >= low && shape[at] <= high) &&
      cosineBetween(slopesOf(shape, region)) >= LEAST_COSINE,
    aligned: (shape) => [...shape],
    responses(shape, stations) {
      const planes = slopesOf(shape, region).map(([inX, inY]) => {
        const [slope, cosine] = [Math.hypot(inX, inY), 1 / Math.hypot(1, inX, inY)];
        // A level plane is taken to rise towards the north.
        const [east, north] = slope > 0 ? [inY / slope, -inX / slope] : [1, 0];
        return {
          east,
          north,
          own: { sine: slope * cosine, cosine, elasticity, strikeSlip: 0, dipSlip: (dx * dy) / cosine },
        };
      });
      const all = blank(stations);
      const local = new Float64Array(3 * stations.x.length);
      const piecesAt = cutter(shape, region, dx, dy);
      all.forEach((column, cell) => {
        for (const piece of piecesAt(x[cell], y[cell])) {
          const { east, north, own } = planes[piece.plane];
          // A point source is too strong at less than half a cell.
          const depth = Math.max(-piece.height, Math.min(dx, dy) / 2);
          pointSource(depth, own, turnStations(stations, x[cell], piece.y, east, north, local));
          addAllTurned(column, local, east, north, piece.share);
        }
      });
      return all;
    },
    cells(shape) {
      const slopes = slopesOf(shape, region);
      const piecesAt = cutter(shape, region, dx, dy);
      return {
        x,
        y,
        depth: x.map((own, cell) => -heightAt(shape, region, own, y[cell])[0]),
        area: x.map((own, cell) =>
          piecesAt(own, y[cell]).reduce(
            (sum, { plane, share }) => sum + share * dx * dy * Math.hypot(1, ...slopes[plane]),
            0,
          ),
        ),
        rows: { label: 'South', unit: 'km', count: rows, origin: -y[0], step: dy },
        columns: { label: 'East', unit: 'km', count: columns, origin: x[0], step: dx },
      };
    },
  };
}
