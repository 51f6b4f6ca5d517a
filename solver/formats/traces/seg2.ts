// SEG-2 (Pullan, 1990): one record, with a table of pointers to its traces and keyword strings for headers.
import { InputError } from '../../contract/errors.ts';
import { damaged, latin1, readExactly, viewOf, type ByteSource, type Warn } from '../bytes.ts';
import { decodeSamples, sampleBytes, type SampleType } from '../samples.ts';
import type { TraceFileOptions } from './segy.ts';
import { METRES_PER_FOOT, type TraceFile, type TraceHeader } from './trace-file.ts';

const FILE_ID = 0x3a55;
const TRACE_ID = 0x4422;
const FIXED_BYTES = 32;
const PACKED = 3;
const SAMPLE_TYPES: Readonly<Record<number, SampleType | undefined>> = {
  1: 'int16',
  2: 'int32',
  4: 'float32',
  5: 'float64',
};
const METRES_PER_UNIT: Readonly<Record<string, number | undefined>> = {
  FEET: METRES_PER_FOOT,
  INCHES: 0.0254,
  CENTIMETERS: 0.01,
};

interface TraceBlock {
  readonly dataAt: number;
  readonly dataBytes: number;
  readonly samples: number;
  readonly formatCode: number;
  readonly strings: ReadonlyMap<string, string>;
}

export function looksLikeSeg2(source: ByteSource): boolean {
  const view = viewOf(source.read(0, 4));
  return (
    view.byteLength === 4 &&
    [true, false].some((little) => view.getUint16(0, little) === FILE_ID && view.getUint16(2, little) < 10)
  );
}

function readStrings(bytes: Uint8Array, little: boolean): Map<string, string> {
  const strings = new Map<string, string>();
  for (
    let at = 0, length: number;
    at + 2 <= bytes.length && (length = viewOf(bytes).getUint16(at, little)) >= 2;
    at += length
  ) {
    const match = /^\s*(\w+)\s*([^\0]*)/.exec(latin1(bytes.subarray(at + 2, at + length)));
    if (match) strings.set(match[1].toUpperCase(), match[2].trim());
  }
  return strings;
}

/** Four samples in ten bytes: their 4-bit exponents, then their mantissas in one's complement. */
function decodePacked(bytes: Uint8Array, samples: number, little: boolean, out: Float64Array): void {
  const view = viewOf(bytes);
  for (let sample = 0; sample < samples; sample++) {
    const group = 10 * (sample >> 2);
    const mantissa = view.getInt16(group + 2 + 2 * (sample & 3), little);
    out[sample] =
      (mantissa < 0 ? mantissa + 1 : mantissa) * 2 ** ((view.getUint16(group, little) >> (4 * (sample & 3))) & 15);
  }
  out.fill(0, samples);
}

/** Undefined where the file ends before the trace does. */
function readTraceBlock(source: ByteSource, at: number, little: boolean, trace: number): TraceBlock | undefined {
  if (at + FIXED_BYTES > source.size) return undefined;
  const view = viewOf(source.read(at, FIXED_BYTES));
  const blockBytes = view.getUint16(2, little);
  const samples = view.getUint32(8, little);
  const formatCode = view.getUint8(12);
  const type = SAMPLE_TYPES[formatCode];
  if (view.getUint16(0, little) !== TRACE_ID || blockBytes < FIXED_BYTES || !(type || formatCode === PACKED)) {
    throw damaged(source.name, `trace ${trace + 1} has no valid SEG-2 descriptor`);
  }
  const dataBytes = type ? samples * sampleBytes(type) : 10 * Math.ceil(samples / 4);
  if (at + blockBytes + dataBytes > source.size) return undefined;
  const strings = readStrings(source.read(at + FIXED_BYTES, blockBytes - FIXED_BYTES), little);
  return { dataAt: at + blockBytes, dataBytes, samples, formatCode, strings };
}

/** A keyword's numbers. Seismographs in some countries write decimal commas. */
function numbers(block: TraceBlock | undefined, keyword: string): number[] {
  const words = block?.strings.get(keyword)?.split(/,?\s+/) ?? [];
  return words.map((word) => Number(word.replace(',', '.')) || 0);
}

