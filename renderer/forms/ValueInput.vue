<!-- The control for one value. Left empty, the value is undefined, and the placeholder says what then holds. -->
<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { JsonSchema } from '../../solver/contract/declarations.ts';
import { controlOf, formatValue } from './schema.ts';
import { fromText, toText } from './typed-text.ts';

const props = defineProps<{
  schema: JsonSchema;
  label: string;
  id?: string;
  unit?: string;
  /** The default, or the value that was derived. */
  usual?: unknown;
  /** What an empty field means where there is no such value. */
  blank?: string;
  invalid?: boolean;
  /** Reports a change only once the field is left. */
  lazy?: boolean;
}>();
const model = defineModel<unknown>();
const control = computed(() => controlOf(props.schema));
const choices = computed((): readonly unknown[] | undefined =>
  control.value === 'switch' ? [true, false] : props.schema.enum,
);
const placeholder = computed(() => (props.usual === undefined ? props.blank : formatValue(props.usual)));
const text = ref(toText(control.value, model.value));

// What is being typed is left alone for as long as it means the value.
watch(model, (value) => {
  if (JSON.stringify(value) !== JSON.stringify(fromText(control.value, text.value)))
    text.value = toText(control.value, value);
});

function onInput({ target, type }: Event): void {
  text.value = (target as HTMLInputElement).value;
  if (!props.lazy || type === 'change') model.value = fromText(control.value, text.value);
}
</script>

<template>
  <select
    v-if="choices"
    :id
    :value="choices.indexOf(model)"
    :class="{ unset: model === undefined }"
    :aria-label="label"
    :aria-invalid="invalid"
    @change="model = choices[Number(($event.target as HTMLSelectElement).value)]"
  >
    <option :value="-1">
      {{ usual === undefined ? blank : `${placeholder} (${schema.default === undefined ? 'auto' : 'default'})` }}
    </option>
    <option v-for="(choice, index) in choices" :key="index" :value="index">{{ formatValue(choice) }}</option>
  </select>
  <textarea
    v-else-if="['points', 'lines', 'named', 'json'].includes(control)"
    :id
    :value="text"
    :placeholder="control === 'json' ? placeholder : control === 'named' ? 'name = value, one a line' : 'One a line'"
    :aria-label="label"
    :aria-invalid="invalid"
    :rows="Math.min(8, text.split('\n').length + 1)"
    spellcheck="false"
    @input="onInput"
  />
  <span v-else class="box">
    <input
      :id
      :value="text"
      :placeholder
      :aria-label="label"
      :aria-invalid="invalid"
      :style="unit && { paddingRight: `${unit.length * 6 + 11}px` }"
      autocomplete="off"
      spellcheck="false"
      @input="onInput"
      @change="onInput"
      @blur="text = toText(control, model)"
    />
    <span v-if="unit" class="unit">{{ unit }}</span>
  </span>
</template>

<style scoped>
select,
textarea,
input {
  width: 100%;
}
.box {
  position: relative;
  display: flex;
  flex: 1;
  align-items: center;
  min-width: 0;
}
.unit {
  position: absolute;
  right: 7px;
  font-size: 11px;
  color: var(--soft);
  pointer-events: none;
}
</style>
