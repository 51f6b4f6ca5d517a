<!-- A button, and a panel that it opens above everything else. -->
<script setup lang="ts">
import { nextTick, ref, useId, useTemplateRef } from 'vue';

defineOptions({ inheritAttrs: false });
const MARGIN = 6;
const id = useId();
const button = useTemplateRef('button');
const panel = useTemplateRef('panel');
const isOpen = ref(false);
const place = ref({ left: '0', top: '0' });

async function onToggle({ newState }: ToggleEvent): Promise<void> {
  isOpen.value = newState === 'open';
  await nextTick();
  if (!isOpen.value || !button.value || !panel.value) return;
  const anchor = button.value.getBoundingClientRect();
  const { width, height } = panel.value.getBoundingClientRect();
  const top = anchor.bottom + height + 2 * MARGIN < innerHeight ? anchor.bottom + MARGIN : anchor.top - height - MARGIN;
  place.value = { left: `${Math.min(anchor.left, innerWidth - width - MARGIN)}px`, top: `${Math.max(MARGIN, top)}px` };
  panel.value.querySelector<HTMLElement>('[role=menuitem]')?.focus();
}

const close = (): void => panel.value?.hidePopover();
</script>

<template>
  <span class="anchor">
    <button ref="button" type="button" v-bind="$attrs" :popovertarget="id" :aria-expanded="isOpen">
      <slot name="button" />
    </button>
    <div :id ref="panel" popover :class="{ open: isOpen }" :style="place" @toggle="onToggle">
      <slot v-if="isOpen" :close />
    </div>
  </span>
</template>

<style scoped>
.anchor {
  display: flex;
  flex: none;
}
[popover] {
  inset: auto;
  width: max-content;
  max-height: 90vh;
  margin: 0;
  padding: 4px;
  border: 1px solid var(--edge);
  border-radius: 8px;
  background: var(--card);
  color: var(--ink);
  box-shadow: var(--shadow);
  opacity: 0;
}
.open {
  opacity: 1;
}
</style>
