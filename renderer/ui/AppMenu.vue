<script setup lang="ts">
import AppPopover from './AppPopover.vue';
import type { MenuItem } from './menu.ts';

defineProps<{ items: readonly MenuItem[] }>();

function move({ target }: KeyboardEvent, side: 'nextElementSibling' | 'previousElementSibling'): void {
  ((target as HTMLElement)[side] as HTMLElement | null)?.focus();
}

function pick(item: MenuItem, close: () => void): unknown {
  close();
  return item.run();
}
</script>

<template>
  <AppPopover aria-haspopup="menu">
    <template #button><slot /></template>
    <template #default="{ close }">
      <div
        role="menu"
        @keydown.down.prevent.stop="move($event, 'nextElementSibling')"
        @keydown.up.prevent.stop="move($event, 'previousElementSibling')"
      >
        <button
          v-for="item in items"
          :key="item.label"
          type="button"
          class="plain"
          role="menuitem"
          :aria-label="item.label"
          @click="pick(item, close)"
        >
          <component :is="item.icon" v-if="item.icon" class="soft" />
          <span
            >{{ item.label }}<small v-if="item.detail" class="soft small">{{ item.detail }}</small></span
          >
        </button>
      </div>
    </template>
  </AppPopover>
</template>

<style scoped>
[role='menuitem'] {
  display: flex;
  justify-content: flex-start;
  gap: 8px;
  width: 100%;
  min-width: 170px;
  max-width: 380px;
  height: auto;
  padding: 5px 10px;
  text-align: left;
  white-space: normal;
  font-weight: 400;
}
small {
  display: block;
}
</style>
