// The one owner of the solver process, for Electron's main process and for "fathom serve" alike.

export interface Supervised {
  /** Asks it to save its runs and end. */
  stop(): void;
  kill(): void;
}

export interface Ending {
  readonly code: number | null;
  readonly signal?: string | null;
}

export interface Watcher {
  /** What the process writes to its standard error. */
  log(text: string): void;
  ended(ending: Ending): void;
}

const GRACE_MS = 4000;
const LOG_CHARACTERS = 8000;

function explain({ code, signal }: Ending, log: string): string {
  if (/out of memory/i.test(log)) return 'The solver ran out of memory.';
  if (signal === 'SIGKILL') return 'The solver was killed, by a user or by the system for want of memory.';
  return signal ? `The solver was ended by the signal ${signal}.` : `The solver ended unexpectedly, with code ${code}.`;
}

/** A process that is lost is started again when it is next asked for, so one that cannot start causes no loop. */
export class Supervisor<Child extends Supervised> {
  readonly #spawn: (watcher: Watcher) => Child;
  readonly #onLost: (reason: string) => void;
  #running: { readonly child: Child; readonly ended: Promise<void> } | undefined;
  #stopping = false;

  constructor(spawn: (watcher: Watcher) => Child, onLost: (reason: string) => void) {
    this.#spawn = spawn;
    this.#onLost = onLost;
  }

  /** Undefined once it has been told to stop. */
  child(): Child | undefined {
    if (this.#stopping) return undefined;
    this.#running ??= this.#start();
    return this.#running.child;
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    if (!this.#running) return;
    const { child, ended } = this.#running;
    const timer = setTimeout(() => child.kill(), GRACE_MS);
    child.stop();
    await ended;
    clearTimeout(timer);
  }

  #start(): { child: Child; ended: Promise<void> } {
    let log = '';
    let resolve: () => void;
    const ended = new Promise<void>((done) => (resolve = done));
    const child = this.#spawn({
      log(text) {
        log = (log + text).slice(-LOG_CHARACTERS);
        console.error(`solver: ${text.trimEnd()}`);
      },
      ended: (ending) => {
        if (this.#running?.child !== child) return;
        this.#running = undefined;
        resolve();
        if (!this.#stopping) this.#onLost(explain(ending, log));
      },
    });
    return { child, ended };
  }
}
