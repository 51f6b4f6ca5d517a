<script setup lang="ts">
import { LoaderCircle } from 'lucide-vue-next';
import { computed, provide, ref, shallowRef, watch } from 'vue';
import type { FileFormat, InputKind } from '../../solver/contract/import-options.ts';
import type { DatasetRecord } from '../../solver/contract/project.ts';
import type { ImportRequest, Problem } from '../../solver/contract/views.ts';
import { counted, formatBytes } from '../../solver/contract/wording.ts';
import { FORM_CONTEXT } from '../forms/context.ts';
import FormRow from '../forms/FormRow.vue';
import { fieldsOf, type Values } from '../forms/schema.ts';
import SchemaForm from '../forms/SchemaForm.vue';
import { offersIn, reword } from '../lib/advice.ts';
import { KIND_TITLES } from '../lib/data.ts';
import { problemFrom, useLatest } from '../lib/latest.ts';
import { useHome } from '../stores/home.ts';
import { solver } from '../stores/link.ts';
import { useProject } from '../stores/project.ts';
import AppDialog from '../ui/AppDialog.vue';
import FactList from '../ui/FactList.vue';
import NoticeBox from '../ui/NoticeBox.vue';
import PendingState from '../ui/PendingState.vue';
import { appliesTo } from './options.ts';
import PreviewPane from './PreviewPane.vue';

const props = defineProps<{
  request: ImportRequest;
  canLink: boolean;
  dataset?: DatasetRecord;
  turn?: readonly [number, number];
  alike?: readonly string[];
}>();
const emit = defineEmits<{ answer: [datasets: string[]]; cancel: [] }>();

/** Larger shots are left where they are, unless the user wants a copy. */
const MOST_COPIED_BYTES = 256e6;
const TYPING_MS = 200;
const [home, project] = [useHome(), useProject()];
const { paths } = props.request;
const lastPart = (path: string): string => path.split(/[\\/]/).at(-1) ?? '';
const nameOf = (path: string): string => lastPart(path).replace(/(\.\w+)?(\.gz)?$/i, '') || lastPart(path);
const fileName = lastPart(paths[0]);
const files = paths.length > 1 ? `${fileName} and ${paths.length - 1} more` : fileName;
const kind = ref<InputKind>(props.request.kind);
const name = ref(paths.length > 1 ? KIND_TITLES[kind.value] : nameOf(paths[0]));
const options = shallowRef<Values>(props.request.options);
const chosenCopy = ref<boolean>();
const isImporting = ref(false);
const failure = shallowRef<Problem>();

const wanted = computed(() => ({
  project: project.folder,
  kind: kind.value,
  paths: [...paths],
  options: options.value,
}));
const preview = useLatest(
  () => wanted.value,
  (question) => solver.previewImport(question),
  TYPING_MS,
);
const schema = computed(() => home.welcome?.importOptions[kind.value] ?? {});
const fields = computed(() => {
  const format = preview.value?.derived.format as FileFormat | undefined;
  return fieldsOf(schema.value).filter(
    ({ key, editor }) => !editor && (key in options.value || appliesTo(key, format)),
  );
});
const problems = computed(() => preview.value?.problems ?? []);
/** A refusal has advice, and stands above the preview; a faulty value has its message beside it. */
const notices = computed(() => [
  ...[
    failure.value,
    ...problems.value.filter(({ advice, path }) => advice ?? !fields.value.some(({ key }) => key === path?.[0])),
  ].flatMap((problem) =>
    problem ? [{ tone: 'error' as const, text: `${problem.message} ${problem.advice ?? ''}` }] : [],
  ),
  ...(preview.value?.warnings ?? []).map((text) => ({ tone: 'warning' as const, text })),
]);
const fieldProblems = computed(() =>
  problems.value.map((problem) => (problem.advice ? { path: problem.path, message: '' } : problem)),
);
const copy = computed({
  get: () => !props.canLink || (chosenCopy.value ?? (preview.value?.bytes ?? 0) <= MOST_COPIED_BYTES),
  set: (chosen) => (chosenCopy.value = chosen),
});
const isReady = computed(
  () => preview.value && !preview.busy && problems.value.length === 0 && name.value !== '' && !isImporting.value,
);

