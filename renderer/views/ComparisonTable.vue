<script setup lang="ts">
import { Camera } from 'lucide-vue-next';
import { computed, ref, useTemplateRef } from 'vue';
import type { RunRecord } from '../../solver/contract/project.ts';
import { usePicture } from '../lib/pictures.ts';
import { inputFacts, metricFacts, settingFacts, type Fact } from '../lib/run-facts.ts';
import { tablePicture } from '../lib/table-picture.ts';
import { useHome } from '../stores/home.ts';
import { useRuns } from '../stores/runs.ts';
import IconButton from '../ui/IconButton.vue';

const props = defineProps<{ compared: readonly RunRecord[] }>();
const [home, runs] = [useHome(), useRuns()];
const onlyDifferences = ref(true);

const SECTIONS: Record<string, (run: RunRecord) => Fact[]> = {
  Inputs: (run) => [
    ['Method', home.method(run.draft.method)?.title ?? run.draft.method],
    ...inputFacts(run, home.method(run.draft.method)),
  ],
  Settings: (run) => settingFacts(run, home.method(run.draft.method), runs.states.get(run.id)),
  Metrics: (run) => metricFacts(runs.states.get(run.id)),
};

const sections = computed(() =>
  ['Metrics', 'Inputs', 'Settings'].flatMap((title) => {
    const columns = props.compared.map((run) => new Map(SECTIONS[title](run)));
    const rows = [...new Set(columns.flatMap((facts) => [...facts.keys()]))]
      .map((label) => ({ label, cells: columns.map((facts) => facts.get(label) ?? '–') }))
      .filter(({ cells }) => !onlyDifferences.value || cells.length === 1 || new Set(cells).size > 1);
    return rows.length > 0 ? [{ title, rows }] : [];
  }),
);

const save = usePicture(useTemplateRef('sheet'), () =>
  tablePicture('Comparison of runs', [
    ['', ...props.compared.map(({ name }) => name)],
    ...sections.value.flatMap(({ rows }) => rows.map(({ label, cells }) => [label, ...cells])),
  ]),
);
</script>

<template>
  <div class="bar">
    <label class="row grow"><input v-model="onlyDifferences" type="checkbox" />Only what differs</label>
    <IconButton :icon="Camera" label="Save as PNG" @click="save" />
  </div>
  <div ref="sheet" class="scroll">
    <table class="sheet" aria-label="Comparison">
      <thead>
        <tr>
          <th />
          <th v-for="{ id, name } in compared" :key="id" class="text">{{ name }}</th>
        </tr>
      </thead>
      <tbody v-for="{ title, rows } in sections" :key="title">
        <tr>
          <th :colspan="compared.length + 1" class="text section">
            <span class="eyebrow">{{ title }}</span>
          </th>
        </tr>
        <tr v-for="{ label, cells } in rows" :key="label">
          <th scope="row">{{ label }}</th>
          <td
            v-for="(cell, index) in cells"
            :key="index"
            class="text"
            :class="{ differs: cell !== cells[0], small: cell.includes('\n') }"
          >
            {{ cell }}
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
table {
  width: 100%;
}
td {
  min-width: 150px;
  white-space: pre-line;
}
td,
th {
  vertical-align: top;
}
th[scope='row'] {
  width: 190px;
}
.sheet .section {
  padding-top: 12px;
}
.differs {
  background: var(--accent-wash);
}
</style>
