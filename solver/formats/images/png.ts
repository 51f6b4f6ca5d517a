import { encode } from 'fast-png';
import type { StoredArray } from '../arrays/stored-array.ts';
import { latin1, readExactly, readWhole, viewOf, type ByteSource } from '../bytes.ts';
import { decoding, requirePlausible } from './limits.ts';

/** Of a text chunk: a value is the first number plus the second times what is stored. */
const SCALE_KEY = 'Fathom scale';
const LARGEST = 65535;
/** By colour type: which of red, green, blue and alpha it holds. */
const CHANNELS: Readonly<Record<number, readonly number[]>> = {
  0: [0],
  2: [0, 1, 2],
  3: [0, 1, 2],
  4: [0, 3],
  6: [0, 1, 2, 3],
};

export const looksLikePng = (source: ByteSource): boolean =>
  latin1(source.read(1, 3)) === 'PNG' && source.read(0, 1)[0] === 0x89;

function recordedScale(bytes: Uint8Array): number[] | undefined {
  for (let at = 8; at + 12 <= bytes.length; at += 12 + viewOf(bytes).getUint32(at)) {
    const text = latin1(bytes.subarray(at + 4, at + 8 + Math.min(100, viewOf(bytes).getUint32(at))));
    if (text.startsWith(`tEXt${SCALE_KEY}\0`)) return text.split('\0')[1].split(' ').map(Number);
  }
  return undefined;
}

export function readPng(source: ByteSource): Promise<StoredArray> {
  const head = viewOf(readExactly(source, 0, 26, 'the header'));
  const width = head.getUint32(16);
  const height = head.getUint32(20);
  const colorType = head.getUint8(25);
  requirePlausible(source.name, [height, width, (CHANNELS[colorType] ?? [0]).length], source.size);
  return decoding(source.name, async () => {
    const { PNG } = (await import('pngjs')).default;
    const bytes = readWhole(source);
    const { data, depth, alpha } = PNG.sync.read(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), {
      skipRescale: true,
    });
    const channels = CHANNELS[colorType === 3 && alpha ? 6 : colorType];
    const [offset = 0, step = 1] = recordedScale(bytes) ?? [];
    const values = new Float64Array(width * height * channels.length);
    for (let pixel = 0, to = 0; to < values.length; pixel += 4)
      for (const channel of channels) values[to++] = offset + step * data[pixel + channel];
    const shape = channels.length > 1 ? [height, width, channels.length] : [height, width];
    return { shape, values, axisOrder: 'zx', largest: offset + step * (2 ** (colorType === 3 ? 8 : depth) - 1) };
  });
}

/** With 16 bits. `range` is what they span; unless that is their own, it is recorded. */
export function encodePng(
  values: Float32Array,
  [height, width, channels = 1]: readonly number[],
  [low, high]: readonly number[],
): Uint8Array[] {
  const step = (high - low) / LARGEST || 1;
  const data = new Uint16Array(values.length);
  for (let at = 0; at < data.length; at++)
    data[at] = Math.max(0, Math.min(LARGEST, Math.round((values[at] - low) / step)));
  const text = low === 0 && step === 1 ? undefined : { [SCALE_KEY]: `${low} ${step}` };
  return [encode({ width, height, channels, data, depth: 16, text })];
}
