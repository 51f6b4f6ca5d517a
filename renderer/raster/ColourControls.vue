<!-- The palette, and its range over a histogram of the values. -->
<script setup lang="ts">
import { computed } from 'vue';
import { PALETTES, type Palette } from '../../solver/contract/palettes.ts';
import type { Display } from '../../solver/contract/project.ts';
import HistogramChart from '../charts/HistogramChart.vue';
import ValueInput from '../forms/ValueInput.vue';
import AppPopover from '../ui/AppPopover.vue';
import { PALETTE_TITLES, stopsOf } from './colours.ts';
import type { ColourScale } from './scene.ts';

const props = defineProps<{ scale: ColourScale; clip: number; unit: string; sample: () => Float64Array }>();
const display = defineModel<Display>({ required: true });
const CLIPS = [0, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20];
const NUMBER = { type: 'number' } as const;
const swatch = (palette: Palette): { background: string } => ({
  background: `linear-gradient(to right, ${stopsOf(palette)
    .filter((_, at) => at % 14 === 0)
    .join()})`,
});
const clipStep = computed({
  get: () => CLIPS.findIndex((percent) => percent >= props.clip),
  set: (step) => (display.value = { ...display.value, clip: CLIPS[step], range: undefined }),
});

function setEnd(end: number, value: unknown): void {
  const range: [number, number] = [...props.scale.range];
  range[end] = Number(value);
  if (range[0] < range[1]) display.value = { ...display.value, range };
}
</script>

<template>
  <AppPopover class="plain" aria-label="Colours" title="Colour map and range">
    <template #button><span class="swatch" :style="swatch(scale.palette)" /></template>
    <div class="stack controls">
      <div class="palettes">
        <button
          v-for="palette in PALETTES"
          :key="palette"
          type="button"
          class="plain"
          :aria-pressed="palette === scale.palette"
          @click="display = { ...display, palette }"
        >
          <span class="swatch" :style="swatch(palette)" />{{ PALETTE_TITLES[palette] }}
        </button>
      </div>
      <HistogramChart :sorted="sample()" :scale />
      <label class="row">
        <span class="soft name">Clip</span>
        <input v-model.number="clipStep" type="range" class="grow" min="0" :max="CLIPS.length - 1" aria-label="Clip" />
        <span class="numeric share">{{ display.range ? 'by range' : `${clip}% a side` }}</span>
      </label>
      <div class="row">
        <span class="soft name">Range</span>
        <ValueInput
          v-for="(name, end) in ['Lowest value', 'Highest value']"
          :key="name"
          :schema="NUMBER"
          :label="name"
          :unit
          :model-value="display.range?.[end] ?? Number(scale.range[end].toPrecision(4))"
          lazy
          @update:model-value="setEnd(end, $event)"
        />
      </div>
      <div class="row">
        <label class="row grow"
          ><input
            type="checkbox"
            :checked="display.smooth"
            @change="display = { ...display, smooth: !display.smooth }"
          />Blend between nodes</label
        >
        <button type="button" class="link" @click="display = {}">Reset</button>
      </div>
    </div>
  </AppPopover>
</template>

<style scoped>
.swatch {
  width: 42px;
  height: 13px;
  border-radius: 3px;
  box-shadow: 0 0 0 1px var(--line);
}
.controls {
  width: 330px;
  padding: 8px;
}
.palettes {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 2px;
}
.palettes button {
  justify-content: flex-start;
  gap: 8px;
}
.name {
  flex: none;
  width: 42px;
}
.share {
  width: 78px;
  text-align: right;
}
</style>
