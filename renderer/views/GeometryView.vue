<!-- A survey's stations over one of the project's models, above the chart of its spreads. -->
<script setup lang="ts">
import { computed, ref } from 'vue';
import { axisEdges, type Acquisition } from '../../solver/contract/datasets.ts';
import { summarise } from '../../solver/contract/summary.ts';
import { likelyInput } from '../actions/runs.ts';
import CurveChart from '../charts/CurveChart.vue';
import { spreadFigure } from '../charts/figures.ts';
import { asGrid, choicesOf, keyOf, labelOf, useData } from '../lib/data.ts';
import GridViewer from '../raster/GridViewer.vue';
import NoticeBox from '../ui/NoticeBox.vue';

const props = defineProps<{ acquisition: Acquisition; name: string }>();
const likely = likelyInput('velocity');
const chosen = ref(likely && keyOf(likely));
const modelRef = computed(() => choicesOf('velocity').find((ref) => keyOf(ref) === chosen.value));
const read = useData(() => modelRef.value);
const model = computed(() => asGrid(read.value));
const isOutside = computed(() =>
  (['x', 'z'] as const).some((axis) => {
    const [low, high] = model.value ? axisEdges(model.value[axis]) : [-Infinity, Infinity];
    const { sources, receivers } = props.acquisition;
    return [sources, receivers]
      .map((positions) => summarise(positions[axis]))
      .some(({ min, max }) => min < low || max > high);
  }),
);
</script>

<template>
  <div class="fill">
    <NoticeBox
      v-if="isOutside"
      tone="warning"
      text="Some stations lie outside this model. Check the coordinate scalar and the elevations of the shots, and the spacing and first x of the model."
    />
    <GridViewer
      v-if="model && modelRef"
      class="model"
      :layers="[{ title: `${name} over ${labelOf(modelRef)}`, grid: model }]"
      :stations="acquisition"
      hint="Stars are sources, dots receivers."
    >
      <label class="row"
        ><span class="soft">Over</span
        ><select v-model="chosen">
          <option v-for="choice in choicesOf('velocity')" :key="keyOf(choice)" :value="keyOf(choice)">
            {{ labelOf(choice) }}
          </option>
        </select></label
      >
    </GridViewer>
    <div class="fill spreads"><CurveChart :figure="spreadFigure(acquisition)" :of="name" /></div>
  </div>
</template>

<style scoped>
.notice {
  margin: 8px 10px 0;
}
.model {
  flex: 2;
}
.spreads {
  padding: 4px 8px;
}
select {
  max-width: 220px;
}
</style>
