// ECharts with only the parts that are used, kept in step with an element and its options.
import { useResizeObserver } from '@vueuse/core';
import { BarChart, CustomChart, LineChart, ScatterChart } from 'echarts/charts';
import {
  DataZoomInsideComponent,
  GridComponent,
  LegendScrollComponent,
  TitleComponent,
  TooltipComponent,
} from 'echarts/components';
import { init, use, type EChartsCoreOption, type EChartsType } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import { onBeforeUnmount, shallowRef, watchPostEffect, type Ref } from 'vue';
import { DARK_INKS, LIGHT_INKS, type Inks } from '../lib/inks.ts';
import { PICTURE_SCALE } from '../lib/pictures.ts';
import { useHome } from '../stores/home.ts';

use([
  LineChart,
  ScatterChart,
  BarChart,
  CustomChart,
  GridComponent,
  TooltipComponent,
  LegendScrollComponent,
  TitleComponent,
  DataZoomInsideComponent,
  CanvasRenderer,
]);

export type ChartOptions = (inks: Inks, size: readonly [width: number, height: number]) => EChartsCoreOption;

/** Returns the function that shows all of a chart that was zoomed. */
export function useChart(element: Readonly<Ref<HTMLElement | null>>, options: ChartOptions): () => void {
  const home = useHome();
  const size = shallowRef<[number, number]>();
  let chart: EChartsType | undefined;
  watchPostEffect(() => {
    if (!element.value) return;
    chart ??= init(element.value);
    chart.setOption(
      options(home.isDark ? DARK_INKS : LIGHT_INKS, size.value ?? [chart.getWidth(), chart.getHeight()]),
      { replaceMerge: ['series', 'xAxis', 'yAxis'] },
    );
  });
  useResizeObserver(element, () => {
    chart?.resize();
    size.value = chart && [chart.getWidth(), chart.getHeight()];
  });
  onBeforeUnmount(() => chart?.dispose());
  return () => chart?.dispatchAction({ type: 'dataZoom', start: 0, end: 100 });
}

export function chartPicture(options: ChartOptions, width: number, height: number): HTMLCanvasElement {
  const chart = init(document.createElement('div'), undefined, { width, height });
  try {
    chart.setOption(options(LIGHT_INKS, [width, height]));
    return chart.renderToCanvas({ backgroundColor: '#fff', pixelRatio: PICTURE_SCALE });
  } finally {
    chart.dispose();
  }
}
