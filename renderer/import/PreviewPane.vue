<!-- Whatever could be read of the files, a tab for each aspect. -->
<script setup lang="ts">
import { FileQuestion } from 'lucide-vue-next';
import { computed, ref } from 'vue';
import type { JsonSchema } from '../../solver/contract/declarations.ts';
import { pictureOf } from '../../solver/contract/image.ts';
import type { InputKind } from '../../solver/contract/import-options.ts';
import type { ImportPreview } from '../../solver/contract/views.ts';
import { likelyInput } from '../actions/runs.ts';
import CurveChart from '../charts/CurveChart.vue';
import { seriesFigure } from '../charts/figures.ts';
import { fieldsOf, withValue, type Values } from '../forms/schema.ts';
import { acquisitionIn, useData } from '../lib/data.ts';
import GridViewer from '../raster/GridViewer.vue';
import ChoiceBar from '../ui/ChoiceBar.vue';
import EmptyState from '../ui/EmptyState.vue';
import GatherViewer from '../views/GatherViewer.vue';
import GeometryView from '../views/GeometryView.vue';
import ColumnMapping from './ColumnMapping.vue';
import HeaderMapping from './HeaderMapping.vue';

const props = defineProps<{ kind: InputKind; name: string; preview: ImportPreview; schema: JsonSchema }>();
const options = defineModel<Values>({ required: true });
const chosen = ref<string>();
const pictureTab = computed(() =>
  props.preview.acquisition ? 'Middle shot' : props.kind === 'matrix' ? 'Entries' : 'Model',
);
const tabs = computed(() => {
  const { acquisition, picture, image, series, head, headers, textHeader } = props.preview;
  const present = {
    Geometry: acquisition,
    [pictureTab.value]: picture,
    Image: image,
    Signal: series,
    Columns: head,
    'Trace headers': headers,
    'Text header': textHeader?.trim(),
  };
  return Object.keys(present).filter((title) => present[title]);
});
const tab = computed({
  get: () => tabs.value.find((title) => title === chosen.value) ?? tabs.value[0],
  set: (title) => (chosen.value = title),
});
/** A model is shown under the project's survey, once it has its axes. */
const survey = useData(() => (props.preview.picture?.x.unit === 'm' ? likelyInput('shots') : undefined));
const columnsSchema = computed(() => fieldsOf(props.schema).find(({ editor }) => editor === 'columns')?.schema ?? {});

function set(key: string, value: unknown): void {
  options.value = withValue(options.value, key, value) ?? {};
  chosen.value = tab.value;
}
</script>

<template>
  <div v-if="tabs.length > 1" class="bar"><ChoiceBar v-model="tab" tabs label="Preview" :choices="tabs" /></div>
  <EmptyState
    v-if="tabs.length === 0"
    :icon="FileQuestion"
    title="Nothing can be shown yet"
    text="Check what the file is imported as, and its format under “More settings”."
  />
  <GeometryView v-else-if="tab === 'Geometry' && preview.acquisition" :acquisition="preview.acquisition" :name />
  <GatherViewer
    v-else-if="tab === 'Middle shot' && preview.picture"
    :layers="[{ title: name, grid: preview.picture }]"
  />
  <GridViewer
    v-else-if="tab === pictureTab && preview.picture"
    :layers="[{ title: name, grid: preview.picture }]"
    :stations="acquisitionIn(survey.value)"
  />
  <GridViewer v-else-if="tab === 'Image' && preview.image" :layers="[{ title: name, ...pictureOf(preview.image) }]" />
  <CurveChart v-else-if="tab === 'Signal' && preview.series" :figure="seriesFigure(name, preview.series)" />
  <ColumnMapping
    v-else-if="tab === 'Columns' && preview.head"
    :head="preview.head"
    :schema="columnsSchema"
    :model-value="options.columns"
    @update:model-value="set('columns', $event)"
  />
  <HeaderMapping
    v-else-if="tab === 'Trace headers' && preview.headers"
    :headers="preview.headers"
    :model-value="options.headerBytes"
    @update:model-value="set('headerBytes', $event)"
  />
  <pre v-else class="scroll padded small">{{ preview.textHeader }}</pre>
</template>

<style scoped>
pre {
  margin: 0;
  font-family: ui-monospace, Consolas, monospace;
  line-height: 1.3;
}
</style>
