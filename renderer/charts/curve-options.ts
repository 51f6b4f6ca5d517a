// A figure of curves as ECharts options.
import type { CustomSeriesRenderItemAPI } from 'echarts';
import type { EChartsCoreOption } from 'echarts/core';
import type { Curve, CurveFigure } from '../../solver/contract/results.ts';
import { summarise, toOneScale } from '../../solver/contract/summary.ts';
import { formatNumber } from '../../solver/contract/wording.ts';
import { FONT, type Inks } from '../lib/inks.ts';

export interface CurveStyle {
  readonly title: string;
  /** The figure's x runs down the left side, as depth does. */
  readonly downwards: boolean;
  readonly compact: boolean;
  readonly zooms: boolean;
}

/** Over less than this ratio, a logarithmic axis would have no ticks and show nothing new. */
const LEAST_LOG_RATIO = 4;
const MAP_MARGINS = { left: 62, right: 18, bottom: 42 };

/** An axis that ends at the data's ends has no labels there. */
export function axisOptions(name: string, inks: Inks, endsAreRound: boolean, ticks?: readonly number[]): object {
  const ends = endsAreRound ? {} : { showMinLabel: ticks !== undefined, showMaxLabel: ticks !== undefined };
  return {
    name,
    nameLocation: 'middle',
    nameGap: 22,
    nameTextStyle: { color: inks.soft, fontSize: 11 },
    axisLine: { show: true, onZero: false, lineStyle: { color: inks.soft } },
    axisLabel: {
      color: inks.soft,
      fontSize: 11,
      hideOverlap: true,
      formatter: formatNumber,
      customValues: ticks,
      ...ends,
    },
    axisTick: { customValues: ticks },
    splitLine: { lineStyle: { color: inks.line } },
  };
}

function logAxis(name: string, inks: Inks, least: number, most: number): object {
  const padding = (most / least) ** 0.04;
  const [min, max] = [least / padding, most * padding];
  const [first, decades] = [Math.floor(Math.log10(min)), Math.log10(max / min)];
  const ticks = Array.from({ length: decades + 2 }, (_, decade) =>
    (decades > 2.5 ? [1] : [1, 2, 5]).map((step) => Number(`${step}e${first + decade}`)),
  ).flat();
  return {
    ...axisOptions(
      name,
      inks,
      false,
      ticks.filter((tick) => tick >= min && tick <= max),
    ),
    id: 'log',
    type: 'log',
    min,
    max,
  };
}

function seriesOf(curve: Curve, colour: string, downwards: boolean, isLog: boolean): object[] {
  const pairs = (ys: ArrayLike<number>): number[][] =>
    Array.from(curve.x, (x, at) => {
      const y = isLog && !(ys[at] > 0) ? NaN : ys[at];
      return downwards ? [y, x] : [x, y];
    });
  const common = { name: curve.name, color: colour, emphasis: { disabled: true } };
  const own = curve.dots
    ? {
        ...common,
        type: 'scatter',
        symbolSize: curve.x.length > 100 ? 4 : curve.x.length > 1 ? 6 : 11,
        large: true,
        data: pairs(curve.y),
      }
    : { ...common, type: 'line', showSymbol: curve.x.length === 1, lineStyle: { width: 1.6 }, data: pairs(curve.y) };
  if (!curve.band) return [own];
  const edge = [...pairs(curve.band.low), ...pairs(curve.band.high).reverse()].filter((point) =>
    point.every(Number.isFinite),
  );
  const renderItem = (
    { dataIndexInside }: { dataIndexInside: number },
    api: CustomSeriesRenderItemAPI,
  ): object | undefined =>
    dataIndexInside === 0
      ? {
          type: 'polygon',
          shape: { points: edge.map((point) => api.coord(point)) },
          style: { fill: colour, opacity: 0.18 },
        }
      : undefined;
  return [
    own,
    {
      ...common,
      type: 'custom',
      data: edge,
      renderItem,
      clip: true,
      silent: true,
      progressive: 0,
      tooltip: { show: false },
      z: 1,
    },
  ];
}

