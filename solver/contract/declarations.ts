// A method's declaration as plain data: all that the app knows of a method.
import type * as z from 'zod';
import type { Dataset } from './datasets.ts';
import type { InputKind } from './import-options.ts';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

export interface InputDeclaration {
  readonly kind: InputKind;
  readonly help: string;
  /** For forms; otherwise the input's name is spelt out. */
  readonly title?: string;
  readonly optional?: true;
  /** A form shows it from the start, though it is optional. */
  readonly primary?: true;
  /** An earlier input whose axes this one takes where it has none of its own. */
  readonly axesOf?: string;
  /** A method that can make this input from the others, whose names it shares. A form offers that. */
  readonly madeBy?: string;
}

export interface OutputDeclaration {
  readonly kind: Dataset['kind'];
  /** Only some settings give it. */
  readonly optional?: true;
  readonly help: string;
}

/** One of a method's inputs or outputs. */
export type Slot = { readonly input: string } | { readonly output: string };

/** What a method may declare to get more views in the app. */
export interface ViewDeclarations {
  /** The output of which its steps give snapshots, and the input that a branch from one of them replaces. */
  readonly iterates?: { readonly output: string; readonly from: string };
  /** The medium and the survey with which wavefields and predicted gathers are modelled on request. */
  readonly waves?: { readonly velocity: Slot; readonly shots: Slot };
}

export interface MethodDescription extends ViewDeclarations {
  readonly id: string;
  readonly title: string;
  readonly runName: string;
  readonly purpose: string;
  readonly references: readonly string[];
  readonly inputs: Readonly<Record<string, InputDeclaration & { readonly options: JsonSchema }>>;
  readonly params: JsonSchema;
  readonly outputs: Readonly<Record<string, OutputDeclaration & { readonly file: string }>>;
}
