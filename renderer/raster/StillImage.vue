<!-- A figure among others, without the viewer's controls. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { ImageFigure } from '../../solver/contract/results.ts';
import { clippedRange, sortedSample } from './colours.ts';
import { extentOf } from './frames.ts';
import RasterCanvas from './RasterCanvas.vue';
import { WHOLE_VIEW, type Scene } from './scene.ts';

const props = defineProps<{ figure: ImageFigure }>();
const scene = computed((): Scene => {
  const { title, grid, colours, palette, range } = props.figure;
  const scale = { palette, range: range && range[0] < range[1] ? range : clippedRange(sortedSample([grid]), 0, false) };
  const extent = extentOf([props.figure], props.figure);
  return {
    panels: [{ title, grid, colours, scale }],
    extent,
    trueScale: grid.x.unit === 'px',
    stations: props.figure,
    view: WHOLE_VIEW,
    smooth: false,
    wiggle: false,
    wipe: 0,
  };
});
</script>

<template>
  <RasterCanvas :scene still />
</template>
