// A formula's values and exact derivatives.
import { suggest } from '../../contract/schema.ts';
import { CHAIN, CONSTANTS, FUNCTIONS, OPERATORS, type FunctionRule } from './functions.ts';
import { FormulaError, callOf, numberOf, parseExpression, type Expression } from './parse.ts';

/** From the variables' values, in their order. */
export type Evaluate = (values: ArrayLike<number>) => number;

const ruleOf = (name: string): FunctionRule => (FUNCTIONS.get(name) ?? OPERATORS.get(name)) as FunctionRule;
const isNumber = (own: Expression, value: number): boolean => own.kind === 'number' && own.value === value;

function replaced(own: Expression, valueOf: (name: Extract<Expression, { kind: 'name' }>) => Expression): Expression {
  if (own.kind !== 'call') return own.kind === 'name' ? valueOf(own) : own;
  return callOf(own.name, ...own.args.map((arg) => replaced(arg, valueOf)));
}

function derivativeOf(own: Expression, variable: string): Expression {
  if (own.kind !== 'call') return numberOf(Number(own.kind === 'name' && own.name === variable));
  const terms = own.args.flatMap((arg, at) => {
    const inner = derivativeOf(arg, variable);
    if (isNumber(inner, 0)) return [];
    const outer = replaced(
      parseExpression(ruleOf(own.name).slopes[at]),
      ({ name }) => own.args['uv'.indexOf(name)] ?? numberOf(CONSTANTS.get(name) ?? NaN),
    );
    if (isNumber(outer, 0)) return [];
    return [isNumber(inner, 1) ? outer : isNumber(outer, 1) ? inner : callOf(CHAIN, outer, inner)];
  });
  return terms.length === 2 ? callOf('+', ...terms) : (terms[0] ?? numberOf(0));
}

/** A derivative shares most of its parts, so each is worked out once, into a slot. */
function compile(root: Expression, variables: readonly string[]): Evaluate {
  const [slots, places] = [variables.map(() => 0), new Map<Expression, number>()];
  const steps: { value: FunctionRule['value']; u: number; v: number; to: number }[] = [];
  const placeOf = (own: Expression): number => {
    if (own.kind === 'name') return variables.indexOf(own.name);
    const known = places.get(own);
    if (known !== undefined) return known;
    const [u, v = u] = own.kind === 'call' ? own.args.map(placeOf) : [];
    const to = slots.push(own.kind === 'number' ? own.value : 0) - 1;
    if (own.kind === 'call') steps.push({ value: ruleOf(own.name).value, u, v, to });
    places.set(own, to);
    return to;
  };
  const [result, memory] = [placeOf(root), Float64Array.from(slots)];
  return (values) => {
    for (let at = 0; at < variables.length; at++) memory[at] = values[at];
    for (const { value, u, v, to } of steps) memory[to] = value(memory[u], memory[v]);
    return memory[result];
  };
}

export class Formula {
  readonly variables: readonly string[];
  readonly at: Evaluate;
  readonly #root: Expression;

  private constructor(root: Expression, variables: readonly string[]) {
    [this.#root, this.variables, this.at] = [root, variables, compile(root, variables)];
  }

  /** A variable hides a constant of its name. `advice` is for a name that is neither. */
  static parse(text: string, variables: readonly string[], advice: string = '', isEquation: boolean = false): Formula {
    const root = replaced(parseExpression(text, isEquation), (own) => {
      const constant = CONSTANTS.get(own.name);
      if (variables.includes(own.name)) return own;
      if (constant !== undefined) return numberOf(constant);
      const cure = FUNCTIONS.has(own.name) ? 'Put its argument in brackets.' : advice || suggest(own.name, variables);
      throw new FormulaError(text, own.at, `has an unknown name "${own.name}"`, cure);
    });
    return new Formula(root, variables);
  }

  uses(variable: string): boolean {
    const seen = new Set<Expression>();
    const isIn = (own: Expression): boolean =>
      own.kind === 'call'
        ? !seen.has(own) && seen.add(own) && own.args.some(isIn)
        : own.kind === 'name' && own.name === variable;
    return isIn(this.#root);
  }

  derivative(variable: string): Formula {
    return new Formula(derivativeOf(this.#root, variable), this.variables);
  }
}
