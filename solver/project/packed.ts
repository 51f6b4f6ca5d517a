// A file of one line of JSON, then the doubles of the arrays that it refers to.
import { readFile } from 'node:fs/promises';
import { writeAtomically } from './files.ts';

/** Stands for an array, or for a number that JSON cannot hold. */
type Marker = { readonly $doubles: readonly [offset: number, length: number] } | { readonly $number: string };

export function writePacked(path: string, contents: object): Promise<void> {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const header = JSON.stringify(contents, (_, value: unknown): unknown => {
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) } satisfies Marker;
    if (!(value instanceof Float64Array)) return value;
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return { $doubles: [(offset += value.length) - value.length, value.length] } satisfies Marker;
  });
  return writeAtomically(path, [new TextEncoder().encode(`${header}\n`), ...arrays]);
}

/** Throws if the file is missing or damaged. */
export async function readPacked(path: string): Promise<unknown> {
  const bytes = await readFile(path);
  const start = bytes.indexOf('\n') + 1;
  let unread = bytes.length - start;
  return JSON.parse(bytes.toString('utf8', 0, start), (_, value: Marker | null): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if ('$number' in value) return Number(value.$number);
    if (!('$doubles' in value)) return value;
    const [offset, length] = value.$doubles;
    if (!(length >= 0 && (unread -= 8 * length) >= 0)) throw new RangeError('The arrays are longer than the file.');
    return new Float64Array(
      new Uint8Array(bytes.subarray(start + 8 * offset, start + 8 * (offset + length))).buffer,
      0,
      length,
    );
  });
}
