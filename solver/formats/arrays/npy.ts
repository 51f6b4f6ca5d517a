// NumPy's .npy, versions 1 to 3.
import { InputError } from '../../contract/errors.ts';
import { nodeCount } from '../../numerics/sparse/pattern.ts';
import { damaged, latin1, readExactly, viewOf, type ByteSource } from '../bytes.ts';
import { decodeSamples, isSampleType, sampleBytes } from '../samples.ts';
import { reverseAxes, type StoredArray } from './stored-array.ts';

const MAGIC = [0x93, ...new TextEncoder().encode('NUMPY')];
const KINDS: Readonly<Record<string, string>> = { f: 'float', c: 'float', i: 'int', u: 'uint', b: 'uint' };

export function looksLikeNpy(source: ByteSource): boolean {
  const head = source.read(0, MAGIC.length);
  return MAGIC.every((byte, at) => head[at] === byte);
}

/** Complex arrays gain a last axis of two. */
export function readNpy(source: ByteSource): StoredArray {
  const { name } = source;
  if (!looksLikeNpy(source))
    throw new InputError(
      `${name} does not start as a .npy file does.`,
      'Save it with numpy.save, or name its real "format".',
    );
  const start = viewOf(readExactly(source, 0, 12, 'the header'));
  const [headerAt, headerBytes] =
    start.getUint8(6) === 1 ? [10, start.getUint16(8, true)] : [12, start.getUint32(8, true)];
  const header = latin1(readExactly(source, headerAt, headerBytes, 'the header'));
  const lengths = /['"]shape['"]\s*:\s*\(([\d\s,L]*)\)/.exec(header);
  if (!lengths) throw damaged(name, 'its header gives no shape');
  const [, order, kind, size] = /['"]descr['"]\s*:\s*['"]([<>|=])([a-z])(\d+)['"]/.exec(header) ?? [];
  const parts = kind === 'c' ? [2] : [];
  const type = `${KINDS[kind]}${(8 * Number(size)) / nodeCount(parts)}`;
  if (!isSampleType(type))
    throw new InputError(`${name} does not hold plain numbers.`, 'Save it as an array of floats or integers.');

  const shape = (lengths[1].match(/\d+/g) ?? []).map(Number);
  const bytes = readExactly(
    source,
    headerAt + headerBytes,
    nodeCount([...shape, ...parts]) * sampleBytes(type),
    `its ${shape.join(' x ')} values`,
  );
  let values = decodeSamples(bytes, type, order !== '>');
  if (/['"]fortran_order['"]\s*:\s*True/.test(header)) {
    values = reverseAxes(values, [...shape.toReversed(), ...parts]);
    if (parts.length > 0) values = reverseAxes(values, [2, values.length / 2]);
  }
  return { shape: [...shape, ...parts], values, axisOrder: 'zx', isComplex: kind === 'c' };
}

/** With `complex`, `values` holds (re, im) pairs and `shape` counts the pairs. */
export function encodeNpy(
  values: Float32Array | Float64Array,
  shape: readonly number[],
  complex: boolean = false,
): Uint8Array[] {
  const descr = complex ? `<c${2 * values.BYTES_PER_ELEMENT}` : `<f${values.BYTES_PER_ELEMENT}`;
  const fields = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape.join(', ')}${shape.length === 1 ? ',' : ''}), }`;
  const header = `${fields.padEnd(Math.ceil((fields.length + 11) / 64) * 64 - 11)}\n`;
  return [
    Uint8Array.of(...MAGIC, 1, 0, header.length & 255, header.length >> 8),
    new TextEncoder().encode(header),
    new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
  ];
}
