// Tells the formats apart, and opens a file as traces or as an array.
import { InputError } from '../contract/errors.ts';
import type { ArrayOptions, FileFormat } from '../contract/import-options.ts';
import { looksLikeHdf5, readHdf5 } from './arrays/hdf5.ts';
import { looksLikeMat, readMat } from './arrays/mat.ts';
import { looksLikeNpy, readNpy } from './arrays/npy.ts';
import { readRaw } from './arrays/raw.ts';
import { looksLikeRsf, readRsf } from './arrays/rsf.ts';
import type { StoredArray, VariableChoice } from './arrays/stored-array.ts';
import { readTextGrid } from './arrays/text-grid.ts';
import { readTraceSection } from './arrays/trace-section.ts';
import type { ByteSource, Warn } from './bytes.ts';
import { looksLikeFits, readFits } from './images/fits.ts';
import { looksLikeJpeg, readJpeg } from './images/jpeg.ts';
import { looksLikePng, readPng } from './images/png.ts';
import { looksLikeTiff, readTiff } from './images/tiff.ts';
import { looksLikeText } from './text/decode.ts';
import { looksLikeSeg2, openSeg2 } from './traces/seg2.ts';
import { looksLikeSegy, openSegy, type TraceFileOptions } from './traces/segy.ts';
import { looksLikeSu, openSu } from './traces/su.ts';
import type { TraceFile } from './traces/trace-file.ts';

const named =
  (pattern: RegExp) =>
  ({ name }: ByteSource): boolean =>
    pattern.test(name.replace(/\.gz$/i, ''));

/** Signatures first. Then the name, so that a damaged file gets its own format's message. Guesses last. */
const DETECTORS: readonly (readonly [FileFormat, (source: ByteSource) => boolean])[] = [
  ['npy', looksLikeNpy],
  ['hdf5', looksLikeHdf5],
  ['mat', looksLikeMat],
  ['png', looksLikePng],
  ['tiff', looksLikeTiff],
  ['jpeg', looksLikeJpeg],
  ['fits', looksLikeFits],
  ['seg2', looksLikeSeg2],
  ['segy', looksLikeSegy],
  ['segy', named(/\.se?gy$/i)],
  ['su', named(/\.su$/i)],
  ['npy', named(/\.npy$/i)],
  ['png', named(/\.png$/i)],
  ['tiff', named(/\.tiff?$/i)],
  ['jpeg', named(/\.jpe?g$/i)],
  ['fits', named(/\.fi?ts?$/i)],
  ['mat', named(/\.mat$/i)],
  ['rsf', (source) => named(/\.rsf$/i)(source) || looksLikeRsf(source)],
  ['text', (source) => looksLikeText(source.read(0, 2 ** 16))],
  ['su', looksLikeSu],
];

/** Only a raw file is given a data type, so that names its format too. */
export function detectFormat(source: ByteSource, options: Pick<ArrayOptions, 'format' | 'dataType'> = {}): FileFormat {
  const given = options.format ?? (options.dataType && 'raw');
  if (source.size === 0) throw new InputError(`${source.name} is empty.`, 'Copy or export the file again.');
  return given ?? DETECTORS.find(([, matches]) => matches(source))?.[0] ?? 'raw';
}

const TRACE_READERS = { segy: openSegy, su: openSu, seg2: openSeg2 };
export type TraceFormat = keyof typeof TRACE_READERS;

export function isTraceFormat(format: FileFormat): format is TraceFormat {
  return format in TRACE_READERS;
}

export function isPictureFormat(format: FileFormat): boolean {
  return ['png', 'tiff', 'jpeg', 'fits'].includes(format);
}

export function openTraces(source: ByteSource, format: TraceFormat, options: TraceFileOptions, warn: Warn): TraceFile {
  return TRACE_READERS[format](source, options, warn);
}

/** It picks among several arrays in a file. */
export interface ArrayRequest extends Omit<VariableChoice, 'variable'> {
  /** Whether a raw file's shape may be guessed. */
  readonly guess?: boolean;
}

export async function readArray(
  source: ByteSource,
  options: ArrayOptions,
  { rank, likely, guess }: ArrayRequest,
  warn: Warn,
): Promise<StoredArray> {
  const format = detectFormat(source, options);
  if (isTraceFormat(format)) return readTraceSection(openTraces(source, format, options, warn));
  switch (format) {
    case 'npy':
      return readNpy(source);
    case 'mat':
      return readMat(source, { variable: options.variable, rank, likely });
    case 'hdf5':
      return readHdf5(source, { variable: options.variable, rank, likely });
    case 'rsf':
      return readRsf(source);
    case 'text':
      return readTextGrid(source, options);
    case 'png':
      return readPng(source);
    case 'tiff':
      return readTiff(source, options.page);
    case 'jpeg':
      return readJpeg(source);
    case 'fits':
      return readFits(source, options.page);
    case 'raw':
      return readRaw(source, options, guess ? warn : undefined);
  }
}
