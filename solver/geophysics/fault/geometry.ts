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
  /** For each cell, the stations' east, north and up displacements under a unit slip. The next call may reuse them. */
  responses(shape: readonly number[], stations: Stations): Vector[];
  cells(shape: readonly number[]): Cells;
  /** Whether the slip is drawn to zero beyond the first and the last row, and the first and the last column. */
  readonly heldEdges: readonly [boolean, boolean, boolean, boolean];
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
