// One window's link to the solver process. Every message is checked here, whichever way it came.
import type * as z from 'zod';
import { CALLS, type SolverApi, type SolverEvents } from '../contract/protocol.ts';
import { openRpc } from '../contract/rpc.ts';
import { parse } from '../contract/schema.ts';
import { WIRE } from '../contract/wire.ts';
import { dataCalls } from './calls/data.ts';
import { exchangeCalls } from './calls/exchange.ts';
import { homeCalls } from './calls/home.ts';
import { projectCalls } from './calls/projects.ts';
import { runCalls } from './calls/runs.ts';
import { Lane } from './task-thread.ts';
import type { Workbench } from './workbench.ts';

export interface Connection {
  receive(message: unknown): void;
  close(): void;
}

/** `hangUp` is called for a message that is no call at all. */
export function connect(workbench: Workbench, send: (bytes: Uint8Array) => void, hangUp: () => void): Connection {
  const lanes = { previews: new Lane(), trials: new Lane(), waves: new Lane() };
  const near: Record<string, (args: unknown) => Promise<unknown>> = {};
  const onFault = (error: Error): void => {
    console.error(`A window was disconnected: ${error.message}`);
    hangUp();
  };
  const rpc = openRpc<never, SolverEvents, Uint8Array>({ near, codec: WIRE, send, onFault });
  const api: SolverApi = {
    ...homeCalls(workbench),
    ...projectCalls(workbench),
    ...dataCalls(workbench, lanes.previews),
    ...runCalls(workbench, rpc.notify, lanes),
    ...exchangeCalls(workbench),
  };
  for (const [name, schema] of Object.entries<z.ZodType>(CALLS)) {
    const call = api[name as keyof SolverApi] as (args: unknown) => Promise<unknown>;
    near[name] = async (args) => call(parse(schema, args, name));
  }
  workbench.windows.add(rpc.notify);
  return {
    receive: (message) =>
      message instanceof Uint8Array ? rpc.receive(message) : onFault(new Error('A message is not bytes.')),
    close() {
      workbench.windows.delete(rpc.notify);
      rpc.close(new Error('The window is closed.'));
      for (const lane of Object.values(lanes)) lane.end();
    },
  };
}
