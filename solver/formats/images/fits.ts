// FITS: the primary array and image extensions. Row 0 is the file's first, which astronomers' viewers draw at the bottom.
import { InputError } from '../../contract/errors.ts';
import type { StoredArray } from '../arrays/stored-array.ts';
import { damaged, latin1, readExactly, viewOf, type ByteSource } from '../bytes.ts';
import { decodeSamples, type SampleType } from '../samples.ts';
import { requirePage, requirePlausible } from './limits.ts';

const [BLOCK, CARD] = [2880, 80];
const TYPES: Partial<Record<string, SampleType>> = {
  8: 'uint8',
  16: 'int16',
  32: 'int32',
  64: 'int64',
  '-32': 'float32',
  '-64': 'float64',
};

interface Unit {
  readonly cards: ReadonlyMap<string, string>;
  readonly dataAt: number;
  /** The fastest first. */
  readonly lengths: readonly number[];
}

export const looksLikeFits = (source: ByteSource): boolean => latin1(source.read(0, 9)) === 'SIMPLE  =';

const wholeBlocks = (bytes: number): number => BLOCK * Math.ceil(bytes / BLOCK);
const numberIn = (cards: Unit['cards'], key: string, usual: number): number =>
  Number(cards.get(key)?.replace(/d/i, 'e') ?? usual);
const product = (lengths: readonly number[]): number => lengths.reduce((all, length) => all * length, 1);

function* unitsOf(source: ByteSource): Generator<Unit> {
  for (let at = 0; /^(SIMPLE {2}|XTENSION)=/.test(latin1(source.read(at, 9)));) {
    const cards = new Map<string, string>();
    for (let card = ''; !card.startsWith('END '); at += CARD) {
      card = latin1(readExactly(source, at, CARD, 'a header'));
      if (card[8] === '=') cards.set(card.slice(0, 8).trim(), card.slice(9).split('/')[0].replaceAll("'", '').trim());
    }
    const rank = Math.min(999, numberIn(cards, 'NAXIS', 0));
    const lengths = Array.from({ length: rank }, (_, axis) => numberIn(cards, `NAXIS${axis + 1}`, NaN));
    const count = numberIn(cards, 'GCOUNT', 1) * (numberIn(cards, 'PCOUNT', 0) + (rank > 0 ? product(lengths) : 0));
    if (!(count >= 0) || !TYPES[numberIn(cards, 'BITPIX', NaN)])
      throw damaged(source.name, 'a header gives no valid size');
    yield { cards, lengths, dataAt: wholeBlocks(at) };
    at = wholeBlocks(at) + wholeBlocks((count * Math.abs(numberIn(cards, 'BITPIX', 0))) / 8);
  }
}

/** A cube of three planes is a colour picture, and any other's planes are pages. */
function channelsOf({ lengths, cards }: Unit): number {
  return lengths.length === 3 && (lengths[2] === 3 || cards.get('CTYPE3') === 'CHANNEL') ? lengths[2] : 1;
}

export function readFits(source: ByteSource, page: number = 1): StoredArray {
  const units = [...unitsOf(source)];
  const images = units.filter(
    ({ cards, lengths }) =>
      (cards.get('XTENSION') ?? 'IMAGE') === 'IMAGE' && lengths.length > 1 && product(lengths) > 0,
  );
  if (images.length === 0) {
    const cure = units.some(({ cards }) => cards.has('ZIMAGE')) ? 'Unpack it with funpack.' : 'Choose another file.';
    throw new InputError(`${source.name} holds no plain image.`, cure);
  }
  const counts = images.map((unit) => product(unit.lengths.slice(2)) / channelsOf(unit));
  const pages = counts.reduce((sum, count) => sum + count);
  requirePage(source.name, page, pages);
  let [index, within] = [0, page - 1];
  while (within >= counts[index]) within -= counts[index++];

  const {
    cards,
    dataAt,
    lengths: [columns, rows],
  } = images[index];
  const [channels, bits] = [channelsOf(images[index]), numberIn(cards, 'BITPIX', 0)];
  requirePlausible(source.name, [rows, columns, channels], source.size);
  const bytes = (rows * columns * channels * Math.abs(bits)) / 8;
  const stored = decodeSamples(
    readExactly(source, dataAt + within * bytes, bytes, 'the image'),
    TYPES[bits] ?? 'uint8',
    false,
  );
  const zero = numberIn(cards, 'BZERO', 0);
  const step = numberIn(cards, 'BSCALE', 1);
  const blank = numberIn(cards, 'BLANK', NaN);
  const values =
    channels > 1 ? stored.map((_, at) => stored[(at % channels) * rows * columns + Math.floor(at / channels)]) : stored;
  for (let at = 0; at < values.length; at++)
    values[at] = bits > 0 && values[at] === blank ? NaN : zero + step * values[at];
  const largest = bits > 0 ? zero + step * (2 ** (bits === 8 ? 8 : bits - 1) - 1) : undefined;
  return { shape: channels > 1 ? [rows, columns, channels] : [rows, columns], values, axisOrder: 'zx', largest, pages };
}

export function encodeFits(planes: readonly Float32Array[], rows: number, columns: number): Uint8Array[] {
  const cube = planes.length > 1 && { NAXIS3: planes.length, CTYPE3: "'CHANNEL '" };
  const cards = Object.entries({
    SIMPLE: 'T',
    BITPIX: -32,
    NAXIS: cube ? 3 : 2,
    NAXIS1: columns,
    NAXIS2: rows,
    ...cube,
  }).map(([key, value]) =>
    `${key.padEnd(8)}= ${String(value).padStart(String(value).startsWith("'") ? 0 : 20)}`.padEnd(CARD),
  );
  const data = new Uint8Array(wholeBlocks(4 * planes.length * rows * columns));
  const view = viewOf(data);
  planes.forEach((plane, channel) =>
    plane.forEach((value, at) => view.setFloat32(4 * (channel * plane.length + at), value)),
  );
  return [new TextEncoder().encode(`${cards.join('')}END`.padEnd(BLOCK)), data];
}
