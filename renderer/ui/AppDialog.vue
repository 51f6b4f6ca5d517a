<script setup lang="ts">
import { X } from 'lucide-vue-next';
import { onMounted, useTemplateRef } from 'vue';
import IconButton from './IconButton.vue';

const { size = 'narrow' } = defineProps<{ title: string; size?: 'narrow' | 'medium' | 'large' }>();
defineEmits<{ cancel: []; submit: [] }>();
const dialog = useTemplateRef('dialog');

onMounted(() => {
  dialog.value?.showModal();
  dialog.value?.querySelector<HTMLInputElement>('input[autofocus]')?.select();
});
</script>

<template>
  <dialog ref="dialog" :class="size" :aria-label="title" @close="$emit('cancel')">
    <form class="fill" tabindex="-1" novalidate @submit.prevent="$emit('submit')">
      <header class="bar">
        <h2 class="grow clip">{{ title }}</h2>
        <IconButton :icon="X" label="Close" @click="$emit('cancel')" />
      </header>
      <slot />
      <footer v-if="$slots.footer" class="bar below"><slot name="footer" /></footer>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  max-width: 96vw;
  max-height: 94vh;
  padding: 0;
  border: 1px solid var(--edge);
  border-radius: 10px;
  background: var(--panel);
  color: inherit;
  box-shadow: var(--shadow);
}
dialog::backdrop {
  background: #0a0f1880;
}
form {
  height: auto;
  max-height: calc(94vh - 2px);
  outline: 0;
}
.narrow {
  width: 460px;
}
.medium {
  width: 660px;
}
.large {
  width: 1160px;
}
.large form {
  height: 720px;
}
header {
  padding: 6px 8px 6px 14px;
}
footer {
  justify-content: flex-end;
  gap: 8px;
  padding: 10px 14px;
}
</style>
