<!-- What a run would start from: its model under its survey, and the figures of its trial. -->
<script setup lang="ts">
import { SlidersHorizontal } from 'lucide-vue-next';
import { computed, ref } from 'vue';
import type { MethodDescription } from '../../solver/contract/declarations.ts';
import type { DataRef, Draft } from '../../solver/contract/project.ts';
import { fieldsOf, type Values } from '../forms/schema.ts';
import { acquisitionIn, asGrid, asPicture, keyOf, labelOf, useData } from '../lib/data.ts';
import GridViewer from '../raster/GridViewer.vue';
import { useDraft } from '../stores/draft.ts';
import ChoiceBar from '../ui/ChoiceBar.vue';
import EmptyState from '../ui/EmptyState.vue';
import DataView from './DataView.vue';
import FigureView from './FigureView.vue';
import GeometryEditor from './GeometryEditor.vue';
import RegionEditor from './RegionEditor.vue';

const props = defineProps<{ method: MethodDescription; inputs: Draft['inputs'] }>();
const params = defineModel<Values>({ required: true });
const drafting = useDraft();
const inputOf = (wanted: string): DataRef | undefined =>
  props.inputs[Object.entries(props.method.inputs).find(([, { kind }]) => kind === wanted)?.[0] ?? ''];
const model = useData(() => inputOf('velocity'));
const shots = useData(() => inputOf('shots'));
const layer = computed(() => {
  const [data, grid] = [inputOf('velocity'), asGrid(model.value)];
  return data && grid && { title: labelOf(data), grid };
});
const image = useData(() => inputOf('image'));
const picture = computed(() => {
  const [data, own] = [inputOf('image'), asPicture(image.value)];
  return data && own && { title: labelOf(data), ...own };
});
const regions = computed(() => fieldsOf(props.method.params).filter(({ editor }) => editor === 'region'));
const firstInput = computed(() => inputOf('velocity') ?? Object.values(props.inputs).at(0));
const placesStations = computed(
  () => !inputOf('shots') && fieldsOf(props.method.params).some(({ editor }) => editor === 'sources'),
);
const figures = computed(() => drafting.assessment?.figures ?? []);
/** A method that only previews its result shows that first. */
const tabs = computed(() => {
  const input = firstInput.value ? ['Input'] : [];
  const titles = figures.value.map(({ title }) => title.split(',')[0]);
  return props.method.iterates ? [...input, ...titles] : [...titles, ...input];
});
const chosen = ref<string>();
const tab = computed({
  get: () => tabs.value.find((title) => title === chosen.value) ?? tabs.value[0],
  set: (title) => (chosen.value = title),
});
const figure = computed(() => figures.value.find(({ title }) => title.split(',')[0] === tab.value));
</script>

<template>
  <div v-if="layer || picture || figures.length > 0" class="bar">
    <ChoiceBar v-model="tab" tabs label="Views" :choices="tabs" />
  </div>
  <FigureView v-if="figure" :key="tab" :figure />
  <RegionEditor
    v-else-if="picture && regions.length > 0"
    v-model="params"
    :layer="picture"
    :fields="regions"
    @drawing="chosen = 'Input'"
  />
  <GeometryEditor v-else-if="layer && placesStations" v-model="params" :layer />
  <GridViewer
    v-else-if="layer"
    :layers="[layer]"
    :stations="acquisitionIn(shots.value)"
    :display-key="`grid in ${layer.grid.unit}`"
    :hint="shots.value && 'Stars are sources, dots receivers.'"
  />
  <DataView v-else-if="firstInput" :key="keyOf(firstInput)" :data="firstInput" />
  <EmptyState
    v-else
    :icon="SlidersHorizontal"
    :title="method.title"
    :text="`${method.purpose} Choose its inputs and settings on the right.`"
  />
</template>
