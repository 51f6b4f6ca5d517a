<!-- A run, in the tabs that its method's declaration allows. -->
<script setup lang="ts">
import { computed, ref } from 'vue';
import type { DataRef, RunRecord } from '../../solver/contract/project.ts';
import { spell } from '../../solver/contract/wording.ts';
import { acquisitionIn, useData } from '../lib/data.ts';
import { useHome } from '../stores/home.ts';
import { useRuns } from '../stores/runs.ts';
import ChoiceBar from '../ui/ChoiceBar.vue';
import DataView from './DataView.vue';
import FigureGallery from './FigureGallery.vue';
import GatherFitView from './GatherFitView.vue';
import LeadingFigure from './LeadingFigure.vue';
import ModelledWavefields from './ModelledWavefields.vue';
import RunResult from './RunResult.vue';
import ShotsView from './ShotsView.vue';

const props = defineProps<{ run: RunRecord }>();
const [home, runs] = [useHome(), useRuns()];
const method = computed(() => home.method(props.run.draft.method));
const tab = ref('Result');
const state = computed(() => runs.states.get(props.run.id));
const output = computed(() => method.value?.iterates?.output ?? Object.keys(props.run.outputs).at(0) ?? '');
const outputRef = computed(() => ({ run: props.run.id, output: output.value }));
const outputKind = computed(() => props.run.outputs[output.value]?.kind ?? 'grid');
const leadsWithFigure = computed(() => outputKind.value === 'table');
/** Undefined for a bundle that came without its inputs, and for an output that is not there yet. */
const shotsRef = computed((): DataRef | undefined => {
  const slot = method.value?.waves?.shots;
  const { id, draft, outputs } = props.run;
  return slot && Object.keys(draft.inputs).length > 0 && ('input' in slot || slot.output in outputs)
    ? { run: id, ...slot }
    : undefined;
});
const shots = useData(() => shotsRef.value);
const acquisition = computed(() => acquisitionIn(shots.value));
const samples = computed(() =>
  Object.keys(props.run.outputs).find((name) => props.run.outputs[name].kind === 'ensemble'),
);
/** The images beside the main one, such as a PSF; and the tables behind a figure. */
const pictures = computed(() =>
  Object.entries(props.run.outputs)
    .filter(([name, { kind }]) => (leadsWithFigure.value ? true : name !== output.value && kind === 'image'))
    .map(([name]) => name),
);
const pictureShown = computed(() => pictures.value.find((name) => spell(name) === tab.value));
/** An output named as an input is that input, changed. */
const before = computed(() =>
  output.value in props.run.draft.inputs ? { run: props.run.id, input: output.value } : undefined,
);
const tabs = computed(() => {
  const isDone = state.value?.result !== undefined;
  const present = {
    Result: true,
    ...(leadsWithFigure.value && { Figures: isDone }),
    ...Object.fromEntries(pictures.value.map((name) => [spell(name), true])),
    Uncertainty: isDone && samples.value,
    Figures: isDone,
    'Data fit': isDone && shots.value?.kind === 'gathers',
    Wavefields: isDone && acquisition.value,
  };
  return Object.entries(present).flatMap(([title, isThere]) => (isThere ? [title] : []));
});
</script>

<template>
  <div class="bar"><ChoiceBar v-model="tab" tabs label="Views" :choices="tabs" /></div>
  <FigureGallery v-if="tab === 'Figures'" :run="run.id" :name="run.name" />
  <DataView v-else-if="tab === 'Uncertainty' && samples" :data="{ run: run.id, output: samples }" />
  <DataView v-else-if="pictureShown" :key="pictureShown" :data="{ run: run.id, output: pictureShown }" />
  <GatherFitView v-else-if="tab === 'Data fit' && acquisition" :run="run.id" :acquisition />
  <ModelledWavefields
    v-else-if="tab === 'Wavefields' && acquisition && state?.result"
    :run="run.id"
    :acquisition
    :settings="state.result.settings"
  />
  <RunResult v-else-if="outputKind === 'grid'" :run :state :output :acquisition />
  <ShotsView
    v-else-if="outputKind === 'gathers' && acquisition"
    :data="outputRef"
    :title="run.name"
    :acquisition
    embedded
  />
  <LeadingFigure v-else-if="leadsWithFigure" :run="run.id" :name="run.name"
    ><DataView :data="outputRef"
  /></LeadingFigure>
  <DataView v-else :data="outputRef" :before />
</template>
