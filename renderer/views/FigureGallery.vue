<script setup lang="ts">
import { ArrowLeft, Expand, Images } from 'lucide-vue-next';
import { ref } from 'vue';
import CurveChart from '../charts/CurveChart.vue';
import { useLatest } from '../lib/latest.ts';
import StillImage from '../raster/StillImage.vue';
import { solver } from '../stores/link.ts';
import { useProject } from '../stores/project.ts';
import EmptyState from '../ui/EmptyState.vue';
import IconButton from '../ui/IconButton.vue';
import PendingState from '../ui/PendingState.vue';
import FigureView from './FigureView.vue';

const props = defineProps<{ run: string; name: string }>();
const { folder: project } = useProject();
const figures = useLatest(
  () => ({ project, run: props.run }),
  (question) => solver.readFigures(question),
);
const opened = ref<number>();
</script>

<template>
  <PendingState v-if="!figures.value" :problem="figures.problem" />
  <EmptyState
    v-else-if="figures.value.length === 0"
    :icon="Images"
    title="This result holds no figures"
    text="Export its report to see them."
  />
  <FigureView v-else-if="opened !== undefined" :figure="figures.value[opened]" :of="name">
    <button class="plain" @click="opened = undefined"><ArrowLeft />All figures</button>
  </FigureView>
  <div v-else class="scroll">
    <div class="gallery">
      <figure v-for="(figure, index) in figures.value" :key="index">
        <StillImage v-if="figure.kind === 'image'" :figure @click="opened = index" />
        <CurveChart v-else :figure :of="name" compact />
        <figcaption class="row soft small">
          <span class="grow">{{ figure.caption }}</span>
          <IconButton :icon="Expand" :label="`Open ${figure.title}`" @click="opened = index" />
        </figcaption>
      </figure>
    </div>
  </div>
</template>

<style scoped>
.gallery {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(340px, 1fr));
  gap: 10px;
  padding: 10px;
}
figure {
  display: flex;
  flex-direction: column;
  height: 214px;
  border: 1px solid var(--line);
  border-radius: 8px;
}
figcaption {
  align-items: flex-end;
  padding: 0 2px 2px 10px;
  line-height: 1.2;
}
figcaption span {
  padding-bottom: 5px;
}
</style>
