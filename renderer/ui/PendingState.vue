<!-- Stands in for a view whose data has not come, or cannot. -->
<script setup lang="ts">
import { CircleAlert } from 'lucide-vue-next';
import type { Problem } from '../../solver/contract/views.ts';
import EmptyState from './EmptyState.vue';

const { title = 'Reading…' } = defineProps<{ problem?: Problem; title?: string; text?: string }>();
</script>

<template>
  <EmptyState
    v-if="problem"
    :icon="CircleAlert"
    title="This cannot be shown"
    :text="`${problem.message} ${problem.advice ?? ''}`"
  />
  <EmptyState v-else busy :title :text />
</template>
