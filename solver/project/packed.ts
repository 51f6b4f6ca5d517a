// A file of one line of JSON, then the numbers of the arrays that it refers to.
import { readFile } from 'node:fs/promises';
import { writeAtomically } from './files.ts';

/** Stands for an array, or for a number that JSON cannot hold. */
type Marker = { readonly $doubles: Place } | { readonly $singles: Place } | { readonly $number: string };
/** The offset is in doubles. */
type Place = readonly [offset: number, length: number];

export function writePacked(path: string, contents: object): Promise<void> {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const header = JSON.stringify(contents, (_, value: unknown): unknown => {
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) } satisfies Marker;
    if (!(value instanceof Float64Array || value instanceof Float32Array)) return value;
    const place: Place = [offset, value.length];
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    offset += value.byteLength / 8;
    return (value instanceof Float64Array ? { $doubles: place } : { $singles: place }) satisfies Marker;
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
    if (!('$doubles' in value || '$singles' in value)) return value;
    const [Typed, [offset, length]] =
      '$doubles' in value ? [Float64Array, value.$doubles] : [Float32Array, value.$singles];
    const [from, size] = [start + 8 * offset, Typed.BYTES_PER_ELEMENT * length];
    if (!(length >= 0 && (unread -= size) >= 0)) throw new RangeError('The arrays are longer than the file.');
    return new Typed(new Uint8Array(bytes.subarray(from, from + size)).buffer, 0, length);
  });
}
