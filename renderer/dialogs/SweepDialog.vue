<!-- Asks for one setting and the values to run it with, or for the datasets to run on. -->
<script setup lang="ts">
import { computed, ref } from 'vue';
import type { MethodDescription } from '../../solver/contract/declarations.ts';
import type { Draft } from '../../solver/contract/project.ts';
import { counted } from '../../solver/contract/wording.ts';
import { controlOf, fieldsOf } from '../forms/schema.ts';
import { fromText } from '../forms/typed-text.ts';
import { choicesOf, inputTitle, keyOf, labelOf } from '../lib/data.ts';
import type { Answers } from '../stores/dialogs.ts';
import AppDialog from '../ui/AppDialog.vue';

const props = defineProps<{ method: MethodDescription; draft: Draft }>();
defineEmits<{ answer: [sweep: Answers['sweep']]; cancel: [] }>();
const numeric = fieldsOf(props.method.params).filter(({ schema }) => controlOf(schema) === 'number');
const [primary, others] = [true, false].map((wanted) => numeric.filter((own) => Boolean(own.primary) === wanted));
const [input, declared] = Object.entries(props.method.inputs).at(0) ?? [];
const datasets = declared ? choicesOf(declared.kind).filter((data) => 'dataset' in data) : [];
/** A method's own settings come after those that it shares. An empty key stands for the datasets. */
const likely = primary.findLast((own) => own.key in props.draft.params) ?? primary.at(-1) ?? numeric[0];
const key = ref(declared?.kind === 'image' && datasets.length > 1 ? '' : likely.key);
const text = ref('');
const ticked = ref(datasets.map(keyOf));

const field = computed(() => numeric.find((own) => own.key === key.value));
const typed = computed(() => (fromText('numbers', text.value) ?? []) as unknown[]);
const other = computed(() => field.value && typed.value.find((value) => typeof value === 'string'));
const sweep = computed((): Answers['sweep'] =>
  field.value
    ? { field: field.value, values: typed.value.filter((value) => typeof value === 'number') }
    : { input: input ?? '', datasets: datasets.filter((data) => ticked.value.includes(keyOf(data))) },
);
const count = computed(() => ('field' in sweep.value ? sweep.value.values : sweep.value.datasets).length);
</script>

<template>
  <AppDialog title="Sweep a setting" @cancel="$emit('cancel')" @submit="$emit('answer', sweep)">
    <template #default>
      <div class="stack padded scroll">
        <select v-model="key" aria-label="Setting">
          <option v-if="input && datasets.length > 1" value="">{{ inputTitle(input, declared) }}: many datasets</option>
          <option v-for="own in [...primary, ...others]" :key="own.key" :value="own.key">
            {{ own.title }}{{ own.unit ? ` (${own.unit})` : '' }}
          </option>
        </select>
        <template v-if="field">
          <input v-model="text" aria-label="Values" placeholder="Values, parted by spaces" autofocus />
          <p class="soft small" role="status">{{ other ? `“${other}” is not a number.` : field.help }}</p>
        </template>
        <label v-for="data in field ? [] : datasets" :key="keyOf(data)" class="row">
          <input v-model="ticked" type="checkbox" :value="keyOf(data)" /><span class="grow clip">{{
            labelOf(data)
          }}</span>
        </label>
      </div>
    </template>
    <template #footer>
      <button type="button" @click="$emit('cancel')">Cancel</button>
      <button class="primary" :disabled="count === 0 || other !== undefined">
        Queue {{ count > 0 ? counted(count, 'run') : 'runs' }}
      </button>
    </template>
  </AppDialog>
</template>
