<!-- Says what became of the solver, and offers to carry on. -->
<script setup lang="ts">
import { Unplug, X } from 'lucide-vue-next';
import { computed } from 'vue';
import { resumeRun } from '../actions/runs.ts';
import { useLink } from '../stores/link.ts';
import { useProject } from '../stores/project.ts';
import IconButton from '../ui/IconButton.vue';

const [link, project] = [useLink(), useProject()];
const interrupted = computed(() => project.runs.filter(({ status }) => status === 'interrupted'));
const text = computed(() => {
  if (link.status === 'unreachable')
    return 'Fathom cannot be reached. If “fathom serve” was started again, open the new address that it printed.';
  if (!link.crash) return undefined;
  if (link.status !== 'ready') return `${link.crash} It is being started again…`;
  const names = interrupted.value.map(({ name }) => `“${name}”`).join(', ');
  return `${link.crash} It is running again, and your work is saved. ${names && `${names} can carry on from the last checkpoint.`}`;
});

async function resumeAll(): Promise<void> {
  for (const run of interrupted.value) await resumeRun(run);
  link.crash = undefined;
}
</script>

<template>
  <div v-if="text" class="bar" role="alert">
    <Unplug />
    <p class="grow">{{ text }}</p>
    <template v-if="link.status === 'ready'">
      <button v-if="interrupted.length > 0" class="primary" @click="resumeAll">Resume</button>
      <IconButton :icon="X" label="Dismiss" @click="link.crash = undefined" />
    </template>
  </div>
</template>

<style scoped>
.bar {
  gap: 10px;
  padding-left: 14px;
  background: var(--warn-wash);
}
.bar > svg {
  color: var(--warn);
}
</style>
