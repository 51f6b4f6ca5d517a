<!-- One complex field, and its passage through a period. -->
<script setup lang="ts">
import { useRafFn } from '@vueuse/core';
import { Pause, Play } from 'lucide-vue-next';
import { computed, ref, watch } from 'vue';
import { gridOn, type Grid } from '../../solver/contract/datasets.ts';
import type { Wavefield } from '../../solver/contract/views.ts';
import { PARTS, PART_LOOKS, partOf, type Part } from '../lib/complex-parts.ts';
import GridViewer from '../raster/GridViewer.vue';
import type { Stations } from '../raster/scene.ts';
import ChoiceBar from '../ui/ChoiceBar.vue';
import IconButton from '../ui/IconButton.vue';

const props = defineProps<{ title: string; field: Wavefield; stations?: Stations }>();
const PERIOD_MS = 1400;
const part = ref<Part>('Real part');
const turns = ref(0);
const { isActive, pause, resume } = useRafFn(({ delta }) => (turns.value = (turns.value + delta / PERIOD_MS) % 1), {
  immediate: false,
});

const gridAt = (turned: number): Grid =>
  gridOn(props.field, partOf(props.field.values, part.value, turned), part.value === 'Phase' ? 'degrees' : '');
const still = computed(() => gridAt(0));
const layers = computed(() => [
  { title: `${props.title}, ${part.value.toLowerCase()}`, grid: turns.value === 0 ? still.value : gridAt(turns.value) },
]);
const look = computed(() => ({ ...PART_LOOKS[part.value], scaledBy: [still.value] }));

watch(part, (shown) => shown !== 'Real part' && pause());

function toggle(): void {
  part.value = 'Real part';
  if (isActive.value) pause();
  else resume();
}
</script>

<template>
  <GridViewer :layers :look :stations :display-key="part">
    <ChoiceBar v-model="part" label="Part" :choices="PARTS" />
    <IconButton :icon="isActive ? Pause : Play" label="Animate" :pressed="isActive" @click="toggle" />
    <template #footer><slot /></template>
  </GridViewer>
</template>
