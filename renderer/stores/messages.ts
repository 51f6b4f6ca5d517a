import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { InputError } from '../../solver/contract/errors.ts';
import { SolverLostError } from './link.ts';

export interface Message {
  readonly tone: 'done' | 'busy' | 'warning' | 'error';
  readonly text: string;
  readonly detail?: string;
  readonly action?: { readonly label: string; readonly run: () => unknown };
}

const SHOWN_MS = { done: 5000, warning: 20_000, busy: 0, error: 0 };
const WITH_ACTION_MS = 12_000;
/** Work that ends sooner shows no message. */
const BUSY_DELAY_MS = 300;
const MOST_SHOWN = 4;

export const useMessages = defineStore('messages', () => {
  const shown = shallowRef<readonly (Message & { readonly id: number })[]>([]);
  let count = 0;

  function dismiss(id: number): void {
    shown.value = shown.value.filter((message) => message.id !== id);
  }

  /** They stay until they are closed, but say nothing of another project. */
  function dismissErrors(): void {
    shown.value = shown.value.filter(({ tone }) => tone !== 'error');
  }

  function show(message: Message): number {
    const id = ++count;
    shown.value = [...shown.value.filter(({ text }) => text !== message.text), { ...message, id }].slice(-MOST_SHOWN);
    const ms = SHOWN_MS[message.tone];
    if (ms > 0) setTimeout(() => dismiss(id), Math.max(ms, message.action ? WITH_ACTION_MS : 0));
    return id;
  }

  function fail(error: unknown): void {
    if (error instanceof InputError) show({ tone: 'error', text: error.problem, detail: error.cure });
    else if (error instanceof SolverLostError) show({ tone: 'warning', text: error.message });
    else {
      console.error(error);
      show({ tone: 'error', text: 'Something went wrong in Fathom.', detail: String(error) });
    }
  }

  async function during<Result>(text: string, work: Promise<Result>): Promise<Result> {
    let id = 0;
    const timer = setTimeout(() => (id = show({ tone: 'busy', text })), BUSY_DELAY_MS);
    try {
      return await work;
    } finally {
      clearTimeout(timer);
      dismiss(id);
    }
  }

  return { shown, show, fail, during, dismiss, dismissErrors };
});
