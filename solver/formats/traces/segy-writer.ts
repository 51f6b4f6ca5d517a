// Big-endian IEEE SEG-Y: revision 1, or 2 where the sampling does not fit the older fields exactly.
import { shotOfTraces } from '../../contract/acquisition.ts';
import { axisEnd, type Grid, type ShotGathers } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { maxAbs } from '../../numerics/vectors.ts';
import { viewOf } from '../bytes.ts';
import { FILE_BYTE, FILE_HEADER_BYTES } from './segy.ts';
import { encodeTextHeader } from './text-header.ts';
import { BYTE, TRACE_HEADER_BYTES } from './trace-header.ts';

type Fields = Partial<Record<keyof typeof BYTE, number>>;

const SHORT_FIELDS: ReadonlySet<string> = new Set([
  'identification',
  'elevationScalar',
  'coordinateScalar',
  'coordinateUnits',
  'delay',
  'samples',
  'interval',
  'timeScalar',
]);
const LARGEST_SHORT = 2 ** 15 - 1;

interface Section {
  readonly text: readonly string[];
  readonly traces: number;
  readonly samples: number;
  /** In the unit of the interval field. */
  readonly interval: number;
  readonly fields: (trace: number) => Fields;
  readonly readTrace: (trace: number, out: Float64Array) => void;
}

/** The largest power of ten, up to 1000, that keeps the values within `limit`. */
function finestScale(largest: number, limit: number, what: string): number {
  const scale = [1000, 100, 10, 1].find((candidate) => largest * candidate < limit);
  if (scale === undefined)
    throw new InputError(`SEG-Y cannot hold ${what} of ${largest}.`, 'Shift the origin closer to the data.');
  return scale;
}

function* encodeSection({ text, traces, samples, interval, fields, readTrace }: Section): Generator<Uint8Array> {
  const rounded = Math.round(interval);
  const revision =
    samples > LARGEST_SHORT || rounded > LARGEST_SHORT || Math.abs(rounded - interval) > 1e-6 * interval ? 2 : 1;
  const short = (value: number): number => (value < 2 ** 16 ? value : 0);
  const head = new Uint8Array(FILE_HEADER_BYTES);
  const view = viewOf(head);
  head.set(encodeTextHeader(text, revision));
  const words = {
    interval: short(rounded),
    samples: short(samples),
    format: 5,
    measurementSystem: 1,
    revision: revision << 8,
    fixedLength: 1,
  };
  for (const [name, value] of Object.entries(words)) view.setUint16(FILE_BYTE[name as keyof typeof words] - 1, value);
  if (revision === 2) {
    view.setInt32(FILE_BYTE.longSamples - 1, samples);
    view.setFloat64(FILE_BYTE.longInterval - 1, interval);
    view.setUint32(FILE_BYTE.byteOrderMark - 1, 0x01020304);
  }
  yield head;

  const values = new Float64Array(samples);
  for (let trace = 0; trace < traces; trace++) {
    const bytes = new Uint8Array(TRACE_HEADER_BYTES + 4 * samples);
    const out = viewOf(bytes);
    const all = {
      sequence: trace + 1,
      identification: 1,
      coordinateUnits: 1,
      samples: words.samples,
      interval: words.interval,
      ...fields(trace),
    };
    for (const [name, value] of Object.entries(all)) {
      out[SHORT_FIELDS.has(name) ? 'setInt16' : 'setInt32'](BYTE[name as keyof Fields] - 1, Math.round(value));
    }
    readTrace(trace, values);
    for (let sample = 0; sample < samples; sample++) out.setFloat32(TRACE_HEADER_BYTES + 4 * sample, values[sample]);
    yield bytes;
  }
}

export function encodeGathersAsSegy(gathers: ShotGathers): Iterable<Uint8Array> {
  const { sources, receivers, receiverOf, firstTrace } = gathers.acquisition;
  const shotOf = shotOfTraces(gathers.acquisition);
  const xScale = finestScale(Math.max(maxAbs(sources.x), maxAbs(receivers.x)), 2 ** 31, 'a position');
  const zScale = finestScale(Math.max(maxAbs(sources.z), maxAbs(receivers.z)), 2 ** 31, 'a depth');
  return encodeSection({
    text: [
      'SHOT GATHERS WRITTEN BY FATHOM. LENGTHS IN METRES.',
      'SOURCE X 73, DEPTH 49. RECEIVER X 81, ELEVATION 41 (NEGATIVE DEPTH).',
    ],
    traces: receiverOf.length,
    samples: gathers.samples,
    interval: gathers.intervalS * 1e6,
    readTrace: (trace, out) => gathers.readTrace(trace, out),
    fields(trace) {
      const shot = shotOf[trace];
      const receiver = receiverOf[trace];
      const delayMs = 1000 * gathers.startTimeS(trace);
      // Whole milliseconds stay unscaled, for readers that ignore the time scalar.
      const timeScale =
        Number.isInteger(delayMs) && Math.abs(delayMs) < LARGEST_SHORT
          ? 1
          : finestScale(Math.abs(delayMs), LARGEST_SHORT, 'a start time, in ms,');
      return {
        record: shot + 1,
        channel: trace - firstTrace[shot] + 1,
        offset: receivers.x[receiver] - sources.x[shot],
        coordinateScalar: -xScale,
        sourceX: sources.x[shot] * xScale,
        receiverX: receivers.x[receiver] * xScale,
        elevationScalar: -zScale,
        sourceDepth: sources.z[shot] * zScale,
        receiverElevation: -receivers.z[receiver] * zScale,
        delay: delayMs * timeScale,
        timeScalar: timeScale > 1 ? -timeScale : 1,
      };
    },
  });
}

/** SEG-Y has no field for a depth axis, so the text header states both axes exactly. */
export const AXIS_CARD = /\b(X|Z) FROM (\S+) M IN STEPS OF (\S+) M/g;

/** One trace for each column. By the usual convention, the interval field holds the depth step in millimetres. */
export function encodeGridAsSegy({ z, x, unit, values }: Grid): Iterable<Uint8Array> {
  const scale = finestScale(Math.max(Math.abs(x.origin), Math.abs(axisEnd(x))), 2 ** 31, 'a position');
  return encodeSection({
    text: [
      `DEPTH SECTION WRITTEN BY FATHOM. VALUES IN ${unit}`,
      `X FROM ${x.origin} M IN STEPS OF ${x.step} M`,
      `Z FROM ${z.origin} M IN STEPS OF ${z.step} M`,
    ],
    traces: x.count,
    samples: z.count,
    interval: z.step * 1000,
    readTrace: (column, out) => out.forEach((_, row) => (out[row] = values[row * x.count + column])),
    fields(column) {
      const position = (x.origin + column * x.step) * scale;
      return { coordinateScalar: -scale, cdpX: position, sourceX: position, receiverX: position };
    },
  });
}
