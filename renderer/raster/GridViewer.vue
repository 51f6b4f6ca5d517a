<!-- One grid, or several with one view and one colour scale. -->
<script setup lang="ts">
import {
  Camera,
  ChartLine,
  Columns2,
  Diff,
  Maximize,
  RectangleHorizontal,
  Ruler,
  ScanSearch,
  SquareSplitHorizontal,
  Star,
} from 'lucide-vue-next';
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';
import type { Point } from '../../solver/contract/acquisition.ts';
import { axisEnd } from '../../solver/contract/datasets.ts';
import { formatNumber } from '../../solver/contract/wording.ts';
import { hintOf } from '../actions/commands.ts';
import CurveChart from '../charts/CurveChart.vue';
import { LIGHT_INKS } from '../lib/inks.ts';
import { isTyping } from '../lib/keys.ts';
import { blankPicture, usePicture } from '../lib/pictures.ts';
import ChoiceBar from '../ui/ChoiceBar.vue';
import IconButton from '../ui/IconButton.vue';
import ColourControls from './ColourControls.vue';
import { useDisplay } from './display.ts';
import { MARGIN, extentOf, framesOf } from './frames.ts';
import { paintScene } from './paint.ts';
import RasterCanvas from './RasterCanvas.vue';
import { nearestNode, profileOf, valueAt } from './sampling.ts';
import { WHOLE_VIEW, type Layer, type Scene, type Stations } from './scene.ts';
import { MODES, lookOf, suitsTrueScale, usePanels, type Look, type Mode } from './use-scene.ts';

const props = defineProps<{
  layers: readonly Layer[];
  look?: Look;
  /** Under which the project remembers the display. */
  displayKey?: string;
  stations?: Stations;
  handles?: readonly Point[];
  wiggle?: boolean;
  hint?: string;
  /** Dragging draws a box instead of panning. */
  boxing?: boolean;
  box?: readonly [Point, Point];
}>();
const emit = defineEmits<{
  pick: [point: Point];
  handle: [index: number, point: Point];
  handlePick: [index: number];
  box: [from: Point, to: Point];
}>();
const chosenMode = defineModel<Mode>('mode', { default: 'Single' });

const MODE_ICONS = {
  Single: RectangleHorizontal,
  'Side by side': Columns2,
  Wipe: SquareSplitHorizontal,
  Difference: Diff,
};
const PICTURE = { width: 1000, height: 640 };
const root = useTemplateRef('root');
const canvas = useTemplateRef('canvas');
const grid = computed(() => props.layers[0].grid);
const mode = computed(() => (props.layers.length > 1 ? chosenMode.value : 'Single'));
const display = useDisplay(
  () => props.displayKey && `${props.displayKey}${mode.value === 'Difference' ? ' difference' : ''}`,
);
const { panels, scale, clip, sample } = usePanels(
  () => props.layers,
  () => mode.value,
  () => props.look ?? lookOf(grid.value),
  () => display.value,
);
const view = shallowRef(WHOLE_VIEW);
const wipe = ref(0.5);
const cursor = shallowRef<Point>();
const line = shallowRef<readonly [Point, Point]>();

const stations = computed(() => (display.value.stations === false && !props.handles ? undefined : props.stations));
const shownLayers = computed(() => panels.value.flatMap((panel) => (panel.other ? [panel, panel.other] : [panel])));
const extent = computed(() => extentOf(shownLayers.value, stations.value));
const isSection = computed(() => grid.value.x.unit === 'm' && grid.value.z.unit === 'm');
const isImage = computed(() => grid.value.x.unit === 'px');
const trueScale = computed(
  () => isImage.value || (isSection.value && (display.value.trueScale ?? suitsTrueScale(extent.value))),
);
const linkedCursor = computed(() => (panels.value.length > 1 ? cursor.value : undefined));
const scene = computed((): Scene => ({
  panels: panels.value,
  extent: extent.value,
  view: view.value,
  trueScale: trueScale.value,
  wipe: wipe.value,
  smooth: display.value.smooth ?? false,
  wiggle: props.wiggle,
  stations: stations.value,
  handles: props.handles,
  line: line.value,
  box: props.box,
  cursor: linkedCursor.value,
}));
const profile = computed(
  () => line.value && profileOf(mode.value === 'Difference' ? shownLayers.value : props.layers, line.value),
);
const readout = computed(() => {
  if (!cursor.value) return undefined;
  const node = nearestNode(grid.value, cursor.value);
  const place = (['x', 'z'] as const).map((axis) =>
    `${grid.value[axis].label} ${formatNumber(node[axis])} ${grid.value[axis].unit}`.trim(),
  );
  const values = shownLayers.value
    .map((layer) => valueAt(layer.grid, cursor.value ?? node))
    .map((value) => (Number.isNaN(value) ? 'none' : formatNumber(value)));
  return `${place.join(', ')}: ${values.join(' | ')} ${grid.value.unit}`;
});

