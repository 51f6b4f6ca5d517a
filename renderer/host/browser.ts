// The page's own address holds the server's token, so every path here is relative to it.
import { InputError } from '../../solver/contract/errors.ts';
import { SOLVER_LOST } from '../../solver/contract/page.ts';
import { fileNameOf, freeName } from '../../solver/contract/wording.ts';
import { useDialogs } from '../stores/dialogs.ts';
import type { Host } from './host.ts';

async function request(method: string, path: string, body?: File): Promise<Response> {
  const response = await fetch(path, { method, body }).catch(() => {
    throw new InputError(
      `${body?.name ?? 'The file'} could not be transferred.`,
      'Check that it is a file and not a folder, and that Fathom is still being served.',
    );
  });
  if (!response.ok) throw new InputError(await response.text(), '');
  return response;
}

async function openSlot(): Promise<{ url: (name?: string) => string; path: (name: string) => string }> {
  const { id, folder } = (await (await request('POST', 'transfers')).json()) as { id: string; folder: string };
  return { url: (name = '') => `transfers/${id}/${encodeURIComponent(name)}`, path: (name) => `${folder}/${name}` };
}

export function browserHost(): Host {
  return {
    connect: (receiver) =>
      new Promise((resolve) => {
        const socket = new WebSocket(new URL('socket', location.href.replace(/^http/, 'ws')));
        socket.binaryType = 'arraybuffer';
        socket.onopen = () => resolve((bytes) => socket.send(bytes as Uint8Array<ArrayBuffer>));
        socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => receiver.receive(new Uint8Array(data));
        socket.onclose = ({ code, reason }) => receiver.lost(code === SOLVER_LOST ? reason : undefined);
      }),
    choose: async (choice) => (await useDialogs().ask('browse', choice)) ?? [],
    async take(files) {
      const slot = await openSlot();
      const names: string[] = [];
      for (const file of files) {
        const name = freeName(fileNameOf(file.name), (candidate) => names.includes(candidate));
        names.push(name);
        await request('PUT', slot.url(name), file);
      }
      return { paths: names.map(slot.path), discard: () => request('DELETE', slot.url()) };
    },
    async save(_title, name, write) {
      const slot = await openSlot();
      await write(slot.path(name));
      Object.assign(document.createElement('a'), { href: slot.url(name), download: name }).click();
      return name;
    },
    onEvent: () => undefined,
    setState: () => undefined,
  };
}
