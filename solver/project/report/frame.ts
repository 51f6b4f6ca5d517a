// The axes that every figure of a report shares.
import { ticks } from 'd3-array';
import { formatNumber } from '../../contract/wording.ts';
import { markup, type Markup } from './markup.ts';

export interface Scale {
  readonly label: string;
  readonly ticks: readonly number[];
  /** From a value to a pixel. */
  readonly at: (value: number) => number;
}

type Span = readonly [number, number];

export function linearScale(label: string, [from, to]: Span, [start, end]: Span): Scale {
  return {
    label,
    ticks: ticks(from, to, Math.max(3, Math.abs(end - start) / (start < end && end > 500 ? 90 : 55))),
    at: (value) => Math.round(10 * (start + ((value - from) / (to - from)) * (end - start))) / 10,
  };
}

export function logScale(label: string, [from, to]: Span, pixels: Span): Scale {
  const { at, ticks: powers } = linearScale(label, [Math.log10(from), Math.log10(to)], pixels);
  const decades = Math.log10(to / from);
  const steps = Array.from({ length: Math.ceil(Math.min(3, decades)) + 1 }, (_, decade) =>
    [1, 2, 5].map((step) => step * 10 ** (Math.floor(Math.log10(from)) + decade)),
  ).flat();
  const marks =
    decades > 3
      ? powers.filter(Number.isInteger).map((power) => 10 ** power)
      : decades > 0.8
        ? steps
        : ticks(from, to, 4);
  return { label, ticks: marks.filter((mark) => mark >= from && mark <= to), at: (value) => at(Math.log10(value)) };
}

export const WIDTH = 600;
export const LEFT = 68;
export const TOP = 26;
const BOTTOM_MARGIN = 44;

/** `content` is drawn in the box from (LEFT, TOP) to (right, bottom), and may take more room `above`. */
export function frame(
  title: string,
  x: Scale,
  y: Scale,
  right: number,
  bottom: number,
  content: Markup,
  above: number = 0,
): Markup {
  return markup`<svg viewBox="0 ${-above} ${WIDTH} ${above + bottom + BOTTOM_MARGIN}" role="img" aria-label="${title}">${content}
<path class="axis" d="M${LEFT} ${TOP}H${right}V${bottom}H${LEFT}Z${x.ticks.map((tick) => `M${x.at(tick)} ${bottom}v4`)}${y.ticks.map((tick) => `M${LEFT} ${y.at(tick)}h-4`)}"/>
${x.ticks.map((tick) => markup`<text x="${x.at(tick)}" y="${bottom + 17}" text-anchor="middle">${formatNumber(tick)}</text>`)}
${y.ticks.map((tick) => markup`<text x="${LEFT - 7}" y="${y.at(tick) + 4}" text-anchor="end">${formatNumber(tick)}</text>`)}
<text x="${(LEFT + right) / 2}" y="${bottom + 36}" text-anchor="middle">${x.label}</text>
<text transform="translate(13 ${(TOP + bottom) / 2}) rotate(-90)" text-anchor="middle">${y.label}</text></svg>`;
}

/** The range of the finite values, opened a little if it is a single value. */
export function spanOf({ min, max }: { readonly min: number; readonly max: number }): Span {
  if (min < max) return [min, max];
  const margin = Math.abs(min) / 10 || 1;
  return Number.isNaN(min) ? [1, 2] : [min - margin, min + margin];
}
