<!-- A run's first figure, which says more than its table does. -->
<script setup lang="ts">
import { useLatest } from '../lib/latest.ts';
import { solver } from '../stores/link.ts';
import { useProject } from '../stores/project.ts';
import PendingState from '../ui/PendingState.vue';
import FigureView from './FigureView.vue';

const props = defineProps<{ run: string; name: string }>();
const { folder: project } = useProject();
const figures = useLatest(
  () => ({ project, run: props.run }),
  (question) => solver.readFigures(question),
);
</script>

<template>
  <PendingState v-if="!figures.value" :problem="figures.problem" />
  <FigureView v-else-if="figures.value.length > 0" :figure="figures.value[0]" :of="name" />
  <slot v-else />
</template>
