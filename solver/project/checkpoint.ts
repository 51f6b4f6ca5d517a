// A checkpoint is one line of JSON, then the doubles of the arrays that it refers to.
import { readFile } from 'node:fs/promises';
import { InputError } from '../contract/errors.ts';
import { errorCode } from '../runtime/file-source.ts';
import type { Checkpoint } from '../runtime/job-runner.ts';
import { writeAtomically } from './files.ts';

const FORMAT_VERSION = 1;

/** Stands for an array, or for a number that JSON cannot hold. */
type Marker = { readonly $doubles: readonly [offset: number, length: number] } | { readonly $number: string };

export function writeCheckpoint(path: string, checkpoint: Checkpoint): Promise<void> {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const header = JSON.stringify({ formatVersion: FORMAT_VERSION, ...checkpoint }, (_, value: unknown): unknown => {
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) } satisfies Marker;
    if (!(value instanceof Float64Array)) return value;
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return { $doubles: [(offset += value.length) - value.length, value.length] } satisfies Marker;
  });
  return writeAtomically(path, [new TextEncoder().encode(`${header}\n`), ...arrays]);
}

function decode(bytes: Buffer): Checkpoint & { readonly formatVersion: number } {
  const start = bytes.indexOf('\n') + 1;
  return JSON.parse(bytes.toString('utf8', 0, start), (_, value: Marker | null): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if ('$number' in value) return Number(value.$number);
    if (!('$doubles' in value)) return value;
    const [offset, length] = value.$doubles;
    return new Float64Array(
      new Uint8Array(bytes.subarray(start + 8 * offset, start + 8 * (offset + length))).buffer,
      0,
      length,
    );
  }) as Checkpoint & { readonly formatVersion: number };
}

/** Undefined if there is none. */
export async function readCheckpoint(path: string): Promise<Checkpoint | undefined> {
  let checkpoint;
  try {
    checkpoint = decode(await readFile(path));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw new InputError(`${path} is damaged, or cannot be read.`, 'Run without --resume to start again.');
  }
  if (checkpoint.formatVersion !== FORMAT_VERSION)
    throw new InputError(
      `${path} was written by a newer Fathom.`,
      'Resume it with that one, or run without --resume to start again.',
    );
  return checkpoint;
}
