const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** While it watches, the first signal lets a run save itself before the process ends. */
export class Interruption {
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  readonly #stop = (): void => this.#controller.abort(new Error('Stopped. Add --resume to continue from here.'));

  watch(): void {
    for (const signal of SIGNALS) process.once(signal, this.#stop);
  }

  release(): void {
    for (const signal of SIGNALS) process.off(signal, this.#stop);
  }
}
