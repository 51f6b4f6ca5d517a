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
import { onBeforeUnmount, watchPostEffect, type Ref } from 'vue';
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

export type ChartOptions = (inks: Inks) => EChartsCoreOption;

/** Returns the function that shows all of a chart that was zoomed. */
export function useChart(element: Readonly<Ref<HTMLElement | null>>, options: ChartOptions): () => void {
  const home = useHome();
  let chart: EChartsType | undefined;
  watchPostEffect(() => {
    if (!element.value) return;
    chart ??= init(element.value);
    chart.setOption(options(home.isDark ? DARK_INKS : LIGHT_INKS), { replaceMerge: ['series', 'xAxis', 'yAxis'] });
  });
  useResizeObserver(element, () => chart?.resize());
  onBeforeUnmount(() => chart?.dispose());
  return () => chart?.dispatchAction({ type: 'dataZoom', start: 0, end: 100 });
}

export function chartPicture(options: ChartOptions, width: number, height: number): HTMLCanvasElement {
  const chart = init(document.createElement('div'), undefined, { width, height });
  try {
    chart.setOption(options(LIGHT_INKS));
    return chart.renderToCanvas({ backgroundColor: '#fff', pixelRatio: PICTURE_SCALE });
  } finally {
    chart.dispose();
  }
}
