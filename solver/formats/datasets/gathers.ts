// Gathers the traces of one file or many into shots. The files need no sort order.
import { acquisitionOf } from '../../contract/acquisition.ts';
import type { ShotGathers } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { HEADER_FIELDS, type ShotOptions } from '../../contract/import-options.ts';
import { scale } from '../../numerics/vectors.ts';
import type { Warn } from '../bytes.ts';
import type { TraceFile } from '../traces/trace-file.ts';
import { findDepths, projectOnLine, type SurveyHeaders } from './geometry.ts';

const KEPT_FIELDS = [...HEADER_FIELDS, 'startTimeS', 'gain'] as const;
type Columns = Record<(typeof KEPT_FIELDS)[number] | 'file' | 'trace', Float64Array>;

/** The live traces' headers, as columns. */
function scanHeaders(files: readonly TraceFile[]): { columns: Columns; geographic: boolean } {
  const total = files.reduce((sum, { traces }) => sum + traces, 0);
  const names = [...KEPT_FIELDS, 'file', 'trace'] as const;
  const columns = Object.fromEntries(names.map((name) => [name, new Float64Array(total)])) as Columns;
  let live = 0;
  let geographic = false;
  files.forEach((file, index) => {
    for (let trace = 0; trace < file.traces; trace++) {
      const header = file.header(trace);
      if (header.excluded) continue;
      for (const name of KEPT_FIELDS) {
        if (!Number.isFinite(header[name]))
          throw new InputError(
            `Trace ${trace + 1} of ${file.name} has ${header[name]} for its ${name}.`,
            'Check "headerBytes", or mend the header.',
          );
        columns[name][live] = header[name];
      }
      geographic ||= header.geographic;
      columns.file[live] = index;
      columns.trace[live++] = trace;
    }
  });
  for (const name of names) columns[name] = columns[name].subarray(0, live);
  return { columns, geographic };
}

function commonInterval(files: readonly TraceFile[]): number {
  const [first] = files;
  const other = files.find(({ intervalUs }) => intervalUs !== first.intervalUs);
  if (other)
    throw new InputError(
      `${first.name} is sampled every ${first.intervalUs} µs, but ${other.name} every ${other.intervalUs} µs.`,
      'Resample them alike, or leave one out.',
    );
  if (!(first.intervalUs > 0))
    throw new InputError(`${first.name} gives no sample interval.`, 'Set "intervalS", in seconds.');
  return first.intervalUs / 1e6;
}

function groupBy(count: number, keyOf: (index: number) => string): number[][] {
  const groups = new Map<string, number[]>();
  for (let index = 0; index < count; index++) {
    const key = keyOf(index);
    if (!groups.get(key)?.push(index)) groups.set(key, [index]);
  }
  return [...groups.values()];
}

export function toGathers(files: readonly TraceFile[], options: ShotOptions, warn: Warn): ShotGathers {
  const name = files.length > 1 ? `${files[0].name} and ${files.length - 1} more` : files[0].name;
  const { columns, geographic } = scanHeaders(files);
  const count = columns.trace.length;
  if (count === 0) throw new InputError(`${name} holds no live seismic traces.`, 'Choose a file of shot gathers.');
  const intervalS = options.intervalS ?? commonInterval(files);

  if ([columns.receiverX, columns.receiverY].every((values) => values.every((value) => value === 0))) {
    if (columns.offset.every((offset) => offset === 0)) {
      throw new InputError(
        `${name} has no receiver positions in its trace headers.`,
        'If they are in unusual bytes, name those in "headerBytes"; otherwise write the geometry into the file.',
      );
    }
    warn(`${name} has no receiver positions; they are taken from the source positions and the offsets.`);
    columns.receiverX = columns.sourceX.map((x, trace) => x + columns.offset[trace]);
    columns.receiverY = columns.sourceY;
  }
  const headers: SurveyHeaders = {
    sources: { x: columns.sourceX, y: columns.sourceY, elevation: columns.sourceElevation },
    receivers: { x: columns.receiverX, y: columns.receiverY, elevation: columns.receiverElevation },
    sourceDepth: columns.sourceDepth,
    geographic,
  };
  const x = projectOnLine(name, headers, options.line, warn);
  const [sourceZ, receiverZ] = findDepths(name, headers, options, warn);

  // Repeated blows at one place are shots of their own, unless the record numbers merely count the traces.
  const place = (trace: number): string => `${columns.file[trace]} ${x[trace]} ${sourceZ[trace]}`;
  const byRecord = groupBy(count, (trace) => `${place(trace)} ${columns.record[trace]}`);
  const shots = (byRecord.length > count / 2 ? groupBy(count, place) : byRecord).sort((a, b) => x[a[0]] - x[b[0]]);
  if (shots.length > 3 && x[shots[0][0]] === x[shots[shots.length - 1][0]] && sourceZ.every((z) => z === sourceZ[0])) {
    warn(
      `${name}: all ${shots.length} shots have the same source position. If that is wrong, name its place in "headerBytes".`,
    );
  }
  for (const traces of shots) traces.sort((a, b) => x[count + a] - x[count + b] || receiverZ[a] - receiverZ[b]);
  const order = Int32Array.from(shots.flat());
  const { file, trace: traceInFile, gain, startTimeS } = columns;
  return {
    kind: 'gathers',
    acquisition: acquisitionOf(
      shots.map((traces) => ({
        source: { x: x[traces[0]], z: sourceZ[traces[0]] },
        receivers: traces.map((trace) => ({ x: x[count + trace], z: receiverZ[trace] })),
      })),
    ),
    samples: files.reduce((longest, { samples }) => Math.max(longest, samples), 0),
    intervalS,
    startTimeS: (trace) => options.startTimeS ?? startTimeS[order[trace]],
    readTrace(trace, out) {
      const at = order[trace];
      files[file[at]].readTrace(traceInFile[at], out);
      if (gain[at] !== 1) scale(out, gain[at]);
    },
  };
}
