import { InputError } from '../contract/errors.ts';
import { errorCode } from '../runtime/file-source.ts';
import type { Checkpoint } from '../runtime/job-runner.ts';
import { readPacked, writePacked } from './packed.ts';

const FORMAT_VERSION = 1;

export function writeCheckpoint(path: string, checkpoint: Checkpoint): Promise<void> {
  return writePacked(path, { formatVersion: FORMAT_VERSION, ...checkpoint });
}

/** Undefined if there is none. */
export async function readCheckpoint(path: string): Promise<Checkpoint | undefined> {
  let checkpoint;
  try {
    checkpoint = (await readPacked(path)) as Checkpoint & { readonly formatVersion: number };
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
