// A method's declaration as plain data.
import * as z from 'zod';
import type { JsonSchema, MethodDescription } from '../contract/declarations.ts';
import { INPUT_OPTIONS } from '../contract/import-options.ts';
import { extensionsFor } from '../formats/export.ts';
import type { Method, OutputDeclaration } from './method.ts';

export type { JsonSchema, MethodDescription };

export function toJsonSchema(schema: z.ZodType): JsonSchema {
  return z.toJSONSchema(schema, { io: 'input' });
}

export function outputFile(name: string, { kind }: Pick<OutputDeclaration, 'kind'>): string {
  return `${name}.${extensionsFor(kind)[0]}`;
}

export function describeMethod(method: Method): MethodDescription {
  const { id, title, purpose, references, inputs, params, outputs, iterates, waves } = method;
  return {
    id,
    title,
    purpose,
    references,
    iterates,
    waves,
    runName: method.runName ?? title,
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
