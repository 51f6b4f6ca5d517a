<script setup lang="ts">
import { LoaderCircle } from 'lucide-vue-next';
import type { Component } from 'vue';

defineProps<{ title: string; text?: string; icon?: Component; busy?: boolean }>();
</script>

<template>
  <div class="empty" :class="{ busy }">
    <LoaderCircle v-if="busy" class="spin" />
    <component :is="icon" v-else-if="icon" :stroke-width="1.4" />
    <h3>{{ title }}</h3>
    <p v-if="text" class="soft">{{ text }}</p>
    <div v-if="$slots.default" class="row wrap"><slot /></div>
  </div>
</template>

<style scoped>
.empty {
  display: flex;
  flex: 1;
  flex-direction: column;
  align-items: center;
  justify-content: center;
  gap: 6px;
  height: 100%;
  min-height: 0;
  padding: 12px 20px;
  overflow: hidden;
  text-align: center;
}
.empty > svg {
  width: 30px;
  height: 30px;
  color: var(--faint);
}
p {
  max-width: 430px;
  overflow-wrap: anywhere;
}
.row {
  justify-content: center;
  margin-top: 8px;
}
/* What arrives at once is not preceded by a flash. */
.busy {
  animation: appear 0.2s 0.2s both;
}
@keyframes appear {
  from {
    opacity: 0;
  }
}
</style>
