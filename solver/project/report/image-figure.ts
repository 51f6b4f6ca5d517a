import { encode } from 'fast-png';
import { axisEdges, type Positions } from '../../contract/datasets.ts';
import { MISSING_COLOUR, PALETTE_SIZE, paletteColours, type Palette } from '../../contract/palettes.ts';
import type { ImageFigure } from '../../contract/results.ts';
import { formatNumber, withUnit } from '../../contract/wording.ts';
import { clamp, summarise } from '../../numerics/statistics.ts';
import { LEFT, TOP, WIDTH, frame, linearScale, spanOf, type Scale } from './frame.ts';
import { markup, type Markup } from './markup.ts';

const RIGHT = WIDTH - 76;
/** Larger grids are thinned, to keep the report small. */
const MOST_PIXELS = 1200;
const MOST_MARKERS = 400;

/** Without a palette, the levels are red, green and blue. */
function picture(
  levels: Uint8Array,
  width: number,
  palette: Palette | undefined,
  [x, y, boxWidth, boxHeight]: readonly number[],
): Markup {
  const colours = palette && [...paletteColours(palette), MISSING_COLOUR].map((colour) => [...colour]);
  const channels = palette ? 1 : 3;
  const png = encode({
    width,
    height: levels.length / width / channels,
    data: levels,
    depth: 8,
    channels,
    palette: colours,
  });
  return markup`<image x="${x}" y="${y}" width="${boxWidth}" height="${boxHeight}" preserveAspectRatio="none" href="data:image/png;base64,${Buffer.from(png).toString('base64')}"/>`;
}

function markers(positions: Positions | undefined, x: Scale, y: Scale, kind: string, shape: string): Markup {
  const every = Math.ceil((positions?.x.length ?? 0) / MOST_MARKERS);
  const path = Array.from(positions?.x ?? [], (at, index) =>
    positions && index % every === 0 ? `M${x.at(at)} ${y.at(positions.z[index])}${shape}` : '',
  );
  return markup`<path class="${kind}" d="${path}"/>`;
}

export function imageFigure({ title, grid, colours, palette, range, sources, receivers }: ImageFigure): Markup {
  const [low, high] = spanOf(summarise(range ?? grid.values));
  const [down, across] = [grid.z, grid.x].map(({ count }) => Math.min(count, MOST_PIXELS));
  const planes = colours ?? [grid.values];
  const levels = new Uint8Array(down * across * planes.length).map((_, index) => {
    const at = Math.floor(index / planes.length);
    const row = Math.floor((Math.floor(at / across) * grid.z.count) / down);
    const column = Math.floor(((at % across) * grid.x.count) / across);
    const value = planes[index % planes.length][row * grid.x.count + column];
    return Number.isFinite(value)
      ? Math.round(clamp((value - low) / (high - low), 0, 1) * (PALETTE_SIZE - 1))
      : PALETTE_SIZE;
  });

  // Sections are true to scale, unless that makes them a sliver.
  const aspect = ['m', 'px'].includes(grid.z.unit) ? (grid.z.count * grid.z.step) / (grid.x.count * grid.x.step) : 0.5;
  const height = Math.round(clamp(aspect, 0.33, 0.9) * (RIGHT - LEFT));
  const x = linearScale(withUnit(grid.x), axisEdges(grid.x), [LEFT, RIGHT]);
  const y = linearScale(withUnit(grid.z), axisEdges(grid.z), [TOP, TOP + height]);
  const bar = linearScale(grid.unit, [low, high], [TOP + height, TOP]);
  const content = markup`${picture(levels, across, colours ? undefined : palette, [LEFT, TOP, RIGHT - LEFT, height])}
${markers(receivers, x, y, 'receivers', 'h0')}${markers(sources, x, y, 'sources', 'm0 -4.5l2.6 8.1l-6.9 -5h8.6l-6.9 5z')}
${picture(
  new Uint8Array(PALETTE_SIZE).map((_, row) => PALETTE_SIZE - 1 - row),
  1,
  palette,
  [RIGHT + 10, TOP, 12, height],
)}
${bar.ticks.map((tick) => markup`<text x="${RIGHT + 27}" y="${bar.at(tick) + 4}">${formatNumber(tick)}</text>`)}<text x="${RIGHT + 10}" y="${TOP - 10}">${bar.label}</text>`;
  return frame(title, x, y, RIGHT, TOP + height, content);
}
