<script setup lang="ts">
import { ref } from 'vue';
import { freeName } from '../../solver/contract/wording.ts';
import { host } from '../host/host.ts';
import type { Answers } from '../stores/dialogs.ts';
import { useHome } from '../stores/home.ts';
import AppDialog from '../ui/AppDialog.vue';

defineEmits<{ answer: [Answers['newProject']]; cancel: [] }>();
const { welcome } = useHome();
const name = ref(
  freeName('New project', (candidate) => welcome?.recent.some((recent) => recent.name === candidate) ?? false),
);
const parent = ref(welcome?.home ?? '');

async function chooseParent(): Promise<void> {
  const [folder] = await host.choose({ kind: 'folder', title: 'Where to keep the project' });
  if (typeof folder === 'string') parent.value = folder;
}
</script>

<template>
  <AppDialog title="New project" @cancel="$emit('cancel')" @submit="$emit('answer', { name, parent })">
    <div class="stack padded">
      <label class="row"
        ><span class="soft">Name</span><input v-model.trim="name" class="grow" maxlength="200" autofocus
      /></label>
      <div class="row">
        <label class="row grow"><span class="soft">Location</span><input v-model.trim="parent" class="grow" /></label>
        <button type="button" @click="chooseParent">Choose…</button>
      </div>
      <p class="soft small">The project is a folder of its own there, and is saved as you work.</p>
    </div>
    <template #footer>
      <button type="button" @click="$emit('cancel')">Cancel</button>
      <button class="primary" :disabled="!name || !parent">Create</button>
    </template>
  </AppDialog>
</template>

<style scoped>
label span {
  width: 60px;
}
</style>
