<!-- The first rows of a text file, with a choice above each column of what it holds. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { JsonSchema } from '../../solver/contract/declarations.ts';
import type { ImportPreview } from '../../solver/contract/views.ts';
import { freeName } from '../../solver/contract/wording.ts';
import { isValues } from '../forms/schema.ts';
import ValueInput from '../forms/ValueInput.vue';

const props = defineProps<{ head: NonNullable<ImportPreview['head']>; schema: JsonSchema }>();
const model = defineModel<unknown>();
/** The fixed roles; or none, where the columns take any names. */
const roles = computed(() => (props.schema.propertyNames as JsonSchema | undefined)?.enum);
const names = computed(() =>
  props.head.rows[0].map((_, column) => props.head.names?.[column] ?? `column ${column + 1}`),
);
const mapping = computed((): (string | undefined)[] => {
  const given = isValues(model.value) ? Object.entries(model.value) : undefined;
  if (!given && !roles.value) return names.value;
  return names.value.map((name, column) => given?.find(([, place]) => place === column + 1 || place === name)?.[0]);
});

function assign(column: number, role: unknown): void {
  const others = mapping.value.filter((_, at) => at !== column);
  // A role moves to the column; a name that is taken gets a number.
  const wanted =
    typeof role !== 'string' ? undefined : roles.value ? role : freeName(role, (name) => others.includes(name));
  const entries = mapping.value.flatMap((own, at) => {
    const name = at === column ? wanted : own === wanted ? undefined : own;
    return name === undefined ? [] : [[name, at + 1]];
  });
  model.value = entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
</script>

<template>
  <p class="soft small padded">
    {{
      roles
        ? 'Columns are recognised by their names and order. Say what each holds where that fails.'
        : 'Rename a column, or clear its name to leave it out.'
    }}
  </p>
  <div class="scroll">
    <table class="sheet" aria-label="Columns">
      <thead>
        <tr>
          <th v-for="(name, column) in names" :key="column">
            <p class="clip">{{ name }}</p>
            <ValueInput
              :schema="roles ? { enum: roles } : { type: 'string' }"
              :label="`Column ${column + 1}`"
              :blank="roles ? '–' : 'left out'"
              :model-value="mapping[column]"
              lazy
              @update:model-value="assign(column, $event)"
            />
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, index) in head.rows" :key="index">
          <td v-for="(value, column) in row" :key="column">
            {{ Number.isNaN(value) ? '' : Number(value.toPrecision(9)) }}
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
th {
  width: 150px;
  min-width: 130px;
}
th p {
  margin-bottom: 4px;
}
th :deep(input),
th :deep(select) {
  font-weight: 400;
}
</style>
