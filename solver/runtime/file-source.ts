import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../contract/errors.ts';
import { unzipped, type ByteSource } from '../formats/bytes.ts';

const READ_AHEAD_BYTES = 2 ** 18;
/** A reader that skips more, as from one long trace's header to the next, would only make garbage of the rest. */
const MOST_SKIPPED_BYTES = 2 ** 11;
/** A survey may come as thousands of files, more than a process may hold open. */
const MOST_OPEN_FILES = 32;

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

function unreadable(path: string, error: unknown): InputError {
  if (errorCode(error) === 'ENOENT')
    return new InputError(
      `${path} does not exist.`,
      'Check the path; in a job, it counts from the folder of the job file.',
    );
  return new InputError(
    `${path} cannot be read (${errorCode(error) ?? String(error)}).`,
    'Check that it is a file, and that you may read it.',
  );
}

interface OpenFile {
  readonly descriptor: number;
  windowAt: number;
  window: Uint8Array;
}

/** Opens files for reading in pieces, and closes them all in the end. */
export class FileOpener {
  readonly #files = new Map<string, OpenFile>();

  open(path: string): ByteSource {
    const stats = fstatSync(this.#file(path).descriptor);
    if (!stats.isFile())
      throw new InputError(`${path} is not a file.`, 'Name a file, or several with a pattern such as "*.sgy".');
    return unzipped({
      name: basename(path),
      size: stats.size,
      read: (offset, length) =>
        this.#read(path, offset, Math.max(0, Math.min(length, stats.size - offset)), stats.size),
      sibling: (other) => this.open(resolve(dirname(path), other)),
    });
  }

  close(): void {
    for (const { descriptor } of this.#files.values()) closeSync(descriptor);
    this.#files.clear();
  }

  #file(path: string): OpenFile {
    let file = this.#files.get(path);
    if (file) return file;
    if (this.#files.size >= MOST_OPEN_FILES) this.close();
    try {
      file = { descriptor: openSync(path, 'r'), windowAt: 0, window: new Uint8Array(0) };
    } catch (error) {
      throw unreadable(path, error);
    }
    this.#files.set(path, file);
    return file;
  }

  #read(path: string, offset: number, length: number, size: number): Uint8Array {
    if (length === 0) return new Uint8Array(0);
    const file = this.#file(path);
    const from = offset - file.windowAt;
    if (from >= 0 && from + length <= file.window.length) return file.window.subarray(from, from + length);

    // Reading ahead pays only while the file is read in order.
    const inOrder = from >= 0 && from <= file.window.length + MOST_SKIPPED_BYTES;
    const window = new Uint8Array(Math.min(size - offset, Math.max(length, inOrder ? READ_AHEAD_BYTES : 0)));
    for (let filled = 0, got: number; filled < window.length; filled += got) {
      got = readSync(file.descriptor, window, filled, window.length - filled, offset + filled);
      if (got === 0)
        throw new InputError(
          `${path} became shorter while it was being read.`,
          'Wait until it is completely written, then try again.',
        );
    }
    Object.assign(file, { windowAt: offset, window });
    return window.subarray(0, length);
  }
}

export async function withFiles<Result>(use: (files: FileOpener) => Result | Promise<Result>): Promise<Result> {
  const files = new FileOpener();
  try {
    return await use(files);
  } finally {
    files.close();
  }
}
