// Seismic Unix: SEG-Y's traces as floats, with no file header and so no word on the byte order.
import type { ByteSource, Warn } from '../bytes.ts';
import { decodeSamples } from '../samples.ts';
import type { TraceFileOptions } from './segy.ts';
import type { TraceFile } from './trace-file.ts';
import { BYTE, TRACE_HEADER_BYTES } from './trace-header.ts';
import {
  cutOffLayout,
  exactLayout,
  headerWord,
  headersRepeat,
  traceAccess,
  type TraceLayout,
  type TraceRegion,
} from './trace-layout.ts';

interface Reading {
  readonly region: TraceRegion;
  readonly samples: number;
  readonly layout: TraceLayout | undefined;
  readonly score: number;
}

/** How well one byte order explains the file. A count such as 257 reads the same in both: then the samples decide. */
function tryByteOrder(source: ByteSource, little: boolean): Reading {
  const region: TraceRegion = {
    source,
    start: 0,
    end: source.size,
    headerBytes: TRACE_HEADER_BYTES,
    type: 'float32',
    little,
  };
  const samples = headerWord(region, 0, BYTE.samples);
  const layout = exactLayout(region, [samples]);
  const values = decodeSamples(source.read(TRACE_HEADER_BYTES, 2 ** 16), 'float32', little);
  const ordinary =
    values.filter((value) => Math.abs(value) > 1e-20 && Math.abs(value) < 1e15).length / (values.length + 1);
  return {
    region,
    samples,
    layout,
    score: (layout ? 2 : 0) + (samples > 0 && headersRepeat(region, samples) ? 1 : 0) + ordinary,
  };
}

/** Any run of equal floats passes for headers that repeat; real ones also hold many zeros. */
export function looksLikeSu(source: ByteSource): boolean {
  const zeroWords = decodeSamples(source.read(0, TRACE_HEADER_BYTES), 'int32', true).filter(
    (word) => word === 0,
  ).length;
  return zeroWords >= 15 && [true, false].some((little) => tryByteOrder(source, little).score >= 3);
}

export function openSu(source: ByteSource, options: TraceFileOptions, warn: Warn): TraceFile {
  const orders = options.byteOrder ? [options.byteOrder === 'little'] : [true, false];
  const [{ region, samples, layout }] = orders
    .map((little) => tryByteOrder(source, little))
    .sort((a, b) => b.score - a.score);
  const found = layout ?? cutOffLayout(region, [samples], options.completeTracesOnly ?? false, warn);
  return {
    ...traceAccess(region, found, { little: region.little, su: true, feet: false }, options),
    container: 'SU',
    formatCode: 5,
    intervalUs: headerWord(region, 0, BYTE.interval),
    text: '',
  };
}
