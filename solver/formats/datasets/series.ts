// A signal in time: the first trace of a seismic file, a list of values, or (time, value) rows.
import type { Series } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { SERIES_COLUMNS, type SeriesOptions } from '../../contract/import-options.ts';
import type { StoredAxis } from '../arrays/stored-array.ts';
import { columnOf, evenAxis } from '../arrays/text-grid.ts';
import type { ByteSource, Warn } from '../bytes.ts';
import { detectFormat, isTraceFormat, openTraces, readArray } from '../open.ts';
import { pickColumns } from '../text/columns.ts';
import { readNumericTable, type NumericTable } from '../text/numeric-table.ts';

interface StoredSeries extends StoredAxis {
  readonly values: Float64Array;
}

function fromColumns(name: string, table: NumericTable, inOrder: boolean = false): StoredSeries {
  if (table.columns === 1 || table.rows === 1) return { values: table.values };
  if (table.columns > 2)
    throw new InputError(
      `${name} has ${table.columns} columns.`,
      'Give one column of values, or two of time and value, or pick them with "columns".',
    );
  const timeColumn = !inOrder && /^t(ime)?(\b|_)/i.test(table.names?.[1] ?? '') ? 1 : 0;
  const perSecond = /(^|[^a-z])(ms|msec|milliseconds?)\b/i.test(table.names?.[timeColumn] ?? '') ? 1000 : 1;
  const axis = evenAxis(columnOf(table, timeColumn).map((time) => time / perSecond));
  if (!axis)
    throw new InputError(
      `The times in ${name} do not rise in even steps.`,
      'Resample the signal, or fill in the missing rows.',
    );
  return { ...axis, values: columnOf(table, 1 - timeColumn) };
}

async function readStored(source: ByteSource, options: SeriesOptions, warn: Warn): Promise<StoredSeries> {
  const format = detectFormat(source, options);
  if (format === 'text') {
    const table = readNumericTable(source, options.decimalMark);
    const { columns } = options;
    if (!columns) return fromColumns(source.name, table);
    const roles = SERIES_COLUMNS.slice(columns.time === undefined ? 1 : 0);
    return fromColumns(source.name, pickColumns(source.name, table, roles, columns), true);
  }
  if (isTraceFormat(format)) {
    const file = openTraces(source, format, options, warn);
    if (file.traces === 0)
      throw new InputError(`${source.name} holds no trace.`, 'Choose a file with the signal as its first trace.');
    const values = new Float64Array(file.samples);
    file.readTrace(0, values);
    return { values, origin: file.header(0).startTimeS, step: file.intervalUs / 1e6 || undefined };
  }
  const { shape, values, axes } = await readArray(source, options, { rank: 1 }, warn);
  if (shape.includes(values.length)) return { ...axes?.[shape.indexOf(values.length)], values };
  return fromColumns(source.name, { names: undefined, rows: shape[0], columns: values.length / shape[0], values });
}

export async function readSeries(source: ByteSource, options: SeriesOptions, warn: Warn): Promise<Series> {
  const { values, origin, step } = await readStored(source, options, warn);
  const intervalS = options.intervalS ?? step;
  if (!intervalS) throw new InputError(`${source.name} gives no sample interval.`, 'Set "intervalS", in seconds.');
  if (!values.every(Number.isFinite) || values.every((value) => value === 0)) {
    throw new InputError(
      `${source.name} has missing values, or is zero throughout.`,
      'Give a number for every sample.',
    );
  }
  return {
    kind: 'series',
    time: {
      label: 'Time',
      unit: 's',
      count: values.length,
      origin: options.startTimeS ?? origin ?? 0,
      step: intervalS,
    },
    values,
  };
}
