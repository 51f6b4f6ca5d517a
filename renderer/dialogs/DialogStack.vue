<script setup lang="ts">
import type { Component } from 'vue';
import ImportDialog from '../import/ImportDialog.vue';
import { useDialogs, type Questions } from '../stores/dialogs.ts';
import ExportDialog from './ExportDialog.vue';
import FileBrowser from './FileBrowser.vue';
import NameDialog from './NameDialog.vue';
import NewProjectDialog from './NewProjectDialog.vue';
import ShortcutsDialog from './ShortcutsDialog.vue';
import SweepDialog from './SweepDialog.vue';

const DIALOGS: Record<keyof Questions, Component> = {
  name: NameDialog,
  newProject: NewProjectDialog,
  browse: FileBrowser,
  import: ImportDialog,
  sweep: SweepDialog,
  export: ExportDialog,
  shortcuts: ShortcutsDialog,
};
const dialogs = useDialogs();
</script>

<template>
  <component
    :is="DIALOGS[kind]"
    v-for="{ id, kind, question, close } in dialogs.open"
    :key="id"
    v-bind="question"
    @answer="close"
    @cancel="close()"
  />
</template>
