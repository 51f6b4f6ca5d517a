<script setup lang="ts">
import { Ellipsis } from 'lucide-vue-next';
import AppMenu from '../ui/AppMenu.vue';
import type { MenuItem } from '../ui/menu.ts';

defineProps<{ name: string; detail?: string; hint?: string; selected: boolean; menu?: readonly MenuItem[] }>();
defineEmits<{ select: [] }>();

function openMenu({ currentTarget }: MouseEvent): void {
  (currentTarget as HTMLElement).querySelector<HTMLElement>('[aria-haspopup]')?.click();
}
</script>

<template>
  <li class="row" :class="{ selected }" @contextmenu.prevent @auxclick="openMenu">
    <span class="toggle"><slot name="toggle" /></span>
    <button
      class="main grow"
      data-row
      :title="hint"
      :aria-label="name"
      :aria-current="selected"
      @click="$emit('select')"
    >
      <slot />
      <span class="clip"
        >{{ name }}<small v-if="detail" class="soft clip">{{ detail }}</small></span
      >
    </button>
    <span v-if="menu" class="more"
      ><AppMenu class="plain icon" :aria-label="`Actions on ${name}`" :items="menu"><Ellipsis /></AppMenu
    ></span>
  </li>
</template>

<style scoped>
li {
  gap: 0;
  min-height: 28px;
  border-radius: var(--radius);
}
li:hover {
  background: var(--hover);
}
li.selected {
  background: var(--accent-wash);
}
li > .main,
li > .main:hover:enabled {
  flex: 1;
  justify-content: flex-start;
  gap: 7px;
  height: auto;
  padding: 4px 2px;
  border: 0;
  background: none;
  text-align: left;
}
small {
  display: block;
  font-size: 11px;
  line-height: 1.25;
}
.toggle,
.toggle :deep(button) {
  display: flex;
  flex: none;
  width: 16px;
}
.more {
  display: none;
}
li:hover .more,
li:focus-within .more {
  display: flex;
}
</style>
