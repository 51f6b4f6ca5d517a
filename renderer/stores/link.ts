// The link to the solver process, which is made again whenever it is lost.
import { defineStore } from 'pinia';
import { ref } from 'vue';
import { remote } from '../../solver/contract/parallel.ts';
import type { SolverApi, SolverEvents } from '../../solver/contract/protocol.ts';
import { openRpc, type Rpc } from '../../solver/contract/rpc.ts';
import { WIRE } from '../../solver/contract/wire.ts';
import { host } from '../host/host.ts';

export class SolverLostError extends Error {
  constructor() {
    super('The solver was not running, so this was not done. Try again.');
  }
}

const [FIRST_RETRY_MS, LAST_RETRY_MS] = [200, 5000];
/** A link that lasts this long counts as sound, and the next loss is retried at once. */
const SOUND_MS = 10_000;

let rpc: Rpc<SolverApi, never, Uint8Array> | undefined;
const listeners = new Set<Partial<SolverEvents>>();

export const solver = remote((name, [args]) =>
  rpc ? rpc.call[name as keyof SolverApi](args as never) : Promise.reject(new SolverLostError()),
) as SolverApi;

/** For as long as the page lives, as its stores do. */
export function listen(listener: Partial<SolverEvents>): void {
  listeners.add(listener);
}

const events: SolverEvents = {
  projectChanged: (...args) => listeners.forEach((listener) => listener.projectChanged?.(...args)),
  runAdvanced: (...args) => listeners.forEach((listener) => listener.runAdvanced?.(...args)),
  draftPlanned: (...args) => listeners.forEach((listener) => listener.draftPlanned?.(...args)),
};

export const useLink = defineStore('link', () => {
  const status = ref<'connecting' | 'ready' | 'restarting' | 'unreachable'>('connecting');
  /** Counts the links made. What was fetched over an earlier one may be stale. */
  const epoch = ref(0);
  /** Why the solver was last lost, until the user has seen it. */
  const crash = ref<string>();
  let retryMs = FIRST_RETRY_MS;

  async function connect(): Promise<void> {
    const startedAt = performance.now();
    let isLost = false;
    const send = await host.connect({
      receive: (bytes) => isLost || rpc?.receive(bytes),
      lost(reason) {
        if (isLost) return;
        isLost = true;
        rpc?.close(new SolverLostError());
        rpc = undefined;
        status.value = reason === undefined ? 'unreachable' : 'restarting';
        crash.value = reason ?? crash.value;
        retryMs = performance.now() - startedAt > SOUND_MS ? FIRST_RETRY_MS : Math.min(LAST_RETRY_MS, 2 * retryMs);
        setTimeout(() => void connect(), retryMs);
      },
    });
    if (isLost) return;
    rpc = openRpc({ near: events, codec: WIRE, send, onFault: (error) => void Promise.reject(error) });
    status.value = 'ready';
    epoch.value++;
  }

  return { status, epoch, crash, connect };
});
