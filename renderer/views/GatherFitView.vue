<!-- A shot as it was recorded, and as a run's result predicts it. -->
<script setup lang="ts">
import { LoaderCircle } from 'lucide-vue-next';
import { computed, ref } from 'vue';
import { shotCount } from '../../solver/contract/acquisition.ts';
import type { Acquisition } from '../../solver/contract/datasets.ts';
import { useLatest } from '../lib/latest.ts';
import { solver } from '../stores/link.ts';
import { useProject } from '../stores/project.ts';
import PendingState from '../ui/PendingState.vue';
import GatherViewer from './GatherViewer.vue';
import ShotSlider from './ShotSlider.vue';

const props = defineProps<{ run: string; acquisition: Acquisition }>();
const SLIDING_MS = 250;
const { folder: project } = useProject();
const shot = ref(shotCount(props.acquisition) >> 1);
const fit = useLatest(
  () => ({ project, run: props.run, shot: shot.value }),
  async (question) => ({ ...(await solver.predictGather(question)), shot: question.shot }),
  SLIDING_MS,
);
const layers = computed(
  () =>
    fit.value && [
      { title: `Observed, shot ${fit.value.shot + 1}`, grid: fit.value.observed },
      { title: 'Predicted', grid: fit.value.predicted },
    ],
);
</script>

<template>
  <GatherViewer
    v-if="fit.value && layers"
    :layers
    :highest-hz="fit.value.highestHz"
    :hint="`Both are filtered to about ${fit.value.highestHz} Hz and have the same gain. The wavelet is fitted to this shot.`"
  >
    <ShotSlider v-model="shot" :acquisition />
    <LoaderCircle class="spin soft" :style="{ visibility: fit.busy ? 'visible' : 'hidden' }" />
  </GatherViewer>
  <PendingState
    v-else
    :problem="fit.problem"
    title="Modelling the shot…"
    text="Every frequency up to the run's highest is solved for."
  />
</template>
