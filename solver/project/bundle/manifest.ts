// A bundle is one zip. Its manifest.json lists every other file in it, with its size and checksum.
import { createHash } from 'node:crypto';
import * as z from 'zod';
import { fileNameOf } from '../../contract/wording.ts';

export const BUNDLE_FORMAT_VERSION = 1;
export const MANIFEST_FILE = 'manifest.json';
export const INPUTS_FOLDER = 'inputs';
const MOST_DEPTH = 3;

/** No part of it can be "..", a drive, a device or anything else than a plain name. */
export function isSafePath(path: string): boolean {
  const parts = path.split('/');
  return parts.length <= MOST_DEPTH && parts.every((part) => part === fileNameOf(part));
}

const checksum = z.strictObject({ bytes: z.int().nonnegative(), sha256: z.string().regex(/^[0-9a-f]{64}$/) });
export type Checksum = z.output<typeof checksum>;

export const bundleManifestSchema = z.object({
  formatVersion: z.int().min(1).max(BUNDLE_FORMAT_VERSION, 'is that of a newer Fathom, which you need for this bundle'),
  fathomVersion: z.string(),
  name: z.string().trim().min(1).max(200),
  method: z.string(),
  createdAt: z.string(),
  withInputs: z.boolean(),
  files: z.record(z.string(), checksum),
});
export type BundleManifest = z.output<typeof bundleManifestSchema>;

export class Checksummer {
  readonly #hash = createHash('sha256');
  #bytes = 0;

  async *pass(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      this.#hash.update(chunk);
      this.#bytes += chunk.length;
      yield chunk;
    }
  }

  result(): Checksum {
    return { bytes: this.#bytes, sha256: this.#hash.digest('hex') };
  }
}

/** Reads to the end. */
export async function drain(chunks: AsyncIterable<unknown>): Promise<void> {
  const iterator = chunks[Symbol.asyncIterator]();
  while (!(await iterator.next()).done);
}
