<!-- The methods that a dataset can go into. -->
<script setup lang="ts">
import { ArrowRight } from 'lucide-vue-next';
import type { DataRef } from '../../solver/contract/project.ts';
import { inSentence } from '../../solver/contract/wording.ts';
import { setUpRun, usesOf } from '../actions/runs.ts';
import { inputTitle } from '../lib/data.ts';

defineProps<{ data: DataRef }>();
</script>

<template>
  <section v-if="usesOf(data).length > 0" class="stack">
    <h3 class="eyebrow">Use in</h3>
    <button
      v-for="{ method, input } in usesOf(data)"
      :key="method.id"
      :aria-label="`Use in ${method.title}`"
      @click="setUpRun(method.id, { [input]: data })"
    >
      <span class="grow clip"
        >{{ method.title }} <span class="soft">as {{ inSentence(inputTitle(input, method.inputs[input])) }}</span></span
      >
      <ArrowRight class="soft" />
    </button>
  </section>
</template>

<style scoped>
section {
  gap: 5px;
  margin-top: 4px;
}
button {
  text-align: left;
}
</style>
