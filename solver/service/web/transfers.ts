// A browser has no paths, and may be on another machine. Its files pass through a scratch folder, as streams.
import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, mkdtemp, readdir, stat } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../contract/errors.ts';
import { fileNameOf } from '../../contract/wording.ts';
import { makeWritableFolder, removeFolder, writeAtomically } from '../../project/files.ts';

/** What a server that was killed has left is removed after this long. */
const STALE_MS = 2 * 86_400_000;

export class Transfers {
  readonly #root: string;
  readonly #slots = new Set<string>();

  private constructor(root: string) {
    this.#root = root;
  }

  /** Beside the projects rather than in the system's scratch folder, which may be too small for a survey. */
  static async open(home: string): Promise<Transfers> {
    const parent = join(home, '.fathom', 'transfers');
    await makeWritableFolder(parent);
    for (const name of await readdir(parent))
      if ((await stat(join(parent, name))).mtimeMs < Date.now() - STALE_MS) await removeFolder(join(parent, name));
    return new Transfers(await mkdtemp(join(parent, 'server-')));
  }

  /** POST makes a slot, a folder of its own. PUT and GET move one of its files, and DELETE removes it. */
  async handle(
    request: IncomingMessage,
    response: ServerResponse,
    [slot, encodedName]: readonly string[],
  ): Promise<void> {
    if (request.method === 'POST' && slot === undefined) {
      const id = randomUUID();
      await mkdir(join(this.#root, id), { recursive: true });
      this.#slots.add(id);
      response.setHeader('Content-Type', 'application/json').end(JSON.stringify({ id, folder: join(this.#root, id) }));
      return;
    }
    if (!this.#slots.has(slot)) throw new InputError('There is no such transfer.', 'Try again.');
    if (request.method === 'DELETE') {
      this.#slots.delete(slot);
      await removeFolder(join(this.#root, slot));
      response.end();
      return;
    }
    const name = decodeURIComponent(encodedName ?? '');
    if (name !== fileNameOf(name)) throw new InputError('That is not a plain file name.', 'Rename the file.');
    const path = join(this.#root, slot, name);
    if (request.method === 'PUT') {
      await writeAtomically(path, request);
      response.end();
    } else if (request.method === 'GET') {
      response.writeHead(200, {
        'Content-Type': 'application/octet-stream',
        'Content-Length': (await stat(path)).size,
        'Content-Disposition': `attachment; filename*=UTF-8''${encodeURIComponent(name).replace(/['()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)}`,
      });
      await pipeline(createReadStream(path), response);
      this.#slots.delete(slot);
      await removeFolder(join(this.#root, slot));
    } else response.writeHead(405).end();
  }

  close(): Promise<void> {
    return removeFolder(this.#root);
  }
}
