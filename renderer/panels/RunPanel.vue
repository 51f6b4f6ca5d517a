<script setup lang="ts">
import { CircleStop, Play, SlidersHorizontal, Upload } from 'lucide-vue-next';
import { computed } from 'vue';
import type { RunRecord } from '../../solver/contract/project.ts';
import { hintOf, runCommand } from '../actions/commands.ts';
import { editDraft, resumeRun, stopRun } from '../actions/runs.ts';
import { reword } from '../lib/advice.ts';
import { inputFacts, metricFacts, settingFacts, statusLine } from '../lib/run-facts.ts';
import { useHome } from '../stores/home.ts';
import { canResume, isActive, useRuns } from '../stores/runs.ts';
import FactList from '../ui/FactList.vue';
import NoticeBox from '../ui/NoticeBox.vue';
import RunStatusIcon from '../ui/RunStatusIcon.vue';
import PanelFrame from './PanelFrame.vue';
import UseButtons from './UseButtons.vue';

const props = defineProps<{ run: RunRecord }>();
const [home, runs] = [useHome(), useRuns()];
const method = computed(() => home.method(props.run.draft.method));
const state = computed(() => runs.states.get(props.run.id));
/** Many methods take any table, and few of them would make sense here. */
const output = computed(() => {
  const [name] = Object.keys(props.run.outputs);
  return method.value?.outputs[name]?.kind === 'table' ? undefined : name;
});
const said = (text: string): string => reword(text, [method.value?.params ?? {}, ...home.schemas]);
</script>

<template>
  <PanelFrame :title="run.name" :subtitle="method?.title ?? run.draft.method">
    <div role="status" aria-live="off">
      <p class="row numeric"><RunStatusIcon :status="run.status" />{{ statusLine(run, state) }}</p>
      <progress v-if="run.status !== 'done'" :value="state?.progress?.fraction ?? 0" />
      <p class="soft small numeric">{{ state?.result?.stopReason ?? state?.progress?.label }}</p>
    </div>
    <NoticeBox v-if="run.error" tone="error" :text="said(`${run.error.message} ${run.error.advice ?? ''}`)" />
    <NoticeBox
      v-if="run.status === 'interrupted'"
      tone="note"
      text="Fathom or its solver ended during this run. It can carry on from its last checkpoint."
    />
    <NoticeBox v-for="warning in state?.warnings" :key="warning" tone="warning" :text="said(warning)" />
    <UseButtons v-if="output && !method?.iterates" :data="{ run: run.id, output }" />
    <FactList title="Metrics" :facts="metricFacts(state)" />
    <FactList title="Inputs" :facts="inputFacts(run, method)" />
    <FactList
      :title="state?.result ? 'Settings as used' : 'Settings given'"
      :facts="settingFacts(run, method, state)"
    />
    <section v-if="method?.references.length" class="stack references">
      <h3 class="eyebrow">References</h3>
      <p v-for="reference in method.references" :key="reference" class="soft small">{{ reference }}</p>
    </section>
    <template #footer>
      <div class="row">
        <button v-if="isActive(run)" class="grow" :title="hintOf('stop')" @click="stopRun(run)">
          <CircleStop />Stop
        </button>
        <button v-else-if="canResume(run)" class="primary grow" :title="hintOf('run')" @click="resumeRun(run)">
          <Play />Resume
        </button>
        <button v-else class="primary grow" :title="hintOf('export')" @click="runCommand('export')">
          <Upload />Export…
        </button>
        <button class="grow" title="Open a form with this run's inputs and settings" @click="editDraft(run.draft)">
          <SlidersHorizontal />Set up again
        </button>
      </div>
    </template>
  </PanelFrame>
</template>

<style scoped>
.references {
  gap: 5px;
  margin-top: 4px;
}
button.grow {
  flex: 1;
}
</style>
