import { InputError } from '../../contract/errors.ts';
import { damaged } from '../bytes.ts';

/** Over all channels: 8192 x 8192 in colour, with room for alpha. */
export const MOST_SAMPLES = 2 ** 28;
/** No format's compression packs more samples into a byte. */
const MOST_PER_BYTE = 20_000;

/** Before anything is allocated for what a header claims. */
export function requirePlausible(name: string, shape: readonly number[], fileBytes: number): void {
  const samples = shape.reduce((product, length) => product * length, 1);
  if (!(samples > 0 && shape.every(Number.isInteger)) || samples > MOST_PER_BYTE * fileBytes)
    throw damaged(name, `its header claims a size of ${shape.join(' x ')}`);
  if (samples > MOST_SAMPLES)
    throw new InputError(`${name} holds ${shape.join(' x ')} values, and ${MOST_SAMPLES} is the limit.`, 'Crop it.');
}

/** A library's own fault for a bad file becomes advice. */
export async function decoding<Result>(name: string, decode: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await decode();
  } catch (error) {
    throw error instanceof InputError
      ? error
      : damaged(name, error instanceof Error ? error.message : 'it cannot be decoded');
  }
}

/** Counted from 1. */
export function requirePage(name: string, page: number, pages: number): void {
  if (page > pages) throw new InputError(`${name} has no page ${page}.`, `Set "page" to ${pages} at most.`);
}
