// A grid within a frame: as colours, or as wiggles.
import type { Axis, Grid } from '../../solver/contract/datasets.ts';
import { PALETTE_SIZE } from '../../solver/contract/palettes.ts';
import { clamp } from '../../solver/contract/summary.ts';
import { pixelsOf } from './colours.ts';
import { length, pixelX, pixelZ, type Frame } from './frames.ts';
import { levelOf } from './levels.ts';
import type { ColourScale, Picture, Span } from './scene.ts';

/** The nodes in view, in steps of `stride`, and the span that their cells cover. */
interface Window {
  readonly stride: number;
  readonly first: number;
  readonly count: number;
  readonly covered: Span;
}

const WIGGLE_PIXELS = 7;
/** A wiggle at the end of the range reaches this many traces aside. */
const WIGGLE_REACH = 1.1;

let scratch: { readonly context: CanvasRenderingContext2D; readonly image: ImageData } | undefined;

function windowOf({ origin, step, count }: Axis, shown: Span, pixels: number): Window {
  const stride = 2 ** Math.max(0, Math.round(Math.log2(length(shown) / step / pixels)));
  const [edge, cell] = [origin - step / 2, stride * step];
  const cells = Math.ceil(count / stride);
  const first = clamp(Math.floor((shown[0] - edge) / cell) - 1, 0, cells);
  const end = clamp(Math.ceil((shown[1] - edge) / cell) + 1, first, cells);
  return { stride, first, count: end - first, covered: [edge + first * cell, edge + end * cell] };
}

/** One buffer serves every frame, and only ever grows. */
function scratchFor(width: number, height: number): NonNullable<typeof scratch> {
  if (!scratch || scratch.image.width < width || scratch.image.height < height) {
    const grown = (wanted: number, had: number = 0): number => Math.max(had, 128 * Math.ceil(wanted / 128));
    const size = { width: grown(width, scratch?.image.width), height: grown(height, scratch?.image.height) };
    const context = Object.assign(document.createElement('canvas'), size).getContext('2d') as CanvasRenderingContext2D;
    scratch = { context, image: new ImageData(size.width, size.height) };
  }
  return scratch;
}

export function paintColours(
  context: CanvasRenderingContext2D,
  frame: Frame,
  { grid, colours: planes }: Picture,
  { palette, range }: ColourScale,
  smooth: boolean,
): void {
  const density = context.getTransform().a;
  const x = windowOf(grid.x, frame.shown.x, frame.width * density);
  const z = windowOf(grid.z, frame.shown.z, frame.height * density);
  if (x.count === 0 || z.count === 0) return;
  const levels = (palette === 'photo' && planes ? planes : [grid.values]).map((own) =>
    levelOf({ ...grid, values: own }, x.stride, z.stride, palette !== 'cyclic'),
  );
  const [{ values, columns }] = levels;
  const { context: source, image } = scratchFor(x.count + 1, z.count + 1);
  const [pixels, colours] = [new Uint32Array(image.data.buffer), pixelsOf(palette)];
  const [low, gain, last] = [range[0], PALETTE_SIZE / length(range), PALETTE_SIZE - 1];
  for (let row = 0; row < z.count; row++) {
    let from = (z.first + row) * columns + x.first;
    for (let to = row * image.width, end = to + x.count; to < end; to++) {
      const level = (values[from++] - low) * gain;
      pixels[to] = colours[level >= 0 ? (level < last ? level | 0 : last) : level < 0 ? 0 : PALETTE_SIZE];
    }
    for (let channel = 0; levels.length > 1 && channel < levels.length; channel++) {
      const own = levels[channel].values.subarray(from - x.count, from);
      for (let at = 0, to = 4 * row * image.width + channel; at < own.length; at++, to += 4)
        if (own[at] === own[at]) image.data[to] = (own[at] - low) * gain;
    }
    pixels[row * image.width + x.count] = pixels[row * image.width + x.count - 1];
  }
  // Smoothing reads a pixel beyond the last, which must not be an earlier frame's.
  pixels.copyWithin(z.count * image.width, (z.count - 1) * image.width, z.count * image.width);
  source.putImageData(image, 0, 0, 0, 0, x.count + 1, z.count + 1);
  const [left, top] = [pixelX(frame, x.covered[0]), pixelZ(frame, z.covered[0])];
  const width = pixelX(frame, x.covered[1]) - left;
  const height = pixelZ(frame, z.covered[1]) - top;
  context.imageSmoothingEnabled = smooth || x.count > width * density || z.count > height * density;
  context.drawImage(source.canvas, 0, 0, x.count, z.count, left, top, width, height);
}

/** Each column as a trace, thinned so that traces stay apart. `filled` inks its positive lobes. */
export function paintWiggles(
  context: CanvasRenderingContext2D,
  frame: Frame,
  grid: Grid,
  range: Span,
  colour: string,
  filled: boolean,
): void {
  const spacing = (frame.width * grid.x.step) / length(frame.shown.x);
  const every = Math.ceil(WIGGLE_PIXELS / spacing);
  const x = windowOf(grid.x, frame.shown.x, Infinity);
  const z = windowOf(grid.z, frame.shown.z, frame.height);
  const { values, columns } = levelOf(grid, 1, z.stride, true);
  const reach = WIGGLE_REACH * every * spacing;
  const gain = reach / Math.max(-range[0], range[1]);
  const top = pixelZ(frame, z.covered[0]);
  const step = (frame.height * length(z.covered)) / length(frame.shown.z) / z.count;
  Object.assign(context, { strokeStyle: colour, fillStyle: colour, lineWidth: 0.7 });
  for (let column = every * Math.ceil(x.first / every); column < x.first + x.count; column += every) {
    const zero = pixelX(frame, grid.x.origin + column * grid.x.step);
    const [line, lobes] = [new Path2D(), new Path2D()];
    lobes.moveTo(zero, top);
    for (let row = 0, before = 0; row < z.count; row++) {
      const swing = clamp(gain * values[(z.first + row) * columns + column] || 0, -1.5 * reach, 1.5 * reach);
      const y = top + (row + 0.5) * step;
      line.lineTo(zero + swing, y);
      if (swing > 0 !== before > 0) lobes.lineTo(zero, y - (step * swing) / (swing - before));
      if (swing > 0) lobes.lineTo(zero + swing, y);
      before = swing;
    }
    lobes.lineTo(zero, top + z.count * step);
    context.stroke(line);
    if (filled) context.fill(lobes);
  }
}
