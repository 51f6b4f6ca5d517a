<!-- One shot, or the same shot twice: as density, wiggles or a spectrum. -->
<script setup lang="ts">
import { computed, ref } from 'vue';
import CurveChart from '../charts/CurveChart.vue';
import { GAINS, spectrumOf, withGain, type Gain } from '../lib/traces.ts';
import GridViewer from '../raster/GridViewer.vue';
import type { Layer } from '../raster/scene.ts';
import type { Mode } from '../raster/use-scene.ts';
import ChoiceBar from '../ui/ChoiceBar.vue';

const props = defineProps<{ layers: readonly Layer[]; hint?: string; highestHz?: number }>();
const STYLES = ['Density', 'Wiggle', 'Spectrum'] as const;
const style = ref<(typeof STYLES)[number]>('Density');
const gain = ref<Gain>('Each trace');
const mode = ref<Mode>('Side by side');
const gained = computed(() => withGain(props.layers, gain.value));
const look = computed(() => ({
  palette: 'grey' as const,
  signed: true,
  clip: style.value === 'Wiggle' ? 0.5 : 2,
  scaledBy: [gained.value[0].grid],
}));
</script>

<template>
  <div class="fill">
    <template v-if="style === 'Spectrum'">
      <div class="bar"><ChoiceBar v-model="style" label="Style" :choices="STYLES" /></div>
      <div class="fill padded">
        <CurveChart :figure="spectrumOf(layers, highestHz && 1.2 * highestHz)" :of="layers[0].title" />
      </div>
    </template>
    <GridViewer
      v-else
      v-model:mode="mode"
      :layers="gained"
      :look
      :wiggle="style === 'Wiggle'"
      display-key="gathers"
      :hint
    >
      <ChoiceBar v-model="style" label="Style" :choices="STYLES" />
      <label class="row"
        ><span class="soft">Gain</span
        ><select v-model="gain" aria-label="Gain">
          <option v-for="choice in GAINS" :key="choice">{{ choice }}</option>
        </select></label
      >
    </GridViewer>
    <div v-if="$slots.default" class="bar below"><slot /></div>
  </div>
</template>
