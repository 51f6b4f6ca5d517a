// Bare numbers with no header.
import type { Grid } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import type { ArrayOptions } from '../../contract/import-options.ts';
import { readExactly, type ByteSource, type Warn } from '../bytes.ts';
import { decodeSamples, sampleBytes, type SampleType } from '../samples.ts';
import { reverseAxes, type StoredArray } from './stored-array.ts';

/** The mean relative jump between values `lag` apart. Values that no model holds count as the largest jump. */
function roughness(values: Float64Array, lag: number): number {
  const PROBES = 4001;
  const ordinary = (value: number): boolean => value === 0 || (Math.abs(value) > 1e-12 && Math.abs(value) < 1e9);
  let sum = 0;
  for (let probe = 0; probe < PROBES; probe++) {
    const at = Math.floor((probe * (values.length - lag)) / PROBES);
    const [a, b] = [values[at], values[at + lag]];
    sum += ordinary(a) && ordinary(b) ? Math.abs(a - b) / (Math.abs(a) + Math.abs(b) || 1) : 1;
  }
  return sum / PROBES;
}

/** In the wrong byte order, a model is noise. */
function smoothestOrder(bytes: Uint8Array, type: SampleType): 'little' | 'big' {
  const sample = bytes.subarray(0, 2 ** 22);
  const score = (little: boolean): number => roughness(decodeSamples(sample, type, little), 1);
  return score(true) <= score(false) ? 'little' : 'big';
}

/** The row length at which a model most resembles itself, if there is a clear one. */
function guessRowLength(values: Float64Array): number | undefined {
  const SHORTEST = 8;
  let best: { length: number; contrast: number } | undefined;
  if (roughness(values, 1) > 0.2) return undefined;
  for (let length = SHORTEST; length <= values.length / SHORTEST; length++) {
    if (values.length % length !== 0) continue;
    const contrast =
      Math.min(roughness(values, length - 2), roughness(values, length + 2)) / (roughness(values, length) + 1e-9);
    if (contrast > 1.05 * (best?.contrast ?? 1)) best = { length, contrast };
  }
  return best?.length;
}

/** Without a shape this guesses one: an import then refuses the guess and offers it, while a preview shows it. */
export function readRaw(source: ByteSource, options: ArrayOptions, acceptGuess: Warn | undefined): StoredArray {
  const { name } = source;
  const { shape, skipBytes = 0, axisOrder = 'xz' } = options;
  const bytes = readExactly(source, skipBytes, source.size - skipBytes, 'the header');
  const type = options.dataType ?? (shape && bytes.length === 8 * shape[0] * shape[1] ? 'float64' : 'float32');
  const byteOrder = options.byteOrder ?? smoothestOrder(bytes, type);
  const values = decodeSamples(bytes, type, byteOrder === 'little');
  const whole = bytes.length % sampleBytes(type) === 0;
  if (shape && whole && values.length === shape[0] * shape[1])
    return { shape: axisOrder === 'zx' ? shape : shape.toReversed(), values, axisOrder, byteOrder };

  const rowLength = whole ? guessRowLength(values) : undefined;
  const stored = rowLength ? [values.length / rowLength, rowLength] : undefined;
  const offer =
    stored &&
    `It looks like "shape": [${(axisOrder === 'zx' ? stored : stored.toReversed()).join(', ')}], as [nz, nx].`;
  if (shape) {
    throw new InputError(
      `${name} holds ${bytes.length} bytes, but ${shape.join(' x ')} values of ${type} take ${shape[0] * shape[1] * sampleBytes(type)}.`,
      offer ?? 'Check "shape", "dataType" and "skipBytes".',
    );
  }
  if (stored && acceptGuess) {
    acceptGuess(`${name} has no header. ${offer}`);
    return { shape: stored, values, axisOrder, byteOrder };
  }
  throw new InputError(
    `${name} is in no format that Fathom recognises.`,
    `If it holds raw numbers, give their shape. ${offer ?? 'Write it as "shape": [nz, nx].'}`,
  );
}

/** Little-endian float32, depth fastest: what `readRaw` assumes. */
export function encodeRaw({ z, x, values }: Grid): Uint8Array[] {
  return [new Uint8Array(Float32Array.from(reverseAxes(values, [z.count, x.count])).buffer)];
}
