// Madagascar's RSF: a text header of key=value pairs, the last of each winning, and a file of numbers.
import { InputError } from '../../contract/errors.ts';
import { nodeCount } from '../../numerics/sparse/pattern.ts';
import { latin1, readExactly, type ByteSource } from '../bytes.ts';
import { decodeSamples, sampleBytes, type SampleType } from '../samples.ts';
import { decodeText } from '../text/decode.ts';
import { METRES_PER_FOOT } from '../traces/trace-file.ts';
import type { StoredArray, StoredAxis } from './stored-array.ts';

const HEADER_LIMIT = 2 ** 20;
/** Separates the header from the numbers when both are in one file. */
const END_OF_HEADER = '\f\f\x04';
const TYPES = new Map<string, SampleType>(
  Object.entries({
    float: 'float32',
    double: 'float64',
    int: 'int32',
    short: 'int16',
    uchar: 'uint8',
    char: 'int8',
  } as const),
);
const SI_FACTORS = new Map(Object.entries({ km: 1000, ft: METRES_PER_FOOT, kft: 1000 * METRES_PER_FOOT, ms: 1e-3 }));

function readHeader(source: ByteSource): { keys: Map<string, string>; dataAt: number } {
  const head = source.read(0, HEADER_LIMIT);
  const end = latin1(head).indexOf(END_OF_HEADER);
  const pairs = decodeText(end < 0 ? head : head.subarray(0, end)).matchAll(
    /(?<!\S)(\w+)=(?:"([^"\n]*)"|'([^'\n]*)'|(\S*))/g,
  );
  return {
    keys: new Map(Array.from(pairs, (pair) => [pair[1], pair.slice(2).join('')])),
    dataAt: end < 0 ? -1 : end + END_OF_HEADER.length,
  };
}

export function looksLikeRsf(source: ByteSource): boolean {
  const { keys } = readHeader(source);
  return keys.has('n1') && keys.has('in');
}

/** Headers name their data by an absolute path, which goes stale when the pair is copied: look beside it first. */
function openData(source: ByteSource, path: string): ByteSource {
  for (const candidate of [path.replace(/.*[\\/]/, ''), path]) {
    try {
      if (source.sibling) return source.sibling(candidate);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  throw new InputError(
    `${source.name} keeps its values in "${path}", which cannot be read.`,
    'Put that file beside the header.',
  );
}

export function readRsf(source: ByteSource): StoredArray {
  const { keys, dataAt } = readHeader(source);
  const number = (key: string): number | undefined => (keys.has(key) ? Number(keys.get(key)) : undefined);
  const dimensions = [9, 8, 7, 6, 5, 4, 3, 2, 1].filter((axis) => keys.has(`n${axis}`));
  const shape = dimensions.map((axis) => number(`n${axis}`) ?? 1);
  if (shape.length === 0 || !shape.every((length) => Number.isInteger(length) && length > 0)) {
    throw new InputError(`${source.name} gives no valid n1 and n2.`, 'Add the axis lengths to the RSF header.');
  }
  const format = keys.get('data_format') ?? 'native_float';
  const [encoding, typeName] = format.split('_');
  const type = TYPES.get(typeName);
  if (!type || !['native', 'xdr'].includes(encoding)) {
    throw new InputError(
      `${source.name} has data_format=${format}, which Fathom does not read.`,
      'Convert it with sfdd form=native type=float.',
    );
  }

  const data = dataAt < 0 ? openData(source, keys.get('in') ?? '') : source;
  const bytes = readExactly(
    data,
    Math.max(0, dataAt),
    nodeCount(shape) * sampleBytes(type),
    `its ${shape.join(' x ')} values`,
  );
  const axes = dimensions.map((axis): StoredAxis => {
    const factor = SI_FACTORS.get(keys.get(`unit${axis}`)?.toLowerCase() ?? '') ?? 1;
    const [origin, step] = [number(`o${axis}`), number(`d${axis}`)].map((value) =>
      value === undefined || !Number.isFinite(value) ? undefined : value * factor,
    );
    return { origin, step };
  });
  return {
    shape,
    values: decodeSamples(bytes, type, encoding === 'native'),
    axisOrder: 'xz',
    axes,
    unit: keys.get('unit'),
  };
}
