<!-- Asks for one setting, and the values to run it with. -->
<script setup lang="ts">
import { computed, ref } from 'vue';
import { counted } from '../../solver/contract/wording.ts';
import { controlOf, type Field } from '../forms/schema.ts';
import { fromText } from '../forms/typed-text.ts';
import type { Answers } from '../stores/dialogs.ts';
import AppDialog from '../ui/AppDialog.vue';

const props = defineProps<{ fields: readonly Field[]; given: readonly string[] }>();
defineEmits<{ answer: [sweep: Answers['sweep']]; cancel: [] }>();
const MOST_RUNS = 50;
const numeric = props.fields.filter(({ schema }) => controlOf(schema) === 'number');
const [primary, others] = [true, false].map((wanted) => numeric.filter((own) => Boolean(own.primary) === wanted));
/** A method's own settings come after those that it shares. */
const key = ref((primary.findLast((own) => props.given.includes(own.key)) ?? primary.at(-1) ?? numeric[0]).key);
const text = ref('');
const field = computed(() => numeric.find((own) => own.key === key.value) ?? numeric[0]);
const typed = computed(() => (fromText('numbers', text.value) ?? []) as unknown[]);
const values = computed(() => typed.value.filter((value) => typeof value === 'number'));
const problem = computed(() => {
  const other = typed.value.find((value) => typeof value === 'string');
  if (other !== undefined) return `“${other}” is not a number.`;
  return values.value.length > MOST_RUNS ? `Give ${MOST_RUNS} values at most.` : undefined;
});
</script>

<template>
  <AppDialog title="Sweep a setting" @cancel="$emit('cancel')" @submit="$emit('answer', { field, values })">
    <template #default>
      <div class="stack padded">
        <select v-model="key" aria-label="Setting">
          <option v-for="own in [...primary, ...others]" :key="own.key" :value="own.key">
            {{ own.title }}{{ own.unit ? ` (${own.unit})` : '' }}
          </option>
        </select>
        <input v-model="text" aria-label="Values" placeholder="Values, parted by spaces" autofocus />
        <p class="soft small" role="status">{{ problem ?? field.help }}</p>
      </div>
    </template>
    <template #footer>
      <button type="button" @click="$emit('cancel')">Cancel</button>
      <button class="primary" :disabled="values.length === 0 || problem !== undefined">
        Queue {{ values.length > 0 ? counted(values.length, 'run') : 'runs' }}
      </button>
    </template>
  </AppDialog>
</template>
