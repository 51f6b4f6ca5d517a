import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { fromErrorData } from '../contract/errors.ts';
import { remote, type Remote, type Service, type Workers } from '../contract/parallel.ts';
import { enableFusedMultiplyAdd } from '../kernels/kernels.ts';
import type { WorkerCall, WorkerReply } from './service-host.ts';

interface Pending {
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

const GO_ON = 'The run can be resumed; if memory ran short, use fewer threads.';

/** Worker threads for one run. If one dies, every call fails with the reason. */
export class WorkerPool implements Workers {
  readonly size: number;
  readonly #threads: { readonly worker: Worker; readonly pending: Pending[] }[];
  #failure: Error | undefined;

  constructor(size: number) {
    // On Node 20 this sets a flag, which must happen before the threads start.
    enableFusedMultiplyAdd();
    const script = createRequire(import.meta.url).resolve('#dist/worker.js');
    this.size = size;
    this.#threads = Array.from({ length: size }, () => {
      const worker = new Worker(script);
      const pending: Pending[] = [];
      worker.on('message', (reply: WorkerReply) => {
        if ('error' in reply) pending.shift()?.reject(fromErrorData(reply.error));
        else pending.shift()?.resolve(reply.result);
      });
      worker.on(
        'error',
        (error: Error) => void this.close(new Error(`A worker thread crashed: ${error.message}. ${GO_ON}`)),
      );
      worker.on('exit', (code) => void this.close(new Error(`A worker thread ended with code ${code}. ${GO_ON}`)));
      return { worker, pending };
    });
  }

  service<Api extends object>({ name }: Service<Api>, index: number): Remote<Api> {
    const { worker, pending } = this.#threads[index];
    return remote(
      (method, args) =>
        new Promise((resolve, reject) => {
          if (this.#failure) throw this.#failure;
          worker.postMessage({ service: name, method, args } satisfies WorkerCall);
          pending.push({ resolve, reject });
        }),
    );
  }

  /** Stops the threads at once, in the middle of a solve if need be. Calls under way fail with `reason`. */
  async close(reason: Error = new Error('The workers are closed.')): Promise<void> {
    this.#failure ??= reason;
    for (const call of this.#threads.flatMap(({ pending }) => pending.splice(0))) call.reject(this.#failure);
    await Promise.all(this.#threads.map(({ worker }) => worker.terminate()));
  }
}
