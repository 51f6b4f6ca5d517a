import type { StoredArray } from '../arrays/stored-array.ts';
import { damaged, latin1, readWhole, viewOf, type ByteSource } from '../bytes.ts';
import { MOST_SAMPLES, decoding, requirePlausible } from './limits.ts';

const ORIENTATION_TAG = 0x112;

export const looksLikeJpeg = (source: ByteSource): boolean => String(source.read(0, 3)) === '255,216,255';

/** EXIF is a small TIFF file. One that cannot be read leaves the picture as it is. */
function orientationIn(exif: DataView): number {
  const little = exif.byteLength > 8 && exif.getUint8(0) === 0x49;
  const first = exif.byteLength > 8 ? exif.getUint32(4, little) : Infinity;
  for (let at = first + 2; at + 12 <= exif.byteLength && at < first + 12 * exif.getUint16(first, little); at += 12)
    if (exif.getUint16(at, little) === ORIENTATION_TAG) return exif.getUint16(at + 8, little);
  return 1;
}

function readSegments(name: string, bytes: Uint8Array): { shape: number[]; orientation: number } {
  const view = viewOf(bytes);
  let orientation = 1;
  for (let at = 2; at + 10 < bytes.length; at += bytes[at + 1] === 0xff ? 1 : 2 + view.getUint16(at + 2)) {
    const marker = bytes[at + 1];
    const body = bytes.subarray(at + 4, at + 2 + view.getUint16(at + 2));
    if (marker === 0xe1 && latin1(body.subarray(0, 4)) === 'Exif')
      orientation = orientationIn(viewOf(body.subarray(6)));
    if (marker >= 0xc0 && marker <= 0xcf && ![0xc4, 0xc8, 0xcc].includes(marker))
      return { shape: [view.getUint16(at + 5), view.getUint16(at + 7), bytes[at + 9] === 1 ? 1 : 3], orientation };
  }
  throw damaged(name, 'it holds no frame');
}

/** Upright, as a viewer shows it. */
export function readJpeg(source: ByteSource): Promise<StoredArray> {
  const bytes = readWhole(source);
  const { shape, orientation } = readSegments(source.name, bytes);
  requirePlausible(source.name, shape, source.size);
  return decoding(source.name, async () => {
    const limits = { maxResolutionInMP: MOST_SAMPLES / 1e6, maxMemoryUsageInMB: 4096 };
    const { default: jpeg } = await import('jpeg-js');
    const { data, width, height } = jpeg.decode(bytes, {
      useTArray: true,
      formatAsRGBA: false,
      tolerantDecoding: false,
      ...limits,
    });
    const [isTurned, mirrorsX, mirrorsY] = [
      [5, 6, 7, 8],
      [2, 3, 7, 8],
      [3, 4, 6, 7],
    ].map((some) => some.includes(orientation));
    const [rows, columns, channels] = isTurned ? [width, height, shape[2]] : [height, width, shape[2]];
    const values = new Float64Array(rows * columns * channels);
    for (let row = 0, to = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const [x, y] = [isTurned ? row : column, isTurned ? column : row];
        const from = 3 * ((mirrorsY ? height - 1 - y : y) * width + (mirrorsX ? width - 1 - x : x));
        for (let channel = 0; channel < channels; channel++) values[to++] = data[from + channel];
      }
    }
    return { shape: channels > 1 ? [rows, columns, 3] : [rows, columns], values, axisOrder: 'zx', largest: 255 };
  });
}
