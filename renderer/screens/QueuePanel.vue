<!-- The runs, those under way first, beside the convergence of the one in question. -->
<script setup lang="ts">
import { CirclePlay, CircleStop } from 'lucide-vue-next';
import { computed } from 'vue';
import { resumeRun, stopRun } from '../actions/runs.ts';
import CurveChart from '../charts/CurveChart.vue';
import { statusLine } from '../lib/run-facts.ts';
import { useProject } from '../stores/project.ts';
import { canResume, isActive, useRuns } from '../stores/runs.ts';
import EmptyState from '../ui/EmptyState.vue';
import IconButton from '../ui/IconButton.vue';
import RunStatusIcon from '../ui/RunStatusIcon.vue';

const ORDER = ['running', 'queued', 'interrupted', 'stopped', 'failed', 'done'];
const [project, runs] = [useProject(), useRuns()];
const listed = computed(() => {
  const active = project.runs.filter(isActive);
  const ended = project.runs.filter((run) => !isActive(run)).reverse();
  return [...active, ...ended].sort((a, b) => ORDER.indexOf(a.status) - ORDER.indexOf(b.status));
});
const watched = computed(() => project.selectedRun ?? runs.running ?? project.runs.at(-1));
const curves = computed(() => runs.states.get(watched.value?.id ?? '')?.curves.slice(0, 2) ?? []);
</script>

<template>
  <EmptyState
    v-if="listed.length === 0"
    title="The queue is empty"
    text="Runs wait their turn here, and show how they converge."
  />
  <div v-else class="queue">
    <ul class="scroll" aria-label="Run queue">
      <li v-for="run in listed" :key="run.id" class="row" :class="{ watched: run === watched }" :aria-label="run.name">
        <button class="plain grow" @click="project.select({ kind: 'run', run: run.id })">
          <RunStatusIcon :status="run.status" />
          <span class="grow">
            <span class="clip">{{ run.name }}</span>
            <span class="clip soft small numeric">{{ statusLine(run, runs.states.get(run.id)) }}</span>
            <progress v-if="run.status === 'running'" :value="runs.states.get(run.id)?.progress?.fraction ?? 0" />
          </span>
        </button>
        <IconButton v-if="isActive(run)" :icon="CircleStop" :label="`Stop ${run.name}`" @click="stopRun(run)" />
        <IconButton v-if="canResume(run)" :icon="CirclePlay" :label="`Resume ${run.name}`" @click="resumeRun(run)" />
      </li>
    </ul>
    <CurveChart v-for="figure in curves" :key="figure.title" :figure :of="watched?.name" compact />
    <EmptyState v-if="curves.length === 0" title="No curves" :text="`“${watched?.name}” has no convergence to show.`" />
  </div>
</template>

<style scoped>
.queue {
  display: flex;
  height: 100%;
}
ul {
  flex: 0 0 clamp(200px, 32%, 340px);
  padding: 6px;
  border-right: 1px solid var(--line);
}
li {
  gap: 0;
  border-radius: var(--radius);
}
.watched {
  background: var(--hover);
}
li > button.grow {
  flex: 1;
  gap: 8px;
  height: auto;
  padding: 4px 6px;
  text-align: left;
}
.clip,
progress {
  display: block;
}
progress {
  margin: 3px 0 2px;
}
</style>
