// Files to datasets, by the kind of input that a method asks for.
import type * as z from 'zod';
import type { FrequencyData, Grid, Image, MatrixData, Series, ShotGathers, Table } from '../contract/datasets.ts';
import { InputError } from '../contract/errors.ts';
import type { ImageOptions } from '../contract/image-options.ts';
import type { GridOptions, INPUT_OPTIONS, InputKind, ShotOptions } from '../contract/import-options.ts';
import type { StoredArray } from './arrays/stored-array.ts';
import type { ByteSource, Warn } from './bytes.ts';
import { tableToFrequencyData } from './datasets/frequency-table.ts';
import { toGathers } from './datasets/gathers.ts';
import { QUANTITIES, toGrid, type ImportContext, type Quantity } from './datasets/grid.ts';
import { toImage, toPsf } from './datasets/image.ts';
import { readMatrix } from './datasets/matrix.ts';
import { readSeries } from './datasets/series.ts';
import { readTable } from './datasets/table.ts';
import { readAmplitudes } from './field/amplitudes.ts';
import { readOffsets } from './field/offsets.ts';
import { readSoundings } from './field/soundings.ts';
import { readLog } from './field/well-log.ts';
import { detectFormat, isTraceFormat, openTraces, readArray } from './open.ts';
import { readNumericTable } from './text/numeric-table.ts';

export interface InputDatasets {
  shots: ShotGathers | FrequencyData;
  velocity: Grid;
  density: Grid;
  quality: Grid;
  series: Series;
  table: Table;
  image: Image;
  psf: Image;
  matrix: MatrixData;
  soundings: Table;
  offsets: Table;
  log: Table;
  amplitudes: Table;
}

export type InputOptions<Kind extends InputKind> = z.output<(typeof INPUT_OPTIONS)[Kind]>;
type Importer<Options, Result> = (
  sources: readonly ByteSource[],
  options: Options,
  context: ImportContext,
) => Result | Promise<Result>;

function importShots(
  sources: readonly ByteSource[],
  options: ShotOptions,
  { warn }: ImportContext,
): InputDatasets['shots'] {
  const formats = sources.map((source) => detectFormat(source, options));
  if (sources.length === 1 && formats[0] === 'text')
    return tableToFrequencyData(sources[0].name, readNumericTable(sources[0], options.decimalMark), options.columns);
  const files = formats.map((format, index) => {
    if (isTraceFormat(format)) return openTraces(sources[index], format, options, warn);
    throw new InputError(
      `${sources[index].name} is not a SEG-Y, SU or SEG-2 file.`,
      'Choose files of shot gathers, or name their "format" if they are.',
    );
  });
  return toGathers(files, options, warn);
}

function only(sources: readonly ByteSource[]): ByteSource {
  if (sources.length > 1)
    throw new InputError(
      `${sources[0].name} and ${sources.length - 1} more are given for an input that takes one file.`,
      'Name one of them.',
    );
  return sources[0];
}

function gridImporter(quantity: Quantity): Importer<GridOptions, Grid> {
  return async (sources, options, context) =>
    toGrid(
      sources[0].name,
      await readArray(only(sources), options, { rank: 2 }, context.warn),
      quantity,
      options,
      context,
    );
}

function pictureImporter<Options extends ImageOptions>(
  convert: (name: string, stored: StoredArray, options: Options, warn: Warn) => Image,
): Importer<Options, Image> {
  return async (sources, options, { warn }) =>
    convert(
      sources[0].name,
      await readArray(only(sources), { axisOrder: 'zx', ...options }, { rank: 2 }, warn),
      options,
      warn,
    );
}

const IMPORTERS: { [Kind in InputKind]: Importer<InputOptions<Kind>, InputDatasets[Kind]> } = {
  shots: importShots,
  velocity: gridImporter(QUANTITIES.velocity),
  density: gridImporter(QUANTITIES.density),
  quality: gridImporter(QUANTITIES.quality),
  series: (sources, options, { warn }) => readSeries(only(sources), options, warn),
  table: (sources, options, { warn }) => readTable(only(sources), options, warn),
  matrix: (sources, options, { warn }) => readMatrix(only(sources), options, warn),
  soundings: (sources, options, { warn }) => readSoundings(sources, options, warn),
  offsets: (sources, options, { warn }) => readOffsets(only(sources), options, warn),
  log: (sources, options, { warn }) => readLog(only(sources), options, warn),
  amplitudes: (sources, options, { warn }) => readAmplitudes(sources, options, warn),
  image: pictureImporter(toImage),
  psf: pictureImporter(toPsf),
};

export async function importDataset<Kind extends InputKind>(
  kind: Kind,
  sources: readonly ByteSource[],
  options: InputOptions<Kind>,
  context: ImportContext,
): Promise<InputDatasets[Kind]> {
  return IMPORTERS[kind](sources, options, context);
}
