// Between a value and what is typed for it. Text that is no such value is passed on as it is, for the solver to refuse.
import type { Control } from './schema.ts';

/** A decimal comma is taken, but "1,500" could mean either. */
function parseNumber(text: string): number | string {
  const plain = text.replace('−', '-').replace(/(?<=\d) (?=\d{3}\b)/g, '');
  const isNumber = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(plain) && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(plain);
  return isNumber ? Number(plain.replace(',', '.')) : text;
}

/** Where spaces or semicolons part the numbers, a comma within one is a decimal mark. */
function parseNumbers(text: string): unknown[] {
  const bare = text.replace(/[[\]()]/g, '').trim();
  return bare
    .split(/[\s;×x]/.test(bare) && !/\./.test(bare) ? /,?[\s;×x]+|,$/ : /[\s,;×x]+/)
    .filter(Boolean)
    .map(parseNumber);
}

/** Lines such as "rate = 0.1", or with several numbers. */
function parseNamed(lines: readonly string[]): object | undefined {
  const pairs = lines.map((line) => line.split(/\s*[=:]\s*/));
  if (pairs.some((pair) => pair.length !== 2)) return undefined;
  return Object.fromEntries(pairs.map(([name, own]) => [name, /\s/.test(own) ? parseNumbers(own) : parseNumber(own)]));
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export function fromText(control: Control, typed: string): unknown {
  const text = typed.trim();
  const lines = text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  if (text === '') return undefined;
  if (control === 'number') return parseNumber(text);
  if (control === 'numbers') return parseNumbers(text);
  if (control === 'points') return lines.map(parseNumbers);
  if (control === 'lines') return lines;
  if (control === 'named') return parseNamed(lines) ?? text;
  return control === 'json' ? parseJson(text) : text;
}

export function toText(control: Control, value: unknown): string {
  if (value === undefined || typeof value === 'string') return value ?? '';
  if (control === 'named')
    return Object.entries(value as object)
      .map(([name, own]) => `${name} = ${toText('numbers', own)}`)
      .join('\n');
  if (!Array.isArray(value) || control === 'json') return JSON.stringify(value);
  return control === 'numbers' ? value.join(' ') : value.map((row) => toText('numbers', row)).join('\n');
}
