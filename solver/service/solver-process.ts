// The entry point of the solver process: a utility process of Electron's, or a child of "fathom serve".
import type { FromSolver, ToSolver } from '../contract/desktop.ts';
import { enableFusedMultiplyAdd } from '../kernels/kernels.ts';
import { homeFolder } from '../project/home.ts';
import { connect, type Connection } from './connection.ts';
import { Workbench } from './workbench.ts';

/** The parts of Electron's MessagePortMain and ParentPort that are used. */
interface WindowPort {
  on(event: 'message', listener: (event: { readonly data: unknown }) => void): void;
  on(event: 'close', listener: () => void): void;
  postMessage(message: unknown): void;
  start(): void;
  close(): void;
}
interface ParentPort {
  on(
    event: 'message',
    listener: (event: { readonly data: ToSolver; readonly ports: readonly WindowPort[] }) => void,
  ): void;
}

enableFusedMultiplyAdd();
const workbench = new Workbench(homeFolder());
let stopping: Promise<void> | undefined;

function stop(): void {
  stopping ??= workbench.close().finally(() => process.exit(0));
}

function serveWindows(parent: ParentPort): void {
  parent.on('message', ({ data, ports: [port] }) => {
    if (data.kind === 'stop') return stop();
    const connection = connect(
      workbench,
      (bytes) => port.postMessage(bytes),
      () => port.close(),
    );
    port.on('message', (event) => connection.receive(event.data));
    port.on('close', () => connection.close());
    port.start();
  });
}

function serveRelay(): void {
  const connections = new Map<number, Connection>();
  // A message to a parent that has gone fails; "disconnect" deals with that.
  const tell = (message: FromSolver): void => void process.send?.(message, () => undefined);
  process.on('disconnect', stop);
  process.on('message', (message: ToSolver) => {
    if (message.kind === 'stop') return stop();
    const { client } = message;
    if (message.kind === 'message') return connections.get(client)?.receive(message.bytes);
    connections.get(client)?.close();
    connections.delete(client);
    if (message.kind === 'connect')
      connections.set(
        client,
        connect(
          workbench,
          (bytes) => tell({ kind: 'message', client, bytes }),
          () => tell({ kind: 'disconnect', client }),
        ),
      );
  });
}

// Ctrl-C in a terminal reaches the whole process group.
process.on('SIGINT', stop).on('SIGTERM', stop);
const { parentPort } = process as { parentPort?: ParentPort };
if (parentPort) serveWindows(parentPort);
else serveRelay();
