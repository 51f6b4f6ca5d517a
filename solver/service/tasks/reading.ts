// Reads what a project holds, for showing and for export.
import { statSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { gatherImage } from '../../contract/acquisition.ts';
import { gridOn, type Ensemble, type Grid } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { viewableOf } from '../../contract/facts.ts';
import type { InputKind } from '../../contract/import-options.ts';
import type { OutputRecord } from '../../contract/results.ts';
import type { Viewable, Wavefield } from '../../contract/views.ts';
import { readNpy } from '../../formats/arrays/npy.ts';
import { damaged, readExactly } from '../../formats/bytes.ts';
import { encodeDataset } from '../../formats/export.ts';
import type { InputDatasets } from '../../formats/import.ts';
import { requireShot } from '../../methods/wave-views.ts';
import { copyAtomically, writeAtomically } from '../../project/files.ts';
import { outputAsInput, pathsOf, type Located } from '../../project/locate.ts';
import { FileOpener } from '../../runtime/file-source.ts';
import { loadInput, type ResolvedInput } from '../../runtime/inputs.ts';

type Loaded = InputDatasets[InputKind];
type WavefieldsHead = Extract<Viewable, { kind: 'wavefields' }>;

const READ_AS = {
  gathers: 'shots',
  'frequency-data': 'shots',
  table: 'table',
  series: 'series',
  image: 'image',
  matrix: 'matrix',
} as const;
const MOST_INDEXED = 3;

/** Between calls no file is held open, so that it can be moved or deleted; it opens again when it is read. */
const files = new FileOpener();
/** Shots by their files and options, since indexing a large survey takes seconds. */
const indexed = new Map<string, Loaded>();

async function loadOnce(input: ResolvedInput): Promise<Loaded> {
  if (input.kind !== 'shots') return loadInput(input, files, () => undefined);
  const changed = input.paths.map((path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs);
  const key = JSON.stringify([input.paths, input.options, changed]);
  const shots = indexed.get(key) ?? (await loadInput(input, files, () => undefined));
  indexed.delete(key);
  for (const old of [...indexed.keys()].slice(0, 1 - MOST_INDEXED)) indexed.delete(old);
  indexed.set(key, shots);
  return shots;
}

function recorded(path: string, { kind, z, x, unit = '' }: OutputRecord): Grid | Ensemble {
  const { values, shape } = readNpy(files.open(path));
  if (!z || !x || values.length !== z.count * x.count * (kind === 'ensemble' ? shape[0] : 1))
    throw damaged(path, 'it does not have the shape that was recorded');
  return kind === 'ensemble' ? { kind, z, x, unit, values: Float32Array.from(values) } : gridOn({ z, x }, values, unit);
}

/** Shots can be read from only within `use`. */
async function withData<Result>(
  located: Located,
  use: (data: Loaded | Ensemble | WavefieldsHead) => Result | Promise<Result>,
): Promise<Result> {
  try {
    if ('input' in located) return await use(await loadOnce(located.input));
    const { path, output } = located;
    const { kind, z, x, frequenciesHz = [], shots = [] } = output;
    if (kind === 'grid' || kind === 'ensemble') return await use(recorded(path, output));
    if (kind !== 'wavefields') {
      const data = await loadOnce(outputAsInput(path, output, READ_AS[kind]));
      return await use(data.kind === 'image' ? { ...data, white: output.white } : data);
    }
    if (!z || !x || shots.length === 0)
      throw new InputError(`The axes of ${path} were not recorded.`, 'Export it instead.');
    return await use({ kind, z, x, frequenciesHz, shots });
  } finally {
    files.close();
  }
}

function notOfKind(what: string): InputError {
  return new InputError(`This dataset holds no ${what}.`, 'Choose another.');
}

export function readData(located: Located): Promise<Viewable> {
  return withData(located, viewableOf);
}

export function readGather(located: Located, shot: number): Promise<Grid> {
  return withData(located, (data) => {
    if (data.kind !== 'gathers') throw notOfKind('shot gathers');
    requireShot(data, shot);
    return gatherImage(data, shot);
  });
}

/** Reads the one field only, counting back from the end of the file. */
export function readWavefield(located: Located, frequency: number, shot: number): Promise<Wavefield> {
  return withData(located, (data) => {
    if (data.kind !== 'wavefields' || frequency >= data.frequenciesHz.length || shot >= data.shots.length)
      throw notOfKind('such wavefield');
    const { z, x, frequenciesHz, shots } = data;
    const source = files.open(pathsOf(located)[0]);
    const bytes = 8 * z.count * x.count;
    const fromEnd = (frequenciesHz.length - frequency) * shots.length - shot;
    const field = readExactly(source, source.size - fromEnd * bytes, bytes, 'the wavefield');
    return { z, x, values: new Float32Array(new Uint8Array(field).buffer) };
  });
}

/** An output in its own format is copied as it is. */
export async function exportData(located: Located, path: string): Promise<void> {
  if (pathsOf(located).includes(resolve(path)))
    throw new InputError(`${path} is the dataset's own file.`, 'Choose another name.');
  if ('output' in located && extname(located.path) === extname(path).toLowerCase())
    return copyAtomically(located.path, path);
  return withData(located, (data) => {
    if (data.kind === 'wavefields')
      throw new InputError('Wavefields are written as .npy only.', 'End the name in .npy.');
    return writeAtomically(path, encodeDataset(data, extname(path).slice(1)));
  });
}
