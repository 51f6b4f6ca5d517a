<!-- The field of any shot at any frequency, solved for on request in a run's model. -->
<script setup lang="ts">
import { computed, ref } from 'vue';
import { shotAt, shotCount, toPositions } from '../../solver/contract/acquisition.ts';
import type { Acquisition } from '../../solver/contract/datasets.ts';
import type { Values } from '../forms/schema.ts';
import ValueInput from '../forms/ValueInput.vue';
import { problemFrom, useLatest } from '../lib/latest.ts';
import { solver } from '../stores/link.ts';
import { useProject } from '../stores/project.ts';
import PendingState from '../ui/PendingState.vue';
import ShotSlider from './ShotSlider.vue';
import WavefieldViewer from './WavefieldViewer.vue';

const props = defineProps<{ run: string; acquisition: Acquisition; settings: Values }>();
const SLIDING_MS = 60;
const { folder: project } = useProject();
const usualHz = Number(props.settings.maxFrequencyHz ?? props.settings.peakFrequencyHz);
const shot = ref(shotCount(props.acquisition) >> 1);
const typedHz = ref<unknown>();
const hz = computed(() => (typeof typedHz.value === 'number' && typedHz.value > 0 ? typedHz.value : usualHz));
const refusal = ref<string>();

type Shown = InstanceType<typeof WavefieldViewer>['$props'];
const shown = useLatest(
  () => ({ project, run: props.run, shot: shot.value, hz: hz.value }),
  async (question): Promise<Shown> => {
    try {
      const field = await solver.modelWavefield(question);
      const { source, receivers } = shotAt(props.acquisition, question.shot);
      refusal.value = undefined;
      return {
        title: `Shot ${question.shot + 1} at ${question.hz} Hz`,
        field,
        stations: { sources: toPositions([source]), receivers: toPositions(receivers) },
      };
    } catch (error) {
      // The last field stays, with the controls that can mend the request.
      if (!shown.value) throw error;
      refusal.value = problemFrom(error).message;
      return shown.value;
    }
  },
  SLIDING_MS,
);
</script>

<template>
  <WavefieldViewer v-if="shown.value" v-bind="shown.value">
    <ShotSlider v-model="shot" :acquisition />
    <label class="row frequency"
      ><span class="soft">Frequency</span
      ><ValueInput
        v-model="typedHz"
        :schema="{ type: 'number' }"
        label="Frequency"
        unit="Hz"
        :usual="usualHz"
        :invalid="(typedHz ?? hz) !== hz"
        lazy
    /></label>
    <p v-if="refusal && !shown.busy" class="small" role="alert">{{ refusal }}</p>
  </WavefieldViewer>
  <PendingState v-else :problem="shown.problem" title="Solving for the field…" />
</template>

<style scoped>
.frequency {
  width: 160px;
}
p {
  width: 100%;
  color: var(--bad);
}
</style>
