// Where a scene's panels lie on a canvas, and how a view moves.
import type { Point } from '../../solver/contract/acquisition.ts';
import { axisEdges } from '../../solver/contract/datasets.ts';
import { clamp, summarise } from '../../solver/contract/summary.ts';
import type { Extent, Layer, Scene, Span, Stations, View } from './scene.ts';

export interface Frame {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly shown: Extent;
}

/** Room for the title, the axes and the colour bar. */
export const MARGIN = { left: 62, right: 70, top: 30, bottom: 42 };
/** The closest zoom shows this many nodes. */
const FEWEST_NODES = 4;

export const length = ([low, high]: Span): number => high - low;
export const pixelX = ({ left, width, shown }: Frame, x: number): number =>
  left + (width * (x - shown.x[0])) / length(shown.x);
export const pixelZ = ({ top, height, shown }: Frame, z: number): number =>
  top + (height * (z - shown.z[0])) / length(shown.z);

export function pointAt({ left, top, width, height, shown }: Frame, pixel: Point): Point {
  return {
    x: shown.x[0] + (length(shown.x) * (pixel.x - left)) / width,
    z: shown.z[0] + (length(shown.z) * (pixel.z - top)) / height,
  };
}

/** Of the grids and the stations, so that stations outside the model show as such. */
export function extentOf(layers: readonly Layer[], stations: Stations | undefined): Extent {
  const span = (axis: 'x' | 'z'): Span => {
    const placed = [stations?.sources, stations?.receivers].map((positions) => summarise(positions?.[axis] ?? []));
    const { min, max } = summarise([
      ...layers.flatMap(({ grid }) => axisEdges(grid[axis])),
      ...placed.flatMap((own) => [own.min, own.max]),
    ]);
    return [min, max];
  };
  return { x: span('x'), z: span('z') };
}

/** Panels are arranged in as many columns as leaves them largest. */
export function framesOf({ panels, extent, view, trueScale }: Scene, width: number, height: number): Frame[] {
  const shape = panels[0].grid.z.unit === panels[0].grid.x.unit ? length(extent.x) / length(extent.z) : 0.7;
  const arrangements = panels.map((_, index) => {
    const [columns, rows] = [index + 1, Math.ceil(panels.length / (index + 1))];
    const room = {
      x: Math.max(8, width / columns - MARGIN.left - MARGIN.right),
      z: Math.max(8, height / rows - MARGIN.top - MARGIN.bottom),
    };
    return { columns, rows, room, size: Math.min(room.x / shape, room.z) };
  });
  const { columns, rows, room, size } = arrangements.reduce((best, other) => (other.size > best.size ? other : best));
  const whole = trueScale ? { x: size * shape, z: size } : room;
  const along = (axis: 'x' | 'z'): [pixels: number, shown: Span] => {
    const pixels = Math.min(room[axis], whole[axis] * view.zoom[axis]);
    const half = pixels / (whole[axis] * view.zoom[axis]) / 2;
    const middle = clamp(view.centre[axis], half, 1 - half);
    const at = (share: number): number => extent[axis][0] + share * length(extent[axis]);
    return [Math.round(pixels), [at(middle - half), at(middle + half)]];
  };
  const [across, x] = along('x');
  const [down, z] = along('z');
  const cellX = across + MARGIN.left + MARGIN.right;
  const cellZ = down + MARGIN.top + MARGIN.bottom;
  return panels.map((_, index) => ({
    left: Math.round((width - columns * cellX) / 2) + (index % columns) * cellX + MARGIN.left,
    top: Math.round((height - rows * cellZ) / 2) + Math.floor(index / columns) * cellZ + MARGIN.top,
    width: across,
    height: down,
    shown: { x, z },
  }));
}

/** The view in which `anchor` lies under `pixel` of that frame, after zooming by `factor`. */
export function moved(scene: Scene, layOut: (scene: Scene) => Frame, anchor: Point, pixel: Point, factor: Point): View {
  const { extent, view, trueScale, panels } = scene;
  const most = (axis: 'x' | 'z'): number =>
    Math.max(1, length(extent[axis]) / panels[0].grid[axis].step / FEWEST_NODES);
  const zoomOf = (axis: 'x' | 'z'): number =>
    trueScale
      ? clamp(view.zoom.x * factor.x * (factor.x === 1 ? factor.z : 1), 1, Math.max(most('x'), most('z')))
      : clamp(view.zoom[axis] * factor[axis], 1, most(axis));
  const zoom = { x: zoomOf('x'), z: zoomOf('z') };
  const frame = layOut({ ...scene, view: { ...view, zoom } });
  const under = pointAt(frame, pixel);
  const centreOf = (axis: 'x' | 'z'): number => {
    const middle = (frame.shown[axis][0] + frame.shown[axis][1]) / 2 + anchor[axis] - under[axis];
    return (middle - extent[axis][0]) / length(extent[axis]);
  };
  return { zoom, centre: { x: centreOf('x'), z: centreOf('z') } };
}