export function curveOptions(
  { xLabel, yLabel, logY, isMap, curves }: CurveFigure,
  style: CurveStyle,
  inks: Inks,
  [width, height]: readonly number[] = [1, 1],
): EChartsCoreOption {
  const { title, downwards, compact, zooms } = style;
  const { min, max } = summarise(curves.flatMap(({ y }) => Array.from(y).filter((value) => value > 0)));
  const isLog = Boolean(logY) && max / min > LEAST_LOG_RATIO;
  const splitNumber = compact ? 3 : 5;
  const isWhole = curves.every(({ x }) => Array.from(x).every(Number.isInteger));
  const along = {
    ...axisOptions(xLabel, inks, false),
    id: 'along',
    type: 'value',
    min: 'dataMin',
    max: 'dataMax',
    inverse: downwards,
    splitNumber: splitNumber + 1,
    minInterval: isWhole ? 1 : 0,
  };
  const name = compact && !downwards ? '' : yLabel;
  const value = isLog
    ? logAxis(name, inks, min, max)
    : { ...axisOptions(name, inks, !isMap), id: 'linear', type: 'value', scale: true, splitNumber };
  const hasLegend = curves.length > 1;
  const top = hasLegend ? 56 : 34;
  const spans = (['x', 'y'] as const).map((axis) => summarise(curves.flatMap((curve) => Array.from(curve[axis]))));
  const [across, up] = toOneScale(
    spans.map((span) => [span.min, span.max]),
    [width - MAP_MARGINS.left - MAP_MARGINS.right, height - top - MAP_MARGINS.bottom],
  ).map(([low, high]) => isMap && { min: low, max: high, minInterval: 0 });
  return {
    animation: false,
    textStyle: { fontFamily: FONT },
    title: { text: title, left: 8, top: 4, textStyle: { color: inks.text, fontSize: 12, fontWeight: 600 } },
    legend: {
      show: hasLegend,
      type: 'scroll',
      left: 8,
      top: 24,
      itemWidth: 14,
      itemHeight: 8,
      icon: 'roundRect',
      textStyle: { color: inks.soft, fontSize: 11 },
      pageTextStyle: { color: inks.soft },
      pageIconSize: 9,
    },
    grid: {
      left: 12,
      right: 18,
      top,
      bottom: 8,
      outerBoundsMode: 'same',
      outerBoundsContain: 'all',
      ...(isMap && { ...MAP_MARGINS, outerBoundsMode: 'none' }),
    },
    xAxis: downwards ? value : { ...along, ...across },
    yAxis: downwards ? along : { ...value, ...up },
    // Drawn on the canvas, a name is never taken for markup.
    tooltip: {
      trigger: 'axis',
      renderMode: 'richText',
      confine: true,
      transitionDuration: 0,
      padding: 6,
      backgroundColor: inks.paper,
      borderColor: inks.line,
      textStyle: { color: inks.text, fontSize: 11 },
      axisPointer: { axis: downwards ? 'y' : 'x' },
      formatter(points: readonly { seriesName: string; value: number[] }[]): string {
        const [x, y] = downwards ? [1, 0] : [0, 1];
        const lines = points
          .filter(({ value: pair }) => Number.isFinite(pair[y]))
          .map(({ seriesName, value: pair }) => `${seriesName}: ${formatNumber(pair[y])}`);
        return [`${xLabel}: ${formatNumber(points[0].value[x])}`, ...lines.slice(0, 10)]
          .join('\n')
          .replace(/[{}]/g, '');
      },
    },
    dataZoom:
      zooms && !isMap ? [{ type: 'inside', filterMode: 'none', [downwards ? 'yAxisIndex' : 'xAxisIndex']: 0 }] : [],
    series: curves.flatMap((curve, index) =>
      seriesOf(curve, inks.series[(curve.colour ?? index) % inks.series.length], downwards, isLog),
    ),
  };
}
