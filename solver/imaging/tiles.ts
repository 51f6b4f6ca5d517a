// A large image is worked on in overlapping tiles, which are faded into each other well inside their rims.
import type { Region } from '../contract/image.ts';
import { quickSize } from '../numerics/fourier-2d.ts';
import { taper } from '../numerics/fourier.ts';
import type { Plane, Shape } from './plane.ts';

interface Span {
  readonly from: number;
  /** Those of all the spans sum to one at each pixel. */
  readonly weights: Float64Array;
}

export interface Tile {
  readonly region: Region;
  readonly down: Span;
  readonly across: Span;
}

/** Of a tile's transforms, unless the PSF needs more. */
const USUAL_SIDE = 512;
const FADE = 16;

function spansOf(count: number, psf: number): Span[] {
  const overlap = FADE + 2 * (psf + 8);
  const longest = quickSize(Math.max(USUAL_SIDE, 3 * overlap + psf)) - psf - 1;
  const spans = count < 1.2 * longest ? 1 : Math.ceil((count - overlap) / (longest - overlap));
  const length = Math.ceil((count + (spans - 1) * overlap) / spans);
  const fromOf = (span: number): number => Math.round((span * (count - length)) / (spans - 1)) || 0;
  const risen = (span: number, at: number): number =>
    span === 0 ? 1 : span === spans ? 0 : taper(0.5 + (at - (fromOf(span) + fromOf(span - 1) + length) / 2) / FADE);
  return Array.from({ length: spans }, (_, span) => ({
    from: fromOf(span),
    weights: new Float64Array(length).map(
      (__, at) => risen(span, fromOf(span) + at) - risen(span + 1, fromOf(span) + at),
    ),
  }));
}

/** Without a PSF, one tile holds it all. */
export function tilesOf({ rows, columns }: Shape, psf: Shape = { rows, columns }): Tile[] {
  return spansOf(rows, psf.rows).flatMap((down) =>
    spansOf(columns, psf.columns).map((across) => ({
      down,
      across,
      region: [across.from, down.from, across.weights.length, down.weights.length] as const,
    })),
  );
}

export function addTile(whole: Float32Array, columns: number, { down, across }: Tile, values: Float32Array): void {
  for (let row = 0, from = 0; row < down.weights.length; row++) {
    for (let column = 0, to = (down.from + row) * columns + across.from; column < across.weights.length; column++)
      whole[to++] += down.weights[row] * across.weights[column] * values[from++];
  }
}

/**
 * A window of this side, or the whole of a smaller image. Of those on a lattice, it is the one at this quantile of their
 * detail: differences over a few pixels, so that noise counts for less, and only where there are data.
 */
export function detailedWindow(
  { rows, columns, values }: Pick<Plane, 'rows' | 'columns'> & { values: ArrayLike<number> },
  side: number,
  share: number,
): Region {
  const [REACH, PLACES] = [3, 9];
  const [height, width] = [rows, columns].map((count) => (count < 1.2 * side ? count : side));
  const starts = (room: number): number[] => [
    ...new Set(Array.from({ length: PLACES }, (_, at) => Math.round((at * room) / (PLACES - 1)))),
  ];
  const windows = starts(rows - height).flatMap((top) =>
    starts(columns - width).map((left) => {
      let detail = 0;
      for (let row = top; row + REACH < top + height; row += REACH)
        for (let at = row * columns + left, end = at + width - REACH; at < end; at += REACH)
          detail +=
            Math.abs(values[at + REACH] - values[at]) + Math.abs(values[at + REACH * columns] - values[at]) || 0;
      return { region: [left, top, width, height] as const, detail };
    }),
  );
  const lively = windows.filter(({ detail }) => detail > 0).sort((a, b) => a.detail - b.detail);
  return (lively[Math.round(share * (lively.length - 1))] ?? windows[0]).region;
}
