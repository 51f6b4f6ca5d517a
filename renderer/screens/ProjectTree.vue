<script setup lang="ts">
import {
  AudioWaveform,
  ChevronDown,
  ChevronRight,
  Drill,
  Grid3x3,
  Image,
  Layers,
  Magnet,
  Pencil,
  Plus,
  Radio,
  Satellite,
  SlidersHorizontal,
  Sparkle,
  Table,
  Trash2,
  Waves,
} from 'lucide-vue-next';
import { reactive, useTemplateRef, type Component } from 'vue';
import type { Dataset } from '../../solver/contract/datasets.ts';
import type { InputKind } from '../../solver/contract/import-options.ts';
import type { DataRef } from '../../solver/contract/project.ts';
import { spell } from '../../solver/contract/wording.ts';
import { hintOf, runCommand } from '../actions/commands.ts';
import { deleteItem, renameItem } from '../actions/items.ts';
import { editDraft } from '../actions/runs.ts';
import { KIND_TITLES, keyOf } from '../lib/data.ts';
import { useProject } from '../stores/project.ts';
import IconButton from '../ui/IconButton.vue';
import type { MenuItem } from '../ui/menu.ts';
import RunStatusIcon from '../ui/RunStatusIcon.vue';
import TreeRow from './TreeRow.vue';

const ICONS: Record<InputKind | Dataset['kind'], Component> = {
  shots: Waves,
  gathers: Waves,
  'frequency-data': Waves,
  wavefields: Radio,
  series: AudioWaveform,
  table: Table,
  velocity: Layers,
  density: Layers,
  quality: Layers,
  grid: Layers,
  ensemble: Layers,
  image: Image,
  psf: Sparkle,
  matrix: Grid3x3,
  soundings: Magnet,
  offsets: Satellite,
  log: Drill,
  amplitudes: Waves,
};
const project = useProject();
const expanded = reactive(new Set<string>());
const tree = useTemplateRef('tree');

const isSelected = (ref: DataRef): boolean =>
  project.selection?.kind === 'data' && keyOf(project.selection.ref) === keyOf(ref);
const menuOf = (item: { id: string; name: string }): MenuItem[] => [
  { label: 'Rename…', icon: Pencil, run: () => renameItem(item) },
  { label: 'Delete', icon: Trash2, run: () => deleteItem(item) },
];

function move(by: number): void {
  const rows = [...(tree.value?.querySelectorAll<HTMLElement>('[data-row]') ?? [])];
  const next = rows[rows.findIndex((row) => row === document.activeElement) + by] as HTMLElement | undefined;
  next?.focus();
  next?.click();
}
</script>

<template>
  <nav ref="tree" class="fill" aria-label="Project tree" @keydown.down.prevent="move(1)" @keydown.up.prevent="move(-1)">
    <div class="scroll">
      <header class="row">
        <h2 class="eyebrow grow">Data</h2>
        <IconButton :icon="Plus" label="Import data" :hint="hintOf('import')" @click="runCommand('import')" />
      </header>
      <ul>
        <TreeRow
          v-for="dataset in project.datasets"
          :key="dataset.id"
          :name="dataset.name"
          :detail="dataset.summary"
          :hint="`${dataset.name}: ${KIND_TITLES[dataset.kind]}`"
          :selected="isSelected({ dataset: dataset.id })"
          :menu="menuOf(dataset)"
          @select="project.select({ kind: 'data', ref: { dataset: dataset.id } })"
        >
          <component :is="ICONS[dataset.kind]" class="soft" />
        </TreeRow>
      </ul>
      <p v-if="project.datasets.length === 0" class="soft small">Drop files on the window to import them.</p>

      <header class="row">
        <h2 class="eyebrow grow">Runs</h2>
        <IconButton :icon="Plus" label="Set up a run" :hint="hintOf('newRun')" @click="runCommand('newRun')" />
      </header>
      <ul>
        <template v-for="run in project.runs" :key="run.id">
          <TreeRow
            :name="run.name"
            :hint="`${run.name}: ${run.status}`"
            :selected="project.selection?.kind === 'run' && project.selection.run === run.id"
            :menu="[
              { label: 'Set up again', icon: SlidersHorizontal, run: () => editDraft(run.draft) },
              ...menuOf(run),
            ]"
            @select="project.select({ kind: 'run', run: run.id })"
            @keydown.right="expanded.add(run.id)"
            @keydown.left="expanded.delete(run.id)"
          >
            <template #default><RunStatusIcon :status="run.status" /></template>
            <template v-if="run.status === 'done'" #toggle>
              <IconButton
                :icon="expanded.has(run.id) ? ChevronDown : ChevronRight"
                :label="`Outputs of ${run.name}`"
                :aria-expanded="expanded.has(run.id)"
                @click="expanded.delete(run.id) || expanded.add(run.id)"
              />
            </template>
          </TreeRow>
          <TreeRow
            v-for="(output, name) in expanded.has(run.id) ? run.outputs : {}"
            :key="name"
            class="output"
            :name="spell(name)"
            :selected="isSelected({ run: run.id, output: name })"
            @select="project.select({ kind: 'data', ref: { run: run.id, output: name } })"
          >
            <component :is="ICONS[output.kind]" class="soft" />
          </TreeRow>
        </template>
      </ul>
      <p v-if="project.runs.length === 0" class="soft small">Runs and their outputs appear here.</p>
    </div>
  </nav>
</template>

<style scoped>
.scroll {
  padding: 0 6px 12px;
}
header {
  margin-top: 5px;
  padding-left: 8px;
}
p {
  padding: 0 8px 8px;
}
.output {
  padding-left: 18px;
}
</style>
