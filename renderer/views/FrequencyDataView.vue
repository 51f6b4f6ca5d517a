<script setup lang="ts">
import { computed, ref } from 'vue';
import { byShotAndChannel } from '../../solver/contract/acquisition.ts';
import type { FrequencyData } from '../../solver/contract/datasets.ts';
import { PARTS, PART_LOOKS, partOf, type Part } from '../lib/complex-parts.ts';
import GridViewer from '../raster/GridViewer.vue';
import ChoiceBar from '../ui/ChoiceBar.vue';
import StepSlider from '../ui/StepSlider.vue';

const props = defineProps<{ title: string; data: FrequencyData }>();
const part = ref<Part>('Real part');
const frequency = ref(0);
const hz = computed(() => `${props.data.frequenciesHz[frequency.value]} Hz`);
const layers = computed(() => {
  const grid = byShotAndChannel(
    props.data.acquisition,
    partOf(props.data.values[frequency.value], part.value),
    part.value === 'Phase' ? 'degrees' : '',
  );
  return [{ title: `${props.title} at ${hz.value}, ${part.value.toLowerCase()}`, grid }];
});
</script>

<template>
  <GridViewer :layers :look="PART_LOOKS[part]" :display-key="part">
    <ChoiceBar v-model="part" label="Part" :choices="PARTS" />
    <template v-if="data.frequenciesHz.length > 1" #footer
      ><StepSlider v-model="frequency" label="Frequency" :count="data.frequenciesHz.length" :text="hz"
    /></template>
  </GridViewer>
</template>
