// Where the traces of a SEG-Y or SU file lie. Headers often disagree about that; the file's size decides.
import { InputError } from '../../contract/errors.ts';
import { viewOf, type ByteSource, type Warn } from '../bytes.ts';
import { decodeSamples, sampleBytes, type SampleType } from '../samples.ts';
import type { TraceFile } from './trace-file.ts';
import { BYTE, TRACE_HEADER_BYTES, headerDecoder, type HeaderDialect, type HeaderOptions } from './trace-header.ts';

/** The bytes [start, end) hold traces, each with `headerBytes` before its samples. */
export interface TraceRegion {
  readonly source: ByteSource;
  readonly start: number;
  readonly end: number;
  readonly headerBytes: number;
  readonly type: SampleType;
  readonly little: boolean;
}

export interface TraceLayout {
  readonly traces: number;
  readonly samples: number;
  /** Also defined for the trace after the last. */
  offset(trace: number): number;
}

/** An unsigned 2-byte field of the trace header at `offset`; zero if the region ends before it. */
export function headerWord({ source, end, little }: TraceRegion, offset: number, byte: number): number {
  return offset + byte + 1 <= end ? viewOf(source.read(offset + byte - 1, 2)).getUint16(0, little) : 0;
}

const strideOf = (region: TraceRegion, samples: number): number =>
  region.headerBytes + samples * sampleBytes(region.type);

function fixedLayout(region: TraceRegion, samples: number): TraceLayout {
  const stride = strideOf(region, samples);
  return {
    traces: Math.floor((region.end - region.start) / stride),
    samples,
    offset: (trace) => region.start + trace * stride,
  };
}

/** Follows each header's own sample count. */
function variableLayout(region: TraceRegion): TraceLayout | undefined {
  const offsets = [region.start];
  let longest = 0;
  for (let at = region.start; at < region.end; offsets.push(at)) {
    const samples = headerWord(region, at, BYTE.samples);
    if (samples === 0 || (at += strideOf(region, samples)) > region.end) return undefined;
    longest = Math.max(longest, samples);
  }
  return { traces: offsets.length - 1, samples: longest, offset: (trace) => offsets[trace] };
}

/** Whether the second and last traces' headers repeat the first one's sample count, as they do in the right layout. */
export function headersRepeat(region: TraceRegion, samples: number): boolean {
  const layout = fixedLayout(region, samples);
  const countOf = (trace: number): number => headerWord(region, layout.offset(trace), BYTE.samples);
  return (
    layout.traces > 0 &&
    [Math.min(1, layout.traces - 1), layout.traces - 1].every((trace) => countOf(trace) === countOf(0))
  );
}

/** The layout that ends exactly where the region does, if any. */
export function exactLayout(region: TraceRegion, sampleCounts: readonly number[]): TraceLayout | undefined {
  const length = region.end - region.start;
  const fitting = sampleCounts.filter(
    (samples) => samples > 0 && length >= 0 && length % strideOf(region, samples) === 0,
  );
  const confirmed = fitting.find((samples) => length === 0 || headersRepeat(region, samples));
  if (confirmed !== undefined) return fixedLayout(region, confirmed);
  return (
    (length > 0 ? variableLayout(region) : undefined) ??
    (fitting.length > 0 ? fixedLayout(region, fitting[0]) : undefined)
  );
}

/** The complete traces of a file that is cut off, if the user asked for them. */
export function cutOffLayout(
  region: TraceRegion,
  sampleCounts: readonly number[],
  accepted: boolean,
  warn: Warn,
): TraceLayout {
  const { name } = region.source;
  const counts = sampleCounts.filter((samples) => samples > 0);
  if (counts.length === 0)
    throw new InputError(
      `${name} gives no sample count in its headers.`,
      'Check that it is a seismic file, and export it again.',
    );
  const layout = fixedLayout(region, counts.find((samples) => headersRepeat(region, samples)) ?? counts[0]);
  const problem = `${name} ends ${region.end - layout.offset(layout.traces)} bytes into trace ${layout.traces + 1}.`;
  if (layout.traces === 0) throw new InputError(problem, 'It is cut off: copy the file again.');
  if (!accepted)
    throw new InputError(
      problem,
      `Import the ${layout.traces} complete traces with "completeTracesOnly": true, or copy the file again.`,
    );
  warn(`${problem} The ${layout.traces} complete traces are used.`);
  return layout;
}

export function traceAccess(
  region: TraceRegion,
  layout: TraceLayout,
  dialect: HeaderDialect,
  options: HeaderOptions,
): Pick<TraceFile, 'name' | 'byteOrder' | 'traces' | 'samples' | 'header' | 'readTrace'> {
  const { source, headerBytes, type, little } = region;
  const decodeHeader = headerDecoder(dialect, options);
  return {
    name: source.name,
    byteOrder: little ? 'little' : 'big',
    traces: layout.traces,
    samples: layout.samples,
    header: (trace) =>
      decodeHeader(viewOf(source.read(layout.offset(trace), Math.min(headerBytes, 2 * TRACE_HEADER_BYTES)))),
    readTrace(trace, out) {
      const from = layout.offset(trace) + headerBytes;
      decodeSamples(source.read(from, layout.offset(trace + 1) - from), type, little, out);
    },
  };
}
