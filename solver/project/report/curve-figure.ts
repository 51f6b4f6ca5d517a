import type { Curve, CurveFigure } from '../../contract/results.ts';
import { summarise } from '../../numerics/statistics.ts';
import { LEFT, TOP, WIDTH, frame, linearScale, logScale, spanOf, type Scale } from './frame.ts';
import { markup, type Markup } from './markup.ts';

const [RIGHT, BOTTOM] = [WIDTH - 20, 250];
const PADDING = 0.05;

function pathOf({ x: xs, y: ys, dots }: Curve, x: Scale, y: Scale): string {
  let drawing = false;
  return Array.from(xs, (value, index) => {
    const height = y.at(ys[index]);
    const command = drawing && !dots ? 'L' : 'M';
    drawing = Number.isFinite(height);
    return drawing ? `${command}${x.at(value)} ${height}${command === 'M' ? 'h0' : ''}` : '';
  }).join('');
}

function bandOf({ x: xs, band }: Curve, x: Scale, y: Scale): string {
  const edge = (ys: ArrayLike<number>): string[] =>
    Array.from(xs, (value, index) => [x.at(value), y.at(ys[index])])
      .filter((point) => point.every(Number.isFinite))
      .map((point) => point.join(' '));
  return band ? `M${[...edge(band.low), ...edge(band.high).reverse()].join('L')}Z` : '';
}

export function curveFigure({ title, xLabel, yLabel, logY, curves }: CurveFigure): Markup {
  const heights = curves
    .flatMap(({ y, band }) => [y, band?.low ?? [], band?.high ?? []].flatMap((ys) => Array.from(ys)))
    .filter((value) => !logY || value > 0);
  const [low, high] = spanOf(summarise(heights));
  const x = linearScale(xLabel, spanOf(summarise(curves.flatMap((curve) => Array.from(curve.x)))), [
    LEFT + 6,
    RIGHT - 6,
  ]);
  const y = logY
    ? logScale(yLabel, [low * (low / high) ** PADDING, high * (high / low) ** PADDING], [BOTTOM, TOP])
    : linearScale(yLabel, [low - PADDING * (high - low), high + PADDING * (high - low)], [BOTTOM, TOP]);
  const style = ({ dots }: Curve, index: number): string => `curve c${index % 4}${dots ? ' dots' : ''}`;
  const legend = curves.map(
    (curve, index) =>
      markup`<path class="${style(curve, index)}" d="M${LEFT + 110 * index + (curve.dots ? 16 : 4)} 12h${curve.dots ? 0 : 14}"/><text x="${LEFT + 110 * index + 25}" y="16">${curve.name}</text>`,
  );
  const content = markup`<path class="grid" d="${y.ticks.map((tick) => `M${LEFT} ${y.at(tick)}H${RIGHT}`)}"/>
${curves.map((curve, index) => curve.band && markup`<path class="band c${index % 4}" d="${bandOf(curve, x, y)}"/>`)}
${curves.map((curve, index) => markup`<path class="${style(curve, index)}" d="${pathOf(curve, x, y)}"/>`)}${curves.length > 1 && legend}`;
  return frame(title, x, y, RIGHT, BOTTOM, content);
}
