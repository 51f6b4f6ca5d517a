<!-- The right-hand panel: a heading, what scrolls, and the actions that stay in view. -->
<script setup lang="ts">
defineProps<{ title: string; subtitle?: string }>();
</script>

<template>
  <header class="bar">
    <div class="grow">
      <h2 class="clip" :title>{{ title }}</h2>
      <p class="soft small clip">{{ subtitle }}</p>
    </div>
    <slot name="tools" />
  </header>
  <div class="scroll stack padded"><slot /></div>
  <footer v-if="$slots.footer" class="stack"><slot name="footer" /></footer>
</template>

<style scoped>
header + div {
  scroll-padding-bottom: 56px;
}
header {
  padding: 7px 6px 7px 12px;
}
footer {
  gap: 8px;
  max-height: 50%;
  padding: 10px 12px;
  border-top: 1px solid var(--line);
}
</style>
