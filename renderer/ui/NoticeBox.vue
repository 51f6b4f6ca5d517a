<script setup lang="ts">
import { CircleAlert, Info, TriangleAlert } from 'lucide-vue-next';

defineProps<{ tone: 'error' | 'warning' | 'note'; text: string }>();
const ICONS = { error: CircleAlert, warning: TriangleAlert, note: Info };
</script>

<template>
  <div class="notice small" :class="tone" :role="tone === 'error' ? 'alert' : 'note'">
    <component :is="ICONS[tone]" />
    <div class="grow">
      <p>{{ text }}</p>
      <div class="row wrap"><slot /></div>
    </div>
  </div>
</template>

<style scoped>
.notice {
  display: flex;
  flex: none;
  gap: 8px;
  padding: 8px 10px;
  border-radius: var(--radius);
  background: var(--accent-wash);
  overflow-wrap: anywhere;
}
.notice > svg {
  margin-top: 1px;
  color: var(--accent);
}
.row:has(*) {
  margin-top: 6px;
}
.warning {
  background: var(--warn-wash);
}
.warning > svg {
  color: var(--warn);
}
.error {
  background: var(--bad-wash);
}
.error > svg {
  color: var(--bad);
}
</style>
