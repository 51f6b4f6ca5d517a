<script setup lang="ts">
import { Download, FileDown, MousePointerClick, Play } from 'lucide-vue-next';
import { runCommand } from '../actions/commands.ts';
import { useProject } from '../stores/project.ts';
import EmptyState from '../ui/EmptyState.vue';

const project = useProject();
</script>

<template>
  <EmptyState
    v-if="project.datasets.length + project.runs.length === 0"
    :icon="FileDown"
    title="Bring in your data"
    text="Drop shots (SEG-Y, SU, SEG-2), a model (NumPy, SEG-Y, RSF, MAT, HDF5, raw or text) or a table anywhere on this window."
  >
    <button class="primary" @click="runCommand('import')"><Download />Choose files…</button>
  </EmptyState>
  <EmptyState v-else :icon="MousePointerClick" title="Nothing is selected" text="Pick a dataset or a run on the left.">
    <button @click="runCommand('newRun')"><Play />Set up a run</button>
  </EmptyState>
</template>
