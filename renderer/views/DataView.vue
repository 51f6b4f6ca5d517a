<!-- Any dataset or output, in the viewer for its kind. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { DataRef } from '../../solver/contract/project.ts';
import { likelyInput } from '../actions/runs.ts';
import CurveChart from '../charts/CurveChart.vue';
import { seriesFigure } from '../charts/figures.ts';
import { acquisitionIn, asPicture, kindOf, labelOf, useData } from '../lib/data.ts';
import PendingState from '../ui/PendingState.vue';
import EnsembleView from './EnsembleView.vue';
import FrequencyDataView from './FrequencyDataView.vue';
import ModelView from './ModelView.vue';
import ShotsView from './ShotsView.vue';
import StoredWavefields from './StoredWavefields.vue';
import TableView from './TableView.vue';

const props = defineProps<{ data: DataRef; before?: DataRef }>();
const read = useData(() => props.data);
const picture = computed(() => asPicture(read.value));
const title = computed(() => labelOf(props.data));
const survey = useData(() =>
  'dataset' in props.data && kindOf(props.data) === 'velocity' ? likelyInput('shots') : undefined,
);
</script>

<template>
  <PendingState v-if="!read.value" :problem="read.problem" />
  <ModelView
    v-else-if="picture"
    :data
    :layer="{ title, ...picture }"
    :before
    :related="before && [before]"
    :stations="acquisitionIn(survey.value)"
  />
  <EnsembleView v-else-if="read.value.kind === 'ensemble'" :title :ensemble="read.value" />
  <ShotsView v-else-if="read.value.kind === 'gathers'" :data :title :acquisition="read.value.acquisition" />
  <FrequencyDataView v-else-if="read.value.kind === 'frequency-data'" :title :data="read.value" />
  <StoredWavefields
    v-else-if="read.value.kind === 'wavefields'"
    :data
    :frequencies-hz="read.value.frequenciesHz"
    :shots="read.value.shots"
  />
  <TableView v-else-if="read.value.kind === 'table'" :title :table="read.value" />
  <div v-else-if="read.value.kind === 'series'" class="fill padded">
    <CurveChart :figure="seriesFigure(title, read.value)" />
  </div>
</template>
