// The reference manual, from the declarations. It is Markdown that also reads well in a terminal.
import { INPUT_OPTIONS } from '../contract/import-options.ts';
import type { FieldInfo } from '../contract/schema.ts';
import { METHODS } from './catalogue.ts';
import { describeMethod, toJsonSchema, type JsonSchema, type MethodDescription } from './describe.ts';

const schemasIn = (...candidates: readonly unknown[]): JsonSchema[] =>
  candidates.flat().filter((candidate): candidate is JsonSchema => typeof candidate === 'object');

function typeOf(schema: JsonSchema): string {
  if (schema.enum) return schema.enum.map((choice) => JSON.stringify(choice)).join(', ');
  return schema.type === 'array' ? 'list' : String(schema.type ?? 'object');
}

function fieldLines(schema: JsonSchema, indent: string = ''): string[] {
  const own = Object.entries(schema.properties ?? {}).flatMap(([name, property]) =>
    schemasIn(property).flatMap((field) => {
      const { unit, derived } = field as Partial<FieldInfo>;
      const usual = field.default === undefined ? derived : JSON.stringify(field.default);
      if (!field.description) return [`${indent}- \`${name}\` (${typeOf(field)})`];
      return [
        `${indent}- \`${name}\` (${unit ?? typeOf(field)}): ${field.description}${usual ? ` Default: ${usual}.` : ''}`,
        ...fieldLines(field, `${indent}  `),
      ];
    }),
  );
  return [
    ...new Set(
      [own, ...schemasIn(schema.items, schema.anyOf).map((inner) => fieldLines(inner, indent))].map((lines) =>
        lines.join('\n'),
      ),
    ),
  ].filter(Boolean);
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [`### ${title}`, lines.join('\n')] : [];
}

export function methodManual({ id, title, purpose, references, inputs, params, outputs }: MethodDescription): string {
  return [
    `## \`${id}\`: ${title}`,
    purpose,
    ...section(
      'Inputs',
      Object.entries(inputs).map(
        ([name, { kind, optional, help }]) => `- \`${name}\` (${kind}${optional ? ', optional' : ''}): ${help}`,
      ),
    ),
    ...section('Parameters', fieldLines(params)),
    ...section(
      'Outputs',
      Object.values(outputs).map(({ file, help }) => `- \`${file}\`: ${help}`),
    ),
    ...section(
      'References',
      references.map((reference) => `- ${reference}`),
    ),
  ].join('\n\n');
}

export function referenceManual(): string {
  const { shots, velocity, series, table } = INPUT_OPTIONS;
  return `${[
    '# Reference',
    'Generated from the declarations by `npm run docs`. `fathom methods METHOD` prints the same for one method.',
    ...METHODS.map((method) => methodManual(describeMethod(method))),
    '## Import options',
    'They stand beside `path` in a job, or follow `--set` on the command line.',
    ...section('Shots', fieldLines(toJsonSchema(shots))),
    ...section('Velocity', fieldLines(toJsonSchema(velocity))),
    'Density takes the same options, with the units "kg/m3" and "g/cm3". Q takes them without a unit.',
    ...section('Series', fieldLines(toJsonSchema(series))),
    ...section('Table', fieldLines(toJsonSchema(table))),
  ].join('\n\n')}\n`;
}