watch(trueScale, () => (view.value = WHOLE_VIEW));

function drawDown({ x }: Point): void {
  const { z } = grid.value;
  line.value = [nearestNode(grid.value, { x, z: z.origin }), nearestNode(grid.value, { x, z: axisEnd(z) })];
}

function draw(...ends: [Point, Point]): void {
  const [from, to] = ends.map((end) => nearestNode(grid.value, end));
  if (line.value) line.value = [from, to];
  else emit('box', from, to);
}

function toggleProfile(): void {
  if (line.value) line.value = undefined;
  else drawDown(cursor.value ?? { x: (extent.value.x[0] + extent.value.x[1]) / 2, z: 0 });
}

const save = usePicture(root, () => {
  const still = { ...scene.value, cursor: undefined, handles: undefined };
  const width = PICTURE.width * Math.min(1.4, still.panels.length);
  const frames = framesOf(still, width, PICTURE.height);
  const last = frames[frames.length - 1];
  const height = last.top + last.height - frames[0].top + MARGIN.top + MARGIN.bottom;
  const context = blankPicture(width, height);
  context.translate(0, MARGIN.top - frames[0].top);
  paintScene(context, still, width, PICTURE.height, LIGHT_INKS);
  return { name: shownLayers.value[0].title, canvas: context.canvas };
});
</script>

<template>
  <section ref="root" class="fill" @keydown.p.exact="isTyping($event) || toggleProfile()">
    <div class="bar wrap">
      <slot />
      <div class="row tools">
        <ChoiceBar
          v-if="layers.length > 1"
          v-model="chosenMode"
          label="Arrangement"
          :choices="MODES"
          :icons="MODE_ICONS"
        />
        <ColourControls v-model="display" :scale :clip :unit="grid.unit" :sample="() => sample" />
        <IconButton
          :icon="ChartLine"
          label="Profile"
          hint="Profile (P): click for a vertical one, or drag a line"
          :pressed="line !== undefined"
          @click="toggleProfile"
        />
        <IconButton
          v-if="props.stations && !handles"
          :icon="Star"
          label="Sources and receivers"
          :pressed="stations !== undefined"
          @click="display = { ...display, stations: !stations }"
        />
        <IconButton
          v-if="isSection"
          :icon="Ruler"
          label="True to scale"
          :pressed="trueScale"
          @click="display = { ...display, trueScale: !trueScale }"
        />
        <IconButton
          v-if="isImage"
          :icon="ScanSearch"
          label="Pixel zoom"
          hint="Pixel zoom (1)"
          @click="canvas?.showPixels()"
        />
        <IconButton :icon="Maximize" label="Show all" hint="Show all (0)" @click="view = WHOLE_VIEW" />
        <IconButton :icon="Camera" label="Save as PNG" :hint="hintOf('savePicture')" @click="save" />
      </div>
    </div>
    <div class="stage" :class="{ across: profile && !profile.downwards }">
      <RasterCanvas
        ref="canvas"
        :scene
        :drawing="line !== undefined || boxing"
        @view="view = $event"
        @wipe="wipe = $event"
        @cursor="cursor = $event"
        @line="draw"
        @pick="line ? drawDown($event) : emit('pick', $event)"
        @handle="(index, point) => emit('handle', index, point)"
        @handle-pick="emit('handlePick', $event)"
      />
      <CurveChart
        v-if="profile"
        class="profile"
        :figure="profile"
        :downwards="profile.downwards"
        :of="layers[0].title"
        compact
      />
    </div>
    <output
      class="small numeric clip"
      :class="{ soft: !readout }"
      aria-label="Value under the cursor"
      aria-live="off"
      :title="hint"
      >{{ readout ?? hint }}</output
    >
    <div v-if="$slots.footer" class="bar below wrap"><slot name="footer" /></div>
  </section>
</template>

<style scoped>
.bar {
  gap: 4px 10px;
}
.tools {
  gap: 1px;
  margin-left: auto;
}
.stage {
  display: flex;
  flex: 1;
  min-height: 0;
}
.stage > .profile {
  flex: 0 0 clamp(180px, 30%, 340px);
}
.across {
  flex-direction: column;
}
.across > .profile {
  flex-basis: 38%;
}
output {
  flex: none;
  height: 22px;
  padding: 0 12px;
}
</style>
