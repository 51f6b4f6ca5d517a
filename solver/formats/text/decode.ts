import { InputError } from '../../contract/errors.ts';
import type { ByteSource } from '../bytes.ts';

/** As cells, text takes about ten times the room. */
const MOST_TEXT_MIB = 200;

/** UTF-16 without a byte-order mark shows in the zero that goes with each ASCII character. */
function encodingOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 512);
  const [even, odd] = [0, 1].map((parity) => head.filter((byte, at) => at % 2 === parity && byte === 0).length);
  if (odd > 0.4 * head.length && even === 0) return 'utf-16le';
  return even > 0.4 * head.length && odd === 0 ? 'utf-16be' : undefined;
}

/** Text as people save it: UTF-8 or UTF-16, else a legacy code page, read as Western. Lines end in "\n". */
export function decodeText(bytes: Uint8Array): string {
  let text = new TextDecoder(encodingOf(bytes) ?? 'utf-8').decode(bytes);
  if (text.includes('\ufffd') && !encodingOf(bytes)) text = new TextDecoder('windows-1252').decode(bytes);
  // DOS editors end a file with a control-Z, and some instruments pad a line with zeros.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/\r+\n?/g, '\n').replace(/(?<!\0)\0+\n/g, '\n');
}

export function readText(source: ByteSource): string {
  if (source.size > MOST_TEXT_MIB * 2 ** 20)
    throw new InputError(
      `${source.name} holds more than the ${MOST_TEXT_MIB} MiB of text that Fathom reads.`,
      'Save it as .npy, or cut it down.',
    );
  return decodeText(source.read(0, source.size));
}

export function looksLikeText(head: Uint8Array): boolean {
  return !/[^\P{Cc}\t\n\f\x80-\x9f]/u.test(decodeText(head));
}
