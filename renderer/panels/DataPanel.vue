<script setup lang="ts">
import { Settings2, Upload } from 'lucide-vue-next';
import { computed } from 'vue';
import { describeDataset } from '../../solver/contract/facts.ts';
import type { DataRef } from '../../solver/contract/project.ts';
import { counted, spell } from '../../solver/contract/wording.ts';
import { runCommand } from '../actions/commands.ts';
import { changeImport } from '../actions/imports.ts';
import { fieldsOf, formatValue } from '../forms/schema.ts';
import { KIND_TITLES, useData } from '../lib/data.ts';
import type { Fact } from '../lib/run-facts.ts';
import { useHome } from '../stores/home.ts';
import { useProject } from '../stores/project.ts';
import FactList from '../ui/FactList.vue';
import PanelFrame from './PanelFrame.vue';
import UseButtons from './UseButtons.vue';

const props = defineProps<{ data: DataRef }>();
const [project, home] = [useProject(), useHome()];
const read = useData(() => props.data);
const dataset = computed(() => ('dataset' in props.data ? project.dataset(props.data.dataset) : undefined));
const output = computed(() => ('output' in props.data ? props.data.output : ''));
const help = computed(() => home.method(project.selectedRun?.draft.method)?.outputs[output.value]?.help);
const origin = computed((): Fact[] => {
  if (!dataset.value) return [];
  const { source, kind, paths } = dataset.value;
  const given = fieldsOf(home.welcome?.importOptions[kind] ?? {}).filter(({ key }) => key in source.options);
  return [
    [
      'File',
      source.names.length > 1 ? `${counted(source.names.length, 'file')}, from ${source.names[0]}` : source.names[0],
    ],
    ['Kept', paths[0].startsWith('data/') ? 'in the project' : `at ${paths[0]}`],
    ...given.map(({ key, title, schema, unit }): Fact => [title, formatValue(source.options[key], schema, unit)]),
  ];
});
</script>

<template>
  <PanelFrame
    :title="dataset?.name ?? spell(output)"
    :subtitle="dataset ? KIND_TITLES[dataset.kind] : `Output of ${project.selectedRun?.name}`"
  >
    <p v-if="help" class="soft small">{{ help }}</p>
    <FactList :facts="read.value ? describeDataset(read.value) : []" />
    <UseButtons :data />
    <FactList title="Imported from" :facts="origin" />
    <template #footer>
      <div class="row">
        <button v-if="dataset" @click="changeImport(dataset)"><Settings2 />Import settings…</button>
        <button @click="runCommand('export')"><Upload />Export…</button>
      </div>
    </template>
  </PanelFrame>
</template>
