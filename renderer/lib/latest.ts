import { onScopeDispose, shallowReactive, watch } from 'vue';
import { InputError } from '../../solver/contract/errors.ts';
import type { Problem } from '../../solver/contract/views.ts';
import { SolverLostError, useLink } from '../stores/link.ts';

export interface Latest<Value> {
  /** Stays while the next is being fetched. */
  value: Value | undefined;
  problem: Problem | undefined;
  busy: boolean;
}

export function problemFrom(error: unknown): Problem {
  if (error instanceof InputError) return { message: error.problem, advice: error.cure };
  return { message: error instanceof Error ? error.message : String(error) };
}

/**
 * The answer to a question that changes, which is plain data or undefined for none. Without `delayMs`, one question is
 * under way at a time and the newest follows it, which suits a slider. With it, a question is asked once it has stood
 * that long, and overtakes the one before, which suits slow work.
 */
export function useLatest<Question, Value>(
  question: () => Question | undefined,
  answer: (question: Question) => Promise<Value>,
  delayMs?: number,
): Latest<Value> {
  const link = useLink();
  const latest = shallowReactive<Latest<Value>>({ value: undefined, problem: undefined, busy: false });
  let [version, underWay] = [0, 0];
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isDisposed = false;

  async function ask(): Promise<void> {
    const [asked, own] = [isDisposed ? undefined : question(), version];
    if (asked === undefined) return;
    underWay++;
    const outcome = await answer(asked).then(
      (value) => ({ value, problem: undefined }),
      (error: unknown) => (error instanceof SolverLostError ? {} : { value: undefined, problem: problemFrom(error) }),
    );
    underWay--;
    if (own === version) Object.assign(latest, outcome, { busy: false });
    else if (delayMs === undefined && !isDisposed && question() !== undefined) {
      Object.assign(latest, outcome);
      void ask();
    }
  }

  watch(
    [() => JSON.stringify(question()), () => link.epoch],
    ([text]) => {
      clearTimeout(timer);
      latest.busy = text !== undefined;
      if (text === undefined) Object.assign(latest, { value: undefined, problem: undefined });
      if (version++ > 0 && delayMs !== undefined) timer = setTimeout(() => void ask(), delayMs);
      else if (underWay === 0) void ask();
    },
    { immediate: true },
  );
  onScopeDispose(() => (isDisposed = true));
  return latest;
}
