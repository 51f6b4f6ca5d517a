// Parameters that are typed formulas.
import * as z from 'zod';
import { InputError } from '../contract/errors.ts';
import { Formula } from '../numerics/formula/formula.ts';
import { FormulaError, parseExpression } from '../numerics/formula/parse.ts';

const MOST_FORMULAS = 200;

function faultOf(read: () => unknown): FormulaError | undefined {
  try {
    read();
    return undefined;
  } catch (error) {
    if (error instanceof FormulaError) return error;
    throw error;
  }
}

/** Its names are checked too, if they are known without the data. */
export function formulaText(variables?: readonly string[], isEquation: boolean = false): z.ZodString {
  return z.string().superRefine((text, context) => {
    const fault = faultOf(() => (variables ? Formula.parse(text, variables) : parseExpression(text, isEquation)));
    if (fault) context.addIssue({ code: 'custom', message: fault.message, params: { cure: fault.cure } });
  });
}

/** One formula, or a list of them. */
export function formulaList(variables?: readonly string[], isEquation?: boolean): z.ZodType<string | string[]> {
  const text = formulaText(variables, isEquation);
  return z.union([text, z.array(text).min(1).max(MOST_FORMULAS)]);
}

/** `name` is the parameter's. */
export function formulaOf(name: string, ...given: Parameters<typeof Formula.parse>): Formula {
  const fault = faultOf(() => Formula.parse(...given));
  if (fault) throw new InputError(`params.${name} ${fault.message}`, fault.cure);
  return Formula.parse(...given);
}

export function formulasOf(
  name: string,
  texts: string | readonly string[] | undefined,
  ...given: [variables: readonly string[], advice?: string, isEquation?: boolean]
): Formula[] {
  if (typeof texts === 'string') return [formulaOf(name, texts, ...given)];
  return texts?.map((text, at) => formulaOf(`${name}[${at}]`, text, ...given)) ?? [];
}
