<script setup lang="ts">
defineProps<{ title?: string; facts: readonly (readonly [label: string, value: string])[] }>();
const LONG = 30;
</script>

<template>
  <section v-if="facts.length > 0">
    <h3 v-if="title" class="eyebrow">{{ title }}</h3>
    <dl class="small">
      <div
        v-for="([label, value], index) in facts"
        :key="index"
        :class="{ long: value.includes('\n') || value.length > 2 * LONG }"
      >
        <dt class="soft">{{ label }}</dt>
        <dd>{{ value }}</dd>
      </div>
    </dl>
  </section>
</template>

<style scoped>
h3 {
  margin: 4px 0 4px;
}
dl > div {
  display: flex;
  justify-content: space-between;
  gap: 0 14px;
  padding: 2px 0;
}
dt {
  flex: none;
  max-width: 70%;
}
dd {
  overflow-wrap: anywhere;
  white-space: pre-line;
  text-align: right;
}
.long {
  flex-direction: column;
}
.long dd {
  padding-left: 10px;
  text-align: left;
}
</style>
