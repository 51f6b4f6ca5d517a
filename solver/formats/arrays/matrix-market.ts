// NIST's Matrix Market exchange format.
import type { MatrixData } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { damaged, type ByteSource } from '../bytes.ts';
import { decodeText, readText } from '../text/decode.ts';
import { readNumericTable } from '../text/numeric-table.ts';
import { sparseMatrix } from './sparse-matrix.ts';

const BANNER =
  /^\s*%+MatrixMarket\s+matrix\s+(coordinate|array)\s+(\w+)\s+(general|symmetric|skew-symmetric|hermitian)/i;
const LINES_PER_CHUNK = 8192;

export function looksLikeMatrixMarket(source: ByteSource): boolean {
  return /^\s*%+MatrixMarket/i.test(decodeText(source.read(0, 128)));
}

export function readMatrixMarket(source: ByteSource): MatrixData {
  const { name } = source;
  const text = readText(source);
  const [, layout, field, symmetry] = (BANNER.exec(text) ?? []).map((word) => word.toLowerCase());
  const size = /^[ \t]*(\d+)[ \t]+(\d+)(?:[ \t]+(\d+))?[ \t]*$/m.exec(text);
  if (!layout || !size) throw damaged(name, 'it lacks the banner or the line of sizes');
  if (field === 'complex') throw new InputError(`${name} is complex.`, 'Save it as the real matrix [Re -Im; Im Re].');
  const [rows, columns] = size.slice(1, 3).map(Number);
  const mirror = symmetry === 'general' ? 0 : symmetry === 'skew-symmetric' ? -1 : 1;
  // Blank lines keep the numbering for the messages.
  const end = size.index + size[0].length;
  const body = new TextEncoder().encode(text.slice(0, end).replace(/[^\n]/g, '') + text.slice(end));
  const table = readNumericTable({ name, size: body.length, read: () => body });
  const isListed = layout === 'coordinate';
  const [count, width] = isListed
    ? [Number(size[3]), field === 'pattern' ? 2 : 3]
    : [mirror ? (rows * (rows + mirror)) / 2 : rows * columns, 1];
  if (table.values.length !== count * width || (isListed && table.columns !== width))
    throw damaged(name, `it announces ${count} entries, and holds ${table.values.length / width}`);
  return sparseMatrix(name, rows, columns, (add) => {
    for (let at = 0, row = mirror < 0 ? 1 : 0, column = 0; at < count; at++) {
      if (isListed) [row, column] = [table.values[width * at] - 1, table.values[width * at + 1] - 1];
      const value = width === 2 ? 1 : table.values[width * at + width - 1];
      add(row, column, value);
      if (mirror && row !== column) add(column, row, mirror * value);
      if (++row === rows) [row, column] = [mirror ? column + (mirror < 0 ? 2 : 1) : 0, column + 1];
    }
  });
}

export function* encodeMatrixMarket({ rows, columns, values, sparse }: MatrixData): Generator<Uint8Array> {
  let lines = ['%%MatrixMarket matrix coordinate real general', `${rows} ${columns} ${values.length}`];
  for (let row = 0, at = 0; row < rows; row++) {
    for (const end = sparse ? sparse.starts[row + 1] : at + columns; at < end; at++)
      lines.push(`${row + 1} ${1 + (sparse ? sparse.places[at] : at % columns)} ${values[at]}`);
    if (lines.length < LINES_PER_CHUNK && row + 1 < rows) continue;
    yield new TextEncoder().encode(`${lines.join('\n')}\n`);
    lines = [];
  }
}
