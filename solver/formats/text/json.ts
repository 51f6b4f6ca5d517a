import { InputError } from '../../contract/errors.ts';
import { readWhole, type ByteSource } from '../bytes.ts';
import { decodeText } from './decode.ts';

const STRING = /"(?:[^"\\\n]|\\.)*"/.source;
const COMMENT = new RegExp(`(${STRING})|//[^\\n]*|/\\*[^]*?\\*/`, 'g');
const TRAILING_COMMA = new RegExp(`(${STRING})|,(?=\\s*[\\]}])`, 'g');

/** JSON as people type it: in any usual encoding, with comments and trailing commas. */
export function readJson(source: ByteSource): unknown {
  // Blanks keep the positions that an error reports.
  const blank = (match: string, string?: string): string => string ?? match.replace(/[^\n]/g, ' ');
  const text = decodeText(readWhole(source)).replace(COMMENT, blank).replace(TRAILING_COMMA, blank);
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
