<!-- Files may be dropped anywhere on the window. -->
<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { FileDown } from 'lucide-vue-next';
import { ref } from 'vue';
import { importFiles } from '../actions/imports.ts';
import { useDialogs } from '../stores/dialogs.ts';
import EmptyState from '../ui/EmptyState.vue';

const dialogs = useDialogs();
/** Every element that the pointer crosses is entered and left. */
const depth = ref(0);
const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes('Files') ?? false;

useEventListener('dragenter', (event) => (depth.value += Number(hasFiles(event))));
useEventListener('dragleave', () => (depth.value = Math.max(0, depth.value - 1)));
useEventListener('dragover', (event) => hasFiles(event) && event.preventDefault());
useEventListener('drop', (event) => {
  depth.value = 0;
  if (!hasFiles(event)) return;
  event.preventDefault();
  if (dialogs.open.length === 0) void importFiles([...(event.dataTransfer?.files ?? [])]);
});
</script>

<template>
  <div v-if="depth > 0 && dialogs.open.length === 0" class="drop">
    <EmptyState :icon="FileDown" title="Drop to import" text="Shots, models, wavelets, tables or a bundle" />
  </div>
</template>

<style scoped>
.drop {
  position: fixed;
  inset: 10px;
  z-index: 9;
  display: flex;
  border: 2px dashed var(--accent);
  border-radius: 12px;
  background: color-mix(in srgb, var(--panel) 92%, transparent);
  pointer-events: none;
}
</style>
