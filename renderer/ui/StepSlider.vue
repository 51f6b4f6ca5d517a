<!-- Picks one of `count` things by its index. -->
<script setup lang="ts">
defineProps<{ label: string; count: number; text: string }>();
const model = defineModel<number>({ required: true });
</script>

<template>
  <label class="row slider">
    <span class="soft">{{ label }}</span>
    <input
      type="range"
      class="grow"
      min="0"
      :max="count - 1"
      :value="model"
      :aria-label="label"
      :aria-valuetext="text"
      @input="model = ($event.target as HTMLInputElement).valueAsNumber"
    />
    <span class="numeric value">{{ text }}</span>
  </label>
</template>

<style scoped>
.slider {
  flex: 1 1 190px;
  gap: 8px;
}
.value {
  min-width: 58px;
  white-space: nowrap;
}
</style>
