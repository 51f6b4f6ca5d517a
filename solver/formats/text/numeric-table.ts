// The one reader of numbers in text: any usual separator, decimal commas, titles, comments, empty rows and columns of text.
import { InputError } from '../../contract/errors.ts';
import type { ByteSource } from '../bytes.ts';
import { MISSING, isNumber, parseNumber, splitCells, type DecimalMark, type Separator } from './cells.ts';
import { readText } from './decode.ts';

export interface NumericTable {
  /** The column names, if a row of them stands above the numbers. */
  readonly names: readonly string[] | undefined;
  readonly rows: number;
  readonly columns: number;
  /** Row by row. An empty or "NaN" cell is NaN. */
  readonly values: Float64Array;
  /** The lines above the numbers. */
  readonly preamble?: string;
}

interface Line {
  readonly number: number;
  readonly text: string;
}

/** A unit, or a rule drawn under the names. */
const UNIT =
  /^([([].*|.*[/°%].*|[-=_+]*|[pnµμumckMG]?(s|m|g|V|A|W|K|T|S|Hz|Pa|eV|rad|Gal)|sec|min|h|ft|deg|dB|pp[mt]|counts?|a\.u\.)$/;

/** The separator that leaves the most numbers and the least else. In a tie, a comma is a separator. */
function chooseSeparator(sample: readonly Line[], mark: DecimalMark | undefined): Separator {
  const separators: Separator[] = mark === ',' ? [';', '\t', '|', ' ', ','] : [';', '\t', '|', ',', ' '];
  const shares = separators.map((separator) => {
    const rows = sample.map(({ text }) => splitCells(text, separator));
    const cells = rows.flat().filter((cell) => !MISSING.test(cell));
    return cells.filter(isNumber).length / Math.max(1, cells.length) + (rows.some((row) => row.length > 1) ? 1e-3 : 0);
  });
  return separators[shares.indexOf(Math.max(...shares))];
}

/** Takes the mark from the first cell that can be read in one way only. "1.500" alone is one and a half. */
function chooseMark(name: string, rows: readonly Row[]): DecimalMark {
  let ambiguous: string | undefined;
  for (const { line, cells } of rows) {
    for (const cell of cells) {
      if (!/[.,]/.test(cell)) continue;
      const [point, comma] = [parseNumber(cell, '.'), parseNumber(cell, ',')];
      if ((point === undefined) !== (comma === undefined)) return point === undefined ? ',' : '.';
      if (point !== undefined && cell.includes(','))
        ambiguous ??= `Line ${line.number} of ${name} has "${cell}", which could be ${comma} or ${point}.`;
    }
  }
  if (ambiguous) throw new InputError(ambiguous, 'Set "decimalMark" to "," or ".".');
  return '.';
}

interface Row {
  readonly line: Line;
  readonly cells: readonly string[];
}

/** A spreadsheet's #N/A or #DIV/0! starts no comment. A survey's file names each line that it goes on to. */
const COMMENT = /^\s*"?(#(?!N\/A|[A-Z/0]+[!?])|[%!/]|(LINE|Line|TIE|Tie) +\S+\s*$)/;
const MOST_TITLES = 50;
const NOTES = /^(notes?|comments?|remarks?)$/i;

const countOf = (cells: readonly string[], test: (cell: string) => boolean): number => cells.filter(test).length;

/** Returns a function that drops the columns of text, such as station names, from a row. */
function textColumnRemover(rows: readonly Row[]): (cells: readonly string[]) => readonly string[] {
  const last = rows.at(-1)?.cells ?? [];
  const alike = rows.filter(({ cells }) => cells.length === last.length);
  const numeric = alike.filter(({ cells }) => cells.some(isNumber));
  const isText = last.map(
    (_, column) =>
      numeric.some(({ cells }) => !MISSING.test(cells[column])) &&
      !numeric.some(({ cells }) => isNumber(cells[column])),
  );
  if (alike.length < 2 || !isText.includes(true)) return (cells) => cells;
  return (cells) => (cells.length === last.length ? cells.filter((_, column) => !isText[column]) : cells);
}

/** From the first row of numbers, or from a row between it and any header that is half numbers: that is faulty data, not a title. */
function dataRows(name: string, rows: readonly Row[]): Row[] {
  const clean = rows.find(
    ({ cells }) => cells.some(isNumber) && cells.every((cell) => isNumber(cell) || MISSING.test(cell)),
  );
  if (!clean)
    throw new InputError(`${name} holds no rows of numbers.`, 'Save the values as plain text, one row a line.');
  const isFaulty = ({ cells }: Row): boolean =>
    cells.length === clean.cells.length &&
    2 * countOf(cells, isNumber) >= countOf(cells, (cell) => !MISSING.test(cell));
  const header = rows
    .slice(0, rows.indexOf(clean))
    .findLastIndex(({ cells }) => !cells.some(isNumber) && !cells.every((cell) => MISSING.test(cell)));
  return rows.slice(rows.findIndex((row, at) => row === clean || (at > header && isFaulty(row))));
}

/** The columns in use: spreadsheets pad rows with empty cells, on either side. */
function usedColumns(name: string, rows: readonly Row[]): [from: number, to: number] {
  const from = rows.reduce(
    (least, { cells }) =>
      Math.min(
        least,
        Math.max(
          0,
          cells.findIndex((cell) => cell !== ''),
        ),
      ),
    Infinity,
  );
  const to = rows.reduce((most, { cells }) => Math.max(most, cells.findLastIndex((cell) => cell !== '') + 1), 0);
  const short = rows.find(({ cells }) => cells.length < to);
  if (!short) return [from, to];
  const odd = short === rows[0] ? (rows.find(({ cells }) => cells.length >= to) ?? short) : short;
  throw new InputError(
    `Line ${odd.line.number} of ${name} has ${odd.cells.length} values, but line ${rows[0].line.number} has ${rows[0].cells.length}.`,
    'Give every row the same number of values, and start other lines with #.',
  );
}

/** A line with a name for each column in use; else one as wide as the data, where a column is empty or has no name. */
function namesAmong(
  lines: readonly (readonly string[])[],
  width: number,
  from: number,
  to: number,
): string[] | undefined {
  const isNamed = (cell: string): boolean => cell !== '';
  const exact = lines.filter((cells) => countOf(cells.slice(from), isNamed) === to - from);
  const aligned = lines.filter(
    (cells) => cells.length === width && countOf(cells.slice(from, to), isNamed) >= Math.max(2, to - from - 1),
  );
  const headers = (exact.length > 0 ? exact : aligned).map((cells) => cells.slice(from, to));
  return headers.findLast((cells) => !cells.every((cell) => UNIT.test(cell))) ?? headers.at(0);
}

/** pandas and R put the rows' numbers first, without a name. */
function withoutRowNumbers(table: NumericTable): NumericTable {
  const { names, columns, values } = table;
  if (names?.[0] !== '' || columns < 3) return table;
  const firsts = values.filter((_, at) => at % columns === 0);
  if (!firsts.every((own, row) => Number.isInteger(own) && own > (firsts[row - 1] ?? -1))) return table;
  return { ...table, names: names.slice(1), columns: columns - 1, values: values.filter((_, at) => at % columns > 0) };
}

export function readNumericTable(source: ByteSource, decimalMark?: DecimalMark): NumericTable {
  const { name } = source;
  const filled = readText(source)
    .split('\n')
    .map((text, index): Line => ({ number: index + 1, text }))
    .filter(({ text }) => /[^\s,;|"]/.test(text));
  const lines = filled
    .filter(({ text }) => !COMMENT.test(text))
    .map((line) => ({ ...line, text: line.text.replace(/\s#\s.*/, '') }));
  const wordless = lines.filter(({ text }) => !/[a-z]{4}/i.test(text));
  const separator = chooseSeparator((wordless.length > lines.length / 2 ? wordless : lines).slice(-20), decimalMark);
  // An instrument leaves out a last column of notes where there are none.
  const notes = lines
    .slice(0, MOST_TITLES)
    .map(({ text }) => splitCells(text, separator))
    .find((cells) => cells.length > 1 && NOTES.test(cells[cells.length - 1]));
  const cellsOf = (text: string, by: Separator = separator): string[] =>
    splitCells(text, by).slice(0, notes && notes.length - 1);
  const split = lines.map((line): Row => ({ line, cells: cellsOf(line.text) }));
  const withoutText = textColumnRemover(split);
  const rows = dataRows(
    name,
    split.map(({ line, cells }) => ({ line, cells: withoutText(cells) })),
  );
  const mark = decimalMark ?? chooseMark(name, rows);

  const [from, to] = usedColumns(name, rows);
  const columns = to - from;
  const values = new Float64Array(rows.length * columns);
  rows.forEach(({ line, cells }, row) => {
    for (let column = 0; column < columns; column++) {
      const cell = cells[from + column];
      const value = parseNumber(cell, mark);
      if (value === undefined)
        throw new InputError(
          `Line ${line.number} of ${name} has "${cell.slice(0, 40)}" where a number belongs.`,
          'Correct it, or start the line with #.',
        );
      values[row * columns + column] = value;
    }
  });

  // The names may stand in a comment, as NumPy writes them; after a label, as in "Data: y x"; and above a row of units.
  const above = filled.filter(({ number }) => number < rows[0].line.number);
  const headers = above
    .slice(-2)
    .map(({ text }) => text.replace(/^\s*[#%!/]+ */, '').replace(/^\s*\p{L}+: +/u, ''))
    .map((text) => withoutText(cellsOf(text, separator === '\t' && !text.includes('\t') ? ' ' : separator)));
  return withoutRowNumbers({
    names: namesAmong(headers, rows[0].cells.length, from, to),
    rows: rows.length,
    columns,
    values,
    preamble: above.map(({ text }) => text).join('\n'),
  });
}
