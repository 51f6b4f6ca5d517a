import { InputError } from '../../contract/errors.ts';
import type { ByteSource } from '../bytes.ts';
import { readText } from './decode.ts';

// An opening that is never closed matches to the end, so that no search starts again from each of them.
const STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?/.source;
const COMMENT = new RegExp(`(${STRING})|//[^\\n]*|/\\*[^]*?(?:\\*/|$)`, 'g');
const TRAILING_COMMA = new RegExp(`(${STRING})|,(?=\\s*[\\]}])`, 'g');

const BRACKET = new RegExp(`${STRING}|([[{])|([\\]}])`, 'g');
const DEEPEST = 64;

function requireShallow(name: string, text: string): void {
  let depth = 0;
  for (const [, opening, closing] of text.matchAll(BRACKET))
    if ((depth += opening ? 1 : closing ? -1 : 0) > DEEPEST)
      throw new InputError(`${name} nests more than ${DEEPEST} deep.`, 'Check its brackets.');
}

/** JSON as people type it: in any usual encoding, with comments and trailing commas. */
export function readJson(source: ByteSource): unknown {
  // Blanks keep the positions that an error reports.
  const blank = (match: string, string?: string): string => string ?? match.replace(/[^\n]/g, ' ');
  const text = readText(source).replace(COMMENT, blank).replace(TRAILING_COMMA, blank);
  requireShallow(source.name, text);
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = error instanceof Error ? error.message : '';
    const position = /position (\d+)/.exec(message);
    const where = position ? ` in line ${text.slice(0, Number(position[1])).split('\n').length}` : '';
    throw new InputError(
      `${source.name} is not valid JSON${where}: ${message.replace(/( in JSON)? at position[^]*| is not valid JSON/, '').replace(/\s+/g, ' ')}.`,
      'Check its commas and brackets, use straight double quotes, and write paths with forward slashes.',
    );
  }
}
