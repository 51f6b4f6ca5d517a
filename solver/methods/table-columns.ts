// What the columns of a user's table stand for.
import type { Column, Table } from '../contract/datasets.ts';
import { InputError } from '../contract/errors.ts';
import { counted } from '../contract/wording.ts';
import type { Vector } from '../numerics/vectors.ts';

/** In lower case, without a unit in brackets. */
export const bareName = ({ name }: Column): string =>
  name
    .replace(/\s*[([].*/, '')
    .trim()
    .toLowerCase();

export function columnNamed({ columns }: Table, pattern: RegExp): Column | undefined {
  return columns.find((column) => pattern.test(bareName(column)));
}

const DEVIATION = /^(sigma|sigma[_ ]?y|sd|std|stddev|deviation|dy|y[_ ]?err(or)?|err|error|uncertainty)$/;

export interface Samples {
  readonly x?: Column;
  readonly y: Column;
  /** Of each y, from a column of deviations or of weights, which are one over their squares. */
  readonly deviations?: Vector;
}

/** Columns named x and y are those; otherwise they come in that order. `reserved` ones are neither. */
export function samplesOf(table: Table, input: string, reserved: RegExp = /^$/): Samples {
  const spread = columnNamed(table, DEVIATION);
  const weight = columnNamed(table, /^(w|weights?)$/);
  const rest = table.columns.filter(
    (own) => own !== spread && own !== weight && !(own.name && reserved.test(bareName(own))),
  );
  const [named, x] = [columnNamed(table, /^y$/), columnNamed(table, /^x$/)];
  const others = rest.filter((own) => own !== named && own !== x);
  const y = named ?? others.at(x || others.length < 2 ? 0 : 1);
  if (!y || (!named && rest.length > 2))
    throw new InputError(
      `It is not clear which of the ${counted(table.columns.length, 'column')} of "${input}" holds the data.`,
      'Name it "y", in the file or with "columns"; and name others "x" and "sigma".',
    );
  const deviations = spread
    ? Float64Array.from(spread.values)
    : weight && Float64Array.from(weight.values, (own) => own ** -0.5);
  const faulty = deviations?.findIndex((own, row) => !(own > 0) && Number.isFinite(y.values[row])) ?? -1;
  if (faulty >= 0)
    throw new InputError(
      `Row ${faulty + 1} of "${input}" has a "${(spread ?? weight)?.name}" that is not positive.`,
      'Correct it, or remove the row.',
    );
  return { y, deviations, x: x ?? others.find((own) => own !== y) };
}

/** The rows in which all of these have a number. */
export function completeRows(
  columns: readonly ArrayLike<number>[],
  input: string,
  warn: (message: string) => void,
): number[] {
  const all = Array.from(columns[0], (_, row) => row);
  const rows = all.filter((row) => columns.every((values) => Number.isFinite(values[row])));
  if (rows.length === 0) throw new InputError(`No row of "${input}" is complete.`, 'Check its columns.');
  if (rows.length < all.length)
    warn(`Left out of "${input}" for missing values: ${counted(all.length - rows.length, 'row')}.`);
  return rows;
}

export const picked = (values: ArrayLike<number>, rows: readonly number[]): Vector =>
  Float64Array.from(rows, (row) => values[row]);

/** The last column, or all of a single row, which must have so many numbers. */
export function vectorIn({ columns }: Table, input: string, length: number): Vector {
  const values = Float64Array.from(
    columns[0].values.length === 1 ? columns.map((own) => own.values[0]) : columns[columns.length - 1].values,
  );
  if (values.length !== length || !values.every(Number.isFinite))
    throw new InputError(
      `"${input}" has ${counted(values.filter(Number.isFinite).length, 'number')}, and ${length} are needed.`,
      'Give one in each row.',
    );
  return values;
}
