// The solver's messages name settings as a job file does. Here they get the names that the forms use.
import type { JsonSchema } from '../../solver/contract/declarations.ts';
import { spell } from '../../solver/contract/wording.ts';
import { fieldsOf, formatValue } from '../forms/schema.ts';

export interface Offer {
  readonly label: string;
  readonly key: string;
  readonly value: unknown;
}

const SETTING = /"(\w+)": ("[\w /.,-]*"|\[\d+(?:, \d+)*\]|true|false|-?(?:0|[1-9]\d*)(?:\.\d+)?)/g;

/** Where two schemas have a key, the first one's title holds. */
function titlesOf(schemas: readonly JsonSchema[]): Map<string, string> {
  return new Map(
    schemas.toReversed().flatMap((schema) => fieldsOf(schema).map(({ key, title }) => [key, title] as const)),
  );
}

export function reword(text: string, schemas: readonly JsonSchema[]): string {
  const titles = titlesOf(schemas);
  const named = (match: string, key: string): string => (titles.has(key) ? `“${titles.get(key)}”` : match);
  return text
    .replace(SETTING, (match, key: string, value: string) =>
      titles.has(key) ? `${named(match, key)} = ${formatValue(JSON.parse(value))}` : match,
    )
    .replace(/\binputs\.(\w+)/g, (_, name: string) => `the input “${spell(name)}”`)
    .replace(/\bparams\.(\w+)|"(\w+)"|\b([a-z]+[A-Z]\w*)\b/g, (match, a?: string, b?: string, c?: string) =>
      named(match, a ?? b ?? c ?? ''),
    )
    .replace(/^the /, 'The ');
}

/** The settings of this schema that a text proposes. */
export function offersIn(text: string, schema: JsonSchema): Offer[] {
  const titles = titlesOf([schema]);
  return [...text.matchAll(SETTING)].flatMap(([, key, json]) => {
    const value: unknown = JSON.parse(json);
    const title = titles.get(key);
    return title === undefined
      ? []
      : [{ key, value, label: value === true ? title : `${title}: ${formatValue(value)}` }];
  });
}
