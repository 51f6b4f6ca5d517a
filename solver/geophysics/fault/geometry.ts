// What the inversion needs of a family of fault shapes. Lengths are in km, with x east and y north.
import type { Axis } from '../../contract/datasets.ts';
import type { Bounds, Vector } from '../../numerics/vectors.ts';

export interface Stations {
  readonly x: Vector;
  readonly y: Vector;
}

/** Row by row. */
export interface Cells extends Stations {
  readonly depth: Vector;
  /** Zero for one that is above the ground. */
  readonly area: Vector;
  readonly rows: Axis;
  readonly columns: Axis;
}

export interface Geometry {
  readonly rows: number;
  readonly columns: number;
  /** The prior is even within these, as far as `allows` does. */
  readonly bounds: readonly Bounds[];
  allows(shape: readonly number[]): boolean;
  /** The numbers of the same fault that are nearest to the reference's. */
  aligned(shape: readonly number[], reference: readonly number[]): number[];
  /** Other shapes that are like this one where it slips, and from which a search may reach other peaks. */
  variants(shape: readonly number[], slip: Vector): number[][];
  /** For each cell, the stations' east, north and up displacements under a unit slip. The next call may reuse them. */
  responses(shape: readonly number[], stations: Stations): Vector[];
  cells(shape: readonly number[]): Cells;
  /** The slip is drawn to zero beyond the edges, except beyond a first row that may reach the ground. */
  readonly isTopFree: boolean;
}

/** Zeros for `responses`, in arrays that are kept, since making them would take longer than filling them. */
export function blankResponses(cells: number): (stations: Stations) => Vector[] {
  let all: Vector[] = [];
  return ({ x }) => {
    if (all[0]?.length !== 3 * x.length) all = Array.from({ length: cells }, () => new Float64Array(3 * x.length));
    for (const own of all) own.fill(0);
    return all;
  };
}

/** Turns a displacement from the frame of a strike with this direction into the map's, and adds it at a station's place. */
export function addTurned(
  column: Vector,
  at: number,
  local: Vector,
  east: number,
  north: number,
  factor: number,
): void {
  column[at] += factor * (local[0] * east - local[1] * north);
  column[at + 1] += factor * (local[0] * north + local[1] * east);
  column[at + 2] += factor * local[2];
}

/** The same for every station. */
export function addAllTurned(column: Vector, local: Vector, east: number, north: number, factor: number): void {
  for (let at = 0; at < local.length; at += 3) {
    column[at] += factor * (local[at] * east - local[at + 1] * north);
    column[at + 1] += factor * (local[at] * north + local[at + 1] * east);
    column[at + 2] += factor * local[at + 2];
  }
}

/** The stations' places along and across a strike, from a point: the first two of each three numbers of `out`. */
export function turnStations(
  stations: Stations,
  x: number,
  y: number,
  east: number,
  north: number,
  out: Vector,
): Vector {
  for (let at = 0; at < stations.x.length; at++) {
    const toEast = stations.x[at] - x;
    const toNorth = stations.y[at] - y;
    out[3 * at] = toEast * east + toNorth * north;
    out[3 * at + 1] = toNorth * east - toEast * north;
  }
  return out;
}
