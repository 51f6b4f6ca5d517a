// "fathom serve": the app's page, its file transfers and its socket, on the loopback interface only.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { WebSocketServer } from 'ws';
import { InputError } from '../../contract/errors.ts';
import { pageFile, pageHeaders } from '../../contract/page.ts';
import { errorCode } from '../../runtime/file-source.ts';
import { admit } from './access.ts';
import { Relay } from './relay.ts';
import { Transfers } from './transfers.ts';

export interface ServerOptions {
  /** Zero takes any that is free. */
  readonly port: number;
  readonly home: string;
  readonly onSolverStart: (pid: number | undefined) => void;
}

export interface AppServer {
  /** With the token. */
  readonly url: string;
  close(): Promise<void>;
}

const MOST_MESSAGE_BYTES = 64 * 2 ** 20;

function refuse(response: ServerResponse, status: number, message: string): void {
  if (response.headersSent) response.destroy();
  else response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(message);
}

export async function startServer({ port, home, onSolverStart }: ServerOptions): Promise<AppServer> {
  const token = randomBytes(24).toString('base64url');
  const pages = dirname(createRequire(import.meta.url).resolve('#dist/renderer/index.html'));
  const transfers = await Transfers.open(home);

  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const isRead = request.method === 'GET' || request.method === 'HEAD';
    const path = admit(request, token, !isRead);
    if (path === undefined) return refuse(response, 403, 'Open the whole address that "fathom serve" printed.');
    response.setHeaders(new Map(Object.entries(pageHeaders(`'self' ws://${request.headers.host}`))));
    const [first, ...rest] = path.split('/');
    if (first === 'transfers') return transfers.handle(request, response, rest);
    const page = isRead ? pageFile(path) : undefined;
    if (!page) return refuse(response, 404, 'There is no such file.');
    const contents = await readFile(join(pages, page.file));
    response.setHeader('Content-Type', page.type).end(contents);
  };
  // An upload of a large survey through a tunnel may take any time.
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    answer(request, response).catch((error: unknown) => {
      if (error instanceof InputError) refuse(response, 400, error.message);
      else if (errorCode(error) === 'ENOENT') refuse(response, 404, 'There is no such file.');
      else refuse(response, error instanceof URIError ? 400 : 500, 'The request failed.');
    });
  });
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    await transfers.close();
    throw new InputError(
      `Port ${port} cannot be used (${errorCode(error)}).`,
      'Choose another with --port, or leave it out.',
    );
  }

  const relay = new Relay(home, onSolverStart);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MOST_MESSAGE_BYTES });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (admit(request, token, true) === 'socket')
      sockets.handleUpgrade(request, socket, head, (opened) => relay.add(opened));
    else socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\nContent-Length: 0\r\n\r\n');
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    async close() {
      server.close().closeAllConnections();
      await relay.close();
      await transfers.close();
    },
  };
}
