import {
  interpolateCividis,
  interpolateGreys,
  interpolateMagma,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis,
} from 'd3-scale-chromatic';

export const PALETTE_SIZE = 255;

/** Navy, blue, white, red and dark red. */
function seismic(at: number): string {
  const size = Math.abs(2 * at - 1);
  const [pale, strong] = [Math.max(0, 1 - 2 * size), Math.min(1, 1.6 - 1.2 * size)].map((share) =>
    Math.round(255 * share),
  );
  return at < 0.5 ? `rgb(${pale}, ${pale}, ${strong})` : `rgb(${strong}, ${pale}, ${pale})`;
}

const RAMPS = {
  sequential: interpolateViridis,
  magma: interpolateMagma,
  cividis: interpolateCividis,
  turbo: interpolateTurbo,
  diverging: (at: number) => interpolateRdBu(1 - at),
  seismic,
  grey: interpolateGreys,
  photo: (at: number) => `rgb(${new Array<number>(3).fill(Math.round(255 * at)).join()})`,
};

export type Palette = keyof typeof RAMPS | 'cyclic';
export const PALETTES = [...Object.keys(RAMPS), 'cyclic'] as readonly Palette[];
export type Colour = readonly [red: number, green: number, blue: number];

/** For values that are not finite. No palette holds it. */
export const MISSING_COLOUR: Colour = [150, 158, 140];

function parseColour(text: string): Colour {
  const [red, green, blue] = text.startsWith('#')
    ? (text.match(/\w\w/g) ?? []).map((pair) => parseInt(pair, 16))
    : (text.match(/\d+/g) ?? []).map(Number);
  return [red, green, blue];
}

/** Pale in the middle, through blue or red to the same dark violet at both ends. */
function cyclic(at: number): Colour {
  const END: Colour = [48, 18, 59];
  const darkness = Math.max(0, 5 * Math.abs(at - 0.5) - 1.5);
  const [red, green, blue] = parseColour(RAMPS.diverging(at)).map((level, channel) =>
    Math.round(level + darkness * (END[channel] - level)),
  );
  return [red, green, blue];
}

export function paletteColours(palette: Palette): Colour[] {
  const colourAt = palette === 'cyclic' ? cyclic : (at: number): Colour => parseColour(RAMPS[palette](at));
  return Array.from({ length: PALETTE_SIZE }, (_, level) => colourAt(level / (PALETTE_SIZE - 1)));
}
