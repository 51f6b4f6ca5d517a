// The data of the open project: what there is, what it is called, and reading it.
import type { Acquisition, Dataset, Grid } from '../../solver/contract/datasets.ts';
import type { InputDeclaration } from '../../solver/contract/declarations.ts';
import { pictureOf } from '../../solver/contract/image.ts';
import type { InputKind } from '../../solver/contract/import-options.ts';
import type { DataRef } from '../../solver/contract/project.ts';
import type { OutputRecord } from '../../solver/contract/results.ts';
import type { Viewable } from '../../solver/contract/views.ts';
import { inSentence, spell } from '../../solver/contract/wording.ts';
import type { Picture } from '../raster/scene.ts';
import { useHome } from '../stores/home.ts';
import { solver } from '../stores/link.ts';
import { useProject } from '../stores/project.ts';
import { useLatest, type Latest } from './latest.ts';

export const KIND_TITLES: Record<InputKind, string> = {
  shots: 'Shots',
  velocity: 'Velocity model',
  density: 'Density model',
  quality: 'Q model',
  series: 'Wavelet or signal',
  table: 'Table',
  image: 'Image',
  psf: 'PSF',
  matrix: 'Matrix or tensor',
  soundings: 'EM soundings',
  offsets: 'GNSS offsets',
  log: 'Well log',
  amplitudes: 'Amplitudes by angle',
};

const OUTPUT_KINDS: Partial<Record<Dataset['kind'], InputKind>> = {
  gathers: 'shots',
  'frequency-data': 'shots',
  series: 'series',
  table: 'table',
  image: 'image',
};
const MOST_CACHED = 10;

export const keyOf = (ref: DataRef): string => Object.entries(ref).sort().join();
export const inputTitle = (name: string, input: InputDeclaration | undefined): string => input?.title ?? spell(name);

function usableAs({ kind, unit, file }: OutputRecord): InputKind | undefined {
  if (kind === 'image' && file.startsWith('psf.')) return 'psf';
  return kind === 'grid' && unit === 'm/s' ? 'velocity' : OUTPUT_KINDS[kind];
}

/** The kind of input that it can be. */
export function kindOf(ref: DataRef): InputKind | undefined {
  const project = useProject();
  if ('dataset' in ref) return project.dataset(ref.dataset)?.kind;
  const run = project.run(ref.run);
  const method = useHome().method(run?.draft.method);
  if ('output' in ref) return run?.outputs[ref.output] && usableAs(run.outputs[ref.output]);
  return method?.inputs['input' in ref ? ref.input : (method.iterates?.from ?? '')]?.kind;
}

export function labelOf(ref: DataRef): string {
  const project = useProject();
  const name = project.ownerOf(ref)?.name ?? 'Missing';
  if ('dataset' in ref) return name;
  if ('iteration' in ref) return `${name}, iteration ${ref.iteration}`;
  const { draft, outputs = {} } = project.run(ref.run) ?? {};
  if ('input' in ref) return inputTitle(ref.input, useHome().method(draft?.method)?.inputs[ref.input]);
  return Object.keys(outputs).length === 1 ? name : `${name}: ${inSentence(spell(ref.output))}`;
}

/** All that can be an input of this kind: the datasets, then the runs' outputs. */
export function choicesOf(kind: InputKind): DataRef[] {
  const { datasets, runs } = useProject();
  const outputs = runs.flatMap(({ id, outputs: own }) => Object.keys(own).map((output) => ({ run: id, output })));
  return [...datasets.map(({ id }) => ({ dataset: id })), ...outputs].filter((ref) => kindOf(ref) === kind);
}

export interface DataRequest {
  readonly project: string;
  readonly ref: DataRef;
  /** Changes when the data does. */
  readonly version: unknown;
}

export function requestFor(ref: DataRef): DataRequest {
  const project = useProject();
  const owner = project.ownerOf(ref);
  return { project: project.folder, ref, version: [owner?.createdAt, owner && 'options' in owner && owner.options] };
}

const cache = new Map<string, Promise<Viewable>>();

export function readData(request: DataRequest): Promise<Viewable> {
  const key = JSON.stringify(request);
  const data = cache.get(key) ?? solver.readData({ project: request.project, ref: request.ref });
  cache.delete(key);
  for (const old of [...cache.keys()].slice(0, 1 - MOST_CACHED)) cache.delete(old);
  cache.set(key, data);
  data.catch(() => cache.delete(key));
  return data;
}

export function useData(wanted: () => DataRef | undefined): Latest<Viewable> {
  return useLatest(() => {
    const ref = wanted();
    return ref && requestFor(ref);
  }, readData);
}

const pictures = new WeakMap<object, Picture>();

/** What a viewer draws of a grid or an image. */
export function asPicture(data: Viewable | undefined): Picture | undefined {
  if (data && 'picture' in data) return { grid: data.picture };
  if (data?.kind !== 'image') return data?.kind === 'grid' ? { grid: data } : undefined;
  return pictures.get(data) ?? pictures.set(data, pictureOf(data)).get(data);
}

export const asGrid = (data: Viewable | undefined): Grid | undefined => (data?.kind === 'grid' ? data : undefined);
export const acquisitionIn = (data: Viewable | undefined): Acquisition | undefined =>
  data && 'acquisition' in data ? data.acquisition : undefined;
