// What a file most likely is, for a user who has only dropped it on the window.
import { InputError } from '../contract/errors.ts';
import type { InputKind } from '../contract/import-options.ts';
import { summarise } from '../numerics/statistics.ts';
import { looksLikeMatrixMarket } from './arrays/matrix-market.ts';
import { columnOf, readTextGrid } from './arrays/text-grid.ts';
import type { ByteSource } from './bytes.ts';
import { looksLikeAmplitudes } from './field/amplitudes.ts';
import { looksLikeSoundings } from './field/coil-layouts.ts';
import { looksLikeOffsets } from './field/offsets.ts';
import { detectFormat, isPictureFormat, isTraceFormat, openTraces, readArray } from './open.ts';
import { findColumn } from './text/columns.ts';
import { looksLikeLas } from './text/las.ts';
import { readNumericTable } from './text/numeric-table.ts';
import type { TraceFile } from './traces/trace-file.ts';

const ignore = (): void => undefined;
const STACK_NAME = /angle|\d ?deg|(near|mid|far).*(stack|\d)|stack.*(near|mid|far)/i;
/** A matrix has more columns than this, or names on none. */
const MOST_TABLE_COLUMNS = 24;

function gridKind(source: ByteSource): InputKind {
  const name = fileName(source);
  if (/rho|dens/i.test(name)) return 'density';
  return /(^|[^a-z])qp?[^a-z]/i.test(name) ? 'quality' : 'velocity';
}

const fileName = ({ name }: ByteSource): string => name.replace(/^.*[\\/]/, '');

function pictureKind(source: ByteSource): InputKind {
  return /psf|kernel(?!.*img)/i.test(fileName(source)) ? 'psf' : 'image';
}

/** Seismic traces swing about zero, which no model does. */
function traceKind(source: ByteSource, file: TraceFile): InputKind {
  if (file.traces === 1) return isDataName(source) ? 'table' : 'series';
  if (STACK_NAME.test(fileName(source))) return 'amplitudes';
  const values = new Float64Array(file.samples);
  const positive = [0, 0.3, 0.6, 1].every((share) => {
    file.readTrace(Math.round(share * (file.traces - 1)), values);
    return values.every((value) => value > 0);
  });
  return positive && file.container !== 'SEG-2' ? gridKind(source) : 'shots';
}

const isDataName = (source: ByteSource): boolean => /^[bdy]\.|data|trace/i.test(fileName(source));
const isMatrixName = (source: ByteSource): boolean => /^[AGK]\.|[Mm]atrix|[Oo]perator|[Tt]ensor/.test(fileName(source));

function textKind(source: ByteSource): InputKind {
  if (looksLikeLas(source)) return 'log';
  if (looksLikeMatrixMarket(source) || isMatrixName(source)) return 'matrix';
  const table = readNumericTable(source);
  const has = (role: string): boolean => findColumn(source.name, table, role, {}) >= 0;
  if (has('frequency_hz') && has('receiver_x_m')) return 'shots';
  if (looksLikeSoundings(table)) return 'soundings';
  if (looksLikeOffsets(table)) return 'offsets';
  if (looksLikeAmplitudes(table) || /horizon/i.test(fileName(source))) return 'amplitudes';
  if (table.columns <= 2) {
    const { min, max } = summarise(columnOf(table, table.columns - 1));
    const isWavelet = min < 0 && max > 0 && (!table.names || /^t|wavelet|ampl/i.test(table.names[0]));
    return isWavelet && !isDataName(source) ? 'series' : 'table';
  }
  if (table.columns > MOST_TABLE_COLUMNS || readTextGrid(source, {}).axes) return gridKind(source);
  return !table.names && table.values.every((value) => value > 0) ? gridKind(source) : 'table';
}

/** A file that cannot be read gets the kind that is usual for its format, whose preview then says what is wrong. */
export async function guessKind(source: ByteSource): Promise<InputKind> {
  let usual: InputKind = gridKind(source);
  try {
    const format = detectFormat(source);
    if (format === 'text') {
      usual = 'table';
      return textKind(source);
    }
    if (isTraceFormat(format)) {
      usual = 'shots';
      const file = openTraces(source, format, { completeTracesOnly: true }, ignore);
      return file.traces > 0 ? traceKind(source, file) : usual;
    }
    if (format === 'raw') return usual;
    if (isPictureFormat(format)) return pictureKind(source);
    if (isMatrixName(source)) return 'matrix';
    const { shape, values } = await readArray(source, {}, { rank: 2 }, ignore);
    if (shape.includes(values.length)) return isDataName(source) ? 'table' : 'series';
    const { min, mean } = summarise(values);
    if (shape.length === 2 && Math.abs(mean * values.length - 1) < 1e-3) return 'psf';
    // No model of the ground comes near zero, or has channels.
    return shape.filter((length) => length > 1).length > 2 ||
      min < 0.01 * mean ||
      /blur|image|psf|kernel/i.test(fileName(source))
      ? pictureKind(source)
      : usual;
  } catch (error) {
    if (error instanceof InputError) return usual;
    throw error;
  }
}
