import type { Table } from '../../contract/datasets.ts';

const ROWS_PER_CHUNK = 4096;

/** Quotes a name where needed, and keeps a spreadsheet from taking it for a formula. */
function textCell(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",\n\r]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Of a table that has text among its numbers. */
export function csvOf(rows: readonly (readonly (string | number)[])[]): string {
  return rows
    .map((row) => `${row.map((cell) => (typeof cell === 'string' ? textCell(cell) : cell)).join(',')}\n`)
    .join('');
}

export function* encodeCsv({ columns }: Table): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  yield encoder.encode(`${columns.map(({ name }) => textCell(name)).join(',')}\n`);
  const rows = columns.at(0)?.values.length ?? 0;
  for (let first = 0; first < rows; first += ROWS_PER_CHUNK) {
    const lines = Array.from({ length: Math.min(ROWS_PER_CHUNK, rows - first) }, (_, row) =>
      columns.map(({ values }) => values[first + row]).join(','),
    );
    yield encoder.encode(`${lines.join('\n')}\n`);
  }
}
