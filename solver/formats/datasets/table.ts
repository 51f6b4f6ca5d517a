import type { Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import type { TableOptions } from '../../contract/import-options.ts';
import { columnOf } from '../arrays/text-grid.ts';
import type { ByteSource } from '../bytes.ts';
import { detectFormat } from '../open.ts';
import { pickColumns } from '../text/columns.ts';
import { readNumericTable } from '../text/numeric-table.ts';

export function readTable(source: ByteSource, { decimalMark, columns = {} }: TableOptions): Table {
  if (detectFormat(source) !== 'text')
    throw new InputError(`${source.name} is not a text file.`, 'Save the table as CSV, or import it as another kind.');
  const whole = readNumericTable(source, decimalMark);
  const roles = Object.keys(columns);
  const table = roles.length > 0 ? { ...pickColumns(source.name, whole, roles, columns), names: roles } : whole;
  return {
    kind: 'table',
    columns: Array.from({ length: table.columns }, (_, index) => ({
      name: table.names?.[index] ?? `column ${index + 1}`,
      values: columnOf(table, index),
    })),
  };
}
