<!-- One declared field: a value, a group of fields, or a list of rows. -->
<script setup lang="ts">
import { computed, useId } from 'vue';
import type { Problem } from '../../solver/contract/views.ts';
import FormRow from './FormRow.vue';
import RowsEditor from './RowsEditor.vue';
import { controlOf, fieldsOf, isValues, problemsUnder, withValue, type Field } from './schema.ts';
import ValueInput from './ValueInput.vue';

const props = defineProps<{ field: Field; derived?: unknown; problems: readonly Problem[] }>();
const model = defineModel<unknown>();
const id = useId();
const control = computed(() => controlOf(props.field.schema));
const isCompound = computed(() => control.value === 'rows' || control.value === 'group');
const usual = computed(() => props.derived ?? props.field.schema.default);
const help = computed(
  () => `${props.field.help}${props.field.derived ? ` Unless given: ${props.field.derived}.` : ''}`,
);
const own = computed(() => props.problems.filter(({ path = [] }) => !isCompound.value || path.length === 0));
const part = (values: unknown, key: string): unknown => (isValues(values) ? values[key] : undefined);
</script>

<template>
  <FormRow
    :title="field.title"
    :help
    :control-id="id"
    :problems="own"
    :changed="model !== undefined && !field.required"
    :wide="isCompound || field.editor === 'formula'"
  >
    <template #actions>
      <button
        v-if="isCompound && model !== undefined"
        type="button"
        class="link small"
        :aria-label="`Reset ${field.title}`"
        @click="model = undefined"
      >
        Reset
      </button>
    </template>
    <RowsEditor v-if="control === 'rows'" v-model="model" :field :usual :problems>
      <template #field="{ field: inner, value, problems: faults, set }">
        <SchemaField :field="inner" :model-value="value" :problems="faults" @update:model-value="set" />
      </template>
    </RowsEditor>
    <div v-else-if="control === 'group'" class="group stack" role="group" :aria-label="field.title">
      <template v-for="inner in fieldsOf(field.schema)" :key="inner.key">
        <!-- A viewer starts such a list; the form then shows it. -->
        <SchemaField
          v-if="!field.editor || controlOf(inner.schema) !== 'points' || part(model, inner.key)"
          :field="inner"
          :model-value="part(model, inner.key)"
          :derived="part(usual, inner.key)"
          :problems="problemsUnder(problems, inner.key)"
          @update:model-value="model = withValue(model, inner.key, $event)"
        />
      </template>
    </div>
    <ValueInput
      v-else
      :id
      v-model="model"
      :schema="field.schema"
      :label="field.title"
      :unit="field.unit"
      :usual
      :blank="field.required ? '' : field.derived ? 'auto' : control === 'switch' ? 'no' : 'none'"
      :invalid="own.length > 0"
      :class="{ formula: field.editor === 'formula' }"
    />
    <input
      v-if="field.editor === 'slider'"
      type="range"
      class="slider"
      v-bind="{ min: -1, max: 1, step: 0.05 }"
      :aria-label="`${field.title}, as a slider`"
      :value="Math.log10(Number(model ?? usual))"
      @input="model = Number((10 ** Number(($event.target as HTMLInputElement).value)).toPrecision(2))"
    />
  </FormRow>
</template>

<style scoped>
.slider {
  grid-column: 1 / -1;
  width: 100%;
}
.formula,
.formula :deep(input) {
  font-family: ui-monospace, Consolas, monospace;
}
.group {
  gap: 5px;
  padding-left: 10px;
  border-left: 2px solid var(--line);
}
</style>
