<!-- A label, its control, and beneath them its help and its faults. -->
<script setup lang="ts">
import { inject, ref, type Ref } from 'vue';
import type { Problem } from '../../solver/contract/views.ts';
import { reword } from '../lib/advice.ts';
import { useHome } from '../stores/home.ts';
import { FORM_CONTEXT, type FormContext } from './context.ts';

defineProps<{
  title: string;
  help: string;
  controlId?: string;
  problems: readonly Problem[];
  changed?: boolean;
  wide?: boolean;
}>();
const home = useHome();
const context = inject<Ref<FormContext>>(FORM_CONTEXT, ref({ showHelp: false, schema: {} }));
const said = (text: string): string => reword(text, [context.value.schema, ...home.schemas]);
</script>

<template>
  <div class="field" :class="{ wide }">
    <div class="row">
      <label class="grow" :class="{ changed }" :for="controlId" :title="said(help)">{{ title }}</label>
      <slot name="actions" />
    </div>
    <slot />
    <p v-if="context.showHelp" class="soft small">{{ said(help) }}</p>
    <p
      v-for="{ message, advice } in problems.filter(({ message }) => message).slice(0, 1)"
      :key="message"
      class="fault small"
      role="alert"
    >
      {{ said(`${message} ${advice ?? ''}`) }}
    </p>
  </div>
</template>

<style scoped>
.field {
  display: grid;
  grid-template-columns: minmax(0, 9fr) minmax(0, 11fr);
  align-items: center;
  gap: 3px 8px;
}
.wide {
  grid-template-columns: minmax(0, 1fr);
}
label {
  line-height: 1.2;
}
.changed {
  font-weight: 600;
}
p {
  grid-column: 1 / -1;
  overflow-wrap: anywhere;
}
.fault {
  color: var(--bad);
}
</style>
