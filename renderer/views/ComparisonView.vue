<script setup lang="ts">
import { Columns2 } from 'lucide-vue-next';
import { computed, ref } from 'vue';
import type { CurveFigure } from '../../solver/contract/results.ts';
import CurveChart from '../charts/CurveChart.vue';
import { asPicture, readData, requestFor } from '../lib/data.ts';
import { useLatest } from '../lib/latest.ts';
import { displayKeyOf } from '../raster/display.ts';
import GridViewer from '../raster/GridViewer.vue';
import type { Mode } from '../raster/use-scene.ts';
import { useProject } from '../stores/project.ts';
import { useRuns } from '../stores/runs.ts';
import ChoiceBar from '../ui/ChoiceBar.vue';
import EmptyState from '../ui/EmptyState.vue';
import PendingState from '../ui/PendingState.vue';
import ComparisonTable from './ComparisonTable.vue';

const MOST_SHOWN = 12;
const [project, runs] = [useProject(), useRuns()];
const compared = computed(() => project.runs.filter(({ id }) => project.workspace.compared.includes(id)));
const mode = ref<Mode>('Side by side');
/** Each run's first output, where that is a grid or an image, in the first one's unit. */
const results = computed(() => {
  const firsts = compared.value.flatMap(({ id, name, outputs }) =>
    Object.entries(outputs)
      .slice(0, 1)
      .map(([output, record]) => ({ ...record, name, ref: { run: id, output } })),
  );
  const grids = firsts.filter(({ kind }) => kind === 'grid' || kind === 'image');
  return grids
    .filter(({ unit }) => unit === grids[0].unit)
    .slice(0, MOST_SHOWN)
    .map(({ name, ref: data }) => ({ name, request: requestFor(data) }));
});
const curves = computed(() => {
  const byTitle = new Map<string, CurveFigure>();
  for (const { id, name } of compared.value)
    for (const figure of runs.states.get(id)?.curves ?? [])
      byTitle.set(figure.title, {
        ...figure,
        curves: [...(byTitle.get(figure.title)?.curves ?? []), { ...figure.curves[0], name }],
      });
  return [...byTitle.values()];
});
const tabs = computed(() => [
  'Table',
  ...(results.value.length > 0 ? ['Results'] : []),
  ...(curves.value.length > 0 ? ['Curves'] : []),
]);
const chosen = ref('Table');
const tab = computed({
  get: () => (tabs.value.includes(chosen.value) ? chosen.value : 'Table'),
  set: (title) => (chosen.value = title),
});
const layers = useLatest(
  () => (tab.value === 'Results' ? results.value : undefined),
  async (wanted) => {
    const pictures = await Promise.all(wanted.map(async ({ request }) => asPicture(await readData(request))));
    return pictures.flatMap((picture, at) => (picture ? [{ title: wanted[at].name, ...picture }] : []));
  },
);
</script>

<template>
  <EmptyState
    v-if="compared.length === 0"
    :icon="Columns2"
    title="Nothing to compare yet"
    text="Tick runs on the right to see their settings, metrics, results and curves together."
  />
  <template v-else>
    <div class="bar"><ChoiceBar v-model="tab" tabs label="Views" :choices="tabs" /></div>
    <ComparisonTable v-if="tab === 'Table'" :compared />
    <div v-else-if="tab === 'Curves'" class="fill padded curves">
      <CurveChart v-for="figure in curves" :key="figure.title" :figure />
    </div>
    <GridViewer
      v-else-if="layers.value?.length"
      v-model:mode="mode"
      :layers="layers.value"
      :display-key="displayKeyOf(layers.value[0].grid)"
    />
    <PendingState v-else :problem="layers.problem" />
  </template>
</template>

<style scoped>
.curves {
  flex-direction: row;
}
</style>
