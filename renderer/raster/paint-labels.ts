// What surrounds a frame: its title, axes and colour bar.
import { tickStep, ticks } from 'd3-array';
import type { Axis } from '../../solver/contract/datasets.ts';
import { withUnit } from '../../solver/contract/wording.ts';
import { FONT, type Inks } from '../lib/inks.ts';
import { stopsOf } from './colours.ts';
import { length, pixelX, pixelZ, type Frame } from './frames.ts';
import type { Panel, Span } from './scene.ts';

const TICK = 4;

export function write(
  context: CanvasRenderingContext2D,
  text: string,
  x: number,
  y: number,
  align: CanvasTextAlign,
  room: number = Infinity,
): void {
  let fitting = text;
  for (let letters = text.length; letters > 1 && context.measureText(fitting).width > room;)
    fitting = `${text.slice(0, --letters).trimEnd()}…`;
  Object.assign(context, { textAlign: align, textBaseline: 'middle' }).fillText(fitting, x, y);
}

/** Round values with as many digits as tell them apart. An axis without a unit counts things. */
function labelled(span: Span, pixels: number, apart: number, axis?: Axis): [value: number, text: string][] {
  const count = Math.max(3, pixels / apart);
  const step = tickStep(...span, count);
  const size = Math.max(Math.abs(span[0]), Math.abs(span[1]));
  const digits = (of: number): number =>
    Math.min(12, Math.max(0, Math.floor(Math.log10(of) + 1e-9) - Math.floor(Math.log10(step) + 1e-9)));
  const text = (value: number): string =>
    value === 0
      ? '0'
      : size < 0.01 || size >= 1e8
        ? value.toExponential(digits(Math.abs(value)))
        : value.toFixed(digits(1));
  return ticks(...span, count)
    .filter((value) => axis?.unit !== '' || Number.isInteger(value))
    .map((value) => [value, text(value).replace('-', '−')]);
}

export function paintAxes(context: CanvasRenderingContext2D, frame: Frame, { grid }: Panel, inks: Inks): void {
  const { left, top, width, height, shown } = frame;
  const bottom = top + height;
  Object.assign(context, { font: `11px ${FONT}`, fillStyle: inks.soft, strokeStyle: inks.soft, lineWidth: 1 });
  context.strokeRect(left - 0.5, top - 0.5, width + 1, height + 1);
  for (const [value, text] of labelled(shown.x, width, 90, grid.x)) {
    const x = Math.round(pixelX(frame, value));
    context.fillRect(x, bottom, 1, TICK + 1);
    write(context, text, x, bottom + 14, 'center');
  }
  for (const [value, text] of labelled(shown.z, height, 50, grid.z)) {
    const y = Math.round(pixelZ(frame, value));
    context.fillRect(left - TICK - 1, y, TICK + 1, 1);
    write(context, text, left - 8, y + 1, 'right');
  }
  write(context, withUnit(grid.x), left + width / 2, bottom + 30, 'center');
  context.save();
  context.translate(left - 49, top + height / 2);
  context.rotate(-Math.PI / 2);
  write(context, withUnit(grid.z), 0, 0, 'center');
  context.restore();
}

export function paintTitles(
  context: CanvasRenderingContext2D,
  { left, top, width }: Frame,
  { title, other }: Panel,
  inks: Inks,
  otherInk: string,
): void {
  Object.assign(context, { font: `600 12px ${FONT}`, fillStyle: inks.text });
  write(context, title, left, top - 14, 'left', other ? width / 2 - 8 : width);
  context.fillStyle = otherInk;
  if (other) write(context, other.title, left + width, top - 14, 'right', width / 2 - 8);
}

export function paintColourBar(
  context: CanvasRenderingContext2D,
  frame: Frame,
  { scale, grid }: Panel,
  inks: Inks,
): void {
  const left = frame.left + frame.width + 10;
  const top = frame.top;
  const width = 11;
  const height = frame.height;
  const gradient = context.createLinearGradient(0, top + height, 0, top);
  stopsOf(scale.palette).forEach(
    (colour, at, { length: count }) => at % 2 === 0 && gradient.addColorStop(at / (count - 1), colour),
  );
  context.fillStyle = gradient;
  context.fillRect(left, top, width, height);
  Object.assign(context, { font: `11px ${FONT}`, fillStyle: inks.soft, strokeStyle: inks.line });
  context.strokeRect(left - 0.5, top - 0.5, width + 1, height + 1);
  write(context, grid.unit, left, top - 14, 'left', 58);
  for (const [value, text] of labelled(scale.range, height, 45)) {
    const y = Math.round(top + (height * (scale.range[1] - value)) / length(scale.range));
    context.fillRect(left + width, y, 3, 1);
    write(context, text, left + width + 5, y + 1, 'left');
  }
}
