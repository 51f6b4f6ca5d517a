// A line of text as cells, and a cell as a number.

export type DecimalMark = '.' | ',';
/** A space stands for any run of white space. */
export type Separator = ';' | '\t' | '|' | ',' | ' ';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
export const MISSING = /^(|nan|na|n\/a|#n\/a|null|none|\*+)$/i;
const GROUPED = {
  '.': /^[+-]?\d{1,3}([, '’\u00a0\u202f]\d{3})+(\.\d*)?$/,
  ',': /^[+-]?\d{1,3}([. '’\u00a0\u202f]\d{3})+(,\d*)?$/,
};

export function splitCells(text: string, separator: Separator): string[] {
  if (!text.includes('"'))
    return (separator === ' ' ? text.trim().split(/\s+/) : text.split(separator)).map((cell) => cell.trim());
  const cells = [''];
  text
    .trim()
    .split('"')
    .forEach((piece, index) => {
      const [first, ...rest] = index % 2 === 1 ? [piece] : piece.split(separator === ' ' ? /\s+/ : separator);
      cells[cells.length - 1] += first;
      for (const cell of rest) cells.push(cell);
    });
  return cells.map((cell) => cell.trim());
}

/** As satellite receivers write it, 5332.5063N for 53 degrees and 32.5063 minutes; or in plain degrees. */
const PLACE = /^(?:(\d{2,3})(\d\d[.,]\d+)|(\d{1,3}[.,]\d+)°?) ?([NSEW])$/;

function degreesOf([, degrees, minutes, plain, side]: RegExpExecArray): number {
  const value = plain ? Number(plain.replace(',', '.')) : Number(degrees) + Number(minutes.replace(',', '.')) / 60;
  return 'SW'.includes(side) ? -value : value;
}

export function parseNumber(cell: string, mark: DecimalMark): number | undefined {
  if (mark === '.' && NUMBER.test(cell)) return Number(cell);
  if (MISSING.test(cell)) return NaN;
  if (/^[+-]?inf(inity)?$/i.test(cell)) return cell.startsWith('-') ? -Infinity : Infinity;
  const place = PLACE.exec(cell);
  if (place) return degreesOf(place);
  let plain = cell.replace(/^\u2212/, '-').replace(/(?<=[\d.,])d(?=[+-]?\d+$)/i, 'e');
  if (GROUPED[mark].test(plain)) plain = plain.replace(mark === '.' ? /[^\d.+-]/g : /[^\d,+-]/g, '');
  else if (mark === ',' && plain.includes('.')) return undefined;
  plain = plain.replace(mark, '.');
  return NUMBER.test(plain) ? Number(plain) : undefined;
}

export const isNumber = (cell: string): boolean =>
  !MISSING.test(cell) && (parseNumber(cell, '.') ?? parseNumber(cell, ',')) !== undefined;
