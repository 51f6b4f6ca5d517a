<script setup lang="ts">
import { ref } from 'vue';
import type { DataRef } from '../../solver/contract/project.ts';
import { useLatest } from '../lib/latest.ts';
import { solver } from '../stores/link.ts';
import { useProject } from '../stores/project.ts';
import PendingState from '../ui/PendingState.vue';
import StepSlider from '../ui/StepSlider.vue';
import WavefieldViewer from './WavefieldViewer.vue';

const props = defineProps<{ data: DataRef; frequenciesHz: readonly number[]; shots: readonly number[] }>();
const { folder: project } = useProject();
const frequency = ref(0);
const shot = ref(0);
const shown = useLatest(
  () => ({ project, ref: props.data, frequency: frequency.value, shot: shot.value }),
  async (question) => ({
    title: `Shot ${props.shots[question.shot]} at ${props.frequenciesHz[question.frequency]} Hz`,
    field: await solver.readWavefield(question),
  }),
);
</script>

<template>
  <WavefieldViewer v-if="shown.value" v-bind="shown.value">
    <StepSlider v-model="shot" label="Shot" :count="shots.length" :text="String(shots[shot])" />
    <StepSlider
      v-model="frequency"
      label="Frequency"
      :count="frequenciesHz.length"
      :text="`${frequenciesHz[frequency]} Hz`"
    />
  </WavefieldViewer>
  <PendingState v-else :problem="shown.problem" />
</template>
