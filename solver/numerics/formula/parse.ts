// Typed formulas to trees. Only numbers, names, the four operators, powers and the listed functions exist; nothing is run as code.
import { suggest } from '../../contract/schema.ts';
import { FUNCTIONS } from './functions.ts';

export type Expression =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'name'; readonly name: string; readonly at: number }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Expression[] };

/** Its message goes on from a field's name, and marks the place. */
export class FormulaError extends Error {
  readonly cure: string;

  constructor(text: string, at: number, what: string, cure: string) {
    const [before, after] = [text.slice(Math.max(0, at - 20), at), text.slice(at, at + 20)];
    super(`${what} at character ${at + 1}: ${at > 20 ? '…' : ''}${before}▸${after}${text.length > at + 20 ? '…' : ''}`);
    this.cure = cure;
  }
}

const MOST_CHARACTERS = 2000;
const DEEPEST = 100;
export const NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;
const TOKEN = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|[\p{L}_][\p{L}\d_]*|\*\*|\S/gu;
const SYNONYMS = new Map(Object.entries({ '**': '^', '−': '-', '×': '*', '·': '*', '[': '(', ']': ')' }));

export const numberOf = (value: number): Expression => ({ kind: 'number', value });
export const callOf = (name: string, ...args: Expression[]): Expression => ({ kind: 'call', name, args });

class Parser {
  readonly #text: string;
  readonly #tokens: { readonly text: string; readonly at: number }[];
  #next = 0;
  #depth = 0;

  constructor(text: string) {
    this.#text = text;
    if (text.length > MOST_CHARACTERS) throw new FormulaError(text, MOST_CHARACTERS, 'is too long', 'Shorten it.');
    this.#tokens = [...text.matchAll(TOKEN)].map(({ 0: own, index }) => ({
      text: SYNONYMS.get(own) ?? own,
      at: index,
    }));
    this.#tokens.push({ text: '', at: text.length });
  }

  /** An equation becomes its left side less its right. */
  whole(isEquation: boolean): Expression {
    let expression = this.#sum();
    if (isEquation) {
      this.#expect('=');
      expression = callOf('-', expression, this.#sum());
    }
    this.#expect('');
    return expression;
  }

  #take(...wanted: string[]): string | undefined {
    return wanted.includes(this.#tokens[this.#next].text) ? this.#tokens[this.#next++].text : undefined;
  }

  #fail(what: string, cure: string, at: number = this.#tokens[this.#next].at): never {
    throw new FormulaError(this.#text, at, what, cure);
  }

  #expect(wanted: string): void {
    const { text } = this.#tokens[this.#next];
    if (this.#take(wanted) !== undefined) return;
    if (text === '') this.#fail(`lacks a "${wanted}"`, 'Add it.');
    if (/^[\p{L}\d_(]/u.test(text)) this.#fail('lacks an operator', 'Write a product with *.');
    this.#fail(`has an unexpected "${text}"`, text === ',' ? 'Write decimals with a point.' : 'Remove it.');
  }

  #chain(operators: readonly string[], part: () => Expression): Expression {
    let left = part();
    for (let name; (name = this.#take(...operators));) left = callOf(name, left, part());
    return left;
  }

  #sum(): Expression {
    return this.#chain(['+', '-'], () => this.#chain(['*', '/'], () => this.#signed()));
  }

  #signed(): Expression {
    if (++this.#depth > DEEPEST) this.#fail(`nests more than ${DEEPEST} deep`, 'Simplify it.');
    const sign = this.#take('+', '-');
    let own = sign ? this.#signed() : this.#atom();
    if (sign === '-') own = own.kind === 'number' ? numberOf(-own.value) : callOf('*', numberOf(-1), own);
    else if (!sign && this.#take('^')) own = callOf('pow', own, this.#signed());
    this.#depth--;
    return own;
  }

  #atom(): Expression {
    const { text, at } = this.#tokens[this.#next];
    if (this.#take('(')) {
      const inner = this.#sum();
      this.#expect(')');
      return inner;
    }
    const isNumber = /^\.?\d/.test(text);
    if (!isNumber && !NAME.test(text))
      this.#fail(text ? `has an unexpected "${text}"` : 'ends early', 'A number, a name or a bracket belongs there.');
    this.#next++;
    if (isNumber) return numberOf(Number(text));
    if (!this.#take('(')) return { kind: 'name', name: text, at };
    const count = FUNCTIONS.get(text)?.slopes.length;
    if (!count) this.#fail(`has an unknown function "${text}"`, suggest(text, [...FUNCTIONS.keys()]), at);
    const args = [this.#sum()];
    while (this.#take(',')) args.push(this.#sum());
    this.#expect(')');
    if (args.length !== count)
      this.#fail(`has a wrong number of arguments to "${text}"`, `It takes ${count}; decimals have a point.`, at);
    return callOf(text, ...args);
  }
}

export function parseExpression(text: string, isEquation: boolean = false): Expression {
  return new Parser(text).whole(isEquation);
}
