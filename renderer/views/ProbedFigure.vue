<!-- A map, and beside it the curves of the cell that was picked. -->
<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import type { Point } from '../../solver/contract/acquisition.ts';
import { axisEnd } from '../../solver/contract/datasets.ts';
import { probedAt } from '../../solver/contract/probe.ts';
import type { ImageFigure } from '../../solver/contract/results.ts';
import { formatNumber } from '../../solver/contract/wording.ts';
import CurveChart from '../charts/CurveChart.vue';
import GridViewer from '../raster/GridViewer.vue';
import { nearestNode } from '../raster/sampling.ts';

const props = defineProps<{ figure: ImageFigure; probe: NonNullable<ImageFigure['probe']>; of?: string }>();
const picked = shallowRef<Point>();
const point = computed(() => {
  const { grid } = props.figure;
  const [x, z] = [grid.x, grid.z].map((axis) => (axis.origin + axisEnd(axis)) / 2);
  return nearestNode(grid, picked.value ?? { x, z });
});
const curves = computed(() => {
  const { x, z } = props.figure.grid;
  const at = point.value;
  const cell = Math.round((at.z - z.origin) / z.step) * x.count + Math.round((at.x - x.origin) / x.step);
  return probedAt(
    props.probe,
    cell,
    `${z.label} ${formatNumber(at.z)}, ${x.label.toLowerCase()} ${formatNumber(at.x)}`,
  );
});
</script>

<template>
  <GridViewer
    :layers="[figure]"
    :look="{ palette: figure.palette }"
    :handles="[point]"
    hint="Click a cell for its curves."
    @pick="picked = $event"
    @handle="(_, to) => (picked = to)"
    ><slot
  /></GridViewer>
  <div class="curves"><CurveChart :figure="curves" :of compact /></div>
</template>

<style scoped>
.curves {
  display: flex;
  flex: 0 0 38%;
  min-height: 0;
}
</style>
