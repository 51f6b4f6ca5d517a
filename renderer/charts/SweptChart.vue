<!-- A figure of curves, with a slider if its first curve is one of a family. -->
<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { CurveFigure } from '../../solver/contract/results.ts';
import StepSlider from '../ui/StepSlider.vue';
import CurveChart from './CurveChart.vue';

const props = defineProps<{ figure: CurveFigure; of?: string }>();
const position = ref(0);
watch(
  () => props.figure.family,
  (family) => (position.value = family?.start ?? 0),
  { immediate: true },
);
const shown = computed((): CurveFigure => {
  const { family, curves } = props.figure;
  if (!family || position.value === family.start) return props.figure;
  const name = `${family.label} ${family.texts[position.value]}`;
  return { ...props.figure, curves: [...curves, { name, x: curves[0].x, y: family.ys[position.value] }] };
});
</script>

<template>
  <CurveChart :figure="shown" :of />
  <div v-if="figure.family" class="row">
    <StepSlider
      v-model="position"
      :label="figure.family.label"
      :count="figure.family.texts.length"
      :text="figure.family.texts[position]"
    />
  </div>
</template>
