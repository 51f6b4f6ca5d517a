<script setup lang="ts">
import { Camera } from 'lucide-vue-next';
import { useTemplateRef } from 'vue';
import type { CurveFigure } from '../../solver/contract/results.ts';
import { usePicture } from '../lib/pictures.ts';
import IconButton from '../ui/IconButton.vue';
import { curveOptions } from './curve-options.ts';
import { chartPicture, useChart } from './echarts.ts';

const props = defineProps<{
  figure: CurveFigure;
  /** What the figure is of, for the picture's title. */
  of?: string;
  downwards?: boolean;
  /** For a small space, and so without zooming. */
  compact?: boolean;
}>();
const element = useTemplateRef('element');
const showAll = useChart(element, (inks, size) =>
  curveOptions(props.figure, { ...props, title: props.figure.title, zooms: !props.compact }, inks, size),
);

const save = usePicture(element, () => {
  const { figure, of, downwards } = props;
  const title = of && of !== figure.title ? `${of}: ${figure.title}` : figure.title;
  const [width, height] = downwards ? [420, 600] : [760, 440];
  return {
    name: title,
    canvas: chartPicture(
      (inks, size) => curveOptions(figure, { title, downwards, compact: false, zooms: false }, inks, size),
      width,
      height,
    ),
  };
});
</script>

<template>
  <div class="chart">
    <div ref="element" class="canvas" role="img" :aria-label="figure.title" @dblclick="showAll" />
    <IconButton :icon="Camera" :label="`Save ${figure.title} as PNG`" @click="save" />
  </div>
</template>

<style scoped>
.chart {
  position: relative;
  flex: 1;
  min-width: 0;
  min-height: 0;
}
.canvas {
  position: absolute !important;
  inset: 0;
}
button {
  position: absolute;
  top: 3px;
  right: 6px;
  opacity: 0;
}
.chart:hover button,
button:focus-visible {
  opacity: 1;
}
</style>
