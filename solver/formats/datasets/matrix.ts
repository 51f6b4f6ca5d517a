// An operator, a penalty or a tensor.
import type { MatrixData } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import type { MatrixOptions } from '../../contract/import-options.ts';
import { readSparseMat } from '../arrays/mat.ts';
import { looksLikeMatrixMarket, readMatrixMarket } from '../arrays/matrix-market.ts';
import type { StoredArray } from '../arrays/stored-array.ts';
import type { ByteSource, Warn } from '../bytes.ts';
import { detectFormat, readArray } from '../open.ts';
import { readNumericTable } from '../text/numeric-table.ts';

const USUAL_NAMES = /(^|\/)(a|g|k|matrix|operator|tensor)$/i;

function fromArray(name: string, { shape, values, isComplex }: Omit<StoredArray, 'axisOrder'>): MatrixData {
  if (isComplex) throw new InputError(`${name} is complex.`, 'Save it as the real matrix [Re -Im; Im Re].');
  if (shape.length < 2 || shape.length > 3 || values.length === 0)
    throw new InputError(`${name} has the shape (${shape.join(', ')}).`, 'Give a matrix, or a tensor of three axes.');
  return { kind: 'matrix', rows: shape[0], columns: values.length / shape[0], values, lastAxis: shape.at(2) };
}

async function readStored(
  source: ByteSource,
  { variable, decimalMark }: MatrixOptions,
  warn: Warn,
): Promise<MatrixData> {
  const format = detectFormat(source);
  const choice = { variable, rank: [2, 3], likely: USUAL_NAMES };
  if (format === 'text') {
    if (looksLikeMatrixMarket(source)) return readMatrixMarket(source);
    const { rows, columns, values } = readNumericTable(source, decimalMark);
    return fromArray(source.name, { shape: [rows, columns], values });
  }
  if (format !== 'npy' && format !== 'mat' && format !== 'hdf5')
    throw new InputError(`${source.name} holds no matrix.`, 'Save it as CSV, .npy, MAT or Matrix Market.');
  const sparse = format === 'mat' ? readSparseMat(source, choice) : undefined;
  return sparse ?? fromArray(source.name, await readArray(source, { variable }, choice, warn));
}

export async function readMatrix(source: ByteSource, options: MatrixOptions, warn: Warn): Promise<MatrixData> {
  const matrix = await readStored(source, options, warn);
  if (!matrix.values.every(Number.isFinite))
    throw new InputError(`${source.name} has missing or infinite entries.`, 'Give a number for each, zeros too.');
  return matrix;
}
