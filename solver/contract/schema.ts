import * as z from 'zod';
import { InputError } from './errors.ts';

/** What a form, the command line's help and the reference manual show of a field. */
export interface FieldInfo {
  readonly title: string;
  readonly help: string;
  readonly unit?: string;
  /** One of the few settings that are shown first. */
  readonly primary?: boolean;
  /** How the value is found when it is left out, for a field without a fixed default. */
  readonly derived?: string;
  /** A form gives the field an editor of its own: stations dragged over the model, a region drawn on the image, a slider about one, a formula, or a file's columns. */
  readonly editor?: 'sources' | 'receivers' | 'region' | 'slider' | 'formula' | 'columns' | 'headers';
}

export function field<Schema extends z.ZodType>(schema: Schema, { help, ...info }: FieldInfo): Schema {
  return schema.meta({ description: help, ...info });
}

export const positive = (): z.ZodNumber => z.number().positive();

/** Turns the check of a plausible range into advice on the unit. */
export function velocity(): z.ZodNumber {
  return z.number().min(20, 'is too low for m/s; multiply km/s by 1000').max(30000);
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (const letter of a) {
    const next = [row[0] + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (letter === b[j] ? 0 : 1)));
    row = next;
  }
  return row[b.length];
}

/** "Did you mean ...?" for a near miss; otherwise the whole list. */
export function suggest(name: string, known: readonly string[]): string {
  const lower = name.toLowerCase().slice(0, 64);
  const distances = known.map((key) =>
    lower.length > 3 && key.toLowerCase().startsWith(lower) ? 1 : editDistance(lower, key.toLowerCase()),
  );
  const nearest = Math.min(...distances);
  if (nearest <= Math.max(1, lower.length / 3)) return `Did you mean "${known[distances.indexOf(nearest)]}"?`;
  return known.length > 0 ? `Use one of: ${known.join(', ')}.` : 'Remove it.';
}

function adviseOn(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys' && issue.inst instanceof z.ZodObject)
    return suggest(issue.keys[0], Object.keys(issue.inst.shape));
  return issue.code === 'invalid_type' && issue.input === undefined ? 'is missing' : undefined;
}

/** Of a union's failures, the one from the alternative that the value was meant to be. */
function innermost(issue: z.core.$ZodIssue): z.core.$ZodIssue {
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return issue;
  const firsts = issue.errors.map((issues) => innermost(issues[0]));
  const meant = firsts.find(({ code, path }) => code !== 'invalid_type' || path.length > 0) ?? firsts[0];
  return { ...meant, path: [...issue.path, ...meant.path] };
}

export interface FieldProblem {
  readonly path: readonly (string | number)[];
  readonly problem: string;
  readonly cure: string;
}

export type Checked<Value> = { readonly value: Value } | { readonly problems: readonly FieldProblem[] };

export function check<Schema extends z.ZodType>(schema: Schema, value: unknown): Checked<z.output<Schema>> {
  const result = schema.safeParse(value, { error: adviseOn });
  if (result.success) return { value: result.data };
  // A misspelt key explains a missing one, so it comes first.
  const issues = result.error.issues
    .map(innermost)
    .sort((a, b) => Number(b.code === 'unrecognized_keys') - Number(a.code === 'unrecognized_keys'));
  return {
    problems: issues.map((issue): FieldProblem => {
      const path = issue.path.map((key) => (typeof key === 'symbol' ? String(key) : key));
      if (issue.code === 'unrecognized_keys')
        return { path: [...path, issue.keys[0]], problem: 'is not a known key', cure: issue.message };
      if (issue.message === 'is missing') return { path, problem: issue.message, cure: 'Add it.' };
      const problem = /^[a-z]/.test(issue.message)
        ? issue.message
        : `is not valid (${issue.message.replace(/^Invalid \w+: /, '')})`;
      return {
        path,
        problem,
        cure: (issue.code === 'custom' && (issue.params?.cure as string)) || 'Correct the value.',
      };
    }),
  };
}

/** Parses `value`, or throws an InputError that names the first faulty field under `where`. */
export function parse<Schema extends z.ZodType>(schema: Schema, value: unknown, where: string): z.output<Schema> {
  const checked = check(schema, value);
  if ('value' in checked) return checked.value;
  const [{ path, problem, cure }] = checked.problems;
  const name = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
  throw new InputError(`${`${where}${name}`.replace(/^\./, '') || 'The top level'} ${problem}.`, cure);
}
