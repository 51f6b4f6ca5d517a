<script setup lang="ts">
import { useProject } from '../stores/project.ts';
import RunStatusIcon from '../ui/RunStatusIcon.vue';
import PanelFrame from './PanelFrame.vue';

const project = useProject();
</script>

<template>
  <PanelFrame title="Compare runs" subtitle="The others are set against the first">
    <label v-for="{ id, name, status } in project.runs" :key="id" class="row">
      <input v-model="project.workspace.compared" type="checkbox" :value="id" />
      <span class="grow clip">{{ name }}</span>
      <RunStatusIcon :status />
    </label>
    <p v-if="project.runs.length === 0" class="soft">This project has no runs yet.</p>
  </PanelFrame>
</template>
