import type { JsonSchema } from '../../solver/contract/declarations.ts';

export const FORM_CONTEXT = Symbol('form');

/** What every row of a form needs, however deep it lies. */
export interface FormContext {
  readonly showHelp: boolean;
  /** The whole form's, whose titles its messages use. */
  readonly schema: JsonSchema;
}
