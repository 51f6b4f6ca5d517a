// The entry point of a worker thread.
import { parentPort } from 'node:worker_threads';
import { toErrorData } from '../contract/errors.ts';
import { ServiceHost, type WorkerCall, type WorkerReply } from './service-host.ts';

/** The buffers of the typed arrays in a result, which are moved instead of copied. */
function buffersOf(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return value.buffer instanceof ArrayBuffer ? [value.buffer] : [];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(buffersOf) : [];
}

const host = new ServiceHost();

async function answer(call: WorkerCall): Promise<void> {
  let reply: WorkerReply;
  try {
    reply = { result: await host.call(call) };
  } catch (error) {
    reply = { error: toErrorData(error) };
  }
  parentPort?.postMessage(reply, [...new Set(buffersOf(reply))]);
}

// A call may be asynchronous, and the next must wait for it.
let latest = Promise.resolve();
parentPort?.on('message', (call: WorkerCall) => void (latest = latest.then(() => answer(call))));
