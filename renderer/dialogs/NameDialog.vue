<script setup lang="ts">
import { ref } from 'vue';
import AppDialog from '../ui/AppDialog.vue';

const props = defineProps<{ title: string; name: string }>();
defineEmits<{ answer: [name: string]; cancel: [] }>();
const wanted = ref(props.name);
</script>

<template>
  <AppDialog :title @cancel="$emit('cancel')" @submit="$emit('answer', wanted)">
    <template #default>
      <div class="stack padded"><input v-model.trim="wanted" aria-label="Name" maxlength="200" autofocus /></div>
    </template>
    <template #footer>
      <button type="button" @click="$emit('cancel')">Cancel</button>
      <button class="primary" :disabled="!wanted">Rename</button>
    </template>
  </AppDialog>
</template>
