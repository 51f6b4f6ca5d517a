// A declaration's JSON schema as the fields of a form, and their values as text.
import type { JsonSchema } from '../../solver/contract/declarations.ts';
import type { FieldInfo } from '../../solver/contract/schema.ts';
import type { Problem } from '../../solver/contract/views.ts';
import { formatNumber, spell } from '../../solver/contract/wording.ts';

export type Values = Readonly<Record<string, unknown>>;

export interface Field extends FieldInfo {
  readonly key: string;
  readonly schema: JsonSchema;
  readonly required: boolean;
}

export type Control =
  'choice' | 'switch' | 'number' | 'text' | 'numbers' | 'points' | 'lines' | 'rows' | 'group' | 'named' | 'json';

export const isValues = (value: unknown): value is Values =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function fieldsOf({ properties = {}, required = [] }: JsonSchema): Field[] {
  return Object.entries(properties).map(([key, property]) => {
    const schema = property as JsonSchema;
    return {
      title: spell(key),
      ...(schema as Partial<FieldInfo>),
      help: schema.description ?? '',
      key,
      schema,
      required: required.includes(key),
    };
  });
}

/** The shapes that a list's rows may have. */
export function variantsOf({ items }: JsonSchema): JsonSchema[] {
  return isValues(items) ? (items.anyOf ?? [items]) : [];
}

export function controlOf(schema: JsonSchema): Control {
  const [item] = variantsOf(schema) as (JsonSchema | undefined)[];
  if (schema.enum) return 'choice';
  if (schema.type === 'boolean') return 'switch';
  if (schema.type === 'number' || schema.type === 'integer') return 'number';
  if (schema.type === 'string') return 'text';
  // One text, or a list of them.
  if (schema.anyOf?.[0].type === 'string') return 'lines';
  if (schema.type === 'object') {
    const each = isValues(schema.additionalProperties) && controlOf(schema.additionalProperties);
    return schema.properties ? 'group' : each === 'number' || each === 'numbers' ? 'named' : 'json';
  }
  if (schema.prefixItems) return 'numbers';
  const lists: Partial<Record<Control, Control>> = {
    number: 'numbers',
    numbers: 'points',
    text: 'lines',
    group: 'rows',
  };
  return (item && lists[controlOf(item)]) ?? 'json';
}

/** Without the key where the value is undefined, and undefined where nothing is left. */
export function withValue(values: unknown, key: string, value: unknown): Values | undefined {
  const entries = Object.entries({ ...(isValues(values) && values), [key]: value }).filter(
    ([, own]) => own !== undefined,
  );
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Those within `key`, with their paths counted from it. */
export function problemsUnder(problems: readonly Problem[], key: string | number): Problem[] {
  return problems
    .filter(({ path }) => path?.[0] === key)
    .map((problem) => ({ ...problem, path: problem.path?.slice(1) }));
}

/** For reading. With its schema, an object's parts get their titles and units. */
export function formatValue(value: unknown, schema: JsonSchema = {}, unit: string = ''): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number') return `${formatNumber(value)} ${unit}`.trim();
  if (Array.isArray(value)) {
    if (value.length === 0) return 'none';
    if (!value.some(isValues))
      return `${value.map((item) => formatValue(item)).join(value.some(Array.isArray) ? '; ' : ', ')} ${unit}`.trim();
    const properties = Object.assign(
      {},
      ...variantsOf(schema).map((variant) => variant.properties),
    ) as JsonSchema['properties'];
    return value.map((row) => formatValue(row, { properties })).join('\n');
  }
  if (!isValues(value)) return typeof value === 'string' ? value : '';
  const fields = new Map(fieldsOf(schema).map((field) => [field.key, field]));
  // A rate of zero, such as no damping, is not worth the room.
  const parts = Object.entries(value).filter(([key, own]) => own !== undefined && (own !== 0 || !key.endsWith('PerS')));
  return parts
    .map(
      ([key, own]) =>
        `${(fields.get(key)?.title ?? key).toLowerCase()} ${formatValue(own, fields.get(key)?.schema, fields.get(key)?.unit)}`,
    )
    .join('; ');
}
