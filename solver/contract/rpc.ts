// Calls and events between two ends of any channel. Errors travel as data, so that their advice survives.
import { createBirpc } from 'birpc';
import { fromErrorData, toErrorData, type ErrorData } from './errors.ts';
import { remote } from './parallel.ts';

export interface Codec<Message> {
  encode(message: object): Message;
  decode(message: Message): unknown;
}

/** For a channel that copies objects itself. */
export const CLONED: Codec<unknown> = { encode: (message) => message, decode: (message) => message };

export interface RpcOptions<Message> {
  /** The functions that the far end may call. */
  readonly near: object;
  readonly codec: Codec<Message>;
  readonly send: (message: Message) => void;
  /** For a message that is no call or answer, or that could not be sent. */
  readonly onFault: (error: Error) => void;
}

export interface Rpc<Calls, Events, Message> {
  readonly call: Calls;
  /** Calls that get no answer. Once the link is closed they are dropped. */
  readonly notify: Events;
  receive(message: Message): void;
  /** Calls under way, and later ones, fail with `reason`. */
  close(reason: Error): void;
}

/** birpc's envelope: a question with its method and arguments, or an answer with its result or error. */
interface Envelope {
  readonly t?: unknown;
  readonly i?: unknown;
  readonly m?: unknown;
  readonly a?: unknown;
  readonly e?: unknown;
}

function opened(message: unknown): Envelope {
  const envelope: Envelope = typeof message === 'object' && message !== null ? message : {};
  const { t, i, m, a, e } = envelope;
  if (t === 'q' && typeof m === 'string' && Array.isArray(a) && (i === undefined || typeof i === 'string'))
    return envelope;
  if (t === 's' && typeof i === 'string') return e ? { ...envelope, e: fromErrorData(e as ErrorData) } : envelope;
  throw new Error('A message is neither a call nor an answer.');
}

export function openRpc<Calls, Events, Message>(options: RpcOptions<Message>): Rpc<Calls, Events, Message> {
  const { near, codec, send, onFault } = options;
  let deliver: (message: Message) => Promise<void>;
  let closed: Error | undefined;
  const rpc = createBirpc<Record<string, (...args: unknown[]) => unknown>, object, false>(near, {
    proxify: false,
    timeout: -1,
    bind: 'functions',
    post: (message: Message) => void (closed ?? send(message)),
    on: (listener) => void (deliver = listener as typeof deliver),
    serialize: (envelope: Envelope) =>
      codec.encode(envelope.e ? { ...envelope, e: toErrorData(envelope.e) } : envelope),
    deserialize: (message: Message) => opened(codec.decode(message)),
    resolver: (name, resolved) => (Object.hasOwn(near, name) ? resolved : undefined),
  });
  const call = (name: string, args: unknown[]): Promise<unknown> =>
    closed ? Promise.reject(closed) : rpc.$call(name, ...args);
  return {
    call: remote(call) as Calls,
    notify: remote((name, args) => rpc.$callEvent(name, ...args).catch(onFault)) as Events,
    receive: (message) => void (closed ?? deliver(message).catch(onFault)),
    close(reason) {
      const failure = (closed ??= reason);
      void rpc.$rejectPendingCalls(({ reject }) => reject(failure));
    },
  };
}
