// SEG-Y, revisions 0 to 2.1. Bytes are counted from 1, as in the standard.
import { InputError } from '../../contract/errors.ts';
import type { ShotOptions } from '../../contract/import-options.ts';
import { damaged, readExactly, viewOf, type ByteSource, type Warn } from '../bytes.ts';
import type { SampleType } from '../samples.ts';
import { TEXT_HEADER_BYTES, decodeTextHeader, splitCards } from './text-header.ts';
import type { TraceFile } from './trace-file.ts';
import { BYTE, TRACE_HEADER_BYTES, type HeaderOptions } from './trace-header.ts';
import { cutOffLayout, exactLayout, headerWord, traceAccess, type TraceRegion } from './trace-layout.ts';

export const FILE_HEADER_BYTES = 3600;

export const FILE_BYTE = {
  interval: 3217,
  samples: 3221,
  format: 3225,
  measurementSystem: 3255,
  longSamples: 3269,
  longInterval: 3273,
  byteOrderMark: 3297,
  revision: 3501,
  fixedLength: 3503,
  extendedTexts: 3505,
  extraHeaders: 3507,
  firstTrace: 3521,
  trailers: 3529,
} as const;

const SAMPLE_TYPES: Readonly<Record<number, SampleType | undefined>> = {
  1: 'ibm32',
  2: 'int32',
  3: 'int16',
  4: 'gain32',
  5: 'float32',
  6: 'float64',
  7: 'int24',
  8: 'int8',
  9: 'int64',
  10: 'uint32',
  11: 'uint16',
  12: 'uint64',
  15: 'uint24',
  16: 'uint8',
};

export type TraceFileOptions = HeaderOptions & Pick<ShotOptions, 'byteOrder' | 'completeTracesOnly'>;

/** The format code is valid in one byte order only. */
function findByteOrder(view: DataView): boolean | undefined {
  return [false, true].find((little) => SAMPLE_TYPES[view.getUint16(FILE_BYTE.format - 1, little)]);
}

/** A valid format code could be chance; a legible or empty text header beside it is not. */
export function looksLikeSegy(source: ByteSource): boolean {
  const bytes = source.read(0, FILE_HEADER_BYTES);
  if (bytes.length < FILE_HEADER_BYTES || findByteOrder(viewOf(bytes)) === undefined) return false;
  const text = bytes.subarray(0, TEXT_HEADER_BYTES);
  return decodeTextHeader(text).legible + text.filter((code) => code === 0).length / text.length > 0.8;
}

