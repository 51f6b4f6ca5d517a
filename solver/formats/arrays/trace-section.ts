// A section stored as seismic traces, one for each column.
import { InputError } from '../../contract/errors.ts';
import { WHOLE_FILE_LIMIT } from '../bytes.ts';
import { AXIS_CARD } from '../traces/segy-writer.ts';
import type { TraceFile } from '../traces/trace-file.ts';
import type { StoredArray, StoredAxis } from './stored-array.ts';
import { evenAxis } from './text-grid.ts';

/** The interval field holds a depth step in millimetres by convention, and in metres where it is below this. */
const SMALLEST_MILLIMETRES = 200;

/** From the first of the CDP, source and receiver positions that advances evenly. */
function lateralAxis(file: TraceFile): StoredAxis {
  const headers = Array.from({ length: file.traces }, (_, trace) => file.header(trace));
  for (const station of ['cdp', 'source', 'receiver'] as const) {
    const xs = headers.map((header) => header[`${station}X`]);
    const ys = headers.map((header) => header[`${station}Y`]);
    const [east, north] = [xs[xs.length - 1] - xs[0], ys[ys.length - 1] - ys[0]];
    // As for shots, x continues the map coordinate that changes most.
    const axis = evenAxis(Math.abs(east) >= Math.abs(north) ? xs : ys);
    if (axis && !headers[0].geographic)
      return { origin: axis.origin, step: Math.hypot(east, north) / (file.traces - 1) };
  }
  return {};
}

export function readTraceSection(file: TraceFile): StoredArray {
  const { traces, samples, intervalUs, text } = file;
  if (4 * traces * samples > WHOLE_FILE_LIMIT)
    throw new InputError(`${file.name} is too large to be a 2-D model.`, 'Export one line of it.');
  const values = new Float64Array(traces * samples);
  for (let trace = 0; trace < traces; trace++)
    file.readTrace(trace, values.subarray(trace * samples, (trace + 1) * samples));
  const stated = new Map(
    Array.from(text.matchAll(AXIS_CARD), ([, axis, origin, step]) => [
      axis,
      { origin: Number(origin), step: Number(step) },
    ]),
  );
  const depthStep = intervalUs < SMALLEST_MILLIMETRES ? intervalUs : intervalUs / 1000;
  return {
    shape: [traces, samples],
    values,
    axisOrder: 'xz',
    axes: [stated.get('X') ?? lateralAxis(file), stated.get('Z') ?? { step: depthStep || undefined }],
  };
}
