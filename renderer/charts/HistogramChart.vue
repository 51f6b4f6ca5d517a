<!-- The values' distribution, each bar in the colour that its values get. Clipped bars are pale. -->
<script setup lang="ts">
import { bisectLeft } from 'd3-array';
import { useTemplateRef } from 'vue';
import { clamp } from '../../solver/contract/summary.ts';
import { FONT } from '../lib/inks.ts';
import { stopsOf } from '../raster/colours.ts';
import type { ColourScale } from '../raster/scene.ts';
import { axisOptions } from './curve-options.ts';
import { useChart } from './echarts.ts';

const props = defineProps<{ sorted: Float64Array; scale: ColourScale }>();
const BARS = 48;
const element = useTemplateRef('element');

useChart(element, (inks) => {
  const {
    sorted,
    scale: {
      palette,
      range: [low, high],
    },
  } = props;
  // Far outliers would leave the rest in one bar; they are counted in the outer ones.
  const from = clamp(sorted[0] ?? low, low - (high - low) / 2, low);
  const step = (clamp(sorted.at(-1) ?? high, high, high + (high - low) / 2) - from) / BARS;
  const below = (bar: number): number =>
    bar === 0 ? 0 : bar === BARS ? sorted.length : bisectLeft(sorted, from + bar * step);
  const colours = stopsOf(palette);
  const data = Array.from({ length: BARS }, (_, bar) => {
    const middle = from + (bar + 0.5) * step;
    const share = (middle - low) / (high - low);
    const itemStyle = {
      color: colours[Math.round(clamp(share, 0, 1) * (colours.length - 1))],
      opacity: share < 0 || share > 1 ? 0.3 : 1,
      borderColor: inks.soft,
      borderWidth: 0.3,
    };
    return { value: [middle, Math.sqrt(below(bar + 1) - below(bar))], itemStyle };
  });
  return {
    animation: false,
    textStyle: { fontFamily: FONT },
    grid: { left: 4, right: 4, top: 4, bottom: 22 },
    yAxis: { show: false },
    xAxis: {
      ...axisOptions('', inks, false),
      min: from,
      max: from + BARS * step,
      splitNumber: 4,
      splitLine: { show: false },
    },
    series: [{ type: 'bar', barCategoryGap: 0, silent: true, data }],
  };
});
</script>

<template>
  <div ref="element" role="img" aria-label="Histogram" title="Heights are the square roots of the counts" />
</template>

<style scoped>
div {
  height: 96px;
}
</style>
