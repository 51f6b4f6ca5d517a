<!-- Asks for some settings and the values to run them with, or for the datasets to run on. -->
<script setup lang="ts">
import { Plus, X } from 'lucide-vue-next';
import { computed, reactive, ref } from 'vue';
import type { MethodDescription } from '../../solver/contract/declarations.ts';
import type { Draft } from '../../solver/contract/project.ts';
import { MOST_SWEPT_RUNS, combinationCount } from '../../solver/contract/combinations.ts';
import { counted } from '../../solver/contract/wording.ts';
import { controlOf, fieldsOf, type Field } from '../forms/schema.ts';
import { choicesOf, inputTitle, keyOf, labelOf } from '../lib/data.ts';
import type { Answers } from '../stores/dialogs.ts';
import AppDialog from '../ui/AppDialog.vue';
import IconButton from '../ui/IconButton.vue';
import SweptSetting from './SweptSetting.vue';

const props = defineProps<{ method: MethodDescription; draft: Draft }>();
defineEmits<{ answer: [sweep: Answers['sweep']]; cancel: [] }>();
const fields = fieldsOf(props.method.params)
  .filter(({ schema }) => ['number', 'choice', 'switch'].includes(controlOf(schema)))
  .sort((a, b) => Number(Boolean(b.primary)) - Number(Boolean(a.primary)));
const [input, declared] = Object.entries(props.method.inputs).at(0) ?? [];
const datasets = declared ? choicesOf(declared.kind).filter((data) => 'dataset' in data) : [];
const numbers = fields.filter(({ primary, schema }) => primary && controlOf(schema) === 'number');
/** A method's own settings come after those that it shares. */
const likely = numbers.findLast((own) => own.key in props.draft.params) ?? numbers.at(-1) ?? fields[0];
/** An empty key stands for the datasets. */
const rows = reactive([
  { key: declared?.kind === 'image' && datasets.length > 1 ? '' : likely.key, values: [] as readonly unknown[] },
]);
const ticked = ref(datasets.map(keyOf));

const fieldOf = (key: string): Field => fields.find((own) => own.key === key) ?? likely;
const isFree = ({ key }: Field): boolean => rows.every((row) => row.key !== key);
const numbered = (label: string, index: number): string => (index > 0 ? `${label} ${index + 1}` : label);
const sweep = computed((): Answers['sweep'] =>
  rows[0].key
    ? { varied: rows.map(({ key, values }) => ({ field: fieldOf(key), values: [...values] })) }
    : { input: input ?? '', datasets: datasets.filter((data) => ticked.value.includes(keyOf(data))) },
);
const count = computed(() =>
  'varied' in sweep.value ? combinationCount(rows.map(({ values }) => values)) : sweep.value.datasets.length,
);
</script>

<template>
  <AppDialog title="Sweep settings" @cancel="$emit('cancel')" @submit="$emit('answer', sweep)">
    <template #default>
      <div class="stack padded scroll">
        <template v-for="(row, index) in rows" :key="index">
          <div class="row">
            <select v-model="row.key" class="grow" :aria-label="numbered('Setting', index)">
              <option v-if="input && datasets.length > 1 && rows.length === 1" value="">
                {{ inputTitle(input, declared) }}: many datasets
              </option>
              <option
                v-for="own in fields"
                :key="own.key"
                :value="own.key"
                :disabled="own.key !== row.key && !isFree(own)"
              >
                {{ own.title }}{{ own.unit ? ` (${own.unit})` : '' }}
              </option>
            </select>
            <IconButton
              v-if="index > 0 && index === rows.length - 1"
              :icon="X"
              label="Remove this setting"
              @click="rows.pop()"
            />
          </div>
          <SweptSetting
            v-if="row.key"
            :key="row.key"
            v-model="row.values"
            :field="fieldOf(row.key)"
            :label="numbered('Values', index)"
          />
        </template>
        <div v-if="rows[0].key && fields.some(isFree)">
          <button type="button" @click="rows.push({ key: fields.filter(isFree)[0].key, values: [] })">
            <Plus />Another setting
          </button>
        </div>
        <label v-for="data in rows[0].key ? [] : datasets" :key="keyOf(data)" class="row">
          <input v-model="ticked" type="checkbox" :value="keyOf(data)" />
          <span class="grow clip">{{ labelOf(data) }}</span>
        </label>
      </div>
    </template>
    <template #footer>
      <button type="button" @click="$emit('cancel')">Cancel</button>
      <button class="primary" :disabled="count === 0 || count > MOST_SWEPT_RUNS">
        {{
          count > MOST_SWEPT_RUNS
            ? `${MOST_SWEPT_RUNS} runs at most`
            : `Queue ${count > 0 ? counted(count, 'run') : 'runs'}`
        }}
      </button>
    </template>
  </AppDialog>
</template>
