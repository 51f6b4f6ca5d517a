// Faults as the window shows them: beside the field that they concern.
import type * as z from 'zod';
import { InputError } from '../contract/errors.ts';
import { check } from '../contract/schema.ts';
import type { Problem } from '../contract/views.ts';

export function schemaProblems(schema: z.ZodType, value: unknown, under: readonly string[]): Problem[] {
  const checked = check(schema, value);
  if ('value' in checked) return [];
  return checked.problems.map(({ path, problem, cure }) => ({
    path: [...under, ...path],
    message: `This ${problem}.${problem.includes('▸') ? ` ${cure}` : ''}`,
  }));
}

/** The first of the keys that a text names. A key that is also a plain word counts only in quotes or after a dot. */
function firstNamed(text: string, keys: readonly string[]): string | undefined {
  for (const [, mark, word] of text.matchAll(/(params\.|")?\b(\w+)\b/g))
    if (keys.includes(word) && (mark || /[a-z][A-Z]/.test(word))) return word;
  return undefined;
}

/** A refusal belongs beside the first field that it names. Any other error is passed on. */
export function problemOf(error: unknown, keys: readonly string[], under: readonly string[]): Problem {
  if (!(error instanceof InputError)) throw error;
  const key = firstNamed(error.message, keys);
  return { path: key === undefined ? undefined : [...under, key], message: error.problem, advice: error.cure };
}
