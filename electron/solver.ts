// The solver as a utility process.
import { join } from 'node:path';
import type { MessagePortMain } from 'electron';
import type { ToSolver } from '../solver/contract/desktop.ts';
import { Supervisor, type Supervised } from '../solver/contract/supervisor.ts';
import type { ElectronApi } from './api.ts';

interface Child extends Supervised {
  connect(port: MessagePortMain): void;
}

/** Worker threads cannot read from an archive, so electron-builder.yml unpacks all that the solver loads. */
function solverScript(dist: string): string {
  return join(dist.replace(/app\.asar(?=[\\/]dist$)/, 'app.asar.unpacked'), 'solver.js');
}

export function superviseSolver(
  { utilityProcess }: ElectronApi,
  dist: string,
  onLost: (reason: string) => void,
): Supervisor<Child> {
  let clients = 0;
  return new Supervisor<Child>((watcher) => {
    const child = utilityProcess.fork(solverScript(dist), [], {
      serviceName: 'Fathom solver',
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    const send = (message: ToSolver, ports?: MessagePortMain[]): void => child.postMessage(message, ports);
    child.stderr?.on('data', (text) => watcher.log(String(text)));
    child.on('error', (type, location) => watcher.log(`${type} in ${location}`));
    child.on('exit', (code) => watcher.ended({ code }));
    return {
      connect: (port) => send({ kind: 'connect', client: ++clients }, [port]),
      stop: () => send({ kind: 'stop' }),
      // kill() only asks, which a process that hangs would not hear.
      kill: () => void (child.pid === undefined ? child.kill() : process.kill(child.pid, 'SIGKILL')),
    };
  }, onLost);
}
