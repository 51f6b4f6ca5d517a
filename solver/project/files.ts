// Writes that happen whole or not at all.
import { constants, createReadStream } from 'node:fs';
import { access, mkdir, open, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../contract/errors.ts';
import { concatenate } from '../formats/bytes.ts';
import { errorCode, withFiles } from '../runtime/file-source.ts';

const BATCH_BYTES = 2 ** 20;

/** A failed write as advice, where the user can do something about it. */
export function explainWrite(path: string, error: unknown): unknown {
  const code = errorCode(error) ?? '';
  if (['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code))
    return new InputError(`There is no room on the disk for ${path}.`, 'Free some space, or choose another folder.');
  if (['EACCES', 'EPERM', 'EROFS'].includes(code))
    return new InputError(`${path} may not be written.`, 'Choose a folder that you can write to.');
  if (['EEXIST', 'ENOTDIR', 'EISDIR', 'ENOENT'].includes(code))
    return new InputError(
      `${path} cannot be created: a file or folder is in the way, or a folder is missing.`,
      'Choose another path.',
    );
  return error;
}

export async function makeWritableFolder(path: string): Promise<void> {
  try {
    await mkdir(path, { recursive: true });
    await access(path, constants.W_OK);
  } catch (error) {
    throw explainWrite(path, error);
  }
}

/** Joins small chunks, so that a file of many traces takes few writes. */
function* batches(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  const waiting: Uint8Array[] = [];
  let size = 0;
  for (const chunk of chunks) {
    if (size + chunk.length > BATCH_BYTES) {
      yield waiting.length === 1 ? waiting.splice(0)[0] : concatenate(waiting.splice(0));
      size = 0;
    }
    waiting.push(chunk);
    size += chunk.length;
  }
  yield* waiting.length === 1 ? waiting : [concatenate(waiting)];
}

/** Streams into a file beside the target and renames it. What a killed process leaves is overwritten the next time. */
export async function writeAtomically(
  path: string,
  contents: string | Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): Promise<void> {
  const partial = join(dirname(path), `.${basename(path)}.partial`);
  try {
    const file = await open(partial, 'w');
    try {
      const pieces =
        typeof contents === 'string' ? [contents] : Symbol.iterator in contents ? batches(contents) : contents;
      for await (const piece of pieces) await file.writeFile(piece);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw explainWrite(path, error);
  }
}

export function readStream(path: string): AsyncIterable<Uint8Array> {
  return {
    [Symbol.asyncIterator]: () => createReadStream(path, { highWaterMark: BATCH_BYTES })[Symbol.asyncIterator](),
  };
}

export async function copyAtomically(from: string, to: string): Promise<void> {
  // Opening it first gives a missing source its own message.
  await withFiles((files) => files.open(from));
  await writeAtomically(to, readStream(from));
}

export function removeFolder(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 3 });
}

export function writeJson(path: string, value: unknown): Promise<void> {
  return writeAtomically(path, `${JSON.stringify(value, null, 2)}\n`);
}
