// Which of a table's columns holds what.
import { InputError } from '../../contract/errors.ts';
import type { ColumnMap } from '../../contract/import-options.ts';
import { suggest } from '../../contract/schema.ts';
import type { NumericTable } from './numeric-table.ts';

export const simplify = (label: string): string => label.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** The column that `given` maps to the role, else the one named like it, else -1. */
export function findColumn(file: string, table: NumericTable, role: string, given: ColumnMap): number {
  const wanted = Object.hasOwn(given, role) ? given[role] : undefined;
  const names = table.names ?? [];
  if (typeof wanted === 'number') {
    if (wanted <= table.columns) return wanted - 1;
    throw new InputError(`${file} has ${table.columns} columns, and so no column ${wanted}.`, 'Correct "columns".');
  }
  const name = wanted ?? role;
  const index = names.includes(name) ? names.indexOf(name) : names.map(simplify).indexOf(simplify(name));
  if (index >= 0 || wanted === undefined) return index;
  throw new InputError(
    `${file} has no column "${wanted}".`,
    table.names ? suggest(wanted, names) : 'Its columns have no names: give "columns" their numbers.',
  );
}

/** Likewise, where a pattern knows the role's usual names. They are simplified: in lower case, with letters and digits alone. */
export function findLike(file: string, table: NumericTable, role: string, given: ColumnMap, usual: RegExp): number {
  if (Object.hasOwn(given, role)) return findColumn(file, table, role, given);
  const taken = Object.keys(given).map((other) => findColumn(file, table, other, given));
  return table.names?.findIndex((name, at) => !taken.includes(at) && usual.test(simplify(name))) ?? -1;
}

/** The table of the roles' columns, in their order and with the names that they have in the file. */
export function pickColumns(
  file: string,
  table: NumericTable,
  roles: readonly string[],
  given: ColumnMap,
): NumericTable {
  const picked = roles.map((role) => {
    const index = findColumn(file, table, role, given);
    if (index < 0) throw new InputError(`No column of ${file} is chosen for "${role}".`, 'Add it to "columns".');
    return index;
  });
  const { names, rows, values } = table;
  const columns = picked.length;
  return {
    rows,
    columns,
    names: names && picked.map((index) => names[index]),
    values: new Float64Array(rows * columns).map(
      (_, at) => values[Math.floor(at / columns) * table.columns + picked[at % columns]],
    ),
  };
}
