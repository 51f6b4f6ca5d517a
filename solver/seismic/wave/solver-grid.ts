import { axisEnd, type Axis, type GridAxes, type Positions } from '../../contract/datasets.ts';
import { SeparableMap } from '../../numerics/separable.ts';
import { buildRows, type SparseRows } from '../../numerics/sparse-rows.ts';
import { PML_CELLS } from './pml.ts';

// Kaiser-windowed sinc (Hicks, 2002): eight nodes a side, good down to four points per wavelength.
const REACH = 4;
const KAISER_SHAPE = 6.31;

/** Nodes beyond each open side of the model: room for the sinc of a point on its edge, then the absorbing layer. */
const BORDER = REACH - 1 + PML_CELLS - 1;
/** However long the waves, the model's shorter side gets this many cells. */
const FEWEST_CELLS = 16;

/** The square grid on which one frequency is solved, absorbing layers included. */
export interface SolverGrid extends GridAxes {
  /** If so, the pressure is zero on the model's top row, which lies one step above this grid's. */
  readonly freeSurface: boolean;
}

export function solverGrid(model: GridAxes, wantedStepM: number, freeSurface: boolean): SolverGrid {
  const length = (axis: Axis): number => axisEnd(axis) - axis.origin;
  const coarsest = Math.max(
    Math.min(length(model.z), length(model.x)) / FEWEST_CELLS,
    Math.min(model.z.step, model.x.step),
  );
  const step = Math.min(wantedStepM, coarsest);
  const cover = (axis: Axis, before: number): Axis => ({
    ...axis,
    count: before + Math.ceil(length(axis) / step - 1e-9) + 1 + BORDER,
    origin: axis.origin - before * step,
    step,
  });
  return { z: cover(model.z, freeSurface ? -1 : BORDER), x: cover(model.x, BORDER), freeSurface };
}

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) sum += term *= (x / (2 * k)) ** 2;
  return sum;
}

/** (node, weight) pairs. Under a free surface, the taps above it come back mirrored and negated. */
function sincTaps(axis: Axis, at: number, mirrored: boolean): [number, number][] {
  const centre = (at - axis.origin) / axis.step;
  const taps: [number, number][] = [];
  for (let node = Math.floor(centre) - REACH + 1; node <= Math.floor(centre) + REACH; node++) {
    const distance = node - centre;
    const window = besselI0(KAISER_SHAPE * Math.sqrt(1 - (distance / REACH) ** 2)) / besselI0(KAISER_SHAPE);
    const weight = distance === 0 ? 1 : (window * Math.sin(Math.PI * distance)) / (Math.PI * distance);
    if (Math.abs(weight) < 1e-12) continue;
    if (node >= 0) taps.push([node, weight]);
    else if (mirrored && node < -1) taps.push([-2 - node, -weight]);
  }
  return taps;
}

/** The rows that read a field at positions inside the model, each times `gain` at the nearest node. */
export function samplingRows(grid: SolverGrid, { x, z }: Positions, gain: (node: number) => number): SparseRows {
  const nearest = (axis: Axis, at: number): number => Math.max(0, Math.round((at - axis.origin) / axis.step));
  return buildRows(x.length, (point, add) => {
    const factor = gain(nearest(grid.z, z[point]) * grid.x.count + nearest(grid.x, x[point]));
    const across = sincTaps(grid.x, x[point], false);
    for (const [row, down] of sincTaps(grid.z, z[point], grid.freeSurface)) {
      for (const [column, weight] of across) add(row * grid.x.count + column, factor * down * weight);
    }
  });
}

/** Reads a field at every node of the model. */
export function sincResampling(grid: SolverGrid, model: GridAxes): SeparableMap {
  const rows = (from: Axis, to: Axis, mirrored: boolean): SparseRows =>
    buildRows(to.count, (row, add) => {
      for (const [node, weight] of sincTaps(from, to.origin + row * to.step, mirrored)) add(node, weight);
    });
  return new SeparableMap(
    rows(grid.z, model.z, grid.freeSurface),
    rows(grid.x, model.x, false),
    grid.z.count,
    grid.x.count,
  );
}
