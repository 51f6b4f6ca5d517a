<script setup lang="ts">
import { useEventListener, useTitle } from '@vueuse/core';
import { computed, ref, watch } from 'vue';
import { onKey, runCommand } from './actions/commands.ts';
import { openBundle } from './actions/imports.ts';
import { openProject } from './actions/projects.ts';
import DialogStack from './dialogs/DialogStack.vue';
import { host } from './host/host.ts';
import DropTarget from './screens/DropTarget.vue';
import MessageList from './screens/MessageList.vue';
import SolverBanner from './screens/SolverBanner.vue';
import WelcomeScreen from './screens/WelcomeScreen.vue';
import WorkbenchScreen from './screens/WorkbenchScreen.vue';
import { useHome } from './stores/home.ts';
import { useLink } from './stores/link.ts';
import { useProject } from './stores/project.ts';
import EmptyState from './ui/EmptyState.vue';

const [link, home, project] = [useLink(), useHome(), useProject()];
const isStarted = ref(false);

watch(
  () => link.epoch,
  async () => {
    try {
      const { current } = await home.refresh();
      const folder = isStarted.value ? project.folder : current;
      if (folder) await project.open(folder);
    } finally {
      isStarted.value = home.welcome !== undefined;
    }
  },
);
watch([isStarted, () => home.welcome, () => home.preferences.theme], () => isStarted.value && home.tellHost());
host.onEvent((event) => {
  if (event.kind === 'command') runCommand(event.command);
  if (event.kind === 'open') void (event.what === 'bundle' ? openBundle(event.path) : openProject(event.path));
});
useEventListener('keydown', onKey);
useTitle(computed(() => (project.manifest ? `${project.manifest.name} – Fathom` : 'Fathom')));
void link.connect();
</script>

<template>
  <div class="fill">
    <SolverBanner />
    <EmptyState v-if="!isStarted" busy title="Starting Fathom…" />
    <WorkbenchScreen v-else-if="project.manifest" :key="project.folder" />
    <WelcomeScreen v-else />
  </div>
  <DialogStack />
  <DropTarget />
  <MessageList />
</template>
