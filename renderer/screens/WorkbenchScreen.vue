<script setup lang="ts">
import { Pane, Splitpanes } from 'splitpanes';
import { computed } from 'vue';
import { keyOf } from '../lib/data.ts';
import ComparisonPanel from '../panels/ComparisonPanel.vue';
import DataPanel from '../panels/DataPanel.vue';
import DraftPanel from '../panels/DraftPanel.vue';
import GuidePanel from '../panels/GuidePanel.vue';
import RunPanel from '../panels/RunPanel.vue';
import { useDraft } from '../stores/draft.ts';
import { useHome } from '../stores/home.ts';
import { useProject } from '../stores/project.ts';
import ComparisonView from '../views/ComparisonView.vue';
import DataView from '../views/DataView.vue';
import DraftView from '../views/DraftView.vue';
import RunView from '../views/RunView.vue';
import StartView from '../views/StartView.vue';
import ProjectTree from './ProjectTree.vue';
import QueuePanel from './QueuePanel.vue';
import TopBar from './TopBar.vue';

interface Resized {
  /** Set if the user did it. */
  readonly event?: Event;
  readonly panes: readonly { readonly size: number }[];
}

const [project, home, drafting] = [useProject(), useHome(), useDraft()];
/** In percent. At first they are as many pixels whatever the window's size. */
const sizes = computed(
  () =>
    home.preferences.panes ?? {
      left: 22_000 / innerWidth,
      right: 33_000 / innerWidth,
      bottom: 17_000 / (innerHeight - 44),
    },
);
const run = computed(() => (project.selection?.kind === 'run' ? project.selectedRun : undefined));
const data = computed(() => (project.selection?.kind === 'data' ? project.selection.ref : undefined));

const onColumns = ({ event, panes }: Resized): unknown =>
  event && home.prefer({ panes: { ...sizes.value, left: panes[0].size, right: panes[2].size } });
const onRows = ({ event, panes }: Resized): unknown =>
  event && home.prefer({ panes: { ...sizes.value, bottom: panes[1].size } });
</script>

<template>
  <TopBar />
  <Splitpanes class="columns" :maximize-panes="false" @resized="onColumns">
    <Pane :size="sizes.left" :min-size="8" class="side"><ProjectTree /></Pane>
    <Pane :size="100 - sizes.left - sizes.right" :min-size="30">
      <Splitpanes horizontal :maximize-panes="false" @resized="onRows">
        <Pane :size="100 - sizes.bottom" :min-size="30">
          <main class="fill">
            <RunView v-if="run" :key="run.id" :run />
            <DataView v-else-if="data" :key="keyOf(data)" :data />
            <DraftView
              v-else-if="drafting.draft && drafting.method"
              :key="drafting.method.id"
              v-model="drafting.draft.params"
              :method="drafting.method"
              :inputs="drafting.draft.inputs"
            />
            <ComparisonView v-else-if="project.selection?.kind === 'comparison'" />
            <StartView v-else />
          </main>
        </Pane>
        <Pane :size="sizes.bottom" :min-size="6" class="side"><QueuePanel /></Pane>
      </Splitpanes>
    </Pane>
    <Pane :size="sizes.right" :min-size="14" class="side">
      <aside class="fill" aria-label="Settings">
        <RunPanel v-if="run" :key="run.id" :run />
        <DataPanel v-else-if="data" :key="keyOf(data)" :data />
        <DraftPanel
          v-else-if="drafting.draft && drafting.method"
          :key="drafting.method.id"
          v-model="project.workspace.drafts[drafting.method.id]"
          :method="drafting.method"
        />
        <ComparisonPanel v-else-if="project.selection?.kind === 'comparison'" />
        <GuidePanel v-else />
      </aside>
    </Pane>
  </Splitpanes>
</template>

<style scoped>
.columns {
  flex: 1;
  min-height: 0;
}
.side {
  background: var(--panel);
}
main {
  background: var(--canvas);
}
</style>
