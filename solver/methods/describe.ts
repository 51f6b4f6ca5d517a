// A method's declaration as plain data.
import * as z from 'zod';
import { INPUT_OPTIONS } from '../contract/import-options.ts';
import { extensionsFor } from '../formats/export.ts';
import type { InputDeclaration, Method, OutputDeclaration } from './method.ts';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

export interface MethodDescription extends Pick<Method, 'id' | 'title' | 'purpose' | 'references'> {
  readonly inputs: Readonly<Record<string, InputDeclaration & { readonly options: JsonSchema }>>;
  readonly params: JsonSchema;
  readonly outputs: Readonly<Record<string, OutputDeclaration & { readonly file: string }>>;
}

export function toJsonSchema(schema: z.ZodType): JsonSchema {
  return z.toJSONSchema(schema, { io: 'input' });
}

export function outputFile(name: string, { kind }: Pick<OutputDeclaration, 'kind'>): string {
  return `${name}.${extensionsFor(kind)[0]}`;
}

export function describeMethod({ id, title, purpose, references, inputs, params, outputs }: Method): MethodDescription {
  return {
    ...{ id, title, purpose, references },
    inputs: Object.fromEntries(
      Object.entries(inputs).map(([name, input]) => [
        name,
        { ...input, options: toJsonSchema(INPUT_OPTIONS[input.kind]) },
      ]),
    ),
    params: toJsonSchema(params),
    outputs: Object.fromEntries(
      Object.entries(outputs).map(([name, output]) => [name, { ...output, file: outputFile(name, output) }]),
    ),
  };
}
