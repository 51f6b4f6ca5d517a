<script setup lang="ts">
import { ChevronDown, Columns2, Download, FolderOpen, FolderPlus, Package, Play, Upload, X } from 'lucide-vue-next';
import { computed } from 'vue';
import { hintOf, runCommand } from '../actions/commands.ts';
import { setUpRun } from '../actions/runs.ts';
import { useHome } from '../stores/home.ts';
import { useProject } from '../stores/project.ts';
import AppMenu from '../ui/AppMenu.vue';
import AppButtons from './AppButtons.vue';
import { projectMenu } from './project-menu.ts';

const [project, home] = [useProject(), useHome()];
const name = computed(() => project.manifest?.name ?? '');
const projectItems = computed(() => [
  ...projectMenu({ folder: project.folder, name: name.value }),
  { label: 'New project…', icon: FolderPlus, run: () => runCommand('newProject') },
  { label: 'Open project…', icon: FolderOpen, run: () => runCommand('openProject') },
  { label: 'Open bundle…', icon: Package, run: () => runCommand('openBundle') },
  { label: 'Close project', icon: X, run: () => runCommand('closeProject') },
]);
const methodItems = computed(() =>
  home.methods.map(({ id, title, purpose }) => ({ label: title, detail: purpose, run: () => setUpRun(id) })),
);
</script>

<template>
  <header class="bar">
    <button
      class="plain icon"
      aria-label="Welcome screen"
      :title="hintOf('closeProject')"
      @click="runCommand('closeProject')"
    >
      <img src="/icon.svg" alt="" width="26" height="26" />
    </button>
    <AppMenu class="plain" aria-label="Project" :title="project.folder" :items="projectItems"
      ><h1 class="clip">{{ name }}</h1>
      <ChevronDown class="soft"
    /></AppMenu>
    <span class="divider" />
    <button class="plain" :title="hintOf('import')" @click="runCommand('import')"><Download />Import</button>
    <AppMenu class="plain" :title="hintOf('newRun')" :items="methodItems"
      ><Play />New run<ChevronDown class="soft"
    /></AppMenu>
    <button class="plain" :title="hintOf('compare')" @click="runCommand('compare')"><Columns2 />Compare</button>
    <button class="plain" :title="hintOf('export')" :disabled="!project.selectedItem" @click="runCommand('export')">
      <Upload />Export
    </button>
    <span class="grow" />
    <AppButtons />
  </header>
</template>

<style scoped>
header {
  gap: 2px;
  height: 44px;
  background: var(--panel);
}
h1 {
  max-width: 300px;
  font-size: 14px;
  font-weight: 600;
}
.divider {
  width: 1px;
  height: 20px;
  margin: 0 8px;
  background: var(--line);
}
</style>
