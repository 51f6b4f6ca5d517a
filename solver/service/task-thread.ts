import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { CLONED, openRpc, type Rpc } from '../contract/rpc.ts';
import type { Tasks } from './tasks/entry.ts';
import type { Reports } from './tasks/running.ts';

export class TaskThread {
  reports: Partial<Reports> = {};
  ended = false;
  readonly #worker = new Worker(createRequire(import.meta.url).resolve('#dist/task.js'));
  readonly #rpc: Rpc<Tasks, never, unknown>;

  constructor() {
    const near: Reports = {
      planned: (...args) => this.reports.planned?.(...args),
      advanced: (...args) => this.reports.advanced?.(...args),
    };
    const onFault = (error: Error): void => void this.end(error);
    this.#rpc = openRpc({ near, codec: CLONED, send: (message) => this.#worker.postMessage(message), onFault });
    this.#worker.on('message', (message) => this.#rpc.receive(message));
    this.#worker.on('error', (error: Error) => onFault(new Error(`A thread of the solver crashed: ${error.message}`)));
    this.#worker.on('exit', (code) => onFault(new Error(`A thread of the solver ended with code ${code}.`)));
  }

  get tasks(): Tasks {
    return this.#rpc.call;
  }

  /** At once, whatever it is doing. Its calls fail with `reason`. */
  async end(reason: Error = new Error('The task was ended.')): Promise<void> {
    this.ended = true;
    this.#rpc.close(reason);
    await this.#worker.terminate();
  }
}

export async function onOwnThread<Result>(use: (tasks: Tasks) => Promise<Result>): Promise<Result> {
  const thread = new TaskThread();
  try {
    return await use(thread.tasks);
  } finally {
    void thread.end();
  }
}

/** An idle thread is ended after this long, which gives its memory back. */
const IDLE_MS = 60_000;

/** A thread that is started when it is needed, and kept for a while. */
export class Lane {
  #thread: TaskThread | undefined;
  #busy = 0;
  #idle: NodeJS.Timeout | undefined;

  async run<Result>(use: (tasks: Tasks) => Promise<Result>, reports: Partial<Reports> = {}): Promise<Result> {
    clearTimeout(this.#idle);
    if (!this.#thread || this.#thread.ended) this.#thread = new TaskThread();
    this.#thread.reports = reports;
    this.#busy++;
    try {
      return await use(this.#thread.tasks);
    } finally {
      if (--this.#busy === 0) this.#idle = setTimeout(() => this.end(), IDLE_MS).unref();
    }
  }

  /** For a question that makes the one before it pointless, which is ended if it is still being worked on. */
  replace<Result>(use: (tasks: Tasks) => Promise<Result>, reports?: Partial<Reports>): Promise<Result> {
    this.interrupt();
    return this.run(use, reports);
  }

  /** Gives an idle thread's memory back now. */
  release(): void {
    if (this.#busy === 0) this.end();
  }

  interrupt(): void {
    if (this.#busy > 0) this.end();
  }

  end(): void {
    void this.#thread?.end(new Error('A later request took the place of this one.'));
  }
}
