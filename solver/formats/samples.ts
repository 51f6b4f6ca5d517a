// Every numeric encoding that the binary formats use.
import { viewOf } from './bytes.ts';

type Decoder = (view: DataView, at: number, little: boolean) => number;

const IBM_SCALES = Float64Array.from(
  { length: 256 },
  (_, top) => (top & 128 ? -1 : 1) * 16 ** ((top & 127) - 64) * 2 ** -24,
);

function uint24(view: DataView, at: number, little: boolean): number {
  return (
    (view.getUint8(at + (little ? 2 : 0)) << 16) | (view.getUint8(at + 1) << 8) | view.getUint8(at + (little ? 0 : 2))
  );
}

function float16(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
}

/** SEG-Y's format 4: a byte of zeros, a gain exponent, then a sign and a 15-bit magnitude. */
function fixedWithGain(word: number): number {
  return (word & 0x8000 ? -1 : 1) * (word & 0x7fff) * 2 ** -((word >>> 16) & 255);
}

const ibm32 = (word: number): number => IBM_SCALES[word >>> 24] * (word & 0xffffff);

const TYPES = {
  int8: [1, (view, at) => view.getInt8(at)],
  uint8: [1, (view, at) => view.getUint8(at)],
  int16: [2, (view, at, little) => view.getInt16(at, little)],
  uint16: [2, (view, at, little) => view.getUint16(at, little)],
  int24: [3, (view, at, little) => (uint24(view, at, little) << 8) >> 8],
  uint24: [3, uint24],
  int32: [4, (view, at, little) => view.getInt32(at, little)],
  uint32: [4, (view, at, little) => view.getUint32(at, little)],
  int64: [8, (view, at, little) => Number(view.getBigInt64(at, little))],
  uint64: [8, (view, at, little) => Number(view.getBigUint64(at, little))],
  float16: [2, (view, at, little) => float16(view.getUint16(at, little))],
  float32: [4, (view, at, little) => view.getFloat32(at, little)],
  float64: [8, (view, at, little) => view.getFloat64(at, little)],
  ibm32: [4, (view, at, little) => ibm32(view.getUint32(at, little))],
  gain32: [4, (view, at, little) => fixedWithGain(view.getUint32(at, little))],
} satisfies Record<string, [number, Decoder]>;

export type SampleType = keyof typeof TYPES;

export function isSampleType(name: string): name is SampleType {
  return Object.hasOwn(TYPES, name);
}

export function sampleBytes(type: SampleType): number {
  return TYPES[type][0];
}

export function decodeSample(view: DataView, at: number, type: SampleType, little: boolean): number {
  return TYPES[type][1](view, at, little);
}

/** Decodes all of `bytes`. Whatever is left of `out` is zeroed. */
export function decodeSamples(bytes: Uint8Array, type: SampleType, little: boolean, out?: Float64Array): Float64Array {
  const [size, decode] = TYPES[type];
  const view = viewOf(bytes);
  const count = Math.floor(bytes.length / size);
  out ??= new Float64Array(count);
  // The two types of nearly all large files get loops of their own.
  if (type === 'float32') for (let i = 0; i < count; i++) out[i] = view.getFloat32(4 * i, little);
  else if (type === 'ibm32') for (let i = 0; i < count; i++) out[i] = ibm32(view.getUint32(4 * i, little));
  else for (let i = 0; i < count; i++) out[i] = decode(view, size * i, little);
  return out.fill(0, count);
}
