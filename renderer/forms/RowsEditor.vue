<!-- A list of objects, such as the stages of an inversion: a table, or cards where the rows are wide or of several shapes. -->
<script setup lang="ts">
import { Plus, X } from 'lucide-vue-next';
import { computed } from 'vue';
import type { JsonSchema } from '../../solver/contract/declarations.ts';
import type { Problem } from '../../solver/contract/views.ts';
import IconButton from '../ui/IconButton.vue';
import {
  controlOf,
  fieldsOf,
  isValues,
  problemsUnder,
  variantsOf,
  withValue,
  type Field,
  type Values,
} from './schema.ts';
import ValueInput from './ValueInput.vue';

const props = defineProps<{ field: Field; usual?: unknown; problems: readonly Problem[] }>();
const model = defineModel<unknown>();
defineSlots<{
  field(part: { field: Field; value: unknown; problems: Problem[]; set: (value: unknown) => void }): unknown;
}>();

const MOST_COLUMNS = 4;
const variants = computed(() => variantsOf(props.field.schema));
const columns = computed(() => fieldsOf(variants.value[0]));
const isTable = computed(() => variants.value.length === 1 && columns.value.length <= MOST_COLUMNS);
/** The derived rows are shown until one is changed, which makes them all the user's. */
const rows = computed(() => [model.value ?? props.usual ?? []].flat().filter(isValues));
const faults = computed(() => props.problems.filter(({ path = [] }) => path.length > 0));

const variantOf = (row: Values): JsonSchema =>
  variants.value.find(({ properties = {} }) => Object.keys(row).every((key) => key in properties)) ?? variants.value[0];
const faultsAt = (index: number, key: string): Problem[] => problemsUnder(problemsUnder(props.problems, index), key);
const setRows = (next: readonly Values[]): unknown => (model.value = next.length > 0 ? next : undefined);
const setCell = (index: number, key: string, value: unknown): unknown =>
  setRows(rows.value.with(index, withValue(rows.value[index], key, value) ?? {}));

/** Like the last row; or of another shape, which its first field marks. */
function add(variant: JsonSchema): void {
  const like = rows.value.findLast((row) => variantOf(row) === variant);
  const [{ key, schema }] = fieldsOf(variant);
  setRows([...rows.value, like ?? (variant === variants.value[0] ? {} : { [key]: schema.type === 'array' ? [] : '' })]);
}
</script>

<template>
  <div class="stack rows">
    <table v-if="isTable && rows.length > 0" :class="{ derived: model === undefined }" :aria-label="field.title">
      <thead>
        <tr>
          <th
            v-for="{ key, title, unit, help, schema } in columns"
            :key
            :class="controlOf(schema)"
            :title="`${title}. ${help}`"
          >
            <span class="clip">{{ title.split(' ').at(-1) }}</span>
            <span class="clip">{{ unit ?? '\u00a0' }}</span>
          </th>
          <th class="end" />
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, index) in rows" :key="index">
          <td v-for="{ key, title, schema, required } in columns" :key>
            <ValueInput
              :schema
              :label="`${title} ${index + 1}`"
              :blank="required ? '' : '–'"
              :model-value="row[key]"
              :invalid="faultsAt(index, key).length > 0"
              @update:model-value="setCell(index, key, $event)"
            />
          </td>
          <td>
            <IconButton :icon="X" :label="`Remove row ${index + 1}`" @click="setRows(rows.toSpliced(index, 1))" />
          </td>
        </tr>
      </tbody>
    </table>
    <p
      v-for="{ path = [], message } in isTable ? faults.slice(0, 1) : []"
      :key="message"
      class="fault small"
      role="alert"
    >
      Row {{ Number(path[0]) + 1 }}, {{ columns.find(({ key }) => key === path[1])?.title.toLowerCase() }}:
      {{ message }}
    </p>
    <div v-for="(row, index) in isTable ? [] : rows" :key="index" class="card stack">
      <template v-for="inner in fieldsOf(variantOf(row))" :key="inner.key">
        <slot
          name="field"
          :field="inner"
          :value="row[inner.key]"
          :problems="faultsAt(index, inner.key)"
          :set="(value) => setCell(index, inner.key, value)"
        />
      </template>
      <button type="button" class="link small" @click="setRows(rows.toSpliced(index, 1))">Remove</button>
    </div>
    <div class="row">
      <button
        v-for="(variant, index) in variants"
        :key="index"
        type="button"
        class="link small"
        :aria-label="index === 0 ? `Add to ${field.title}` : undefined"
        @click="add(variant)"
      >
        <Plus />{{ index === 0 ? 'Add' : `Add by ${fieldsOf(variant)[0].title.toLowerCase()}` }}
      </button>
      <span v-if="model === undefined && field.derived" class="grow soft small note">{{
        rows.length > 0 ? 'Derived. Edit to take over.' : 'Derived unless given.'
      }}</span>
    </div>
  </div>
</template>

<style scoped>
.rows,
.card {
  gap: 5px;
}
table {
  width: 100%;
  table-layout: fixed;
  border-spacing: 2px;
  margin: 0 -2px;
  font-size: 11.5px;
}
th {
  padding: 0 0 0 2px;
  font-size: 10.5px;
  font-weight: 400;
  line-height: 1.15;
  color: var(--soft);
  text-align: left;
}
th span {
  display: block;
}
th span:first-child::first-letter {
  text-transform: uppercase;
}
th.numbers {
  width: 43%;
}
th.end,
td button {
  width: 16px;
  height: 24px;
}
td {
  padding: 0;
}
td :deep(input) {
  height: 24px;
  padding: 0 4px;
}
.derived :deep(input) {
  color: var(--faint);
}
.card {
  padding: 8px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
.card > button {
  align-self: flex-end;
}
.link {
  gap: 2px;
}
.note {
  text-align: right;
}
.fault {
  color: var(--bad);
}
</style>
