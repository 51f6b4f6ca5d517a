<script setup lang="ts">
import { COMMANDS } from '../../solver/contract/commands.ts';
import { showKey } from '../lib/keys.ts';
import AppDialog from '../ui/AppDialog.vue';

defineEmits<{ cancel: [] }>();
const GROUPS = {
  Anywhere: Object.values(COMMANDS).map(({ label, key }) => [label.replace('…', ''), showKey(key)]),
  'In a viewer': [
    ['Zoom', 'Wheel, + or −'],
    ['Zoom across only', 'Shift+Wheel'],
    ['Zoom down only', 'Alt+Wheel'],
    ['Pan', 'Drag, or arrows'],
    ['Show all', 'Double click, or 0'],
    ['Profile', 'P'],
    ['Earlier or later iteration', '[ or ]'],
  ],
};
</script>

<template>
  <AppDialog title="Keyboard shortcuts" size="medium" @cancel="$emit('cancel')">
    <div class="groups">
      <section v-for="(keys, title) in GROUPS" :key="title">
        <h3 class="eyebrow">{{ title }}</h3>
        <p v-for="[label, key] in keys" :key="label" class="row">
          <span class="grow">{{ label }}</span><kbd>{{ key }}</kbd>
        </p>
      </section>
    </div>
  </AppDialog>
</template>

<style scoped>
.groups {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 32px;
  padding: 14px 18px 18px;
  overflow: auto;
}
p {
  margin-top: 6px;
}
</style>