function toHeader(block: TraceBlock, metres: number): TraceHeader {
  const location = (keyword: string): number[] =>
    [0, 1, 2].map((axis) => (numbers(block, keyword).at(axis) ?? 0) * metres);
  const [sourceX, sourceY, sourceElevation] = location('SOURCE_LOCATION');
  const [receiverX, receiverY, receiverElevation] = location('RECEIVER_LOCATION');
  return {
    sourceX,
    sourceY,
    sourceElevation,
    receiverX,
    receiverY,
    receiverElevation,
    record: 0,
    sourceDepth: 0,
    offset: 0,
    cdpX: 0,
    cdpY: 0,
    coordinateScalar: 1,
    geographic: false,
    startTimeS: numbers(block, 'DELAY').at(0) ?? 0,
    gain: (numbers(block, 'DESCALING_FACTOR')[0] || 1) / (numbers(block, 'STACK')[0] || 1),
    excluded: /^(DEAD|TEST_DATA|UPHOLE)/i.test(block.strings.get('TRACE_TYPE') ?? ''),
  };
}

export function openSeg2(source: ByteSource, options: TraceFileOptions, warn: Warn): TraceFile {
  const { name } = source;
  if (!looksLikeSeg2(source))
    throw new InputError(`${name} does not start as a SEG-2 file does.`, 'Leave "format" out to have it detected.');
  const head = viewOf(readExactly(source, 0, FIXED_BYTES, 'the SEG-2 file descriptor'));
  const little = head.getUint16(0, true) === FILE_ID;
  const [pointerBytes, declared] = [head.getUint16(4, little), head.getUint16(6, little)];
  const pointers = decodeSamples(
    readExactly(source, FIXED_BYTES, 4 * declared, 'the trace pointers'),
    'uint32',
    little,
  );
  const blocks = Array.from(pointers, (at, trace) => readTraceBlock(source, at, little, trace)).filter(
    (block) => block !== undefined,
  );
  if (blocks.length < declared) {
    const problem = `${name} ends after ${blocks.length} of its ${declared} traces.`;
    if (!options.completeTracesOnly)
      throw new InputError(
        problem,
        `Import the ${blocks.length} complete traces with "completeTracesOnly": true, or copy the file again.`,
      );
    warn(problem);
  }
  const intervals = new Set(blocks.map((block) => numbers(block, 'SAMPLE_INTERVAL').at(0) ?? 0));
  if (intervals.size > 1)
    throw new InputError(
      `${name} mixes the sample intervals ${[...intervals].join(' and ')} s.`,
      'Export its traces at one interval.',
    );

  const stringsAt = FIXED_BYTES + pointerBytes;
  const strings = readStrings(
    source.read(stringsAt, Math.max(0, Math.min(2 ** 20, (pointers.at(0) ?? source.size) - stringsAt))),
    little,
  );
  const unit = options.lengthUnit ? { m: 'METERS', ft: 'FEET' }[options.lengthUnit] : (strings.get('UNITS') ?? '');
  const metres = METRES_PER_UNIT[unit.toUpperCase()] ?? 1;
  return {
    name,
    container: 'SEG-2',
    byteOrder: little ? 'little' : 'big',
    formatCode: blocks.at(0)?.formatCode ?? 0,
    traces: blocks.length,
    samples: blocks.reduce((longest, { samples }) => Math.max(longest, samples), 0),
    intervalUs: Number((1e6 * ([...intervals].at(0) ?? 0)).toPrecision(12)),
    text: [...strings].map(([keyword, value]) => `${keyword} ${value}`).join('\n'),
    header: (trace) => toHeader(blocks[trace], metres),
    readTrace(trace, out) {
      const { dataAt, dataBytes, samples, formatCode } = blocks[trace];
      const type = SAMPLE_TYPES[formatCode];
      if (type) decodeSamples(source.read(dataAt, dataBytes), type, little, out);
      else decodePacked(source.read(dataAt, dataBytes), samples, little, out);
    },
  };
}
