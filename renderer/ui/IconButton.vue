<script setup lang="ts">
import type { Component } from 'vue';

const { pressed = undefined } = defineProps<{ icon: Component; label: string; hint?: string; pressed?: boolean }>();
</script>

<template>
  <button type="button" class="plain icon" :title="hint ?? label" :aria-label="label" :aria-pressed="pressed">
    <component :is="icon" />
  </button>
</template>
