// Sources and receivers against the model that they stand in.
import {
  axisEnd,
  type Acquisition,
  type Axis,
  type Grid,
  type GridAxes,
  type Positions,
} from '../contract/datasets.ts';
import { InputError } from '../contract/errors.ts';
import { resampling } from '../numerics/separable.ts';
import { clamp, summarise } from '../numerics/statistics.ts';
import type { Vector } from '../numerics/vectors.ts';

const metres = (value: number): number => Number(value.toFixed(2));

export function extentOf({ sources, receivers }: Acquisition, axis: 'x' | 'z'): [number, number] {
  const [fired, heard] = [summarise(sources[axis]), summarise(receivers[axis])];
  return [Math.min(fired.min, heard.min), Math.max(fired.max, heard.max)];
}

/** Half a cell of slack lets a station stand on the edge in spite of rounding. */
function covers(axis: Axis, [low, high]: readonly number[]): boolean {
  return low >= axis.origin - axis.step / 2 && high <= axisEnd(axis) + axis.step / 2;
}

/** Refuses stations outside the model, and offers the shift that would bring them in. */
export function requireInside(acquisition: Acquisition, { z, x }: GridAxes, input: string): void {
  const [along, down] = [extentOf(acquisition, 'x'), extentOf(acquisition, 'z')];
  const describe = (what: string, axis: Axis, [low, high]: readonly number[]): string =>
    `The sources and receivers lie at ${what} ${metres(low)} to ${metres(high)} m, but the model "${input}" covers ${metres(axis.origin)} to ${metres(axisEnd(axis))} m.`;
  if (!covers(x, along)) {
    const room = axisEnd(x) - x.origin - (along[1] - along[0]);
    throw new InputError(
      describe('x =', x, along),
      room >= -x.step
        ? `Set the model's "originXM" to the x of its first column; ${metres(along[0] - room / 2)} would centre the survey in it.`
        : `The survey is ${metres(-room)} m longer than the model: check the model's spacing and "axisOrder", and the shots' "coordinateScalar" and "lengthUnit".`,
    );
  }
  if (!covers(z, down))
    throw new InputError(
      describe('depths', z, down),
      `Check the shots' "elevations" and "datumM", or set their "sourceDepthM" and "receiverDepthM".`,
    );
}

/** The share of a cell by which stations on a free surface are lowered. */
const SURFACE_CLEARANCE = 0.1;

/**
 * Pressure is zero on a free surface. Just below it, it is proportional to the vertical motion that a geophone records
 * and a hammer causes, so stations on the surface are lowered a little; the source estimate absorbs the factor.
 */
export function placeInModel(acquisition: Acquisition, { z, x }: GridAxes, freeSurface: boolean): Acquisition {
  const top = z.origin + (freeSurface ? SURFACE_CLEARANCE * z.step : 0);
  const place = (positions: Positions): Positions => ({
    x: positions.x.map((value) => clamp(value, x.origin, axisEnd(x))),
    z: positions.z.map((value) => (value <= z.origin + 1e-3 * z.step ? top : Math.min(value, axisEnd(z)))),
  });
  return { ...acquisition, sources: place(acquisition.sources), receivers: place(acquisition.receivers) };
}

/** Another model's values at the nodes of `axes`, which it must cover. */
export function onAxes(grid: Grid, axes: GridAxes, input: string): Vector {
  for (const name of ['z', 'x'] as const) {
    const [own, wanted] = [grid[name], axes[name]];
    if (
      !covers({ ...own, origin: own.origin - own.step / 2, count: own.count + 1 }, [wanted.origin, axisEnd(wanted)])
    ) {
      throw new InputError(
        `The input "${input}" covers ${name} = ${metres(own.origin)} to ${metres(axisEnd(own))} m, not the model's ${metres(wanted.origin)} to ${metres(axisEnd(wanted))} m.`,
        'Check its spacing, origin and "axisOrder".',
      );
    }
  }
  return resampling(grid, axes, 'linear').apply(grid.values);
}
