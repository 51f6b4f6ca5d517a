import { Gunzip } from 'fflate';
import { InputError } from '../contract/errors.ts';

/** A file that can be read in pieces. */
export interface ByteSource {
  readonly name: string;
  readonly size: number;
  /** Shorter than asked for at the end of the file. Later reads leave it intact. */
  read(offset: number, length: number): Uint8Array;
  /** Another file that this one refers to. */
  sibling?(path: string): ByteSource;
}

/** Tells the user of a guess or an oddity that does not stop the work. */
export type Warn = (message: string) => void;

/** The most that is held in memory of one file, after inflating. SEG-Y, SU and SEG-2 are streamed instead. */
export const WHOLE_FILE_LIMIT = 2 ** 30;

/** No deflated data inflate by more. */
const MOST_DEFLATED = 1032;

export function memorySource(name: string, bytes: Uint8Array): ByteSource {
  return { name, size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function latin1(bytes: Uint8Array): string {
  return new TextDecoder('latin1').decode(bytes);
}

export function damaged(name: string, detail: string): InputError {
  return new InputError(`${name} is damaged or cut off: ${detail}.`, 'Copy or export the file again.');
}

function tooLarge(name: string): InputError {
  return new InputError(
    `${name} holds more than the 1 GiB that Fathom reads into memory at once.`,
    'Crop or decimate it, or unpack it if it is compressed seismic data.',
  );
}

/** Exactly these bytes, or an error that names `what` was expected there. */
export function readExactly(source: ByteSource, offset: number, length: number, what: string): Uint8Array {
  if (!(offset >= 0 && length >= 0 && offset + length <= source.size)) {
    throw damaged(source.name, `it ends at byte ${source.size}, before the end of ${what} at byte ${offset + length}`);
  }
  if (length > WHOLE_FILE_LIMIT) throw tooLarge(source.name);
  return source.read(offset, length);
}

export function readWhole(source: ByteSource): Uint8Array {
  return readExactly(source, 0, source.size, 'the file');
}

export function concatenate(chunks: Iterable<Uint8Array>): Uint8Array {
  const all = [...chunks];
  const bytes = new Uint8Array(all.reduce((sum, chunk) => sum + chunk.length, 0));
  all.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return bytes;
}

type Inflater = new (receive: (chunk: Uint8Array) => void) => { push(chunk: Uint8Array, final: boolean): void };

/** Inflates in pieces, so that a small file cannot claim the whole memory. */
export function inflate(name: string, bytes: Uint8Array, Stream: Inflater): Uint8Array {
  const PIECE = 2 ** 14;
  const chunks: Uint8Array[] = [];
  let size = 0;
  const stream = new Stream((chunk) => {
    if ((size += chunk.length) > WHOLE_FILE_LIMIT) throw tooLarge(name);
    chunks.push(chunk);
  });
  try {
    for (let at = 0; at < bytes.length; at += PIECE)
      stream.push(bytes.subarray(at, at + PIECE), at + PIECE >= bytes.length);
  } catch (error) {
    throw error instanceof InputError ? error : damaged(name, 'its compressed data cannot be unpacked');
  }
  return concatenate(chunks);
}

/** The contents of a gzip file; any other file as it is. */
export function unzipped(source: ByteSource): ByteSource {
  if (latin1(source.read(0, 3)) !== latin1(Uint8Array.of(0x1f, 0x8b, 8))) return source;
  // Its last four bytes are the low ones of its size.
  if (
    source.size > 8 &&
    viewOf(source.read(source.size - 4, 4)).getUint32(0, true) > WHOLE_FILE_LIMIT &&
    source.size > WHOLE_FILE_LIMIT / MOST_DEFLATED
  )
    throw new InputError(
      `${source.name} is cut off, or unpacks to more than the 1 GiB that Fathom reads into memory at once.`,
      'Unpack it first.',
    );
  return { ...source, ...memorySource(source.name, inflate(source.name, readWhole(source), Gunzip)) };
}
