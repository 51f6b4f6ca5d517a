<!-- The selected dataset in its formats, or a run as a bundle, a report or single outputs. -->
<script setup lang="ts">
import { FileText, Package } from 'lucide-vue-next';
import { computed, ref } from 'vue';
import type { Dataset } from '../../solver/contract/datasets.ts';
import { BUNDLE_EXTENSION } from '../../solver/contract/page.ts';
import type { DataRef, RunRecord } from '../../solver/contract/project.ts';
import { spell } from '../../solver/contract/wording.ts';
import { saveFile } from '../actions/exports.ts';
import { kindOf, labelOf, useData } from '../lib/data.ts';
import { useHome } from '../stores/home.ts';
import { solver } from '../stores/link.ts';
import { useProject } from '../stores/project.ts';
import { useRuns } from '../stores/runs.ts';
import AppDialog from '../ui/AppDialog.vue';

interface Row {
  readonly data: DataRef;
  readonly title: string;
  readonly help?: string;
  readonly kind: Dataset['kind'];
}

const FORMATS: Record<string, string> = { npy: 'NumPy', sgy: 'SEG-Y', bin: 'Raw', tif: 'TIFF' };
const emit = defineEmits<{ cancel: [] }>();
const [home, runs] = [useHome(), useRuns()];
const { folder: project, selectedItem: item, selectedRun: run } = useProject();
const hasInputs = run !== undefined && Object.keys(run.draft.inputs).length > 0;
const withInputs = ref(hasInputs);
const dataset = useData(() => (item && !run ? { dataset: item.id } : undefined));

const rows = computed((): Row[] => {
  if (!run)
    return item && dataset.value ? [{ data: { dataset: item.id }, title: item.name, kind: dataset.value.kind }] : [];
  const declared = home.method(run.draft.method)?.outputs;
  const last = runs.states.get(run.id)?.snapshots.at(-1);
  if (run.status !== 'done' && last) {
    const { iteration } = last;
    return [
      {
        data: { run: run.id, iteration },
        title: `Iteration ${iteration}`,
        help: 'The run is not finished. This is its latest result.',
        kind: 'grid',
      },
    ];
  }
  return Object.entries(run.outputs).map(([output, { kind }]) => ({
    data: { run: run.id, output },
    title: spell(output),
    help: declared?.[output]?.help,
    kind,
  }));
});

/** The formats of seismic sections suit no grid that is not a model. */
function extensionsOf({ data, kind }: Row): readonly string[] {
  return (home.welcome?.exportExtensions[kind] ?? []).slice(0, kind === 'grid' && !kindOf(data) ? 1 : undefined);
}

function save(name: string, write: (path: string) => Promise<void>): Promise<void> {
  emit('cancel');
  return saveFile('Export', name, write);
}

const saveData = ({ data }: Row, extension: string): Promise<void> =>
  save(`${labelOf(data)}.${extension}`, (path) => solver.exportData({ project, ref: data, path }));
const saveReport = ({ id, name }: RunRecord): Promise<void> =>
  save(`${name}.html`, (path) => solver.exportReport({ project, run: id, path }));
const saveBundle = ({ id, name }: RunRecord): Promise<void> =>
  save(`${name}.${BUNDLE_EXTENSION}`, (path) =>
    solver.exportBundle({ project, run: id, path, withInputs: withInputs.value }),
  );
</script>

<template>
  <AppDialog :title="`Export “${item?.name}”`" size="medium" @cancel="$emit('cancel')">
    <ul class="scroll">
      <li v-for="row in rows" :key="row.title" class="row" :aria-label="row.title">
        <div class="grow">
          <h3>{{ row.title }}</h3>
          <p class="soft small">{{ row.help }}</p>
        </div>
        <button
          v-for="extension in extensionsOf(row)"
          :key="extension"
          type="button"
          :title="extension === 'bin' ? 'Little-endian float32, depth fastest' : `.${extension}`"
          @click="saveData(row, extension)"
        >
          {{ FORMATS[extension] ?? extension.toUpperCase() }}
        </button>
      </li>
      <template v-if="run?.status === 'done'">
        <li class="row">
          <div class="grow">
            <h3>Report</h3>
            <p class="soft small">One page with the figures and the settings, for any browser.</p>
          </div>
          <button type="button" @click="saveReport(run)"><FileText />HTML</button>
        </li>
        <li class="row">
          <div class="grow">
            <h3>Everything</h3>
            <p class="soft small">One checksummed zip of the job, the outputs, the figures and the report.</p>
          </div>
          <label v-if="hasInputs" class="row" title="With its inputs, a bundle can be run again"
            ><input v-model="withInputs" type="checkbox" />With inputs</label
          >
          <button type="button" class="primary" @click="saveBundle(run)"><Package />Bundle</button>
        </li>
      </template>
      <li v-else-if="rows.length === 0" class="soft">
        {{ run ? 'This run has nothing to export yet.' : (dataset.problem?.message ?? 'Reading…') }}
      </li>
    </ul>
  </AppDialog>
</template>

<style scoped>
ul {
  flex: 1 1 auto;
}
li {
  gap: 8px;
  padding: 10px 14px;
}
li + li {
  border-top: 1px solid var(--line);
}
</style>
