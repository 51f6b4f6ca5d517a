<script setup lang="ts">
import PanelFrame from './PanelFrame.vue';

const STEPS = [
  ['Import the shots', 'Check their geometry and headers in the preview.'],
  [
    'Set up an inversion',
    'Import a start model, or have one made from the shots. Everything else is derived from the data.',
  ],
  ['Run it', 'Watch the model change. Stop, resume, or branch from any iteration.'],
  ['Export', 'The model as SEG-Y or NumPy, or everything as one bundle.'],
];
</script>

<template>
  <PanelFrame title="From shots to a model" subtitle="Four steps">
    <ol class="stack">
      <li v-for="[title, text] in STEPS" :key="title">
        <h3>{{ title }}</h3>
        <p class="soft">{{ text }}</p>
      </li>
    </ol>
  </PanelFrame>
</template>

<style scoped>
ol {
  gap: 14px;
  padding-left: 20px;
}
li::marker {
  font-weight: 600;
  color: var(--accent);
}
</style>
