// What a file holds, as stored: no gain, unit or orientation is applied.
import type { MatrixData } from '../contract/datasets.ts';
import { InputError } from '../contract/errors.ts';
import type { ArrayOptions, InputKind, ShotOptions } from '../contract/import-options.ts';
import { summarise } from '../numerics/statistics.ts';
import { looksLikeMatrixMarket } from './arrays/matrix-market.ts';
import type { ByteSource, Warn } from './bytes.ts';
import { readMatrix } from './datasets/matrix.ts';
import { guessKind } from './guess-kind.ts';
import { importDataset } from './import.ts';
import { detectFormat, isTraceFormat, openTraces, readArray } from './open.ts';
import { readColumns } from './text/las.ts';
import type { TraceFile } from './traces/trace-file.ts';

export type Description = Readonly<Record<string, unknown>>;

function describeGeometry(file: TraceFile): Description {
  const [records, sources] = [new Set<number>(), new Set<number>()];
  let [low, high] = [Infinity, -Infinity];
  for (let trace = 0; trace < file.traces; trace++) {
    const { record, sourceX, receiverX } = file.header(trace);
    records.add(record);
    sources.add(sourceX);
    [low, high] = [Math.min(low, sourceX, receiverX), Math.max(high, sourceX, receiverX)];
  }
  const first = file.header(0);
  const { coordinateScalar } = first;
  return {
    coord_scalar: coordinateScalar,
    coordinate_unit: first.geographic ? 'degrees' : 'm',
    first_source_x: first.sourceX,
    first_receiver_x: first.receiverX,
    last_receiver_x: file.header(file.traces - 1).receiverX,
    first_cdp_x: first.cdpX,
    first_offset: first.offset,
    x_range: [low, high],
    delay_s: first.startTimeS,
    distinct_field_records: records.size,
    distinct_source_x: sources.size,
  };
}

function describeTraces(file: TraceFile): Description {
  const values = new Float64Array(file.traces > 0 ? file.samples : 0);
  let [sum, sumAbs, nonFinite, zeroTraces] = [0, 0, 0, 0];
  let least = Infinity;
  let most = -Infinity;
  for (let trace = 0; trace < file.traces; trace++) {
    file.readTrace(trace, values);
    let traceAbs = 0;
    for (let sample = 0; sample < values.length; sample++) {
      const value = values[sample];
      if (!Number.isFinite(value)) {
        nonFinite++;
        continue;
      }
      sum += value;
      traceAbs += Math.abs(value);
      if (value < least) least = value;
      if (value > most) most = value;
    }
    sumAbs += traceAbs;
    if (traceAbs === 0) zeroTraces++;
  }
  return {
    container: file.container,
    endian: file.byteOrder,
    format: file.formatCode,
    traces: file.traces,
    samples: file.samples,
    dt_us: file.intervalUs,
    sum,
    sum_abs: sumAbs,
    max_abs: Math.max(0, -least, most),
    zero_traces: zeroTraces,
    non_finite: nonFinite,
    // The file may be a model.
    shape: [file.traces, file.samples],
    min: least,
    max: most,
    mean: sum / (file.traces * file.samples - nonFinite),
    ...(file.traces > 0 && describeGeometry(file)),
    text_encoding: file.textEncoding,
    text_header: file.text,
  };
}

function describeMatrix({ kind, rows, columns, values }: MatrixData): Description {
  const { min, max, mean } = summarise(values);
  return { container: 'text', kind, shape: [rows, columns], entries: values.length, min, max, mean };
}

/** What a text file would be imported as; and for an instrument's, the columns that it would then have. */
async function describeColumns(
  source: ByteSource,
  kind: InputKind,
  { decimalMark }: ArrayOptions,
  warn: Warn,
): Promise<Description> {
  const { names } = readColumns(source, decimalMark);
  if (kind !== 'soundings' && kind !== 'offsets' && kind !== 'log') return { kind, names };
  try {
    const { columns } = await importDataset(kind, [source], { decimalMark }, { warn });
    return { kind, names, imported_columns: columns.map(({ name }) => name) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(error.message);
    return { kind, names };
  }
}

export async function inspectFile(
  source: ByteSource,
  options: ArrayOptions & ShotOptions,
  warn: Warn,
): Promise<Description> {
  const format = detectFormat(source, options);
  if (isTraceFormat(format)) return describeTraces(openTraces(source, format, options, warn));
  const kind = format === 'text' ? await guessKind(source) : undefined;
  if (kind && looksLikeMatrixMarket(source)) return describeMatrix(await readMatrix(source, options, warn));
  const { shape, values, axisOrder, axes, unit, variable, variables, pages } = await readArray(
    source,
    options,
    { rank: 2, guess: true },
    warn,
  );
  const { min, max, mean, finite } = summarise(values);
  return {
    container: format,
    shape,
    min,
    max,
    mean,
    non_finite: values.length - finite,
    axis_order: options.axisOrder ?? axisOrder,
    axes,
    unit,
    variable,
    variables,
    pages,
    ...(kind && (await describeColumns(source, kind, options, warn))),
  };
}
