// Columns of numbers: from text, from a vector or a narrow array, or from one seismic trace.
import type { Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import type { TableOptions } from '../../contract/import-options.ts';
import { columnOf } from '../arrays/text-grid.ts';
import type { ByteSource, Warn } from '../bytes.ts';
import { detectFormat, isTraceFormat, readArray } from '../open.ts';
import { pickColumns } from '../text/columns.ts';
import { readColumns } from '../text/las.ts';
import type { NumericTable } from '../text/numeric-table.ts';
import { readSeries } from './series.ts';

const USUAL_NAMES = /(^|\/)(b|d|y|data|rhs)$/i;

async function readStored(
  source: ByteSource,
  { decimalMark, variable }: TableOptions,
  warn: Warn,
): Promise<NumericTable> {
  const format = detectFormat(source);
  if (format === 'text') return readColumns(source, decimalMark);
  if (isTraceFormat(format)) {
    const { time, values } = await readSeries(source, {}, warn);
    const pairs = new Float64Array(2 * time.count).map((_, at) =>
      at % 2 ? values[at >> 1] : time.origin + (at / 2) * time.step,
    );
    return { names: ['time_s', 'amplitude'], rows: time.count, columns: 2, values: pairs };
  }
  if (format !== 'npy' && format !== 'mat' && format !== 'hdf5')
    throw new InputError(`${source.name} is not a text file.`, 'Save the table as CSV, or import it as another kind.');
  const { shape, values, isComplex } = await readArray(source, { variable }, { rank: 1, likely: USUAL_NAMES }, warn);
  if (isComplex || values.length === 0 || shape.filter((length) => length > 1).length > 2)
    throw new InputError(`${source.name} holds no real vector or table.`, 'Save one of one or two axes.');
  const rows = shape.find((length) => length > 1) ?? 1;
  return { names: undefined, rows, columns: values.length / rows, values };
}

export async function readTable(source: ByteSource, options: TableOptions, warn: Warn): Promise<Table> {
  const whole = await readStored(source, options, warn);
  const { columns = {} } = options;
  const roles = Object.keys(columns);
  const table = roles.length > 0 ? { ...pickColumns(source.name, whole, roles, columns), names: roles } : whole;
  return {
    kind: 'table',
    columns: Array.from({ length: table.columns }, (_, index) => ({
      name: table.names?.[index] || `column ${index + 1}`,
      values: columnOf(table, index),
    })),
  };
}