provide(
  FORM_CONTEXT,
  computed(() => ({ showHelp: false, schema: schema.value })),
);
watch(kind, () => (options.value = {}), { flush: 'sync' });
watch(wanted, () => (failure.value = undefined));

/** With `others`, they are imported too, as far as they can be; the rest get dialogs of their own. */
async function submit(others: readonly string[] = []): Promise<void> {
  if (!isReady.value) return;
  isImporting.value = true;
  try {
    const { dataset } = props;
    if (dataset) await solver.changeImport({ project: project.folder, dataset: dataset.id, options: options.value });
    const common = { ...wanted.value, link: !copy.value };
    const made = [dataset?.id ?? (await solver.importData({ ...common, name: name.value }))];
    for (const path of others) {
      const next = await solver.importData({ ...common, paths: [path], name: nameOf(path) }).catch(() => undefined);
      if (next === undefined) break;
      made.push(next);
    }
    emit('answer', made);
  } catch (error) {
    failure.value = problemFrom(error);
  } finally {
    isImporting.value = false;
  }
}
</script>

<template>
  <AppDialog
    :title="dataset ? `Import settings of “${dataset.name}”` : `Import ${files}`"
    size="large"
    @cancel="$emit('cancel')"
    @submit="submit()"
  >
    <div class="columns">
      <div class="settings stack padded">
        <template v-if="!dataset">
          <FormRow title="Import as" help="What the file holds." control-id="import-kind" :problems="[]">
            <select id="import-kind" v-model="kind">
              <option v-for="(title, value) in KIND_TITLES" :key="value" :value>{{ title }}</option>
            </select>
          </FormRow>
          <FormRow title="Name" help="In the project." control-id="import-name" :problems="[]"
            ><input id="import-name" v-model.trim="name" maxlength="190" autofocus
          /></FormRow>
        </template>
        <SchemaForm
          v-if="preview.value"
          :key="kind"
          v-model="options"
          :fields
          :derived="preview.value.derived"
          :problems="fieldProblems"
        />
        <FactList title="As it would be read" :facts="preview.value?.facts ?? []" />
      </div>
      <div class="fill preview">
        <div v-if="notices.length > 0" class="notices stack">
          <NoticeBox v-for="{ tone, text } in notices" :key="text" :tone :text="reword(text, [schema])">
            <button
              v-for="{ key, value, label } in offersIn(text, schema)"
              :key="label"
              type="button"
              @click="options = { ...options, [key]: value }"
            >
              {{ label }}
            </button>
          </NoticeBox>
        </div>
        <PreviewPane
          v-if="preview.value"
          v-model="options"
          :kind
          :name="dataset?.name ?? name"
          :preview="preview.value"
          :schema
        />
        <PendingState v-else :problem="preview.problem" />
      </div>
    </div>
    <template #footer>
      <label
        v-if="canLink && kind === 'shots'"
        class="row"
        title="Otherwise the project refers to the files where they are"
        ><input v-model="copy" type="checkbox" />Copy into the project</label
      >
      <span class="grow soft small">{{
        preview.value && `${counted(paths.length, 'file')}, ${formatBytes(preview.value.bytes)}`
      }}</span>
      <LoaderCircle v-if="preview.busy || isImporting" class="spin soft" />
      <span v-if="turn && turn[1] > 1" class="soft small">{{ turn[0] }} of {{ turn[1] }}</span>
      <button type="button" @click="$emit('cancel')">{{ turn && turn[0] < turn[1] ? 'Skip' : 'Cancel' }}</button>
      <button v-if="alike?.length && kind === 'image'" type="button" :disabled="!isReady" @click="submit(alike)">
        Import all {{ alike.length + 1 }} images
      </button>
      <button class="primary" :disabled="!isReady">{{ dataset ? 'Apply' : 'Import' }}</button>
    </template>
  </AppDialog>
</template>

<style scoped>
.columns {
  display: flex;
  flex: 1;
  min-height: 0;
}
.settings {
  flex: 0 0 330px;
  gap: 6px;
  overflow: auto;
  border-right: 1px solid var(--line);
}
.preview {
  height: auto;
  background: var(--canvas);
}
.notices {
  flex: none;
  gap: 6px;
  max-height: 40%;
  padding: 10px 10px 4px;
  overflow: auto;
}
</style>
