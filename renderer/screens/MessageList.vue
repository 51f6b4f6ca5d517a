<script setup lang="ts">
import { CircleAlert, CircleCheck, LoaderCircle, TriangleAlert, X } from 'lucide-vue-next';
import { useTemplateRef, watch } from 'vue';
import { reword } from '../lib/advice.ts';
import { useHome } from '../stores/home.ts';
import { useMessages } from '../stores/messages.ts';
import IconButton from '../ui/IconButton.vue';

const ICONS = { done: CircleCheck, busy: LoaderCircle, warning: TriangleAlert, error: CircleAlert };
const [messages, home] = [useMessages(), useHome()];
const list = useTemplateRef('list');

// Shown anew, it lies above a dialog that has opened since.
watch(
  () => messages.shown,
  ({ length }) => {
    list.value?.togglePopover(false);
    list.value?.togglePopover(length > 0);
  },
  { flush: 'post' },
);

function act(id: number, run: () => unknown): unknown {
  messages.dismiss(id);
  return run();
}
</script>

<template>
  <ul ref="list" popover="manual" aria-label="Messages" aria-live="polite">
    <li v-for="{ id, tone, text, detail, action } in messages.shown" :key="id" class="row" :class="tone">
      <component :is="ICONS[tone]" :class="{ spin: tone === 'busy' }" />
      <div class="grow">
        <p>{{ tone === 'error' ? reword(text, home.schemas) : text }}</p>
        <p v-if="detail" class="soft small">{{ tone === 'done' ? detail : reword(detail, home.schemas) }}</p>
      </div>
      <button v-if="action" class="link" @click="act(id, action.run)">{{ action.label }}</button>
      <IconButton :icon="X" label="Dismiss" @click="messages.dismiss(id)" />
    </li>
  </ul>
</template>

<style scoped>
ul {
  inset: auto auto 12px 12px;
  width: 420px;
  overflow: visible;
  border: 0;
  background: none;
  color: inherit;
}
li {
  gap: 10px;
  margin-top: 8px;
  padding: 7px 6px 7px 12px;
  border: 1px solid var(--edge);
  border-radius: 8px;
  background: var(--card);
  box-shadow: var(--shadow);
  overflow-wrap: anywhere;
}
.done > svg {
  color: var(--good);
}
.warning > svg {
  color: var(--warn);
}
.error > svg {
  color: var(--bad);
}
</style>
