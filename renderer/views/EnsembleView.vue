<!-- Samples of a grid: their deviation, mean or any one, with the band down a picked column and the marginal at a point. -->
<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import type { Point } from '../../solver/contract/acquisition.ts';
import { axisEnd, gridOn, type Ensemble } from '../../solver/contract/datasets.ts';
import { marginalsOf, sampleCount, samplesAt } from '../../solver/contract/ensemble.ts';
import CurveChart from '../charts/CurveChart.vue';
import { bandFigure, marginalFigure } from '../charts/ensemble-figures.ts';
import { displayKeyOf } from '../raster/display.ts';
import GridViewer from '../raster/GridViewer.vue';
import { nearestNode } from '../raster/sampling.ts';
import { lookOf } from '../raster/use-scene.ts';
import ChoiceBar from '../ui/ChoiceBar.vue';
import StepSlider from '../ui/StepSlider.vue';

const props = defineProps<{ title: string; ensemble: Ensemble }>();
const PARTS = ['Deviation', 'Mean', 'Samples'] as const;
const part = ref<(typeof PARTS)[number]>('Deviation');
const sample = ref(0);
const picked = shallowRef<Point>();

const nodes = computed(() => props.ensemble.z.count * props.ensemble.x.count);
const marginals = computed(() => marginalsOf(nodes.value, (node) => samplesAt(props.ensemble, node)));
const mean = computed(() => gridOn(props.ensemble, marginals.value.mean, props.ensemble.unit));
const point = computed(() => {
  const { x, z } = props.ensemble;
  return nearestNode(mean.value, picked.value ?? { x: (x.origin + axisEnd(x)) / 2, z: (z.origin + axisEnd(z)) / 2 });
});
const layers = computed(() => {
  const { values, unit } = props.ensemble;
  const from = sample.value * nodes.value;
  const [title, shown] = {
    Deviation: () => ['Standard deviation', marginals.value.deviation] as const,
    Mean: () => ['Mean', marginals.value.mean] as const,
    Samples: () =>
      [`Sample ${sample.value + 1}`, Float64Array.from(values.subarray(from, from + nodes.value))] as const,
  }[part.value]();
  return [{ title, grid: gridOn(props.ensemble, shown, unit) }];
});
const look = computed(() =>
  part.value === 'Deviation' ? { palette: 'magma' as const } : { ...lookOf(mean.value), scaledBy: [mean.value] },
);
</script>

<template>
  <GridViewer
    :layers
    :look
    :handles="[point]"
    :display-key="part === 'Deviation' ? undefined : displayKeyOf(mean)"
    hint="Click for the band and the marginal there."
    @pick="picked = $event"
    @handle="(_, to) => (picked = to)"
  >
    <ChoiceBar v-model="part" label="Show" :choices="PARTS" />
    <StepSlider
      v-if="part === 'Samples'"
      v-model="sample"
      label="Sample"
      :count="sampleCount(ensemble)"
      :text="`${sample + 1} of ${sampleCount(ensemble)}`"
    />
  </GridViewer>
  <div class="charts">
    <CurveChart :figure="bandFigure(ensemble, marginals, point)" :of="title" compact />
    <CurveChart :figure="marginalFigure(ensemble, point)" :of="title" compact />
  </div>
</template>

<style scoped>
.charts {
  display: flex;
  flex: 0 0 38%;
  min-height: 0;
}
</style>
