/** Stateful work that can live on a worker thread. Its methods take and return plain data and typed arrays. */
export interface Service<Api extends object> {
  readonly name: string;
  create(): Api;
}

export type Remote<Api> = {
  readonly [Name in keyof Api]: Api[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** What the science sees of threads. */
export interface Workers {
  readonly size: number;
  /** The one instance of `service` on a worker. Calls to a worker run in order; arrays they return are moved. */
  service<Api extends object>(service: Service<Api>, worker: number): Remote<Api>;
}

/** Builds the proxy that turns method calls into messages. */
export function remote<Api>(call: (method: string, args: unknown[]) => Promise<unknown>): Remote<Api> {
  const get =
    (_: object, method: string): unknown =>
    (...args: unknown[]) =>
      call(method, args);
  return new Proxy({}, { get }) as Remote<Api>;
}
