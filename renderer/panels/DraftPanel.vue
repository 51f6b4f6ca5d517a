<!-- A method's form, generated from its declaration, with what the run would cost. -->
<script setup lang="ts">
import { CircleHelp, Layers, LoaderCircle, Play, RotateCcw } from 'lucide-vue-next';
import { computed, provide, ref } from 'vue';
import type { MethodDescription } from '../../solver/contract/declarations.ts';
import type { DataRef, Draft } from '../../solver/contract/project.ts';
import { formatBytes, formatDuration } from '../../solver/contract/wording.ts';
import { hintOf } from '../actions/commands.ts';
import { recipeFor, startRun, sweepRun } from '../actions/runs.ts';
import { FORM_CONTEXT } from '../forms/context.ts';
import { fieldsOf, problemsUnder, withValue, type Field, type Values } from '../forms/schema.ts';
import SchemaForm from '../forms/SchemaForm.vue';
import { reword } from '../lib/advice.ts';
import { useDraft } from '../stores/draft.ts';
import { useHome } from '../stores/home.ts';
import { useRuns } from '../stores/runs.ts';
import IconButton from '../ui/IconButton.vue';
import NoticeBox from '../ui/NoticeBox.vue';
import InputField from './InputField.vue';
import PanelFrame from './PanelFrame.vue';

const props = defineProps<{ method: MethodDescription }>();
const draft = defineModel<Draft>({ required: true });
const SEED: Field = {
  key: '$seed',
  title: 'Seed',
  help: 'Of whatever is random. The same seed gives the same result.',
  required: false,
  schema: { type: 'integer', default: 1 },
};
const [drafting, home, runs] = [useDraft(), useHome(), useRuns()];
const showHelp = ref(false);
const showOptional = ref(false);
provide(
  FORM_CONTEXT,
  computed(() => ({ showHelp: showHelp.value, schema: props.method.params })),
);

const allInputs = computed(() => Object.entries(props.method.inputs));
const inputs = computed(() =>
  allInputs.value.filter(
    ([name, { optional, primary }]) =>
      !optional || primary === true || showOptional.value || name in draft.value.inputs || allInputs.value.length <= 2,
  ),
);
const fields = computed(() => [...fieldsOf(props.method.params), SEED]);
/** The seed stands among the parameters here. */
const values = computed({
  get: (): Values => ({ ...draft.value.params, [SEED.key]: draft.value.seed }),
  set: (all) =>
    (draft.value = { ...draft.value, params: withValue(all, SEED.key, undefined) ?? {}, seed: all[SEED.key] }),
});
const problems = computed(() => drafting.assessment?.problems ?? []);
const fieldProblems = computed(() => [
  ...problemsUnder(problems.value, 'params'),
  ...problemsUnder(problems.value, 'seed').map((problem) => ({ ...problem, path: [SEED.key] })),
]);
const general = computed(() =>
  problems.value.filter(
    ({ path }) => !path || (path[0] === 'params' && !fields.value.some(({ key }) => key === path[1])),
  ),
);
const said = (text: string): string => reword(text, [props.method.params, ...home.schemas]);
const outlook = computed(() => {
  const cost = drafting.assessment?.cost;
  const faulty = fields.value.find(({ key }) => problemsUnder(fieldProblems.value, key).length > 0);
  if (faulty) return `Correct “${faulty.title}” first`;
  if (problems.value.length > 0) return general.value.length > 0 ? 'This cannot run as it is' : 'An input is missing';
  return cost ? `About ${formatDuration(cost.seconds)} and ${formatBytes(cost.bytes)}` : 'Checking…';
});

function setInput(name: string, data: DataRef | undefined): void {
  draft.value = { ...draft.value, inputs: (withValue(draft.value.inputs, name, data) ?? {}) as Draft['inputs'] };
}
</script>

<template>
  <PanelFrame :title="method.title" subtitle="New run">
    <template #tools>
      <IconButton :icon="RotateCcw" label="Reset all settings" @click="values = {}" />
      <IconButton :icon="CircleHelp" label="Show help" :pressed="showHelp" @click="showHelp = !showHelp" />
    </template>
    <p v-if="showHelp" class="soft small">{{ method.purpose }}</p>
    <section v-if="allInputs.length > 0" class="stack">
      <div class="row">
        <h3 class="eyebrow grow">Inputs</h3>
        <button v-if="inputs.length < allInputs.length" class="link small" @click="showOptional = true">
          Optional inputs
        </button>
      </div>
      <InputField
        v-for="[name, input] in inputs"
        :key="name"
        :name
        :input
        :model-value="draft.inputs[name]"
        :recipe="recipeFor(draft, name)"
        :problems="problemsUnder(problemsUnder(problems, 'inputs'), name)"
        @update:model-value="setInput(name, $event)"
      />
    </section>
    <section class="stack">
      <h3 class="eyebrow">Settings</h3>
      <SchemaForm v-model="values" :fields :derived="drafting.assessment?.derived ?? {}" :problems="fieldProblems" />
    </section>
    <template #footer>
      <div v-if="general.length > 0 || drafting.assessment?.warnings.length" class="stack notices">
        <NoticeBox
          v-for="{ message, advice } in general"
          :key="message"
          tone="error"
          :text="said(`${message} ${advice ?? ''}`)"
        />
        <NoticeBox
          v-for="warning in drafting.assessment?.warnings"
          :key="warning"
          tone="warning"
          :text="said(warning)"
        />
      </div>
      <p class="row soft small" role="status" :aria-busy="drafting.busy">
        {{ outlook }}<LoaderCircle v-if="drafting.busy" class="spin" />
      </p>
      <div class="row">
        <input
          :value="draft.name"
          class="grow"
          aria-label="Name of the run"
          :placeholder="method.runName"
          maxlength="190"
          @input="draft = { ...draft, name: ($event.target as HTMLInputElement).value }"
        />
        <IconButton
          :icon="Layers"
          label="Sweep settings"
          hint="Run with many values of a setting, or on many datasets"
          :disabled="problems.length > 0"
          @click="sweepRun(draft, method)"
        />
        <button class="primary" :title="hintOf('run')" :disabled="problems.length > 0" @click="startRun(draft)">
          <Play />{{ runs.running ? 'Queue' : 'Run' }}
        </button>
      </div>
    </template>
  </PanelFrame>
</template>

<style scoped>
section,
.notices {
  gap: 6px;
}
section + section {
  margin-top: 4px;
}
.notices {
  min-height: 0;
  overflow: auto;
}
input.grow {
  height: 28px;
}
</style>
