<!-- One of a method's figures, with all the viewer's tools. -->
<script setup lang="ts">
import type { Figure } from '../../solver/contract/results.ts';
import SweptChart from '../charts/SweptChart.vue';
import GridViewer from '../raster/GridViewer.vue';
import ProbedFigure from './ProbedFigure.vue';

defineProps<{ figure: Figure; of?: string }>();
</script>

<template>
  <ProbedFigure v-if="figure.kind === 'image' && figure.probe" :figure :probe="figure.probe" :of><slot /></ProbedFigure>
  <GridViewer
    v-else-if="figure.kind === 'image'"
    :layers="figure.other ? [figure, figure.other] : [figure]"
    mode="Wipe"
    :look="{
      palette: figure.palette,
      range: figure.range && figure.range[0] < figure.range[1] ? figure.range : undefined,
    }"
    :stations="figure.sources && figure"
    :hint="figure.caption"
    ><slot
  /></GridViewer>
  <div v-else class="fill">
    <div v-if="$slots.default" class="bar"><slot /></div>
    <div class="fill padded">
      <SweptChart :figure :of />
      <p class="soft small">{{ figure.caption }}</p>
    </div>
  </div>
</template>
