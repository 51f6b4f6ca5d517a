<!-- A grid or an image, which can be set against any other of its kind in the project. -->
<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Grid } from '../../solver/contract/datasets.ts';
import type { DataRef } from '../../solver/contract/project.ts';
import { asPicture, choicesOf, keyOf, kindOf, labelOf, useData } from '../lib/data.ts';
import { displayKeyOf } from '../raster/display.ts';
import GridViewer from '../raster/GridViewer.vue';
import type { Layer, Stations } from '../raster/scene.ts';
import { lookOf, scaledGrids, type Mode } from '../raster/use-scene.ts';

const props = defineProps<{
  data: DataRef;
  layer: Layer;
  stations?: Stations;
  /** Offered first. */
  related?: readonly DataRef[];
  /** Sets the colours in the layer's place. */
  scaledBy?: Grid;
  /** Shown beyond a wipe from the start. */
  before?: DataRef;
}>();
const mode = ref<Mode>(props.before ? 'Wipe' : 'Single');
const against = ref(props.before ? keyOf(props.before) : '');
const choices = computed(() => {
  const kind = kindOf(props.data);
  return [...(props.related ?? []), ...(kind ? choicesOf(kind) : [])].filter((ref) => keyOf(ref) !== keyOf(props.data));
});
const otherRef = computed(() => choices.value.find((ref) => keyOf(ref) === against.value));
const other = useData(() => otherRef.value);
const layers = computed(() => {
  const picture = asPicture(other.value);
  return picture && otherRef.value ? [props.layer, { title: labelOf(otherRef.value), ...picture }] : [props.layer];
});
const look = computed(() => {
  // A sharpened image has the wider range.
  if (props.before) return { ...lookOf(props.layer.grid), scaledBy: scaledGrids(props.layer) };
  const others = mode.value === 'Single' ? [] : layers.value.slice(1).map(({ grid }) => grid);
  return { ...lookOf(props.layer.grid), scaledBy: props.scaledBy && [props.scaledBy, ...others] };
});
</script>

<template>
  <GridViewer
    v-model:mode="mode"
    :layers
    :look
    :stations
    :display-key="displayKeyOf(layer.grid)"
    :hint="other.problem?.message ?? 'Scroll to zoom, drag to pan.'"
  >
    <select
      v-if="choices.length > 0"
      v-model="against"
      :class="{ unset: !otherRef }"
      aria-label="Compare with"
      @change="mode = mode === 'Single' ? 'Side by side' : mode"
    >
      <option value="">{{ otherRef ? 'Nothing' : 'Compare with…' }}</option>
      <option v-for="choice in choices" :key="keyOf(choice)" :value="keyOf(choice)">
        {{ labelOf(choice) }}{{ 'input' in choice ? ' (input)' : '' }}
      </option>
    </select>
    <template v-if="$slots.footer" #footer><slot name="footer" /></template>
  </GridViewer>
</template>

<style scoped>
select {
  width: 190px;
}
</style>
