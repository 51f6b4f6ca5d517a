<!-- A form from a declaration: the few fields that matter first, and the rest behind a fold. -->
<script setup lang="ts">
import { computed, ref, watchEffect } from 'vue';
import type { Problem } from '../../solver/contract/views.ts';
import { problemsUnder, withValue, type Field, type Values } from './schema.ts';
import SchemaField from './SchemaField.vue';

const props = defineProps<{ fields: readonly Field[]; derived: Values; problems: readonly Problem[] }>();
const model = defineModel<Values>({ required: true });
const groups = computed(() =>
  [true, false].map((first) => props.fields.filter(({ primary, required }) => (primary || required) === first)),
);
const changed = computed(() => groups.value[1].filter(({ key }) => model.value[key] !== undefined).length);
const isOpen = ref(false);

watchEffect(() => {
  if (groups.value[0].length === 0 || groups.value[1].some(({ key }) => problemsUnder(props.problems, key).length > 0))
    isOpen.value = true;
});
</script>

<template>
  <div class="stack form">
    <template v-for="(group, index) in groups" :key="index">
      <button
        v-if="index === 1 && group.length > 0 && groups[0].length > 0"
        type="button"
        class="link"
        :aria-expanded="isOpen"
        @click="isOpen = !isOpen"
      >
        {{ isOpen ? 'Fewer settings' : `More settings${changed > 0 ? ` (${changed} set)` : ''}` }}
      </button>
      <SchemaField
        v-for="field in index === 0 || isOpen ? group : []"
        :key="field.key"
        :field
        :model-value="model[field.key]"
        :derived="model[field.key] === undefined || field.editor ? derived[field.key] : undefined"
        :problems="problemsUnder(problems, field.key)"
        @update:model-value="model = withValue(model, field.key, $event) ?? {}"
      />
    </template>
  </div>
</template>

<style scoped>
.form {
  gap: 6px;
}
.link {
  align-self: flex-start;
  margin: 4px 0;
}
</style>
