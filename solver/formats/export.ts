// Datasets to files.
import { axisValues, tableOf, type Dataset } from '../contract/datasets.ts';
import { sampleCount } from '../contract/ensemble.ts';
import { InputError } from '../contract/errors.ts';
import { encodeMatrixMarket } from './arrays/matrix-market.ts';
import { encodeNpy } from './arrays/npy.ts';
import { encodeRaw } from './arrays/raw.ts';
import { frequencyDataToTable } from './datasets/frequency-table.ts';
import { IMAGE_ENCODERS } from './images/write.ts';
import { encodeCsv } from './text/csv-writer.ts';
import { encodeGathersAsSegy, encodeGridAsSegy } from './traces/segy-writer.ts';

type Encoders<Data> = Readonly<Record<string, (dataset: Data) => Iterable<Uint8Array>>>;

/** By file extension. The first of each kind is what a run writes. */
const ENCODERS: { [Kind in Dataset['kind']]: Encoders<Extract<Dataset, { kind: Kind }>> } = {
  grid: { npy: ({ values, z, x }) => encodeNpy(values, [z.count, x.count]), sgy: encodeGridAsSegy, bin: encodeRaw },
  image: IMAGE_ENCODERS,
  ensemble: { npy: (data) => encodeNpy(data.values, [sampleCount(data), data.z.count, data.x.count]) },
  wavefields: {
    npy: ({ values, frequenciesHz, shots, z, x }) =>
      encodeNpy(values, [frequenciesHz.length, shots.length, z.count, x.count], true),
  },
  gathers: { sgy: encodeGathersAsSegy },
  'frequency-data': { csv: (data) => encodeCsv(frequencyDataToTable(data)) },
  matrix: { mtx: encodeMatrixMarket },
  table: { csv: encodeCsv },
  series: { csv: ({ time, values }) => encodeCsv(tableOf({ time_s: axisValues(time), amplitude: values })) },
};

const SYNONYMS = new Map(Object.entries({ segy: 'sgy', raw: 'bin', f32: 'bin', tiff: 'tif', fit: 'fits' }));

export const EXPORT_EXTENSIONS = Object.fromEntries(
  Object.entries(ENCODERS).map(([kind, encoders]) => [kind, Object.keys(encoders)]),
) as Record<Dataset['kind'], string[]>;

export function extensionsFor(kind: Dataset['kind']): string[] {
  return EXPORT_EXTENSIONS[kind];
}

export function encodeDataset(dataset: Dataset, extension: string): Iterable<Uint8Array> {
  const known = SYNONYMS.get(extension.toLowerCase()) ?? extension.toLowerCase();
  const choices = extensionsFor(dataset.kind);
  if (!choices.includes(known))
    throw new InputError(
      `Fathom cannot write this ${dataset.kind} dataset as ".${extension}".`,
      `End the name in .${choices.join(' or .')}.`,
    );
  return (ENCODERS[dataset.kind] as Encoders<Dataset>)[known](dataset);
}
