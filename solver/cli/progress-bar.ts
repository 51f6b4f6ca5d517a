import type { Progress } from '../contract/results.ts';
import { formatDuration } from '../contract/wording.ts';

const BAR_CELLS = 24;
/** A terminal's line is redrawn this often; a log gets a new line. */
const [TERMINAL_MS, LOG_MS] = [100, 3000];

export class ProgressBar {
  readonly #stream: NodeJS.WriteStream;
  #drawnAt = -Infinity;

  constructor(stream: NodeJS.WriteStream) {
    this.#stream = stream;
  }

  update({ fraction, label, remainingS }: Progress): void {
    const { isTTY, columns } = this.#stream;
    if (performance.now() - this.#drawnAt < (isTTY ? TERMINAL_MS : LOG_MS)) return;
    this.#drawnAt = performance.now();
    const bar = '#'.repeat(Math.round(BAR_CELLS * fraction)).padEnd(BAR_CELLS, '-');
    const line = `[${bar}] ${String(Math.floor(100 * fraction)).padStart(2)}%  ${formatDuration(remainingS)} left  ${label}`;
    this.#stream.write(isTTY ? `\r\x1b[K${line.slice(0, (columns || 80) - 1)}` : `${line}\n`);
  }

  clear(): void {
    if (this.#stream.isTTY) this.#stream.write('\r\x1b[K');
  }

  say(message: string): void {
    this.clear();
    this.#stream.write(`${message}\n`);
  }
}
