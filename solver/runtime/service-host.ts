import type { ErrorData } from '../contract/errors.ts';
import { SERVICES } from '../methods/services.ts';

export interface WorkerCall {
  readonly service: string;
  readonly method: string;
  readonly args: readonly unknown[];
}

/** A worker answers its calls in order. */
export type WorkerReply = { readonly result: unknown } | { readonly error: ErrorData };

/** One worker's instances of the services. */
export class ServiceHost {
  readonly #instances = new Map<string, object>();

  call({ service, method, args }: WorkerCall): unknown {
    const instance = this.#instances.get(service) ?? SERVICES.find(({ name }) => name === service)?.create();
    if (!instance) throw new Error(`The service "${service}" is not listed in methods/services.ts.`);
    this.#instances.set(service, instance);
    return (instance as Record<string, (...values: readonly unknown[]) => unknown>)[method](...args);
  }
}
