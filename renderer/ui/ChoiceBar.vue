<!-- One of a few choices, all in view: as tabs, or as a compact switch. -->
<script setup lang="ts" generic="Value extends string">
import type { Component } from 'vue';

defineProps<{ label: string; tabs?: boolean; choices: readonly Value[]; icons?: Readonly<Record<Value, Component>> }>();
const model = defineModel<Value>({ required: true });
</script>

<template>
  <div :class="tabs ? 'tabs' : 'switch'" :role="tabs ? 'tablist' : 'radiogroup'" :aria-label="label">
    <button
      v-for="choice in choices"
      :key="choice"
      type="button"
      :role="tabs ? 'tab' : 'radio'"
      :class="{ chosen: choice === model }"
      :aria-selected="tabs ? choice === model : undefined"
      :aria-checked="tabs ? undefined : choice === model"
      :aria-label="choice"
      :title="icons && choice"
      @click="model = choice"
    >
      <component :is="icons[choice] as Component" v-if="icons" />
      <template v-else>{{ choice }}</template>
    </button>
  </div>
</template>

<style scoped>
button {
  border: 0;
  background-color: transparent;
  color: var(--soft);
}
.switch {
  display: flex;
  flex: none;
  padding: 2px;
  border-radius: var(--radius);
  background: var(--hover);
}
.switch button {
  height: 22px;
  padding: 0 7px;
  border-radius: 4px;
  font-size: 12px;
}
.switch .chosen {
  background-color: var(--raised);
  color: var(--ink);
  box-shadow: 0 1px 2px #0002;
}
.tabs {
  display: flex;
  flex: none;
  align-self: stretch;
  margin: -4px 0 -5px;
}
.tabs button {
  height: auto;
  border-radius: 0;
}
.tabs .chosen {
  box-shadow: inset 0 -2px var(--accent);
  color: var(--ink);
}
</style>
