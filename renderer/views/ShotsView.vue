<script setup lang="ts">
import { ref, watch } from 'vue';
import { shotCount } from '../../solver/contract/acquisition.ts';
import type { Acquisition } from '../../solver/contract/datasets.ts';
import type { DataRef } from '../../solver/contract/project.ts';
import { requestFor } from '../lib/data.ts';
import { useLatest } from '../lib/latest.ts';
import { solver } from '../stores/link.ts';
import ChoiceBar from '../ui/ChoiceBar.vue';
import PendingState from '../ui/PendingState.vue';
import GatherViewer from './GatherViewer.vue';
import GeometryView from './GeometryView.vue';
import ShotSlider from './ShotSlider.vue';

const props = defineProps<{ data: DataRef; title: string; acquisition: Acquisition; embedded?: boolean }>();
const TABS = ['Gathers', 'Geometry'] as const;
const tab = ref<(typeof TABS)[number]>('Gathers');
const shot = ref(0);
watch(
  () => shotCount(props.acquisition),
  (count) => (shot.value = count >> 1),
  { immediate: true },
);
const gather = useLatest(
  () => ({ ...requestFor(props.data), shot: shot.value, title: props.title }),
  async ({ project, ref: data, shot: index, title }) => [
    { title: `${title}, shot ${index + 1}`, grid: await solver.readGather({ project, ref: data, shot: index }) },
  ],
);
</script>

<template>
  <div v-if="!embedded" class="bar"><ChoiceBar v-model="tab" tabs label="Views" :choices="TABS" /></div>
  <GeometryView v-if="tab === 'Geometry'" :acquisition :name="title" />
  <GatherViewer v-else-if="gather.value" :layers="gather.value"
    ><ShotSlider v-model="shot" :acquisition
  /></GatherViewer>
  <PendingState v-else :problem="gather.problem" />
</template>
