<!-- Draws a scene, and turns the pointer and the keys into changes of it. -->
<script setup lang="ts">
import { useDevicePixelRatio, useElementSize } from '@vueuse/core';
import { computed, ref, useTemplateRef, watchPostEffect } from 'vue';
import type { Point } from '../../solver/contract/acquisition.ts';
import { clamp } from '../../solver/contract/summary.ts';
import { DARK_INKS, LIGHT_INKS } from '../lib/inks.ts';
import { useHome } from '../stores/home.ts';
import { framesOf, length, moved, pixelX, pixelZ, pointAt, type Frame } from './frames.ts';
import { paintScene } from './paint.ts';
import { WHOLE_VIEW, type Scene, type View } from './scene.ts';

const props = defineProps<{
  scene: Scene;
  /** Dragging draws a line instead of panning. */
  drawing?: boolean;
  /** The wheel is left to the page that the canvas scrolls with. */
  still?: boolean;
}>();
const emit = defineEmits<{
  view: [view: View];
  wipe: [share: number];
  cursor: [point: Point | undefined];
  line: [from: Point, to: Point];
  pick: [point: Point];
  handle: [index: number, point: Point];
  handlePick: [index: number];
}>();

interface Drag {
  readonly kind: 'pan' | 'wipe' | 'line' | 'handle';
  readonly panel: number;
  readonly handle: number;
  readonly pixel: Point;
  readonly point: Point;
  hasMoved?: boolean;
}

const REACH = 10;
const [STILL, STEP] = [{ x: 1, z: 1 }, 1.5];
const CURSORS = { pan: 'crosshair', wipe: 'col-resize', line: 'cell', handle: 'move' };
const home = useHome();
const holder = useTemplateRef('holder');
const canvas = useTemplateRef('canvas');
const { width, height } = useElementSize(holder);
const { pixelRatio } = useDevicePixelRatio();
const frames = computed(() => framesOf(props.scene, width.value, height.value));
const pointerStyle = ref('default');
let drag: Drag | undefined;

watchPostEffect(() => {
  const context = canvas.value?.getContext('2d');
  if (!context || width.value === 0) return;
  const size = {
    width: Math.round(width.value * pixelRatio.value),
    height: Math.round(height.value * pixelRatio.value),
  };
  if (context.canvas.width !== size.width || context.canvas.height !== size.height) Object.assign(context.canvas, size);
  context.setTransform(pixelRatio.value, 0, 0, pixelRatio.value, 0, 0);
  context.clearRect(0, 0, width.value, height.value);
  paintScene(context, props.scene, width.value, height.value, home.isDark ? DARK_INKS : LIGHT_INKS);
});

const pixelOf = ({ offsetX, offsetY }: MouseEvent): Point => ({ x: offsetX, z: offsetY });
const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.z - b.z);

/** What a press at this pixel would take hold of. */
function grab(pixel: Point): Drag | undefined {
  const panel = frames.value.findIndex(
    ({ left, top, width: across, height: down }) =>
      Math.abs(pixel.x - left - across / 2) < across / 2 + REACH &&
      Math.abs(pixel.z - top - down / 2) < down / 2 + REACH,
  );
  if (panel < 0) return undefined;
  const frame = frames.value[panel];
  const { handles = [], panels, wipe, wiggle } = props.scene;
  const gaps = handles.map(({ x, z }) => distance(pixel, { x: pixelX(frame, x), z: pixelZ(frame, z) }));
  const handle = gaps.indexOf(gaps.reduce((least, gap) => Math.min(least, gap), REACH));
  const isOnWipe = panels[panel].other && !wiggle && Math.abs(pixel.x - frame.left - wipe * frame.width) < REACH;
  return {
    kind: handle >= 0 ? 'handle' : isOnWipe ? 'wipe' : props.drawing ? 'line' : 'pan',
    panel,
    handle,
    pixel,
    point: pointAt(frame, pixel),
  };
}

