// Images as the window and the solver both need them.
import { gridOn, type Axis, type Grid, type GridAxes, type Image } from './datasets.ts';

/** Left, top, width and height, in pixels counted from zero. */
export type Region = readonly [left: number, top: number, width: number, height: number];

export function pixelAxes(rows: number, columns: number, top: number = 0, left: number = 0): GridAxes {
  const axis = (label: string, count: number, origin: number): Axis => ({ label, unit: 'px', count, origin, step: 1 });
  return { z: axis('Row', rows, top), x: axis('Column', columns, left) };
}

export function greyImage(rows: number, columns: number, values: ArrayLike<number>): Image {
  return { kind: 'image', ...pixelAxes(rows, columns), planes: [Float32Array.from(values)] };
}

const LUMINANCE = [0.2125, 0.7154, 0.0721];

export function luminance({ z, x, planes }: Image): Grid {
  const values = new Float64Array(planes[0].length);
  planes.forEach((plane, channel) => {
    const share = planes.length === 3 ? LUMINANCE[channel] : 1 / planes.length;
    for (let at = 0; at < values.length; at++) values[at] += share * plane[at];
  });
  return gridOn({ z, x }, values, '');
}

/** The region lies within the image. Its pixels keep their numbers. */
export function cropImage(image: Image, [left, top, width, height]: Region): Image {
  const crop = (plane: Float32Array): Float32Array => {
    const part = new Float32Array(width * height);
    for (let row = 0, from = top * image.x.count + left; row < height; row++, from += image.x.count)
      part.set(plane.subarray(from, from + width), row * width);
    return part;
  };
  const axes = pixelAxes(height, width, image.z.origin + top, image.x.origin + left);
  return { ...image, ...axes, planes: image.planes.map(crop), alpha: image.alpha && crop(image.alpha) };
}

/** What a viewer or a figure draws of it. */
export function pictureOf(image: Image): { grid: Grid; colours?: readonly Float32Array[] } {
  return { grid: luminance(image), ...(image.planes.length === 3 && { colours: image.planes }) };
}