/** A declared count of -1 means: up to the block with the EndText stanza. */
function countExtendedTexts(source: ByteSource, declared: number): number {
  if (declared !== -1) return Math.max(0, declared);
  for (let block = 0; FILE_HEADER_BYTES + (block + 1) * TEXT_HEADER_BYTES <= source.size; block++) {
    const { text, legible } = decodeTextHeader(
      source.read(FILE_HEADER_BYTES + block * TEXT_HEADER_BYTES, TEXT_HEADER_BYTES),
    );
    if (/\(\(\s*(seg:\s*)?endtext/i.test(text)) return block + 1;
    if (legible < 0.1 && text.trim() !== '') break;
  }
  return 0;
}

/** Values above 32767 are legal since revision 2, but are also what a stray negative number looks like. */
function chooseInterval(name: string, inFile: number, inTrace: number, warn: Warn): number {
  const candidates = [inFile, inTrace].filter((interval) => interval > 0);
  const chosen = candidates.find((interval) => interval < 2 ** 15) ?? candidates[0] ?? 0;
  if (candidates.length === 2 && inFile !== inTrace) {
    warn(
      `${name}: the binary header gives a sample interval of ${inFile} µs and the first trace ${inTrace} µs; ${chosen} µs is used. Set "intervalS" if that is wrong.`,
    );
  }
  return chosen;
}

export function openSegy(source: ByteSource, options: TraceFileOptions, warn: Warn): TraceFile {
  const { name } = source;
  const head = readExactly(source, 0, FILE_HEADER_BYTES, 'the SEG-Y file header');
  const view = viewOf(head);
  const little = options.byteOrder ? options.byteOrder === 'little' : (findByteOrder(view) ?? false);
  const word = (byte: number): number => view.getUint16(byte - 1, little);
  const long = (byte: number): number => view.getInt32(byte - 1, little);
  const formatCode = word(FILE_BYTE.format);
  const type = SAMPLE_TYPES[formatCode];
  if (!type) {
    throw new InputError(
      `${name} has no valid SEG-Y sample format in bytes 3225-3226 (they read ${formatCode}).`,
      options.byteOrder
        ? 'Leave "byteOrder" out to have it detected.'
        : 'If it is another kind of file, name its "format"; otherwise export it again.',
    );
  }
  if (view.getUint32(FILE_BYTE.byteOrderMark - 1) === 0x02010403) {
    throw new InputError(
      `${name} has its bytes swapped in pairs, which Fathom does not read.`,
      'Export it as big-endian or little-endian SEG-Y.',
    );
  }

  // Some little-endian writers swap the two bytes of the revision.
  const revision2 = (head[FILE_BYTE.revision - 1] || head[FILE_BYTE.revision]) === 2;
  // Revision 2.0 gives this count four bytes; 2.1 gives the last two to the survey type.
  const extraHeaders = revision2
    ? word(FILE_BYTE.extraHeaders) || (head[FILE_BYTE.revision] === 1 ? 0 : word(FILE_BYTE.extraHeaders + 2))
    : 0;
  const texts = countExtendedTexts(source, view.getInt16(FILE_BYTE.extendedTexts - 1, little));
  const declaredStart = revision2 ? Number(view.getBigUint64(FILE_BYTE.firstTrace - 1, little)) : 0;
  const trailerBytes = revision2 ? Math.max(0, long(FILE_BYTE.trailers)) * TEXT_HEADER_BYTES : 0;
  const declaredSamples = (revision2 && Math.max(0, long(FILE_BYTE.longSamples))) || word(FILE_BYTE.samples);

  // Revision 0 leaves the count of extended texts undefined, so the traces may start right away in spite of it.
  const regions = [declaredStart, FILE_HEADER_BYTES + texts * TEXT_HEADER_BYTES, FILE_HEADER_BYTES]
    .filter((start) => start >= FILE_HEADER_BYTES && start <= source.size - trailerBytes)
    .map((start): TraceRegion => ({
      source,
      start,
      end: source.size - trailerBytes,
      headerBytes: (1 + extraHeaders) * TRACE_HEADER_BYTES,
      type,
      little,
    }));
  if (regions.length === 0) throw damaged(name, 'it is shorter than the trailers that its header declares');
  const sampleCounts = (region: TraceRegion): number[] => [
    declaredSamples,
    headerWord(region, region.start, BYTE.samples),
  ];
  const exact = regions
    .map((region) => ({ region, layout: exactLayout(region, sampleCounts(region)) }))
    .find(({ layout }) => layout);
  const region = exact?.region ?? regions[0];
  const layout = exact?.layout ?? cutOffLayout(region, sampleCounts(region), options.completeTracesOnly ?? false, warn);

  const inTrace = sampleCounts(region)[1];
  if (inTrace > 0 && declaredSamples > 0 && inTrace !== declaredSamples) {
    warn(
      `${name}: the binary header gives ${declaredSamples} samples and the first trace ${inTrace}; ${layout.samples} fits the file's size and is used.`,
    );
  }
  const longInterval = revision2 ? view.getFloat64(FILE_BYTE.longInterval - 1, little) : 0;
  const { text, encoding } = decodeTextHeader(head.subarray(0, TEXT_HEADER_BYTES));
  return {
    ...traceAccess(region, layout, { little, su: false, feet: word(FILE_BYTE.measurementSystem) === 2 }, options),
    container: 'SEG-Y',
    formatCode,
    intervalUs:
      longInterval > 0 && longInterval < Infinity
        ? longInterval
        : chooseInterval(name, word(FILE_BYTE.interval), headerWord(region, region.start, BYTE.interval), warn),
    text: splitCards(text),
    textEncoding: encoding,
  };
}
