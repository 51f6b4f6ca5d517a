<!-- A run's main output: live while it runs, and at any iteration that was kept. -->
<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { CircleDashed, GitBranch } from 'lucide-vue-next';
import { computed, ref } from 'vue';
import type { Acquisition } from '../../solver/contract/datasets.ts';
import type { DataRef, RunRecord } from '../../solver/contract/project.ts';
import { clamp } from '../../solver/contract/summary.ts';
import type { RunState } from '../../solver/contract/views.ts';
import { branchRun } from '../actions/runs.ts';
import { asGrid, kindOf, readData, requestFor, useData } from '../lib/data.ts';
import { isTyping } from '../lib/keys.ts';
import { useLatest } from '../lib/latest.ts';
import { statusLine } from '../lib/run-facts.ts';
import { isActive } from '../stores/runs.ts';
import EmptyState from '../ui/EmptyState.vue';
import PendingState from '../ui/PendingState.vue';
import StepSlider from '../ui/StepSlider.vue';
import ModelView from './ModelView.vue';

const props = defineProps<{ run: RunRecord; state?: RunState; output: string; acquisition?: Acquisition }>();
/** Undefined follows the latest. */
const chosen = ref<number>();
const snapshots = computed(() => props.state?.snapshots ?? []);
const position = computed({
  get: () => Math.min(chosen.value ?? Infinity, snapshots.value.length - 1),
  set: (index) => (chosen.value = index < snapshots.value.length - 1 ? index : undefined),
});
const snapshot = computed(() => snapshots.value.at(position.value));
const newest = computed((): DataRef | undefined => {
  const [run, last] = [props.run.id, snapshots.value.at(-1)];
  return props.run.status === 'done' ? { run, output: props.output } : last && { run, iteration: last.iteration };
});
const shown = useLatest(
  () => {
    const data =
      chosen.value !== undefined && snapshot.value
        ? { run: props.run.id, iteration: snapshot.value.iteration }
        : newest.value;
    return data && { ...requestFor(data), name: props.run.name };
  },
  async ({ name, ...request }) => {
    const grid = asGrid(await readData(request));
    return (
      grid && {
        data: request.ref,
        layer: { title: 'iteration' in request.ref ? `${name}, iteration ${request.ref.iteration}` : name, grid },
      }
    );
  },
);
/** Earlier iterations take the colours of the newest. */
const scaledBy = useData(() => (chosen.value === undefined ? undefined : newest.value));
const related = computed(() =>
  Object.keys(props.run.draft.inputs)
    .map((input) => ({ run: props.run.id, input }))
    .filter((input) => shown.value && kindOf(input) === kindOf(shown.value.data)),
);

useEventListener('keydown', (event) => {
  const step = { '[': -1, ']': 1 }[event.key];
  if (step && !isTyping(event)) position.value = clamp(position.value + step, 0, snapshots.value.length);
});
</script>

<template>
  <ModelView
    v-if="shown.value"
    v-bind="shown.value"
    :related
    :stations="acquisition"
    :scaled-by="asGrid(scaledBy.value)"
  >
    <template v-if="snapshot" #footer>
      <StepSlider
        v-model="position"
        label="Iteration"
        :count="snapshots.length"
        :text="`${snapshot.iteration} of ${snapshots.at(-1)?.iteration}`"
      />
      <span class="soft small numeric clip label">{{ snapshot.label }}</span>
      <button title="Set up a new run that carries on from this iteration" @click="branchRun(run, snapshot.iteration)">
        <GitBranch />Branch
      </button>
    </template>
  </ModelView>
  <PendingState v-else-if="newest" :problem="shown.problem" />
  <EmptyState
    v-else
    :busy="isActive(run)"
    :icon="CircleDashed"
    :title="statusLine(run, state)"
    :text="isActive(run) ? state?.progress?.label : 'There is no result to show yet.'"
  />
</template>

<style scoped>
.label {
  flex: 0 1 210px;
}
</style>
