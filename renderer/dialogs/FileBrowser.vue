<!-- In a browser, the files of the machine that the solver runs on. -->
<script setup lang="ts">
import { useSessionStorage } from '@vueuse/core';
import { ArrowUp, File as FileIcon, Folder, FolderKanban, Laptop } from 'lucide-vue-next';
import { computed, ref, useTemplateRef, watch } from 'vue';
import type { FolderListing } from '../../solver/contract/views.ts';
import { formatBytes } from '../../solver/contract/wording.ts';
import { useLatest } from '../lib/latest.ts';
import type { Answers, Questions } from '../stores/dialogs.ts';
import { useHome } from '../stores/home.ts';
import { solver } from '../stores/link.ts';
import AppDialog from '../ui/AppDialog.vue';
import EmptyState from '../ui/EmptyState.vue';
import IconButton from '../ui/IconButton.vue';
import PendingState from '../ui/PendingState.vue';

type Entry = FolderListing['entries'][number];

const props = defineProps<{ kind: Questions['browse']['kind']; title: string }>();
const emit = defineEmits<{ answer: [Answers['browse']]; cancel: [] }>();
const ICONS = { file: FileIcon, folder: Folder, project: FolderKanban };
const wantsFiles = props.kind === 'files' || props.kind === 'bundle';
const lastFolder = useSessionStorage('lastFolder', '');
const path = ref(wantsFiles ? lastFolder.value : useHome().welcome?.home);
const typed = ref('');
/** A listing that arrives late leaves alone what is being typed. */
const isTyping = ref(false);
const picked = ref<string[]>([]);
const upload = useTemplateRef('upload');
const listing = useLatest(
  () => ({ path: path.value || undefined }),
  (question) => solver.listFolder(question),
);
const entries = computed(() => listing.value?.entries.filter((entry) => wantsFiles || entry.kind !== 'file') ?? []);
const answer = computed(() => {
  if (wantsFiles || picked.value.length > 0 || !listing.value) return picked.value;
  return props.kind === 'folder' || listing.value.isProject ? [listing.value.path] : [];
});

watch(
  () => listing.value,
  (shown) => {
    picked.value = [];
    if (shown && !isTyping.value) typed.value = shown.path;
    if (wantsFiles && shown) lastFolder.value = shown.path;
  },
);

watch(path, () => (isTyping.value = false));

function pick(entry: Entry, { shiftKey, ctrlKey, metaKey }: MouseEvent): void {
  const several = props.kind === 'files';
  if (entry.kind !== (props.kind === 'project' ? 'project' : 'file')) path.value = entry.path;
  else if (several && shiftKey && picked.value.length > 0) {
    const paths = entries.value.map((other) => other.path);
    const ends = [paths.indexOf(picked.value[0]), paths.indexOf(entry.path)];
    picked.value = paths.slice(Math.min(...ends), Math.max(...ends) + 1);
  } else if (several && (ctrlKey || metaKey))
    picked.value = picked.value.includes(entry.path)
      ? picked.value.filter((other) => other !== entry.path)
      : [...picked.value, entry.path];
  else picked.value = [entry.path];
}

function submit(): void {
  if (answer.value.length > 0) emit('answer', [...answer.value]);
}
</script>

<template>
  <AppDialog :title size="medium" @cancel="$emit('cancel')" @submit="submit">
    <div class="bar">
      <IconButton
        :icon="ArrowUp"
        label="Up one folder"
        :disabled="!listing.value?.parent"
        @click="path = listing.value?.parent"
      />
      <input
        v-model="typed"
        class="grow"
        aria-label="Folder"
        spellcheck="false"
        @input="isTyping = true"
        @keydown.enter.prevent="path = typed"
      />
    </div>
    <div class="listing">
      <PendingState v-if="!listing.value" :problem="listing.problem" />
      <EmptyState
        v-else-if="entries.length === 0"
        :icon="Folder"
        :title="wantsFiles ? 'This folder is empty' : 'There are no folders here'"
      />
      <template v-else>
        <button
          v-for="entry in entries"
          :key="entry.path"
          type="button"
          class="plain"
          :aria-label="entry.name"
          :aria-pressed="picked.includes(entry.path)"
          @click="$event.detail < 2 && pick(entry, $event)"
          @dblclick="picked.length > 0 && submit()"
        >
          <component :is="ICONS[entry.kind]" class="soft" />
          <span class="grow clip">{{ entry.name }}</span>
          <span v-if="entry.kind === 'file'" class="soft small numeric">{{ formatBytes(entry.bytes) }}</span>
        </button>
      </template>
    </div>
    <template #footer>
      <template v-if="wantsFiles">
        <input
          ref="upload"
          type="file"
          hidden
          :multiple="kind === 'files'"
          @cancel.stop
          @change="$emit('answer', [...(upload?.files ?? [])])"
        />
        <button type="button" title="For when Fathom is served from another machine" @click="upload?.click()">
          <Laptop />Upload…
        </button>
      </template>
      <span class="grow soft small">{{ kind === 'files' ? 'Shift or Ctrl picks several.' : '' }}</span>
      <button type="button" @click="$emit('cancel')">Cancel</button>
      <button class="primary" :disabled="answer.length === 0">
        {{ kind === 'folder' ? 'Choose this folder' : 'Open' }}
      </button>
    </template>
  </AppDialog>
</template>

<style scoped>
.listing {
  display: flex;
  flex-direction: column;
  height: 340px;
  padding: 6px;
  overflow: auto;
  background: var(--canvas);
  user-select: none;
}
.listing button {
  gap: 8px;
  text-align: left;
}
</style>