function move(panel: number, anchor: Point, pixel: Point, factor: Point): void {
  const layOut = (scene: Scene): Frame => framesOf(scene, width.value, height.value)[panel];
  emit('view', moved(props.scene, layOut, anchor, pixel, factor));
}

function onDown(event: PointerEvent): void {
  drag = event.button === 0 ? grab(pixelOf(event)) : undefined;
  if (drag) canvas.value?.setPointerCapture(event.pointerId);
}

function onMove(event: PointerEvent): void {
  const pixel = pixelOf(event);
  if (!drag) {
    const over = grab(pixel);
    pointerStyle.value = over ? CURSORS[over.kind] : 'default';
    return emit('cursor', over?.point);
  }
  if (!(drag.hasMoved ||= distance(pixel, drag.pixel) > 3)) return;
  const frame = frames.value[drag.panel];
  if (drag.kind === 'pan') move(drag.panel, drag.point, pixel, STILL);
  else if (drag.kind === 'wipe') emit('wipe', clamp((pixel.x - frame.left) / frame.width, 0, 1));
  else if (drag.kind === 'line') emit('line', drag.point, pointAt(frame, pixel));
  else emit('handle', drag.handle, pointAt(frame, pixel));
}

function onUp(): void {
  if (drag && !drag.hasMoved && drag.kind === 'handle') emit('handlePick', drag.handle);
  else if (drag && !drag.hasMoved) emit('pick', drag.point);
  drag = undefined;
}

function onWheel(event: WheelEvent): void {
  const over = grab(pixelOf(event));
  if (!over || props.still) return;
  event.preventDefault();
  // Shift turns the wheel sideways, and some browsers count in lines.
  const factor = STEP ** -clamp(((event.deltaY || event.deltaX) * (event.deltaMode > 0 ? 40 : 1)) / 200, -1, 1);
  move(over.panel, over.point, over.pixel, { x: event.altKey ? 1 : factor, z: event.shiftKey ? 1 : factor });
}

/** About the middle, to one of the grid's nodes for each of the screen's pixels; or to a whole number of them, if all fits. */
function showPixels(): void {
  const [frame] = frames.value;
  const middle = { x: frame.left + frame.width / 2, z: frame.top + frame.height / 2 };
  const present = (frame.width * props.scene.panels[0].grid.x.step) / length(frame.shown.x);
  const factor = Math.ceil(present / props.scene.view.zoom.x) / present;
  move(0, pointAt(frame, middle), middle, { x: factor, z: factor });
}
defineExpose({ showPixels });

function onKey(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const [frame] = frames.value;
  const middle = { x: frame.left + frame.width / 2, z: frame.top + frame.height / 2 };
  const factor = { '+': STEP, '=': STEP, '-': 1 / STEP }[event.key];
  const shift = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
  if (event.key === '0') emit('view', WHOLE_VIEW);
  else if (event.key === '1') showPixels();
  else if (factor) move(0, pointAt(frame, middle), middle, { x: factor, z: factor });
  else if (shift) move(0, pointAt(frame, middle), { x: middle.x + shift[0], z: middle.z + shift[1] }, STILL);
}
</script>

<template>
  <div ref="holder" class="holder">
    <canvas
      ref="canvas"
      role="img"
      :tabindex="still ? undefined : 0"
      :aria-label="scene.panels.map(({ title }) => title).join(', ')"
      :style="{ cursor: still ? undefined : pointerStyle }"
      @pointerdown="onDown"
      @pointermove="onMove"
      @pointerup="onUp"
      @pointerleave="emit('cursor', undefined)"
      @dblclick="emit('view', WHOLE_VIEW)"
      @wheel="onWheel"
      @keydown="onKey"
    />
  </div>
</template>

<style scoped>
.holder {
  position: relative;
  flex: 1;
  min-width: 0;
  min-height: 0;
}
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
  touch-action: none;
}
</style>
