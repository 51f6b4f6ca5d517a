import { latin1 } from '../bytes.ts';

export const TEXT_HEADER_BYTES = 3200;
const CARD = 80;

/** EBCDIC code page 037 for the ASCII characters from the space to the tilde. */
const EBCDIC_OF_ASCII = (
  '405a7f7b5b6c507d4d5d5c4e6b604b61f0f1f2f3f4f5f6f7f8f97a5e4c7e6e6f7cc1c2c3c4c5c6c7c8c9d1d2d3d4d5d6' +
  'd7d8d9e2e3e4e5e6e7e8e9bae0bbb06d79818283848586878889919293949596979899a2a3a4a5a6a7a8a9c04fd0a1'
)
  .split(/(?<=^(?:..)+)/)
  .map((pair) => parseInt(pair, 16));
const ASCII_OF_EBCDIC = new Uint8Array(256);
EBCDIC_OF_ASCII.forEach((code, index) => (ASCII_OF_EBCDIC[code] = 32 + index));

export interface DecodedText {
  readonly text: string;
  readonly encoding: 'ascii' | 'ebcdic';
  /** The share of spaces, letters and digits. */
  readonly legible: number;
}

/** Takes the encoding in which more of the block is legible. */
export function decodeTextHeader(bytes: Uint8Array): DecodedText {
  const reading = (encoding: DecodedText['encoding'], codes: Uint8Array): DecodedText => {
    const raw = latin1(codes);
    return { text: raw.replace(/[^ -~]/g, ' '), encoding, legible: raw.replace(/[^ a-z\d]/gi, '').length / raw.length };
  };
  const ascii = reading('ascii', bytes);
  const ebcdic = reading(
    'ebcdic',
    Uint8Array.from(bytes, (code) => ASCII_OF_EBCDIC[code]),
  );
  return ascii.legible >= ebcdic.legible ? ascii : ebcdic;
}

export function splitCards(text: string): string {
  return Array.from({ length: text.length / CARD }, (_, card) => text.slice(card * CARD, (card + 1) * CARD).trimEnd())
    .join('\n')
    .trimEnd();
}

/** Forty numbered cards in EBCDIC, the last two as the standard asks. */
export function encodeTextHeader(lines: readonly string[], revision: 1 | 2): Uint8Array {
  const cards = Array.from({ length: 38 }, (_, card) => lines[card] ?? '');
  cards.push(revision === 1 ? 'SEG Y REV1' : 'SEG-Y_REV2.0', 'END TEXTUAL HEADER');
  const text = cards
    .map((card, index) => `C${String(index + 1).padStart(2)} ${card}`.padEnd(CARD).slice(0, CARD))
    .join('');
  return Uint8Array.from(text.replace(/[^ -~]/g, '?'), (letter) => EBCDIC_OF_ASCII[letter.charCodeAt(0) - 32]);
}
