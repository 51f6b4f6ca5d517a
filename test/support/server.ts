// "fathom serve" as a user starts it, and a client that talks to it as the page does.
import { once } from 'node:events';
import { WebSocket } from 'ws';
import { openRpc } from '../../solver/contract/rpc.ts';
import { WIRE } from '../../solver/contract/wire.ts';
import { fathom } from './cli.ts';

export async function until(check, what = 'a condition', timeoutMs = 120_000) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline;) {
    const value = await check();
    if (value) return value;
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  throw new Error(`Waited in vain for ${what}.`);
}

export async function serve(home, ...flags) {
  const ended = fathom('serve', '--home', home, ...flags);
  let log = '';
  ended.child.stderr.on('data', (text) => (log += text));
  const failed = ended.then(({ stderr }) => Promise.reject(new Error(`The server ended: ${stderr}`)));
  const [line] = await Promise.race([once(ended.child.stdout, 'data'), failed]);
  return {
    url: line.trim(),
    log: () => log,
    /** The latest, as the server itself reported it. */
    solverPid: () => until(() => Number([...log.matchAll(/solver is process (\d+)/g)].at(-1)?.[1])),
    stop(signal = 'SIGTERM') {
      ended.child.kill(signal);
      return ended;
    },
  };
}

/** Calls over any channel of bytes. `events` collects what the solver tells, and `manifests` holds the latest of each. */
export function clientOver(send) {
  const [events, manifests] = [[], new Map()];
  const near = {
    projectChanged: (project, manifest) => manifests.set(project, manifest),
    runAdvanced: (project, run, state) => events.push({ project, run, state }),
    draftPlanned: (ticket, assessment) => events.push({ ticket, assessment }),
  };
  const rpc = openRpc({ near, codec: WIRE, send, onFault: (error) => rpc.close(error) });
  const runOf = (project, id) => manifests.get(project)?.runs.find((run) => run.id === id);
  const reaches = (project, id, ...statuses) =>
    until(() => {
      const run = runOf(project, id);
      if (run?.status === 'failed' && !statuses.includes('failed')) throw new Error(run.error.message);
      return statuses.includes(run?.status) && run;
    }, `run ${id} to be ${statuses}`);
  return { ...rpc, events, manifests, runOf, reaches };
}

export async function connectTo(url, options = { origin: new URL(url).origin }) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}socket`, options);
  await once(socket, 'open');
  const client = clientOver((bytes) => socket.send(bytes));
  socket.on('message', (bytes) => client.receive(bytes));
  socket.on('close', () => client.close(new Error('The socket closed.')));
  return { ...client, socket };
}
