import type { Curve, CurveFigure } from '../../contract/results.ts';
import { summarise, toOneScale } from '../../contract/summary.ts';
import { LEFT, TOP, WIDTH, frame, linearScale, logScale, spanOf, type Scale } from './frame.ts';
import { markup, type Markup } from './markup.ts';

const [RIGHT, BOTTOM, MAP_BOTTOM, LINE] = [WIDTH - 20, 250, 400, 15];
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

const styleOf = ({ dots, x, colour }: Curve, index: number): string =>
  `curve c${(colour ?? index) % 8}${dots ? ' dots' : ''}${x.length === 1 ? ' mark' : ''}`;

/** It flows in lines, which rise above the frame. */
function legendOf(curves: readonly Curve[]): { legend: Markup[]; height: number } {
  let [left, line] = [LEFT, 0];
  const places = curves.map(({ name }) => {
    const width = 36 + 6.5 * name.length;
    [left, line] = left + width > WIDTH && left > LEFT ? [LEFT + width, line + 1] : [left + width, line];
    return [left - width, 12 + LINE * line];
  });
  const legend = curves.map((curve, index) => {
    const [x, y] = [places[index][0], places[index][1] - LINE * line];
    return markup`<path class="${styleOf(curve, index)}" d="M${x + (curve.dots ? 16 : 4)} ${y}h${curve.dots ? 0 : 14}"/><text x="${x + 25}" y="${y + 4}">${curve.name}</text>`;
  });
  return { legend, height: LINE * line };
}

export function curveFigure({ title, xLabel, yLabel, logY, isMap, curves }: CurveFigure): Markup {
  const heights = curves
    .flatMap(({ y, band }) => [y, band?.low ?? [], band?.high ?? []].flatMap((ys) => Array.from(ys)))
    .filter((value) => !logY || value > 0);
  const bottom = isMap ? MAP_BOTTOM : BOTTOM;
  const [[low, high], along] = [heights, curves.flatMap((curve) => Array.from(curve.x))].map((all) =>
    spanOf(summarise(all)),
  );
  const [across, up] = isMap
    ? toOneScale([along, [low, high]], [RIGHT - LEFT - 12, bottom - TOP])
    : [along, [low - PADDING * (high - low), high + PADDING * (high - low)] as const];
  const x = linearScale(xLabel, across, [LEFT + 6, RIGHT - 6]);
  const y = logY
    ? logScale(yLabel, [low * (low / high) ** PADDING, high * (high / low) ** PADDING], [bottom, TOP])
    : linearScale(yLabel, up, [bottom, TOP]);
  const { legend, height } = legendOf(
    curves.filter(({ name }, at) => curves.findIndex((own) => own.name === name) === at),
  );
  const content = markup`<path class="grid" d="${y.ticks.map((tick) => `M${LEFT} ${y.at(tick)}H${RIGHT}`)}"/>
${curves.map((curve, index) => curve.band && markup`<path class="band c${index % 8}" d="${bandOf(curve, x, y)}"/>`)}
${curves.map((curve, index) => markup`<path class="${styleOf(curve, index)}" d="${pathOf(curve, x, y)}"/>`)}${curves.length > 1 && legend}`;
  return frame(title, x, y, RIGHT, bottom, content, height);
}
