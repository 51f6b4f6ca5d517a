<script setup lang="ts">
import { Camera, ChevronLeft, ChevronRight } from 'lucide-vue-next';
import { computed, ref, useTemplateRef } from 'vue';
import type { Table } from '../../solver/contract/datasets.ts';
import type { CurveFigure } from '../../solver/contract/results.ts';
import CurveChart from '../charts/CurveChart.vue';
import { usePicture } from '../lib/pictures.ts';
import { tablePicture } from '../lib/table-picture.ts';
import ChoiceBar from '../ui/ChoiceBar.vue';
import IconButton from '../ui/IconButton.vue';

const props = defineProps<{ title: string; table: Table }>();
const PAGE = 100;
const STYLES = ['Rows', 'Plot'] as const;
const style = ref<(typeof STYLES)[number]>('Rows');
const first = ref(0);
const axes = ref({ x: 0, y: props.table.columns.length - 1 });
const names = computed(() => props.table.columns.map(({ name }) => name));
const count = computed(() => props.table.columns[0].values.length);
const rows = computed(() =>
  Array.from({ length: Math.min(PAGE, count.value - first.value) }, (_, row) =>
    props.table.columns.map(({ values }) => String(Number(values[first.value + row].toPrecision(7)))),
  ),
);
const figure = computed((): CurveFigure => {
  const [x, y] = [axes.value.x, axes.value.y].map((index) => props.table.columns[index]);
  return {
    kind: 'curves',
    title: props.title,
    xLabel: x.name,
    yLabel: y.name,
    curves: [{ name: y.name, x: x.values, y: y.values, dots: true }],
  };
});
const save = usePicture(useTemplateRef('sheet'), () => tablePicture(props.title, [names.value, ...rows.value]));
</script>

<template>
  <div class="bar">
    <ChoiceBar v-model="style" label="Style" :choices="STYLES" />
    <span class="grow" />
    <template v-if="style === 'Rows'">
      <span class="soft numeric">{{ first + 1 }} to {{ first + rows.length }} of {{ count }}</span>
      <IconButton :icon="ChevronLeft" label="Earlier rows" :disabled="first === 0" @click="first -= PAGE" />
      <IconButton :icon="ChevronRight" label="Later rows" :disabled="first + PAGE >= count" @click="first += PAGE" />
      <IconButton :icon="Camera" label="Save as PNG" @click="save" />
    </template>
    <template v-else>
      <label v-for="axis in ['x', 'y'] as const" :key="axis" class="row">
        <span class="soft">{{ axis }}</span>
        <select v-model="axes[axis]">
          <option v-for="(name, index) in names" :key="index" :value="index">{{ name }}</option>
        </select>
      </label>
    </template>
  </div>
  <div v-if="style === 'Rows'" ref="sheet" class="scroll">
    <table class="sheet" :aria-label="title">
      <thead>
        <tr>
          <th v-for="(name, index) in names" :key="index">{{ name }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, index) in rows" :key="index">
          <td v-for="(cell, column) in row" :key="column">{{ cell }}</td>
        </tr>
      </tbody>
    </table>
  </div>
  <div v-else class="fill padded"><CurveChart :figure /></div>
</template>

<style scoped>
table {
  min-width: min(100%, 480px);
}
</style>
