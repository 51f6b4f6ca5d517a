<script setup lang="ts">
import { shotCount } from '../../solver/contract/acquisition.ts';
import type { Acquisition } from '../../solver/contract/datasets.ts';
import { formatNumber } from '../../solver/contract/wording.ts';
import StepSlider from '../ui/StepSlider.vue';

defineProps<{ acquisition: Acquisition }>();
const shot = defineModel<number>({ required: true });
</script>

<template>
  <StepSlider
    v-model="shot"
    label="Shot"
    :count="shotCount(acquisition)"
    :text="`${shot + 1} of ${shotCount(acquisition)}, at ${formatNumber(acquisition.sources.x[shot])} m`"
  />
</template>

<style scoped>
:deep(.value) {
  min-width: 150px;
}
</style>
