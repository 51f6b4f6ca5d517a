// A stored array as a picture, or as a point-spread function.
import type { Image } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { greyImage, luminance, pixelAxes } from '../../contract/image.ts';
import type { ImageOptions, PsfOptions } from '../../contract/image-options.ts';
import { SeparableMap } from '../../numerics/separable.ts';
import { buildRows, type SparseRows } from '../../numerics/sparse-rows.ts';
import { summarise } from '../../numerics/statistics.ts';
import { reverseAxes, type StoredArray } from '../arrays/stored-array.ts';
import type { Warn } from '../bytes.ts';

const MOST_CHANNELS = 4;

/** A sensor of fewer bits than its file is full at one less than a power of two. */
function saturationOf(values: Float64Array, largest: number | undefined): number | undefined {
  const { max } = summarise(values);
  const isFull = max === largest || (max >= 1023 && Number.isInteger(Math.log2(max + 1)));
  // In a picture of very few levels, the highest is just white.
  return isFull && max > 15 ? max : undefined;
}

export function toImage(name: string, stored: StoredArray, options: ImageOptions, warn: Warn): Image {
  const long = stored.shape.length > 2 ? stored.shape.filter((length) => length > 1) : stored.shape;
  const isPlanar = long.length === 3 && long[2] > MOST_CHANNELS && long[0] <= MOST_CHANNELS;
  const [rows, columns, channels = 1] = isPlanar
    ? [long[1], long[2], long[0]]
    : long.length === 1
      ? [1, long[0]]
      : long;
  if (long.length > 3 || channels > MOST_CHANNELS || !(rows * columns > 0))
    throw new InputError(
      `${name} has the shape ${stored.shape.join(' x ') || 'of one number'}, which is not that of a picture.`,
      'Give rows and columns, with up to four channels.',
    );
  if ((stored.pages ?? 1) > 1 && options.page === undefined)
    warn(`${name} has ${stored.pages} pages, and the first is read. Set "page" for another.`);
  // A raw file is stored by rows, unlike a model.
  const isTurned = options.axisOrder === 'xz' && channels === 1;
  const values = isTurned ? reverseAxes(stored.values, [rows, columns]) : stored.values;
  const planes = Array.from({ length: channels }, (_, channel) => {
    const plane = new Float32Array(rows * columns);
    for (
      let at = 0, from = isPlanar ? channel * plane.length : channel;
      at < plane.length;
      at++, from += isPlanar ? 1 : channels
    )
      plane[at] =
        values[from] !== options.missingValue && Number.isFinite(Math.fround(values[from])) ? values[from] : NaN;
    return plane;
  });
  const alpha = channels % 2 === 0 ? planes.pop() : undefined;
  const saturation = options.saturation ?? saturationOf(values, stored.largest);
  return {
    kind: 'image',
    ...(isTurned ? pixelAxes(columns, rows) : pixelAxes(rows, columns)),
    planes,
    alpha,
    saturation,
    white: stored.largest,
  };
}

/** Sums `count` samples into pixels of `factor` samples, an odd number of them, about `centre`. */
function binning(count: number, centre: number, factor: number): SparseRows {
  const reach = Math.ceil(Math.max(centre + 0.5, count - 0.5 - centre) / factor - 0.5 - 1e-9);
  return buildRows(2 * reach + 1, (pixel, add) => {
    const [from, to] = [-0.5, 0.5].map((edge) => centre + (pixel - reach + edge) * factor);
    for (let at = Math.max(0, Math.floor(from)); at < Math.min(count, to + 1); at++)
      add(at, Math.max(0, Math.min(to, at + 0.5) - Math.max(from, at - 0.5)));
  });
}

/** Of odd size, with its centre in the middle, and summing to one. */
export function toPsf(name: string, stored: StoredArray, options: PsfOptions, warn: Warn): Image {
  const { z, x, values } = luminance(toImage(name, stored, options, warn));
  const { centre: [column, row] = [x.count >> 1, z.count >> 1], oversampling = 1 } = options;
  if (column > x.count - 1 || row > z.count - 1)
    throw new InputError(
      `The "centre" lies outside ${name}, which has ${x.count} columns and ${z.count} rows.`,
      'Give its column and row, counted from 0.',
    );
  const down = binning(z.count, row, oversampling);
  const across = binning(x.count, column, oversampling);
  const binned = new SeparableMap(down, across, z.count, x.count).apply(values.map((value) => value || 0));
  const [sum, size] = [binned, binned.map(Math.abs)].map((own) => own.reduce((total, value) => total + value));
  if (!(sum > 0.1 * size))
    throw new InputError(
      `${name} is no point-spread function: its values sum to next to nothing, or less.`,
      'Choose another file.',
    );
  return greyImage(
    down.starts.length - 1,
    across.starts.length - 1,
    binned.map((value) => value / sum),
  );
}
