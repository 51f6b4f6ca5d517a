// Passes bytes between the browsers' sockets and a supervised solver process, which checks them.
import { fork } from 'node:child_process';
import { createRequire } from 'node:module';
import type { WebSocket } from 'ws';
import type { FromSolver, ToSolver } from '../../contract/desktop.ts';
import { SOLVER_LOST } from '../../contract/page.ts';
import { Supervisor, type Supervised, type Watcher } from '../../contract/supervisor.ts';

interface Child extends Supervised {
  send(message: ToSolver): void;
}

const BAD_MESSAGE = 1008;

export class Relay {
  readonly #sockets = new Map<number, WebSocket>();
  readonly #supervisor: Supervisor<Child>;
  #clients = 0;

  constructor(home: string, onStart: (pid: number | undefined) => void) {
    this.#supervisor = new Supervisor(
      (watcher) => this.#spawn(home, watcher, onStart),
      (reason) => this.#sockets.forEach((socket) => socket.close(SOLVER_LOST, reason)),
    );
    this.#supervisor.child();
  }

  add(socket: WebSocket): void {
    socket.on('error', () => socket.terminate());
    const child = this.#supervisor.child();
    if (!child) return socket.terminate();
    const client = ++this.#clients;
    this.#sockets.set(client, socket);
    child.send({ kind: 'connect', client });
    socket.on('message', (bytes: Buffer, isBinary) =>
      isBinary ? child.send({ kind: 'message', client, bytes }) : socket.close(BAD_MESSAGE),
    );
    socket.on('close', () => {
      this.#sockets.delete(client);
      child.send({ kind: 'disconnect', client });
    });
  }

  async close(): Promise<void> {
    await this.#supervisor.stop();
    for (const socket of this.#sockets.values()) socket.terminate();
  }

  #spawn(home: string, watcher: Watcher, onStart: (pid: number | undefined) => void): Child {
    const child = fork(createRequire(import.meta.url).resolve('#dist/solver.js'), {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      env: { ...process.env, FATHOM_HOME: home },
    });
    child.stderr?.setEncoding('utf8').on('data', (text: string) => watcher.log(text));
    child.on('error', (error) => watcher.log(error.message));
    child.on('close', (code, signal) => watcher.ended({ code, signal }));
    child.on('message', (message: FromSolver) => {
      const socket = this.#sockets.get(message.client);
      if (message.kind === 'message') socket?.send(message.bytes);
      else socket?.close(BAD_MESSAGE);
    });
    onStart(child.pid);
    // A message to a process that has just ended fails; its end is what gets reported.
    const send = (message: ToSolver): void => void child.send(message, () => undefined);
    return { send, stop: () => send({ kind: 'stop' }), kill: () => child.kill('SIGKILL') };
  }
}
