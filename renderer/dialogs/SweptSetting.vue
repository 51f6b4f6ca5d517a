<!-- The values that one setting takes in a sweep: typed numbers, or ticked choices. -->
<script setup lang="ts">
import { computed, ref, watchEffect } from 'vue';
import { controlOf, formatValue, type Field } from '../forms/schema.ts';
import { fromText } from '../forms/typed-text.ts';

const props = defineProps<{ field: Field; label: string }>();
const values = defineModel<readonly unknown[]>({ required: true });
const choices: readonly unknown[] | undefined =
  controlOf(props.field.schema) === 'switch' ? [true, false] : props.field.schema.enum;
const [text, ticked] = [ref(''), ref<unknown[]>([])];
const typed = computed(() => (fromText('numbers', text.value) ?? []) as unknown[]);
const other = computed(() => typed.value.find((value) => typeof value === 'string'));

watchEffect(
  () => (values.value = choices ? choices.filter((own) => ticked.value.includes(own)) : other.value ? [] : typed.value),
);
</script>

<template>
  <div v-if="choices" class="choices" role="group" :aria-label="label">
    <label v-for="(choice, index) in choices" :key="index" class="row">
      <input v-model="ticked" type="checkbox" :value="choice" />{{ formatValue(choice) }}
    </label>
  </div>
  <input v-else v-model="text" :aria-label="label" placeholder="Values, parted by spaces" autofocus />
  <p class="soft small" role="status">{{ other ? `“${other}” is not a number.` : field.help }}</p>
</template>

<style scoped>
.choices {
  display: flex;
  flex-wrap: wrap;
  gap: 4px 14px;
}
</style>
