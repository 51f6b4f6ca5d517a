<!-- Sources and receivers over the model: a line by its two ends, or stations one by one. -->
<script setup lang="ts">
import { computed, ref } from 'vue';
import { toPositions, type Point } from '../../solver/contract/acquisition.ts';
import { axisEnd } from '../../solver/contract/datasets.ts';
import { completeLayout, stationCount, stationsOf, type StationLine } from '../../solver/contract/stations.ts';
import { counted } from '../../solver/contract/wording.ts';
import { isValues, withValue, type Values } from '../forms/schema.ts';
import GridViewer from '../raster/GridViewer.vue';
import { nearestNode } from '../raster/sampling.ts';
import type { Layer } from '../raster/scene.ts';
import ChoiceBar from '../ui/ChoiceBar.vue';

const props = defineProps<{ layer: Layer }>();
const params = defineModel<Values>({ required: true });
const MOST_DRAWN = 20_000;
const KINDS = ['Sources', 'Receivers'] as const;
const SHAPES = ['Line', 'One by one'] as const;
const kind = ref<(typeof KINDS)[number]>('Sources');
const key = computed(() => (kind.value === 'Sources' ? 'sources' : 'receivers'));

/** Without what is half typed. */
function drawable(given: unknown): StationLine {
  const isPoint = (point: unknown): boolean =>
    Array.isArray(point) && point.length === 2 && point.every(Number.isFinite);
  const entries = Object.entries(isValues(given) ? given : {}).flatMap(([name, value]): [string, unknown][] => {
    if (Array.isArray(value)) return value.some(isPoint) ? [[name, value.filter(isPoint)]] : [];
    return typeof value === 'string' || (name === 'spacingM' && Number(value) <= 0) ? [] : [[name, value]];
  });
  return Object.fromEntries(entries);
}

const layout = computed(() =>
  completeLayout(props.layer.grid, {
    sources: drawable(params.value.sources),
    receivers: drawable(params.value.receivers),
  }),
);
const pointsOf = (line: StationLine): Point[] => (stationCount(line) > MOST_DRAWN ? [] : stationsOf(line));
const sources = computed(() => pointsOf(layout.value.sources));
/** A moving spread is drawn for the middle shot. */
const shiftOf = (line: StationLine): number => (line.moving ? (sources.value[sources.value.length >> 1]?.x ?? 0) : 0);
const stations = computed(() => {
  const { receivers } = layout.value;
  const { x } = props.layer.grid;
  const placed = pointsOf(receivers).map((point) => ({ ...point, x: point.x + shiftOf(receivers) }));
  const kept = placed.filter((point) => !receivers.moving || (point.x >= x.origin && point.x <= axisEnd(x)));
  return { sources: toPositions(sources.value), receivers: toPositions(kept) };
});
const line = computed(() => layout.value[key.value]);
const handles = computed(() => {
  const { positionsM, fromXM = 0, toXM = 0, depthM = 0 } = line.value;
  const points = positionsM ?? [
    [fromXM, depthM],
    [toXM, depthM],
  ];
  const placed = points.map(([x, z]) => ({ x: x + shiftOf(line.value), z }));
  return line.value.moving ? placed.map((point) => nearestNode(props.layer.grid, point)) : placed;
});

const set = (next: StationLine): unknown =>
  (params.value = withValue(params.value, key.value, withValue(next, 'moving', line.value.moving)) ?? {});
const shape = computed({
  get: () => (line.value.positionsM ? 'One by one' : 'Line'),
  set: (wanted) => set(wanted === 'Line' ? {} : { positionsM: pointsOf(line.value).map(({ x, z }) => [x, z]) }),
});

function snapped(point: Point): [x: number, z: number] {
  const { x, z } = nearestNode(props.layer.grid, point);
  return [Number((x - shiftOf(line.value)).toPrecision(12)), Number(z.toPrecision(12))];
}

function drag(index: number, point: Point): void {
  const { positionsM } = line.value;
  const [x, depthM] = snapped(point);
  set(
    positionsM
      ? { positionsM: positionsM.with(index, [x, depthM]) }
      : { ...drawable(params.value[key.value]), [index === 0 ? 'fromXM' : 'toXM']: x, depthM },
  );
}

function edit(change: (positions: NonNullable<StationLine['positionsM']>) => StationLine['positionsM']): void {
  const positionsM = line.value.positionsM && change(line.value.positionsM);
  if (positionsM?.length) set({ positionsM });
}

const hint = computed(() => {
  const counts = `${counted(stationCount(layout.value.sources), 'source')}, ${counted(stations.value.receivers.x.length, 'receiver')}.`;
  return `${counts} ${shape.value === 'Line' ? 'Drag the rings to move the ends of the line.' : 'Click to add a station; drag a ring to move one, click it to remove it.'}`;
});
</script>

<template>
  <GridViewer
    :layers="[layer]"
    :stations
    :handles
    :hint
    :display-key="`grid in ${layer.grid.unit}`"
    @handle="drag"
    @pick="(point) => edit((positions) => [...positions, snapped(point)])"
    @handle-pick="(index) => edit((positions) => positions.toSpliced(index, 1))"
  >
    <ChoiceBar v-model="kind" label="Stations to edit" :choices="KINDS" />
    <ChoiceBar v-model="shape" label="Layout" :choices="SHAPES" />
  </GridViewer>
</template>
