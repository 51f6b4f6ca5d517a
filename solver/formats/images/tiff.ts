import type { GeoTIFF, GeoTIFFImage } from 'geotiff';
import type { StoredArray } from '../arrays/stored-array.ts';
import { readWhole, viewOf, type ByteSource } from '../bytes.ts';
import { decoding, requirePage, requirePlausible } from './limits.ts';

const [WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, PALETTE] = [0, 1, 2, 3];
const [UNSIGNED, SIGNED, FLOAT] = [1, 2, 3];
/** Also ends a chain of pages that runs in a circle. */
const MOST_PAGES = 10_000;

export const looksLikeTiff = (source: ByteSource): boolean =>
  /^(73,73,4[23],0|77,77,0,4[23])$/.test(String(source.read(0, 4)));

/** Those that can be read. */
async function countPages(file: GeoTIFF): Promise<number> {
  let pages = 1;
  while (pages < MOST_PAGES && (await file.getImage(pages).catch(() => undefined))) pages++;
  return pages;
}

async function readPage(source: ByteSource, image: GeoTIFFImage): Promise<StoredArray> {
  const { fileDirectory } = image;
  const size = [image.getHeight(), image.getWidth()];
  const meaning = fileDirectory.getValue('PhotometricInterpretation') ?? BLACK_IS_ZERO;
  requirePlausible(source.name, [...size, image.getSamplesPerPixel()], source.size);
  requirePlausible(source.name, [image.getTileHeight(), image.getTileWidth(), image.getSamplesPerPixel()], source.size);
  if (meaning === PALETTE) {
    const [[indices], map = []] = [await image.readRasters(), await fileDirectory.loadValue('ColorMap')];
    // Some programs write 8 bits where 16 are meant.
    const shift = [...map].some((level) => level > 255) ? 8 : 0;
    const values = new Float64Array(3 * indices.length).map(
      (_, at) => map[((at % 3) * map.length) / 3 + indices[Math.floor(at / 3)]] >> shift,
    );
    return { shape: [...size, 3], values, axisOrder: 'zx', largest: 255 };
  }
  // CMYK and YCbCr.
  if (meaning > RGB)
    return {
      shape: [...size, 3],
      values: Float64Array.from(await image.readRGB({ interleave: true })),
      axisOrder: 'zx',
      largest: 255,
    };

  const bits = image.getBitsPerSample();
  const format = image.getSampleFormat();
  const channels = image.getSamplesPerPixel();
  const largest = format === FLOAT ? undefined : 2 ** (bits - Number(format === SIGNED)) - 1;
  const values = Float64Array.from(await image.readRasters({ interleave: true }));
  const missing = image.getGDALNoData();
  for (let at = 0; at < values.length; at++) {
    if (values[at] === missing) values[at] = NaN;
    else if (meaning === WHITE_IS_ZERO && format === UNSIGNED) values[at] = (largest ?? 0) - values[at];
  }
  return { shape: channels > 1 ? [...size, channels] : size, values, axisOrder: 'zx', largest };
}

export function readTiff(source: ByteSource, page: number = 1): Promise<StoredArray> {
  return decoding(source.name, async () => {
    const { fromArrayBuffer } = await import('geotiff');
    const file = await fromArrayBuffer(new Uint8Array(readWhole(source)).buffer);
    // What geotiff reads later, on demand, it takes to be little-endian whatever the file is.
    file.parser.eager = true;
    const pages = await countPages(file);
    requirePage(source.name, page, pages);
    return { ...(await readPage(source, await file.getImage(page - 1))), pages };
  });
}

/** Little-endian floats, in one strip. */
export function encodeTiff(values: Float32Array, [height, width, channels = 1]: readonly number[]): Uint8Array[] {
  const [SHORT, LONG, HEAD_BYTES] = [3, 4, 256];
  const each = (value: number): number[] => new Array<number>(channels).fill(value);
  const UNASSOCIATED_ALPHA = 2;
  const tags: (readonly [tag: number, type: number, values: readonly number[]])[] = [
    [256, LONG, [width]],
    [257, LONG, [height]],
    [258, SHORT, each(32)],
    [259, SHORT, [1]],
    [262, SHORT, [channels > 2 ? RGB : BLACK_IS_ZERO]],
    [273, LONG, [HEAD_BYTES]],
    [277, SHORT, [channels]],
    [278, LONG, [height]],
    [279, LONG, [values.byteLength]],
    ...(channels % 2 === 0 ? [[338, SHORT, [UNASSOCIATED_ALPHA]] as const] : []),
    [339, SHORT, each(FLOAT)],
  ];
  const head = new Uint8Array(HEAD_BYTES);
  head.set([0x49, 0x49, 42, 0, 8, 0, 0, 0, tags.length]);
  const view = viewOf(head);
  let spare = 14 + 12 * tags.length;
  tags.forEach(([tag, type, own], index) => {
    const [at, fits] = [10 + 12 * index, own.length <= 2];
    [tag, type, own.length].forEach((word, part) => view.setUint16(at + 2 * part, word, true));
    if (type === LONG || !fits) view.setUint32(at + 8, fits ? own[0] : spare, true);
    if (type === SHORT) own.forEach((value, part) => view.setUint16((fits ? at + 8 : spare) + 2 * part, value, true));
    if (!fits) spare += 2 * own.length;
  });
  return [head, new Uint8Array(values.buffer, values.byteOffset, values.byteLength)];
}
