// As much as can be shown of files under some import options, whether or not they import.
import { gatherImage, shotCount } from '../contract/acquisition.ts';
import { gridOn, type Grid } from '../contract/datasets.ts';
import { InputError } from '../contract/errors.ts';
import { describeDataset, viewableOf } from '../contract/facts.ts';
import { HEADER_FIELDS, type GridOptions, type InputKind, type ShotOptions } from '../contract/import-options.ts';
import type { ImportPreview } from '../contract/views.ts';
import type { ByteSource, Warn } from './bytes.ts';
import { orientSection } from './datasets/grid.ts';
import type { InputDatasets } from './import.ts';
import { detectFormat, isTraceFormat, openTraces, readArray, type TraceFormat } from './open.ts';
import { readColumns } from './text/las.ts';
import { BYTE } from './traces/trace-header.ts';

type Part = Partial<ImportPreview>;
type Options = ShotOptions & GridOptions;

const HEAD_ROWS = 40;
const MOST_HEAD_COLUMNS = 64;
const ignore: Warn = () => undefined;

/** The import itself reports a fault of the file, so a part that meets one is only left out. */
async function ifReadable(read: () => Part | Promise<Part>): Promise<Part> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  }
}

function tracePart(source: ByteSource, format: TraceFormat, options: Options, withHeaders: boolean): Part {
  const tolerant = { ...options, completeTracesOnly: true };
  const file = openTraces(source, format, tolerant, ignore);
  const part = { textHeader: file.text.replace(/[^\P{Cc}\n]/gu, ' '), derived: { byteOrder: file.byteOrder } };
  if (!withHeaders || format === 'seg2' || file.traces === 0) return part;
  const unscaled = { coordinateScalar: 1, elevationScalar: 1, lengthUnit: 'm' } as const;
  const stored = openTraces(source, format, { ...tolerant, ...unscaled }, ignore).header(0);
  const [first, last] = [file.header(0), file.header(file.traces - 1)];
  return {
    ...part,
    derived: { ...part.derived, coordinateScalar: first.coordinateScalar },
    headers: HEADER_FIELDS.map((name) => ({
      name,
      byte: BYTE[name],
      stored: stored[name],
      first: first[name],
      last: last[name],
    })),
  };
}

function textPart(source: ByteSource, { decimalMark }: Options): Part {
  const { names, rows, columns, values } = readColumns(source, decimalMark);
  if (columns > MOST_HEAD_COLUMNS) return {};
  const row = (_: unknown, at: number): number[] => [...values.subarray(at * columns, (at + 1) * columns)];
  return { head: { names, rows: Array.from({ length: Math.min(rows, HEAD_ROWS) }, row) } };
}

/** The stored numbers by row and column, which need no spacing or unit. */
async function storedPart(source: ByteSource, options: Options): Promise<Part> {
  const stored = await readArray(source, options, { rank: 2, guess: true }, ignore);
  const { shape, values } = orientSection(source.name, stored, options);
  const axis = (label: string, count: number): Grid['x'] => ({ label, unit: '', count, origin: 1, step: 1 });
  return {
    picture: gridOn({ z: axis('Row', shape[0]), x: axis('Column', shape[1]) }, values, 'as stored'),
    derived: { axisOrder: stored.axisOrder, variable: stored.variable, byteOrder: stored.byteOrder },
  };
}

function datasetPart(dataset: InputDatasets[InputKind]): Part {
  const viewable = viewableOf(dataset);
  const facts = describeDataset(viewable);
  switch (dataset.kind) {
    case 'grid': {
      const { z, x } = dataset;
      const spacing = z.step === x.step ? { spacingM: x.step } : { spacingXM: x.step, spacingZM: z.step };
      const derived = { ...spacing, shape: [z.count, x.count], originXM: x.origin, originZM: z.origin };
      return { facts, derived, picture: dataset };
    }
    case 'gathers': {
      const { acquisition, intervalS } = dataset;
      return { facts, acquisition, derived: { intervalS }, picture: gatherImage(dataset, shotCount(acquisition) >> 1) };
    }
    case 'frequency-data':
      return { facts, acquisition: dataset.acquisition };
    case 'series':
      return { facts, series: dataset, derived: { intervalS: dataset.time.step } };
    case 'image':
      return { facts, image: dataset, derived: { saturation: dataset.saturation } };
    case 'matrix':
    case 'table':
      return { facts, picture: 'picture' in viewable ? viewable.picture : undefined };
  }
}

/** `dataset` is what the files import as, if they do. */
export async function previewFiles(
  kind: InputKind,
  source: ByteSource,
  options: Options,
  dataset: InputDatasets[InputKind] | undefined,
): Promise<Part> {
  const isGrid = kind === 'velocity' || kind === 'density' || kind === 'quality';
  const parts = [
    await ifReadable(() => ({ derived: { format: detectFormat(source, options) } })),
    await ifReadable(() => {
      const format = detectFormat(source, options);
      if (isTraceFormat(format)) return tracePart(source, format, options, kind === 'shots');
      return format === 'text' && kind !== 'matrix' ? textPart(source, options) : {};
    }),
    isGrid ? await ifReadable(() => storedPart(source, options)) : {},
    dataset ? datasetPart(dataset) : {},
  ];
  return parts.reduce((all, part) => ({ ...all, ...part, derived: { ...part.derived, ...all.derived } }));
}
