<!-- An image on which a form's regions are drawn. -->
<script setup lang="ts">
import { SquareDashed } from 'lucide-vue-next';
import { computed, ref } from 'vue';
import type { Point } from '../../solver/contract/acquisition.ts';
import { withValue, type Field, type Values } from '../forms/schema.ts';
import GridViewer from '../raster/GridViewer.vue';
import type { Layer } from '../raster/scene.ts';

const props = defineProps<{ layer: Layer; fields: readonly Field[] }>();
const emit = defineEmits<{ drawing: [] }>();
const params = defineModel<Values>({ required: true });
const chosen = ref<string>();

const box = computed((): [Point, Point] | undefined => {
  const region = params.value[chosen.value ?? props.fields.find(({ key }) => key in params.value)?.key ?? ''];
  if (!Array.isArray(region) || region.length !== 4) return undefined;
  const [left, top, width, height] = region.map(Number);
  return [
    { x: left - 0.5, z: top - 0.5 },
    { x: left + width - 0.5, z: top + height - 0.5 },
  ];
});

function choose(key: string): void {
  chosen.value = chosen.value === key ? undefined : key;
  emit('drawing');
}

function draw(from: Point, to: Point): void {
  const region = [
    Math.min(from.x, to.x),
    Math.min(from.z, to.z),
    Math.abs(to.x - from.x) + 1,
    Math.abs(to.z - from.z) + 1,
  ];
  if (chosen.value) params.value = withValue(params.value, chosen.value, region) ?? {};
}
</script>

<template>
  <GridViewer
    :layers="[layer]"
    :box
    :boxing="chosen !== undefined"
    :hint="fields.find(({ key }) => key === chosen)?.help.split('.')[0] ?? 'Scroll to zoom, drag to pan.'"
    @box="draw"
  >
    <button v-for="{ key, title } in fields" :key class="plain" :aria-pressed="chosen === key" @click="choose(key)">
      <SquareDashed />Draw the {{ title.toLowerCase() }}
    </button>
  </GridViewer>
</template>
